// The exact distributions of the Kolmogorov–Smirnov statistics of one sample of size n. Both tails are sums of
// positive terms wherever they are small.
import { logBinomialMass } from '../../random/counts.js';
import { gammaPrefactor } from '../../special/incomplete/gamma.js';
import { kolmogorovTail } from '../distributions/kolmogorov.js';

/** The two-sided recursion takes time n^(3/2), so it is used up to this size. */
export const MAX_TWO_SIDED = 10_000;

/** Above this n d², crossing both boundaries is less than e^−36 times as likely as crossing one. */
const ONE_BOUNDARY_FROM = 6;
/** Up to this n d, the one-sided lower tail is summed from the rest of Abel's identity, which loses under 3 digits. */
const SHORT_SUM_BELOW = 6;
/** The probability of this many points in an interval that expects at most one is below 2e-20. */
const MAX_JUMP = 21;

/** A tail of D⁺ at 0 < d < 1: Z. W. Birnbaum and F. H. Tingey, Ann. Math. Stat. 22 (1951) 592. */
export function oneSidedTail(n: number, d: number, isUpper: boolean): number {
  const t = n * d;
  if (t < SHORT_SUM_BELOW && t * d < 0.5) {
    let lower = 0;
    for (let k = 0, ways = 1; k < t; ways *= (n - k) / ++k) {
      lower += d * ways * Math.pow((k - t) / n, k) * Math.exp((n - k - 1) * Math.log1p((t - k) / n));
    }
    return isUpper ? 1 - lower : lower;
  }
  let upper = 0;
  for (let j = 0; n - j > t; j++) {
    const p = (t + j) / n;
    upper += (d / p) * Math.exp(logBinomialMass(j, n, p, j === 0 ? 1 - d : (n - j - t) / n));
  }
  return isUpper ? upper : 1 - upper;
}

/**
 * Follows the count of a Poisson process of rate 1 between the two boundaries up to time n, as in J. Durbin, Ann. Math.
 * Stat. 39 (1968) 398. A path that leaves is weighted by its chance of still ending at n, and added to the upper tail.
 */
class Corridor {
  escaped = 0;
  readonly #n: number;
  /** The probability of each count from `#low` to `#high`, without having left. */
  readonly #paths: Float64Array;
  readonly #jumps = new Float64Array(MAX_JUMP);
  #low = 0;
  #high = 0;
  #time = 0;

  constructor(n: number) {
    this.#n = n;
    this.#paths = new Float64Array(n + 1);
    this.#paths[0] = 1;
  }

  /** Runs on to a time at most 1 later, where the count must be from `least` to `most`. */
  advance(time: number, least: number, most: number): void {
    const [n, paths, jumps, low] = [this.#n, this.#paths, this.#jumps, this.#low];
    const interval = Math.max(0, time - this.#time);
    jumps[0] = Math.exp(-interval);
    for (let k = 1; k < MAX_JUMP; k++) jumps[k] = (jumps[k - 1] * interval) / k;
    const top = Math.min(n, this.#high + MAX_JUMP - 1);
    for (let count = top; count >= low; count--) {
      let sum = 0;
      for (let k = Math.min(MAX_JUMP - 1, count - low); k >= 0; k--) sum += jumps[k] * paths[count - k];
      paths[count] = sum;
    }
    this.#time = time;
    this.#low = Math.max(low, least);
    this.#high = Math.min(top, most);
    this.#release(low, this.#low - 1);
    this.#release(this.#high + 1, top);
  }

  #release(first: number, last: number): void {
    if (first > last) return;
    const [n, remaining] = [this.#n, this.#n - this.#time];
    for (let count = first, chance = gammaPrefactor(n - first, remaining); count <= last; count++) {
      this.escaped += this.#paths[count] * chance;
      this.#paths[count] = 0;
      chance *= (n - count) / remaining;
    }
  }

  /** The weight of the paths still inside that end at n. */
  stayed(): number {
    let sum = 0;
    for (let count = this.#low; count <= this.#high; count++) {
      sum += this.#paths[count] * gammaPrefactor(this.#n - count, this.#n - this.#time);
    }
    return sum;
  }
}

function corridorTail(n: number, t: number, isUpper: boolean): number {
  const corridor = new Corridor(n);
  // Point i must come after the time i − t, and before i − 1 + t.
  for (let early = Math.floor(t) + 1, late = 1; Math.min(early <= n ? early - t : n, late - 1 + t) < n;) {
    if (early <= n && early - t < late - 1 + t) corridor.advance(early - t, late - 1, early++ - 1);
    else corridor.advance(late - 1 + t, late++, early - 1);
  }
  const stayed = corridor.stayed();
  return (isUpper ? corridor.escaped : stayed) / (corridor.escaped + stayed);
}

/** Whether the upper tail of D is twice that of D⁺, to rounding. */
export const isOneBoundary = (n: number, d: number): boolean => d >= 0.5 || n * d * d > ONE_BOUNDARY_FROM;

/** A tail of D at d < 1. */
export function twoSidedTail(n: number, d: number, isUpper: boolean): number {
  if (2 * n * d <= 1) return isUpper ? 1 : 0;
  if (n === 1) return isUpper ? 2 - 2 * d : 2 * d - 1;
  if (!isOneBoundary(n, d)) return corridorTail(n, n * d, isUpper);
  const upper = 2 * oneSidedTail(n, d, true);
  return isUpper ? upper : 1 - upper;
}

/** The upper tail of D for large n: the limiting law, with its argument shifted for the terms in 1/√n and most of 1/n. */
export function twoSidedLimit(n: number, d: number): number {
  const z = Math.sqrt(n) * d;
  return kolmogorovTail(z + 1 / (6 * Math.sqrt(n)) + (z - 1) / (4 * n), true);
}
