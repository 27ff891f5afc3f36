// The zeta and polygamma functions in the complex plane, by the Euler–Maclaurin formula and reflection (DLMF 5.15,
// 25.2.9, 25.4.2).
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { cosPi, sinPi } from '../elementary/trigonometric.js';
import { HALF_PI, LOG_SQRT_TWO_PI, NEGLIGIBLE, TWO_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { BERNOULLI_TAYLOR } from '../zeta/coefficients.js';
import { asymptoticFrom, factorialOverPower, polygamma as realPolygamma } from '../zeta/hurwitz.js';
import { zeta as realZeta } from '../zeta/riemann.js';
import { dampedSinPi, digamma, logGamma } from './gamma.js';
import { NOT_A_NUMBER, expTimes, integerPower, isFiniteComplex, oneMinus } from './support.js';

/** The number of terms grows with these, so they are limited. */
const MAX_HEIGHT = 1e6;
const MAX_ORDER = 1000;

const phase = new DoubleDouble();

/** aˢ ζ(s, a) for large |a|. */
function eulerMaclaurin(s: Complex, a: Complex): Complex {
  const inverse = a.reciprocal();
  let factor = s.multiply(inverse);
  let sum = new Complex(0.5);
  for (let k = 0; k < BERNOULLI_TAYLOR.length; k++) {
    sum = sum.add(factor.multiply(BERNOULLI_TAYLOR[k]));
    factor = factor.multiply(s.add(2 * k + 1).multiply(inverse)).multiply(s.add(2 * k + 2).multiply(inverse));
  }
  return sum.add(a.divide(s.subtract(1)));
}

/** k⁻ˢ, with its phase in extended precision. */
function inversePower(k: number, s: Complex): Complex {
  const { hi, lo } = phase.set(k).log().multiply(-s.im);
  return Complex.fromPolar(Math.pow(k, -s.re), hi).multiply({ re: 1 - (lo * lo) / 2, im: lo });
}

/**
 * Riemann's zeta function, for |Im s| ≤ 10⁶, in time proportional to that. For Re s ≥ 0 the error is about
 * 5 · 10⁻¹⁵ max(1, |ζ|); to the left, about |s| ln |s| units in the last place.
 *
 * @example
 * zeta({ re: 0.5, im: 14.134725141734693 }).abs() < 1e-14; // true
 */
export function zeta(s: number | ComplexLike): Complex {
  const w = toComplex('zeta', 's', s);
  if (w.im === 0) return new Complex(realZeta(w.re), 0);
  if (!(Math.abs(w.im) <= MAX_HEIGHT && w.re > -Infinity)) return NOT_A_NUMBER;
  if (w.re < 0 && w.abs() > 0.01) {
    const mirror = oneMinus(w);
    const exponent = logGamma(mirror)
      .subtract(mirror.multiply(2 * LOG_SQRT_TWO_PI))
      .add(HALF_PI * Math.abs(w.im));
    return expTimes(exponent, dampedSinPi(w.divide(2)).multiply(zeta(mirror)));
  }
  // Far to the right the first few terms are the whole sum.
  const isShort = w.re > 20;
  const terms = isShort ? 9 : Math.ceil(asymptoticFrom(w.abs()));
  let sum = isShort ? new Complex(0) : inversePower(terms, w).multiply(eulerMaclaurin(w, new Complex(terms)));
  for (let k = terms - 1; k > 1; k--) sum = sum.add(inversePower(k, w));
  return sum.add(1);
}

/** unitˢ ζ(s, a) for an integer s ≥ 2 and Re a ≥ −½. */
function hurwitzInUnits(unit: number, s: number, a: Complex): Complex {
  const power = (x: Complex): Complex => integerPower(new Complex(unit).divide(x), s);
  const steps = a.abs() >= 2 * asymptoticFrom(s) ? 0 : Math.max(0, Math.ceil(asymptoticFrom(s) - a.re));
  let sum = power(a.add(steps)).multiply(eulerMaclaurin(new Complex(s), a.add(steps)));
  for (let k = steps - 1; k >= 0; k--) sum = sum.add(power(a.add(k)));
  return sum;
}

/** n! ζ(n + 1, a), less or plus the same at b if that is given. */
function factorialTimesHurwitz(n: number, a: Complex, b?: Complex): Complex {
  const unit = a.abs();
  let sum = hurwitzInUnits(unit, n + 1, a);
  if (b) sum = sum.add(hurwitzInUnits(unit, n + 1, b).multiply(n % 2 === 0 ? -1 : 1));
  return new Complex(factorialOverPower(n, unit, sum.re), factorialOverPower(n, unit, sum.im));
}

/** n! Σ (z + k)⁻ⁿ⁻¹ over all integers k, for Im z > 0. */
function periodicSum(n: number, z: Complex): Complex {
  const x = z.re - Math.round(z.re);
  const reduced = new Complex(x, z.im);
  if (8 * z.im * z.im < n + 1) return factorialTimesHurwitz(n, reduced, oneMinus(reduced));
  // Further from the axis those terms cancel, and the Fourier series (Lipschitz's formula) takes over.
  let sum = new Complex(0);
  for (let k = 1; k <= MAX_ORDER; k++) {
    const size = phase
      .set(TWO_PI * k)
      .log()
      .multiply(n)
      .addProduct(-TWO_PI * k, z.im)
      .expTimes(TWO_PI);
    const halfTurns = 2 * k * x - ((n + 1) % 4) / 2;
    sum = sum.add(new Complex(size * cosPi(halfTurns), size * sinPi(halfTurns)));
    if (TWO_PI * k * z.im > n && size <= NEGLIGIBLE * sum.abs()) break;
  }
  return sum;
}

/**
 * The polygamma function ψ⁽ⁿ⁾(z) for an integer 0 ≤ n ≤ 1000, to about n units in the last place away from its zeros.
 *
 * @example
 * polygamma(1, { re: 1, im: 1 }); // 0.4630 - 0.7942i
 */
export function polygamma(n: number, z: number | ComplexLike): Complex {
  const w = toComplex('polygamma', 'z', z);
  if (!(Number.isInteger(n) && n >= 0 && n <= MAX_ORDER)) return NOT_A_NUMBER;
  if (n === 0) return digamma(w);
  if (w.im === 0) return new Complex(realPolygamma(n, w.re), 0);
  if (!isFiniteComplex(w)) return w.re > -Infinity && !Number.isNaN(w.im) ? new Complex(0, 0) : NOT_A_NUMBER;
  if (w.im < 0) return polygamma(n, w.conjugate()).conjugate();
  const sign = n % 2 === 0 ? -1 : 1;
  if (w.re >= -0.5) return factorialTimesHurwitz(n, w).multiply(sign);
  return periodicSum(n, w)
    .multiply(sign)
    .subtract(factorialTimesHurwitz(n, oneMinus(w)));
}
