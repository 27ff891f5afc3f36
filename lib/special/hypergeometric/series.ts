// The series of 1F1 and 2F1 for real arguments, in double-double where doubles would lose digits, and the asymptotic
// series 2F0. Each leaves its sum and derivative in `solution`, and says whether they can be trusted.
import { hypot } from '../../core/complex.js';
import { sumError } from '../../core/error-free.js';
import { NEGLIGIBLE } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { TOLERANCE, continueSolution, scaleByTwos, setEquation, setPotential, solution } from './solution.js';

const MAX_TERMS = 20_000;
const MAX_ASYMPTOTIC_TERMS = 200;
const SHORT_TERMS = 250;
/** The rounding error of the k-th term grows like √k. This bounds its sum, in units of 2⁻⁵². */
const SHORT_SPREAD = 6;
/** Double-double can lose this factor to cancellation and still fill a double. */
export const MAX_CANCELLATION = 2 ** 47;
/** Once the rest of a series is this small a share, plain doubles can finish it. */
const SMALL_SHARE = 2 ** -8;
const RESCALE_TWOS = 400;
const RESCALE = 2 ** RESCALE_TWOS;

/** The numerator of the term ratio: k + a + aLow, or for Gauss's series (k + a)(k + b) + τ². */
const upper = { isGauss: false, a: NaN, aLow: NaN, b: NaN, tau: NaN };

const term = new DoubleDouble();
const sum = new DoubleDouble();
const moment = new DoubleDouble();
const factor = new DoubleDouble();

/** Advances `term` from index k to k + 1; false if the series has ended. */
function advance(c: number, x: number, k: number): boolean {
  const { a, b, tau } = upper;
  factor.set(a, upper.aLow).add(k);
  if (upper.isGauss) factor.multiply(b + k, sumError(b, k, b + k));
  if (tau !== 0) factor.addProduct(tau, tau);
  if (factor.hi === 0) return false;
  term.multiply(factor.hi, factor.lo).multiply(x);
  factor.set(c + k, sumError(c, k, c + k)).multiply(k + 1);
  term.divide(factor.hi, factor.lo);
  return true;
}

/** A bound on the sum of the terms after the k-th, as a multiple of that term. */
function tailBound(c: number, x: number, k: number): number {
  if (c + k <= 0) return Infinity;
  const second = upper.isGauss ? Math.max(1, (hypot(upper.b, upper.tau) + k) / (c + k)) : 1 / (c + k);
  const ratio = Math.max(1, (hypot(upper.a, upper.tau) + k) / (k + 1)) * second * Math.abs(x);
  return ratio < 1 ? ratio / (1 - ratio) : Infinity;
}

function termRatio(c: number, x: number, k: number): number {
  const { a, aLow, b, tau } = upper;
  return ((upper.isGauss ? (a + k) * (b + k) + tau * tau : a + k + aLow) * x) / ((c + k) * (k + 1));
}

/** Adds the terms after the given one in plain doubles. */
function finish(c: number, x: number, first: number, bound: number): boolean {
  const negligible = (NEGLIGIBLE / bound) * Math.min(Math.abs(sum.hi), Math.abs(moment.hi));
  let current = term.hi;
  let rest = 0;
  let restOfMoment = 0;
  let k = first;
  for (; k < MAX_TERMS && Math.abs(current) * k > negligible; k++) {
    current *= termRatio(c, x, k);
    rest += current;
    restOfMoment += (k + 1) * current;
  }
  sum.add(rest);
  moment.add(restOfMoment);
  return k < MAX_TERMS;
}

/** The whole series in plain doubles, if it is short and hardly cancels. */
function sumShort(c: number, x: number): boolean {
  let current = 1;
  let tail = 0;
  let slope = 0;
  let spread = 0;
  for (let k = 0; k < SHORT_TERMS; k++) {
    current *= termRatio(c, x, k);
    tail += current;
    slope += (k + 1) * current;
    const size = Math.abs(current);
    spread += size * Math.sqrt(k + 1);
    if (size * k > NEGLIGIBLE * Math.abs(1 + tail)) continue;
    if (!(size * (k + 1) * tailBound(c, x, k + 1) < NEGLIGIBLE * Math.min(Math.abs(1 + tail), Math.abs(slope))))
      continue;
    solution.value = 1 + tail;
    solution.slope = slope / x;
    return spread < SHORT_SPREAD * Math.abs(solution.value) && size > 0;
  }
  return false;
}

