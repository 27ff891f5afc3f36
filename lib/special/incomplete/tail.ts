// What the incomplete gamma and beta functions share: the form of a computed tail, and the iteration that inverts it.
import { EPSILON } from '../../core/float.js';
import { DoubleDouble } from '../kernel/double-double.js';

/**
 * One tail of a distribution, as `factor` · e^`exponent`, so that its logarithm survives underflow. It is small enough
 * for the other tail to follow by subtraction.
 */
export class Tail {
  readonly exponent = new DoubleDouble();
  factor = NaN;
  isUpper = false;
  /** `density` · e^`exponent` is the density with respect to t, the logarithm of the variable or of its odds. */
  density = NaN;
  /** The derivative in t of the logarithm of that density. */
  densitySlope = NaN;
  /** The second derivative. */
  densityBend = NaN;

  /** Sets the tail to a plain number. */
  setValue(isUpper: boolean, value: number): this {
    this.density = this.exponent.expTimes(this.density);
    this.exponent.set(0);
    return this.setFactor(isUpper, value);
  }

  setFactor(isUpper: boolean, factor: number): this {
    this.isUpper = isUpper;
    this.factor = factor;
    return this;
  }

  /** The probability of the upper or of the lower tail. */
  value(isUpper: boolean): number {
    const value = this.exponent.expTimes(this.factor);
    return isUpper === this.isUpper ? value : 1 - value;
  }

  /** The logarithm of {@link value}. */
  log(isUpper: boolean): number {
    if (isUpper !== this.isUpper) return Math.log1p(-this.value(this.isUpper));
    return this.exponent.hi + Math.log(this.factor);
  }

  /** The density over the probability of a tail. */
  hazard(isUpper: boolean): number {
    if (isUpper === this.isUpper) return this.density / this.factor;
    return this.exponent.expTimes(this.density) / this.value(isUpper);
  }
}

const MAX_ITERATIONS = 200;
/** A step of Householder's method takes the error to its fourth power, so one this small is the last. */
const LAST_STEP = 5e-5;

/** The step of Householder's method of order 4, or Newton's where that is not yet to be trusted. */
function stepFrom({ densitySlope, densityBend }: Tail, residual: number, slope: number): number {
  const newton = -residual / slope;
  // The second and third derivatives over the first, times the matching powers of Newton's step.
  const second = newton * (densitySlope - slope);
  if (!(Math.abs(second) < 1)) return newton;
  const third = second * newton * (densitySlope - 2 * slope) + newton * densityBend * newton;
  const isClose = Math.abs(second) < 0.25 && Math.abs(third) < 0.25;
  return isClose ? (newton * (1 + second / 2)) / (1 + second + third / 6) : newton / (1 + second / 2);
}

/**
 * The z > 0 at which a tail of `evaluate(a, b, z)` has probability p ≤ ½, from a first guess. This is Householder's
 * method for the logarithm of the tail, which is concave in t = ln z, inside a bracket and with a limit on the step.
 */
export function invertTail(
  evaluate: (a: number, b: number, z: number) => Tail,
  a: number,
  b: number,
  isUpper: boolean,
  p: number,
  guess: number,
): number {
  const direction = isUpper ? -1 : 1;
  let z = Math.min(Math.max(guess, Number.MIN_VALUE), Number.MAX_VALUE);
  let below = 0;
  let above = Infinity;
  let reach = 2;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const tail = evaluate(a, b, z);
    const ratio = tail.value(isUpper) / p;
    const residual = ratio > 0.5 && ratio < 2 && p > 1e-305 ? Math.log(ratio) : tail.log(isUpper) - Math.log(p);
    if (residual === 0) return z;
    const isTooLarge = direction * residual > 0;
    if (z === (isTooLarge ? Number.MIN_VALUE : Number.MAX_VALUE)) return isTooLarge ? 0 : Infinity;
    if (isTooLarge) above = z;
    else below = z;
    let step = stepFrom(tail, residual, direction * tail.hazard(isUpper));
    if (Math.abs(step) < (Math.abs(residual) < LAST_STEP ? LAST_STEP : EPSILON / 2)) return z + z * Math.expm1(step);
    if (!(Math.abs(step) <= reach)) {
      step = isTooLarge ? -reach : reach;
      reach *= 2;
    }
    let next = Math.min(Math.max(z * Math.exp(step), Number.MIN_VALUE), Number.MAX_VALUE);
    if (next === z) return z;
    if (!(next > below && next < above)) next = Math.sqrt(below) * Math.sqrt(above);
    if (!(next > below && next < above)) return z;
    z = next;
  }
  return NaN;
}
