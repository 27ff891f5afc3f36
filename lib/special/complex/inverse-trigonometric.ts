// The inverse circular and hyperbolic functions, by the formulas of Kahan's "Branch cuts for complex elementary
// functions" (1987). Their cuts are those of C99 and DLMF 4.23, and the sign of a zero picks the side.
import { Complex, type ComplexLike, hypot, toComplex } from '../../core/complex.js';
import { HALF_PI } from '../kernel/constants.js';
import { NOT_A_NUMBER, hasSignBit, oneMinus, timesI, timesMinusI } from './support.js';

/** Beyond this, squares may overflow, and 1 is negligible beside them. */
const HUGE = 1e150;

const isHuge = (z: Complex): boolean => Math.abs(z.re) > HUGE || Math.abs(z.im) > HUGE;
const withSignOf = (size: number, x: number): number => (hasSignBit(x) ? -size : size);

/** |Im arcsin z|, which is also |Im arccos z|. */
function height(z: Complex, below: Complex, above: Complex): number {
  if (isHuge(z)) return Math.log(hypot(z.re / 2, z.im / 2)) + 2 * Math.LN2;
  return Math.asinh(Math.abs(below.re * above.im - below.im * above.re));
}

/**
 * The principal arcsine, cut along the real axis outside [−1, 1]; each part to a few units in the last place.
 *
 * @example
 * asin(2); // 1.5708 + 1.3170i
 */
export function asin(z: number | ComplexLike): Complex {
  const w = toComplex('asin', 'z', z);
  const below = oneMinus(w).sqrt();
  const above = w.add(1).sqrt();
  const adjacent = isHuge(w) ? Math.abs(w.im) : below.re * above.re - below.im * above.im;
  return new Complex(Math.atan2(w.re, adjacent), withSignOf(height(w, below, above), w.im));
}

/**
 * The principal arccosine, cut along the real axis outside [−1, 1]; each part to a few units in the last place.
 *
 * @example
 * acos(2); // 0 - 1.3170i
 */
export function acos(z: number | ComplexLike): Complex {
  const w = toComplex('acos', 'z', z);
  const below = oneMinus(w).sqrt();
  const above = w.add(1).sqrt();
  const angle = isHuge(w) ? Math.abs(w.arg()) : 2 * Math.atan2(below.re, above.re);
  return new Complex(angle, -withSignOf(height(w, below, above), w.im));
}

/**
 * The principal inverse hyperbolic sine, cut along the imaginary axis outside [−i, i]; each part to a few units in the
 * last place.
 *
 * @example
 * asinh({ re: 0, im: 2 }); // 1.3170 + 1.5708i
 */
export function asinh(z: number | ComplexLike): Complex {
  return timesMinusI(asin(timesI(toComplex('asinh', 'z', z))));
}

/**
 * The principal inverse hyperbolic cosine, with a real part of 0 or more, cut along the real axis below 1; each part
 * to a few units in the last place.
 *
 * @example
 * acosh(-1); // 0 + πi
 */
export function acosh(z: number | ComplexLike): Complex {
  const w = toComplex('acosh', 'z', z);
  const { re, im } = acos(w);
  return new Complex(Math.abs(im), withSignOf(re, w.im));
}

/**
 * The principal inverse hyperbolic tangent, cut along the real axis outside (−1, 1) and infinite at ±1; each part to a
 * few units in the last place.
 *
 * @example
 * atanh(2); // 0.5493 + 1.5708i
 */
export function atanh(z: number | ComplexLike): Complex {
  const w = toComplex('atanh', 'z', z);
  const x = Math.abs(w.re);
  const y = w.im;
  if (isHuge(w)) {
    const size = hypot(x / 2, y / 2);
    return new Complex(
      withSignOf(size === Infinity ? 0 : x / 4 / size / size, w.re),
      Number.isNaN(y) ? y : withSignOf(HALF_PI, y),
    );
  }
  const distance = hypot(1 - x, y);
  const re =
    distance < 1 / HUGE ? (Math.LN2 - Math.log(distance)) / 2 : Math.log1p((4 * x) / (distance * distance)) / 4;
  return new Complex(withSignOf(re, w.re), Math.atan2(2 * y, (1 - x) * (1 + x) - y * y) / 2);
}

/**
 * The principal arctangent, cut along the imaginary axis outside (−i, i) and infinite at ±i; each part to a few units
 * in the last place.
 *
 * @example
 * atan({ re: 0, im: 2 }); // 1.5708 + 0.5493i
 */
export function atan(z: number | ComplexLike): Complex {
  return timesMinusI(atanh(timesI(toComplex('atan', 'z', z))));
}

/**
 * The angle whose sine and cosine are y/r and x/r, where r is the principal root of x² + y². Its real part is from −π
 * to π, and it extends `Math.atan2`. Good to a few units in the last place, away from y = ±ix.
 *
 * @example
 * atan2({ re: 0.5, im: 0.5 }, { re: 2, im: 1 }); // 0.2940 + 0.0919i
 */
export function atan2(y: number | ComplexLike, x: number | ComplexLike): Complex {
  const sine = toComplex('atan2', 'y', y);
  const cosine = toComplex('atan2', 'x', x);
  if (sine.im === 0 && cosine.im === 0) return new Complex(Math.atan2(sine.re, cosine.re), 0);
  const size = Math.max(sine.abs(), cosine.abs());
  if (!(size < Infinity)) return NOT_A_NUMBER;
  const s = sine.divide(size);
  const c = cosine.divide(size);
  const radius = s.multiply(s).add(c.multiply(c)).sqrt();
  if (cosine.equals(0)) return new Complex(withSignOf(HALF_PI, s.divide(radius).re), 0);
  // The principal arctangent has a cosine in the right half-plane; otherwise the angle is half a turn away.
  const angle = atan(s.divide(c));
  return c.divide(radius).re < 0 ? angle.add(angle.re > 0 ? -Math.PI : Math.PI) : angle;
}