function sumSeries(c: number, x: number): boolean {
  solution.logScale.set(0);
  if (sumShort(c, x)) return true;
  term.set(1);
  sum.set(1);
  moment.set(0);
  let largest = 1;
  for (let k = 1; advance(c, x, k - 1); k++) {
    const size = Math.abs(term.hi);
    // A term that underflows may be followed by larger ones.
    if (k === MAX_TERMS || !(size < Infinity) || (size < 1e-280 && tailBound(c, x, k) === Infinity)) return false;
    sum.add(term.hi, term.lo);
    moment.addProduct(k, term.hi).add(k * term.lo);
    largest = Math.max(largest, size);
    if (size > RESCALE) {
      term.multiply(1 / RESCALE);
      sum.multiply(1 / RESCALE);
      moment.multiply(1 / RESCALE);
      largest /= RESCALE;
      scaleByTwos(RESCALE_TWOS);
    } else if (size < SMALL_SHARE * Math.abs(sum.hi)) {
      const bound = tailBound(c, x, k);
      if (!(size * bound < SMALL_SHARE * Math.abs(sum.hi))) continue;
      if (!finish(c, x, k, bound)) return false;
      break;
    }
  }
  solution.value = sum.hi;
  solution.slope = moment.hi / x;
  return largest < MAX_CANCELLATION * Math.abs(sum.hi);
}

/** Sets `solution` to 1F1(a + aLow; b; x) by its series. */
export function sumKummer(a: number, aLow: number, b: number, x: number): boolean {
  upper.isGauss = false;
  upper.a = a;
  upper.aLow = aLow;
  upper.tau = 0;
  return sumSeries(b, x);
}

/** Up to this |x|, Gauss's series is quicker than continuation. */
const SERIES_RADIUS = 0.8;
/** Beyond this, connection formulas in wide numbers are quicker. */
const CONTINUATION_RADIUS = 1e30;

/**
 * Sets `solution` to 2F1(a + iτ, b − iτ; c; x), where τ = 0 or a = b: by the series, or else by continuing it along the
 * real axis, which needs no connection formula and so has no degenerate cases.
 */
export function solveGauss(a: number, b: number, tau: number, c: number, x: number, isPolynomial: boolean): boolean {
  upper.isGauss = true;
  upper.a = a;
  upper.aLow = 0;
  upper.b = b;
  upper.tau = tau;
  if ((isPolynomial || Math.abs(x) <= SERIES_RADIUS) && sumSeries(c, x)) return true;
  if (x >= 1 || x < -CONTINUATION_RADIUS) return false;
  const benign = (20 * Math.max(1, c)) / ((hypot(a, tau) + 1) * (hypot(b, tau) + 1));
  const start = Math.sign(x) * Math.min(0.5, Math.abs(x), benign);
  if (!sumSeries(c, start)) return false;
  setEquation(0, 1, -1, c, -(a + b + 1));
  setPotential(-(a * b + tau * tau), 0, 0);
  // Large parameters take many steps, but raise the condition number faster than the error.
  return continueSolution(start, x) < TOLERANCE + Math.sqrt(Math.abs(a * b) + tau * tau) / 4;
}

/**
 * Sets `solution` to 2F0(a, b; 1/x) and its derivative by x, if the terms fall to rounding level without cancelling.
 */
export function sumAsymptotic(a: number, b: number, x: number): boolean {
  let current = 1;
  let tail = 0;
  let slope = 0;
  let spread = 0;
  for (let k = 0; k < MAX_ASYMPTOTIC_TERMS; k++) {
    current *= ((a + k) * (b + k)) / ((k + 1) * x);
    tail += current;
    slope -= (k + 1) * current;
    spread += Math.abs(current);
    const isFalling = (Math.abs(a) + k + 1) * (Math.abs(b) + k + 1) < (k + 2) * Math.abs(x);
    if (current === 0 || (isFalling && Math.abs(current) * (k + 1) < NEGLIGIBLE)) {
      solution.value = 1 + tail;
      solution.slope = slope / x;
      solution.logScale.set(0);
      return spread < 3 * Math.abs(solution.value);
    }
  }
  return false;
}
