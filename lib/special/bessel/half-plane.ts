// I and K of moderate order ν ≥ 0 in the right half-plane, of which every complex Bessel and Airy function is a
// combination. The methods are those of real arguments, with the Wronskian of DLMF 10.28.2.
import { Complex } from '../../core/complex.js';
import { exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { timesI } from '../complex/support.js';
import { cosPi, sinPi } from '../elementary/trigonometric.js';
import { factorial } from '../gamma/gamma.js';
import { LN2_LOW, NEGLIGIBLE, SQRT_TWO_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { hankelRatio, isHankelRange } from './expansions.js';
import { evaluateTemme, temme } from './temme.js';

/** The number mantissa · e^exponent, which may be far outside the range of doubles. */
export interface Scaled {
  readonly mantissa: Complex;
  readonly exponent: number;
}

const MAX_TERMS = 42;
/** Below this modulus, the recurrence for K is rescaled at each step. */
const SMALL = 1e-3;

const exponent = new DoubleDouble();

/** e^(iπx). */
export function halfTurns(x: number): Complex {
  return new Complex(cosPi(x), sinPi(x));
}

function withExponent(mantissa: Complex, { hi, lo }: DoubleDouble): Scaled {
  return { mantissa: mantissa.multiply(1 + lo), exponent: hi };
}

/** mantissa · e^(power + shift) as doubles. */
export function unscale({ mantissa, exponent: power }: Scaled, shift: Complex): Complex {
  const { re, im } = shift.im === 0 ? mantissa : mantissa.multiply(Complex.fromPolar(1, shift.im));
  if (Number.isFinite(power + shift.re)) exponent.set(power).add(shift.re);
  else exponent.set(power + shift.re);
  return new Complex(re === 0 ? 0 : exponent.expTimes(re), im === 0 ? 0 : exponent.expTimes(im));
}

/** Σ aₖ(ν)/wᵏ of Hankel's expansion. */
function hankelSum(nu: number, w: Complex): Complex {
  const size = w.abs();
  const direction = w.conjugate().divide(size);
  let term = new Complex(1);
  let sum = new Complex(0);
  for (let k = 1, bound = 1; k < MAX_TERMS && Math.abs(bound) > NEGLIGIBLE; k++) {
    const ratio = hankelRatio(nu, k, size);
    bound *= ratio;
    term = term.multiply(direction).multiply(ratio);
    sum = sum.add(term);
  }
  return sum.add(1);
}

/** e^w K at the orders ν and ν + 1, times ρⁿ and ρⁿ⁺¹, where n is the integer nearest ν. */
function recurK(nu: number, w: Complex, rho: number): [Complex, Complex] {
  const steps = Math.round(nu);
  const mu = nu - steps;
  evaluateTemme(mu, w.re, w.im);
  const factor = temme.isScaled ? 1 : w.exp();
  const inverse = w.divide(rho).reciprocal().multiply(2);
  let value = new Complex(temme.re, temme.im).multiply(factor);
  let next = new Complex(temme.nextRe, temme.nextIm).multiply(factor).multiply(inverse);
  for (let k = 1; k <= steps; k++) {
    const following = next
      .multiply(inverse)
      .multiply(mu + k)
      .add(value.multiply(rho * rho));
    value = next;
    next = following;
  }
  return [value, next];
}

/** e^w K_ν(w), for ν < 50 and |w| ≤ 100 or in the range of Hankel's expansion. */
export function moderateK(nu: number, w: Complex): Scaled {
  const size = w.abs();
  if (isHankelRange(nu, size))
    return {
      mantissa: hankelSum(nu, w)
        .multiply(SQRT_TWO_PI / 2)
        .divide(w.sqrt()),
      exponent: 0,
    };
  const twos = size < SMALL ? exponentOf(size) : 0;
  const total = -twos * Math.round(nu);
  const [value] = recurK(nu, w, scaleByPowerOfTwo(1, twos));
  return withExponent(value, exponent.set(Math.LN2, LN2_LOW).multiply(total));
}

/** Σ qᵏ/(k! (ν + 1)ₖ), each term weighted by `weight` + `slope`·k. */
export function complexSeries(nu: number, q: Complex, weight = 1, slope = 0): Complex {
  let term = new Complex(1);
  let sum = new Complex(0);
  const size = q.abs();
  // The bound starts from the second term, since the first may be the whole of the real or the imaginary part.
  for (let k = 1, bound = 1; k < MAX_TERMS && bound > NEGLIGIBLE / 16; k++) {
    term = term.multiply(q).divide(k * (nu + k));
    sum = sum.add(term.multiply(weight + slope * k));
    if (k > 2) bound *= size / (k * (nu + k));
  }
  return sum.add(weight);
}

function seriesI(nu: number, w: Complex): Scaled {
  const quarter = new Complex(((w.re - w.im) * (w.re + w.im)) / 4, (w.re * w.im) / 2);
  const mantissa = complexSeries(nu, quarter)
    .multiply(Complex.fromPolar(1 / factorial(nu), nu * w.arg()))
    .multiply(w.negate().exp());
  return withExponent(mantissa, exponent.set(w.abs()).log().add(-Math.LN2, -LN2_LOW).multiply(nu));
}

/** I_ν+₁/I_ν, from an order so far up that the start is forgotten. */
function ratioOfI(nu: number, w: Complex): Complex {
  const size = w.abs();
  const inverse = w.reciprocal().multiply(2);
  let re = 0;
  let im = 0;
  for (let k = Math.ceil(Math.max(0, size - nu) + 6 * Math.sqrt(size)) + 8; k > 0; k--) {
    re += (nu + k) * inverse.re;
    im += (nu + k) * inverse.im;
    const norm = 1 / (re * re + im * im || NEGLIGIBLE ** 4);
    re = (re || (im === 0 ? NEGLIGIBLE ** 2 : 0)) * norm;
    im *= -norm;
  }
  return new Complex(re, im);
}

/** e^−w I_ν(w), in the range of {@link moderateK}. `wLow`, a low part of w, matters only to the phase for large w. */
export function moderateI(nu: number, w: Complex, wLow?: Complex): Scaled {
  const size = w.abs();
  if (size * size <= 2 * nu + 4) return seriesI(nu, w);
  if (!isHankelRange(nu, size)) {
    const [value, next] = recurK(nu, w, 1);
    return { mantissa: value.multiply(ratioOfI(nu, w)).add(next).multiply(w).reciprocal(), exponent: 0 };
  }
  // DLMF 10.40.5: towards the imaginary axis a second exponential comes in.
  const side = Math.sign(w.im);
  const decay = w
    .negate()
    .exp()
    .multiply(wLow?.negate().exp() ?? 1);
  const second = timesI(halfTurns(side * nu))
    .multiply(side)
    .multiply(decay)
    .multiply(decay)
    .multiply(hankelSum(nu, w));
  return { mantissa: hankelSum(nu, w.negate()).add(second).divide(w.sqrt().multiply(SQRT_TWO_PI)), exponent: 0 };
}
