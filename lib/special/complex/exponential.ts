// Complex exponentials, logarithms, powers and circular functions. On a branch cut, the sign of a zero picks the side,
// as in Kahan's "Branch cuts for complex elementary functions" (1987).
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { integerPower, isFiniteComplex, log1pOf, timesI, timesMinusI } from './support.js';

/** Integer powers up to this are multiplied out, so that simple cases are exact. */
const LONGEST_PRODUCT = 64;
/** From here tanh x rounds to ±1. */
const TANH_SATURATES = 20;

const logModulus = new DoubleDouble();

/** A product in which an exact zero wins over an infinity or NaN. */
const times = (x: number, y: number): number =>
  x === 0 && !Number.isFinite(y) ? x : y === 0 && !Number.isFinite(x) ? y : x * y;

/**
 * eᶻ, each part to about two units in the last place. A part overflows only if its true value does.
 *
 * @example
 * exp({ re: 0, im: Math.PI }); // -1 + 1.2e-16i
 */
export function exp(z: number | ComplexLike): Complex {
  return toComplex('exp', 'z', z).exp();
}

/**
 * eᶻ − 1, to a few units in the last place also near 0.
 *
 * @example
 * expm1({ re: 0, im: 1e-10 }); // -5e-21 + 1e-10i
 */
export function expm1(z: number | ComplexLike): Complex {
  const w = toComplex('expm1', 'z', z);
  if (!(Math.abs(w.re) < 1)) return w.exp().subtract(1);
  const half = Math.sin(w.im / 2);
  return new Complex(Math.expm1(w.re) * Math.cos(w.im) - 2 * half * half, Math.exp(w.re) * Math.sin(w.im));
}

/**
 * (eᶻ − 1)/z, which is 1 at 0; to a few units in the last place.
 *
 * @example
 * exprel({ re: 0, im: 1e-10 }); // 1 + 5e-11i
 */
export function exprel(z: number | ComplexLike): Complex {
  const w = toComplex('exprel', 'z', z);
  if (w.abs() < 1e-5) return w.divide(6).add(0.5).multiply(w).add(1);
  if (!(w.re > 700)) return expm1(w).divide(w);
  const root = Math.exp(w.re / 2);
  const { re, im } = Complex.fromPolar(1, w.im).divide(w);
  return new Complex(times(times(re, root), root), times(times(im, root), root));
}

/**
 * The principal logarithm, cut along the negative real axis; each part to about one unit in the last place.
 *
 * @example
 * log({ re: -1, im: -0 }); // 0 - πi
 */
export function log(z: number | ComplexLike): Complex {
  return toComplex('log', 'z', z).log();
}

/**
 * The principal logarithm to base 10; each part to about two units in the last place.
 *
 * @example
 * log10(-100); // 2 + 1.3644i
 */
export function log10(z: number | ComplexLike): Complex {
  const w = toComplex('log10', 'z', z);
  const { re, im } = w.log().multiply(Math.LOG10E);
  return new Complex(w.re === 0 || w.im === 0 ? Math.log10(Math.abs(w.re + w.im)) : re, im);
}

/**
 * ln(1 + z), cut along the real axis below −1; to about two units in the last place also near 0.
 *
 * @example
 * log1p({ re: 0, im: 1e-10 }); // 5e-21 + 1e-10i
 */
export function log1p(z: number | ComplexLike): Complex {
  return log1pOf(toComplex('log1p', 'z', z));
}

/**
 * The principal square root, cut along the negative real axis; each part to about one unit in the last place.
 *
 * @example
 * sqrt(-4); // 0 + 2i
 */
export function sqrt(z: number | ComplexLike): Complex {
  return toComplex('sqrt', 'z', z).sqrt();
}

/**
 * The principal cube root, with an argument from −π/3 to π/3, to about two units in the last place.
 *
 * @example
 * cbrt(-8); // 1 + 1.732i
 */
export function cbrt(z: number | ComplexLike): Complex {
  const w = toComplex('cbrt', 'z', z);
  const size = w.abs();
  return Complex.fromPolar(size < Infinity ? Math.cbrt(size) : 2 * Math.cbrt(w.divide(8).abs()), w.arg() / 3);
}

/**
 * The principal power exp(w ln z), with 0⁰ = 1. The relative error is a few units in the last place, plus |w arg z|
 * and |Im w ln |z||.
 *
 * @example
 * pow({ re: 0, im: 1 }, { re: 0, im: 1 }); // exp(−π/2)
 */
