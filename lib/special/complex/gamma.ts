// The gamma family in the complex plane: Stirling's series after a shift to |z| ≥ 10, and reflection into the right
// half-plane (DLMF 5.5, 5.11, 5.15).
import { Complex, type ComplexLike, hypot, toComplex } from '../../core/complex.js';
import { cosPi, sinPi } from '../elementary/trigonometric.js';
import { BERNOULLI, LOG_GAMMA_TAYLOR } from '../gamma/coefficients.js';
import { digamma as realDigamma } from '../gamma/digamma.js';
import {
  STIRLING_FROM,
  isGammaPole,
  gamma as realGamma,
  logGamma as realLogGamma,
  reciprocalGamma as realReciprocalGamma,
} from '../gamma/gamma.js';
import { LOG_SQRT_TWO_PI, TWO_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { NOT_A_NUMBER, complexPolynomial, isFiniteComplex, isLowerHalf, log1pOf } from './support.js';

const STIRLING_TERMS = 9;
/** The range of the double-double products. */
const EXTENDED_BELOW = 1e140;

const STIRLING_SERIES = BERNOULLI.slice(0, STIRLING_TERMS).map((b, k) => b / ((2 * k + 2) * (2 * k + 1)));
const DIGAMMA_SERIES = BERNOULLI.slice(0, STIRLING_TERMS).map((b, k) => b / (2 * k + 2));

const logModulus = new DoubleDouble();
const real = new DoubleDouble();
const imaginary = new DoubleDouble();

/** The steps to the right that bring z, in the right half-plane, within reach of the asymptotic series. */
function shiftOf({ re, im }: Complex): number {
  return hypot(re, im) >= STIRLING_FROM ? 0 : Math.ceil(Math.sqrt(STIRLING_FROM * STIRLING_FROM - im * im) - re);
}

/** ln Γ(z) − (z − ½) ln z + z − ½ ln 2π, for |z| ≥ 10 in the right half-plane. */
export function stirlingSeries(z: Complex): Complex {
  const inverse = z.reciprocal();
  return complexPolynomial(STIRLING_SERIES, inverse.multiply(inverse)).multiply(inverse);
}

/** Leaves ln Γ(z + shift) in `real` and `imaginary`. */
function stirling(z: Complex, shift: number): void {
  const w = z.add(shift);
  const { re: x, im: y } = w;
  if (w.abs() > EXTENDED_BELOW) {
    const value = w.log().subtract(1).multiply(w);
    real.set(value.re);
    imaginary.set(value.im);
    return;
  }
  const angle = w.arg();
  const series = stirlingSeries(w);
  const { hi, lo } = logModulus.set(0).addProduct(x, x).addProduct(y, y).log().multiply(0.5);
  // What the shift rounded away, times the derivative ln w.
  const lost = z.re - (x - shift);
  real
    .set(x)
    .add(-0.5)
    .multiply(hi, lo)
    .addProduct(-y, angle)
    .add(-x)
    .add(LOG_SQRT_TWO_PI + series.re + lost * hi);
  imaginary
    .set(hi, lo)
    .add(-1)
    .multiply(y)
    .addProduct(x - 0.5, angle)
    .add(series.im + lost * angle);
}

/** z (z + 1) … (z + n − 1). */
function risingProduct(z: Complex, n: number): Complex {
  let product = new Complex(1);
  for (let k = 0; k < n; k++) product = product.multiply(z.add(k));
  return product;
}

/** 2 e^(−π|Im z|) sin πz, which cannot overflow. */
export function dampedSinPi({ re, im }: Complex): Complex {
  const decay = Math.expm1(-TWO_PI * Math.abs(im));
  return new Complex(sinPi(re) * (2 + decay), -Math.sign(im) * cosPi(re) * decay);
}

/** Γ(z) or its reciprocal, off the real axis. */
function gammaPower(z: Complex, isReciprocal: boolean): Complex {
  if (!isFiniteComplex(z)) return NOT_A_NUMBER;
  const isReflected = z.re < -0.5;
  const w = isReflected ? z.negate() : z;
  const shift = shiftOf(w);
  stirling(w, shift);
  // Γ(z) = e^(real + i imaginary)/divisor, or the reciprocal of that after a reflection.
  let divisor = risingProduct(w, shift);
  if (isReflected) {
    divisor = divisor.multiply(TWO_PI).divide(w.multiply(dampedSinPi(z)));
    if (w.abs() <= EXTENDED_BELOW) real.addProduct(Math.PI, Math.abs(z.im));
    else real.set(real.hi + Math.PI * Math.abs(z.im));
  }
  const phase = Complex.fromPolar(1, imaginary.hi).multiply(Complex.fromPolar(1, imaginary.lo));
  const isInverted = isReflected !== isReciprocal;
  const factor = isInverted ? divisor.multiply(phase.conjugate()) : phase.divide(divisor);
  if (isInverted) real.negate();
  return real.hi < -1500 ? new Complex(0, 0) : new Complex(real.expTimes(factor.re), real.expTimes(factor.im));
}

/**
 * The gamma function Γ(z). The relative error is a few units in the last place, plus about |z arg z|. At the poles
 * the real part is infinite.
 *
 * @example
 * gamma({ re: 1, im: 1 }); // 0.498015668118356 - 0.154949828301811i
 */
export function gamma(z: number | ComplexLike): Complex {
  const w = toComplex('gamma', 'z', z);
  return w.im === 0 ? new Complex(realGamma(w.re), w.im) : gammaPower(w, false);
}

/**
 * The entire function 1/Γ(z), as accurate as {@link gamma}.
 *
 * @example
 * reciprocalGamma({ re: -2, im: 0 }); // 0
 */
export function reciprocalGamma(z: number | ComplexLike): Complex {
  const w = toComplex('reciprocalGamma', 'z', z);
  return w.im === 0 ? new Complex(realReciprocalGamma(w.re), w.im) : gammaPower(w, true);
}

/** ln Γ(z) for Re z ≥ −½ and Im z ≥ 0. */
function logGammaRight(z: Complex): Complex {
  const nearest = Math.round(z.re);
  const t = z.subtract(nearest);
  if ((nearest === 1 || nearest === 2) && t.abs() <= 0.5) {
    const atTwo = complexPolynomial(LOG_GAMMA_TAYLOR, t).multiply(t);
    return nearest === 2 ? atTwo : atTwo.subtract(log1pOf(t));
  }
  const shift = shiftOf(z);
  stirling(z, shift);
  if (shift === 0) return new Complex(real.hi, imaginary.hi);
  // Each factor turns the product anticlockwise by less than π, so its crossings of the cut can be counted.
  let product = new Complex(1);
  let turns = 0;
  for (let k = 1; k < shift; k++) {
    const next = product.multiply(z.add(k));
    if (next.im < 0 && product.im >= 0) turns++;
    product = next;
  }
  const first = z.log();
  logModulus.set(product.abs()).log();
  real.add(-logModulus.hi, -logModulus.lo).add(-first.re);
  imaginary.add(-product.arg()).add(-first.im).addProduct(-TWO_PI, turns);
  return new Complex(real.hi, imaginary.hi);
}

/**
 * The branch of ln Γ(z) that is real on the positive axis and continuous off the negative one, where the sign of the
 * zero in `im` picks the side. Its imaginary part is not reduced modulo 2π. Good to a few units in the last place.
 *
 * @example
 * logGamma({ re: 1, im: 100 }).im; // 361.30158342609535
 */
export function logGamma(z: number | ComplexLike): Complex {
  const w = toComplex('logGamma', 'z', z);
  const { re, im } = w;
  if (isLowerHalf(w)) return logGamma(w.conjugate()).conjugate();
  if (im === 0) return new Complex(realLogGamma(re), re >= 0 ? 0 : Math.PI * Math.floor(re));
  if (!isFiniteComplex(w)) return NOT_A_NUMBER;
  if (re >= -0.5) return logGammaRight(w);
  // In the upper half-plane, ln sin πz = πy − ln 2 + iπ(½ − x) + ln(1 − e^(2πiz)) is continuous.
  const sine = sinPi(re);
  const decay = Math.exp(-TWO_PI * im);
  const periodic = new Complex(2 * sine * sine * decay - Math.expm1(-TWO_PI * im), -2 * decay * sine * cosPi(re)).log();
  const linear = new Complex(2 * LOG_SQRT_TWO_PI - Math.PI * im, Math.PI * (re - 0.5));
  return linear.subtract(periodic).subtract(logGammaRight(new Complex(1 - re, im)).conjugate());
}

/** cot πz. */
function cotPiOf(z: Complex): Complex {
  const decay = Math.expm1(-TWO_PI * Math.abs(z.im));
  return new Complex(cosPi(z.re) * (2 + decay), Math.sign(z.im) * sinPi(z.re) * decay).divide(dampedSinPi(z));
}

/**
 * The digamma function ψ(z), to a few units in the last place; near its zeros the error is absolute.
 *
 * @example
 * digamma({ re: 0, im: 1 }).im; // 2.0766740474685808
 */
export function digamma(z: number | ComplexLike): Complex {
  const w = toComplex('digamma', 'z', z);
  if (w.im === 0) return new Complex(realDigamma(w.re), isGammaPole(w.re) ? 0 : w.im);
  if (!isFiniteComplex(w)) return w.re === -Infinity ? NOT_A_NUMBER : w.log();
  if (w.re < -0.5) return digamma(new Complex(1 - w.re, -w.im)).subtract(cotPiOf(w).multiply(Math.PI));
  const shift = shiftOf(w);
  const inverse = w.add(shift).reciprocal();
  const series = complexPolynomial(DIGAMMA_SERIES, inverse.multiply(inverse));
  let sum = series.multiply(inverse).add(0.5).multiply(inverse);
  for (let k = shift - 1; k >= 0; k--) sum = sum.add(w.add(k).reciprocal());
  return w.add(shift).log().subtract(sum);
}
