// What every distribution on the integers shares: the edge cases, and quantiles by a galloping search of the tails.
import { EPSILON } from '../../core/float.js';
import type { Rng } from '../../random/rng.js';
import { type Distribution, isUndefinedAt, samplerOf } from './continuous.js';
import { normalQuantile } from './normal.js';

/** A distribution on the integers. */
export interface DiscreteDistribution extends Distribution {
  /** P(X = k); 0 outside the support, and for a k that is not an integer. */
  readonly pmf: (k: number) => number;
  /** The logarithm of that probability, which stays finite where the probability underflows. */
  readonly logPmf: (k: number) => number;
}

export interface Lattice {
  /** The least and the greatest value. */
  readonly lower: number;
  readonly upper: number;
  /** P(X > k) or P(X ≤ k), for an integer k with lower ≤ k < upper. */
  readonly tail: (k: number, isUpper: boolean) => number;
  /** Roughly, for these only start the search. */
  readonly mean: number;
  readonly variance: number;
}

export interface DiscreteLaw extends Lattice {
  /** For an integer of the support, when that has more than one. */
  readonly logPmf: (k: number) => number;
  /** A formula that is more accurate than exp(logPmf). */
  readonly pmf?: (k: number) => number;
  readonly draw: (rng: Rng) => number;
}

/** A tail within this of p counts as equal to it, so that rounding does not decide an exact tie, such as at a median. */
const TIE = 8 * EPSILON;

export function latticeTail({ lower, upper, tail }: Lattice, x: number, isUpper: boolean): number {
  if (x < lower || x >= upper) return x < lower === isUpper ? 1 : 0;
  return Math.min(1, tail(Math.floor(x), isUpper));
}

export function latticeQuantile(law: Lattice, p: number, isUpper: boolean): number {
  const { lower, upper } = law;
  if (!(p >= 0 && p <= 1)) return NaN;
  if (p === 0 || p === 1) return (p === 0) === isUpper ? upper : lower;
  const slack = TIE * Math.min(p, 1 - p);
  const reaches = (k: number): boolean =>
    isUpper ? latticeTail(law, k, true) <= p + slack : latticeTail(law, k, false) >= p - slack;

  const guess = Math.round(law.mean + (isUpper ? -1 : 1) * Math.sqrt(law.variance) * normalQuantile(p));
  let high = Math.max(lower, Math.min(upper, guess));
  let low = high;
  for (let step = 1; high < upper && !reaches(high); step *= 2) [low, high] = [high, Math.min(upper, high + step)];
  if (low === high) {
    low = high - 1;
    for (let step = 1; low >= lower && reaches(low); step *= 2) [low, high] = [Math.max(lower - 1, low - step), low];
  }
  for (;;) {
    const middle = Math.floor(low / 2 + high / 2);
    if (!(middle > low && middle < high)) return high + 0;
    if (reaches(middle)) high = middle;
    else low = middle;
  }
}

export function discrete(where: string, law: DiscreteLaw): DiscreteDistribution {
  const { lower, upper, mean, variance, pmf } = law;
  const isPossible = (k: number): boolean => Number.isInteger(k) && k >= lower && k <= upper;
  function logPmf(k: number): number {
    if (isUndefinedAt(where, k)) return NaN;
    if (!isPossible(k)) return -Infinity;
    if (lower === upper) return 0;
    const log = law.logPmf(k);
    // Near certainty, the logarithm is as small as the other outcomes' probability, and only that gives its digits.
    return log < -0.1 ? log : Math.log1p(-latticeTail(law, k - 1, false) - latticeTail(law, k, true));
  }
  return {
    mean,
    variance,
    pmf: (k) => (pmf && lower < upper && isPossible(k) ? pmf(k) : Math.exp(logPmf(k))),
    logPmf,
    cdf: (x) => (isUndefinedAt(where, x) ? NaN : latticeTail(law, x, false)),
    sf: (x) => (isUndefinedAt(where, x) ? NaN : latticeTail(law, x, true)),
    quantile: (p) => (isUndefinedAt(where, p) ? NaN : latticeQuantile(law, p, false)),
    isf: (q) => (isUndefinedAt(where, q) ? NaN : latticeQuantile(law, q, true)),
    sample: samplerOf(where, lower === upper ? () => lower : law.draw),
  };
}