export function pow(z: number | ComplexLike, w: number | ComplexLike): Complex {
  const base = toComplex('pow', 'z', z);
  const power = toComplex('pow', 'w', w);
  if (power.im === 0) {
    if (power.re === 0) return new Complex(1);
    if (base.im === 0 && base.re >= 0)
      return new Complex(Math.pow(Math.abs(base.re), power.re), times(base.im, power.re));
    if (Number.isInteger(power.re) && Math.abs(power.re) <= LONGEST_PRODUCT) {
      const product = integerPower(power.re < 0 ? base.reciprocal() : base, Math.abs(power.re));
      if (isFiniteComplex(product)) return product;
    }
  }
  if (base.equals(0) && power.re > 0) return new Complex(0);
  const { re, im } = base.log();
  if (Math.abs(re) > 1 && Math.abs(re) < 700) logModulus.set(base.abs()).log();
  else logModulus.set(re);
  logModulus.multiply(power.re).addProduct(-power.im, im);
  const angle = times(power.im, re) + power.re * im;
  return new Complex(logModulus.expTimes(Math.cos(angle)), logModulus.expTimes(Math.sin(angle)));
}

/** sinh or cosh of x + iy, without early overflow. */
function hyperbolicParts(x: number, y: number, isSinh: boolean): Complex {
  const cosine = Math.cos(y);
  const sine = Math.sin(y);
  if (!(Math.abs(x) > 709)) {
    const odd = Math.sinh(x);
    const even = Math.cosh(x);
    return new Complex(times(isSinh ? odd : even, cosine), times(isSinh ? even : odd, sine));
  }
  const root = Math.exp(Math.abs(x) / 2);
  const re = (isSinh ? Math.sign(x) : 1) * cosine;
  const im = (isSinh ? 1 : Math.sign(x)) * sine;
  return new Complex(times(times(re, root / 2), root), times(times(im, root / 2), root));
}

/**
 * The hyperbolic sine, each part to about two units in the last place.
 *
 * @example
 * sinh({ re: 0, im: Math.PI / 2 }); // 0 + 1i
 */
export function sinh(z: number | ComplexLike): Complex {
  const { re, im } = toComplex('sinh', 'z', z);
  return hyperbolicParts(re, im, true);
}

/**
 * The hyperbolic cosine, each part to about two units in the last place.
 *
 * @example
 * cosh({ re: 0, im: Math.PI }); // -1 + 0i
 */
export function cosh(z: number | ComplexLike): Complex {
  const { re, im } = toComplex('cosh', 'z', z);
  return hyperbolicParts(re, im, false);
}

/**
 * The hyperbolic tangent, each part to a few units in the last place, with no overflow.
 *
 * @example
 * tanh({ re: 1000, im: 1 }); // 1 + 0i
 */
export function tanh(z: number | ComplexLike): Complex {
  const { re, im } = toComplex('tanh', 'z', z);
  if (im === 0) return new Complex(Math.tanh(re), im);
  if (Math.abs(re) > TANH_SATURATES) {
    return new Complex(Math.sign(re), times(4 * Math.sin(im) * Math.cos(im), Math.exp(-2 * Math.abs(re))));
  }
  const tangent = Math.tan(im);
  const odd = Math.sinh(re);
  const stretched = (1 + tangent * tangent) * odd;
  const denominator = 1 + stretched * odd;
  return new Complex(re === 0 ? re : (stretched * Math.cosh(re)) / denominator, tangent / denominator);
}

/**
 * The sine, each part to about two units in the last place.
 *
 * @example
 * sin({ re: 1, im: 1 }); // 1.2985 + 0.6350i
 */
export function sin(z: number | ComplexLike): Complex {
  return timesMinusI(sinh(timesI(toComplex('sin', 'z', z))));
}

/**
 * The cosine, each part to about two units in the last place.
 *
 * @example
 * cos({ re: 1, im: 1 }); // 0.8337 - 0.9889i
 */
export function cos(z: number | ComplexLike): Complex {
  return cosh(timesI(toComplex('cos', 'z', z)));
}

/**
 * The tangent, each part to a few units in the last place, with no overflow.
 *
 * @example
 * tan({ re: 1, im: 1000 }); // 0 + 1i
 */
export function tan(z: number | ComplexLike): Complex {
  return timesMinusI(tanh(timesI(toComplex('tan', 'z', z))));
}

/**
 * The cotangent, to a few units in the last place, with no overflow away from its poles.
 *
 * @example
 * cot({ re: 1, im: 1000 }); // 0 - 1i
 */
export function cot(z: number | ComplexLike): Complex {
  const w = toComplex('cot', 'z', z);
  return w.im === 0 ? new Complex(1 / Math.tan(w.re), -w.im) : tan(w).reciprocal();
}
