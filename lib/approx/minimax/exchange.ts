// The exchange algorithm of Remez, started if need be by differential correction. A result is certified by de la Vallée
// Poussin's theorem: no ratio of the same degrees does better than the least of enough alternating errors.
import { EPSILON } from '../../core/float.js';
import type { Outside } from '../../interpolate/domain.js';
import { type Interval, unitPoint } from '../chebyshev/transform.js';
import { correctDifferentially } from './differential-correction.js';
import { level } from './level.js';
import {
  type Deviation,
  type DiscreteMinimaxResult,
  type Ratio,
  type Sample,
  alternation,
  approximantOf,
  largestError,
  normalized,
  roundingOf,
} from './problem.js';

/** Rounding in an ill-conditioned ratio excuses a gap to the lower bound of at most this share of the error. */
const LARGEST_EXCUSE = 0.01;

/** An error within this many ε of the weighted function cannot be improved on. */
const ROUNDING_LEVEL = 32;

/** An exchange is abandoned after this many steps that improve neither bound. */
const PATIENCE = 4;

/** The times that a discrete solution is sought, each on a grid refined around the peaks of the last. */
const DISCRETE_ROUNDS = 6;

/** Skews the first reference. On a symmetric one, an even or odd function can have a levelled error of zero. */
const SKEW = 0.05;

/** The set on which the error is measured: an interval, or the points of some data. */
export interface SampleSet {
  /** Samples that cover it, ascending. */
  readonly grid: readonly Sample[];
  /** The sample at `t`, or the nearest that there is. */
  readonly sampleAt: (t: number) => Sample;
  /** The samples of a discrete problem: `base`, or some that suit `count` unknowns, refined around a reference. */
  gridFor(count: number, reference: readonly Sample[], base?: readonly Sample[]): readonly Sample[];
  /** Ascending deviations among which are all local extremes of the error. Below `rounding` they need not be exact. */
  peaks(ratio: Ratio, reference: readonly Sample[], rounding: number): Deviation[];
  /** The points of the set at which a denominator is not positive, or a few of them. */
  poles(q: Float64Array): Sample[];
}

interface Candidate {
  ratio: Ratio;
  peaks: Deviation[];
  error: number;
  lowerBound: number;
  converged: boolean;
}

const leastError = (peaks: readonly Deviation[]): number => Math.min(...peaks.map(({ error }) => Math.abs(error)));

/** No function can reduce both of two opposite errors at one point, which data with repeated abscissae may have. */
function conflictOf(deviations: readonly Deviation[]): number {
  let [bound, above, below] = [0, 0, 0];
  deviations.forEach(({ t, error }, i) => {
    if (i > 0 && t !== deviations[i - 1].t) above = below = 0;
    above = Math.max(above, error);
    below = Math.max(below, -error);
    bound = Math.max(bound, Math.min(above, below));
  });
  return bound;
}

export class Remez {
  #iterations = 0;
  #best: Candidate;
  readonly #set: SampleSet;
  readonly #m: number;
  readonly #n: number;
  readonly #rtol: number;
  readonly #maxIterations: number;
  readonly #floor: number;

  constructor(set: SampleSet, m: number, n: number, rtol: number, maxIterations: number) {
    this.#set = set;
    this.#m = m;
    this.#n = n;
    this.#rtol = rtol;
    this.#maxIterations = maxIterations;
    this.#floor =
      ROUNDING_LEVEL *
      EPSILON *
      set.grid.reduce((most, { value, weight }) => Math.max(most, weight * Math.abs(value)), 0);
    this.#best = this.#judge({ p: Float64Array.of(0), q: Float64Array.of(1) }, [], n);
  }

  /** Tries the caller's guesses and then ever more costly starts, until one of them leads to a certified result. */
  run(reference: readonly Sample[], start?: Ratio): void {
    this.#exchange(reference);
    if (start) this.#exchange(alternation(this.#set.peaks(start, [], 0), this.#m + this.#n + 2));
    const defects = Array.from({ length: Math.min(this.#m, this.#n) + 1 }, (_, defect) => defect);
    for (const defect of defects.slice(0, 2)) this.#fromChebyshevPoints(defect);
    for (const defect of defects.slice(0, 2)) this.#fromDiscreteSolution(defect, DISCRETE_ROUNDS);
    for (const defect of defects.slice(2)) {
      this.#fromChebyshevPoints(defect);
      this.#fromDiscreteSolution(defect, 1);
    }
  }

  /** The fields of a result. `place` maps a point of [−1, 1] back to x. */
  report(interval: Interval, place: (t: number) => number, outside?: Outside): DiscreteMinimaxResult {
    const { ratio, peaks, error, lowerBound, converged } = this.#best;
    return {
      approximant: approximantOf(ratio, interval, outside),
      error,
      lowerBound,
      extrema: Float64Array.from(peaks, ({ t }) => place(t)),
      errors: Float64Array.from(peaks, (peak) => peak.error),
      iterations: this.#iterations,
      converged,
    };
  }

  get #isDone(): boolean {
    return this.#best.converged || this.#iterations >= this.#maxIterations;
  }

  /** Exchanges from a reference of m + n + 2 − 2 · defect points, at degrees that are each lower by `defect`. */
  #exchange(reference: readonly Sample[], defect = 0): void {
    const [m, n] = [this.#m - defect, this.#n - defect];
    const count = m + n + 2;
    for (let idle = 0, upper = Infinity, lower = 0; reference.length === count && idle < PATIENCE && !this.#isDone;) {
      this.#iterations++;
      const ratio = level(reference, m, n);
      const candidate = ratio && this.#consider(ratio, reference, defect);
      if (!candidate) return;
      const next = alternation(candidate.peaks, count);
      const least = leastError(next);
      if (candidate.error - least <= this.#rtol * least && defect > 0) return;
      idle = candidate.error < upper || least > lower ? 0 : idle + 1;
      [upper, lower, reference] = [Math.min(upper, candidate.error), Math.max(lower, least), next];
    }
  }

  /** Judges a ratio unless it has a pole, and keeps it if it is the best so far. */
  #consider(ratio: Ratio, reference: readonly Sample[], defect: number): Candidate | undefined {
    if (this.#set.poles(ratio.q).length > 0) return undefined;
    const candidate = this.#judge(ratio, reference, defect);
    if (candidate.converged || candidate.error < this.#best.error) this.#best = candidate;
    return candidate;
  }

  /** Exchanges from skewed Chebyshev points. */
  #fromChebyshevPoints(defect: number): void {
    const last = this.#m + this.#n + 1 - 2 * defect;
    const place = (j: number): number => unitPoint(j + (SKEW * j * (last - j)) / (last * last), last);
    this.#exchange(
      Array.from({ length: last + 1 }, (_, j) => this.#set.sampleAt(place(j))),
      defect,
    );
  }

  /** Exchanges from the peaks of the best approximation on a grid, which differential correction always finds. */
  #fromDiscreteSolution(defect: number, rounds: number): void {
    const [m, n] = [this.#m - defect, this.#n - defect];
    let reference: readonly Sample[] = this.#best.peaks;
    let grid = this.#set.gridFor(m + n + 2, reference);
    for (let round = 0, start: Ratio | undefined; round < rounds && !this.#isDone && grid.length > m + n + 1; round++) {
      this.#iterations++;
      start = correctDifferentially(grid, m, n, start);
      const candidate = this.#consider(start.q[0] > 0 ? normalized(start) : start, reference, defect);
      const poles = this.#set.poles(start.q);
      reference = candidate ? alternation(candidate.peaks, m + n + 2) : poles;
      if (candidate) this.#exchange(reference, defect);
      const finer = this.#set.gridFor(m + n + 2, reference, grid);
      if (finer.length === grid.length) return;
      grid = finer;
    }
  }

  /** A ratio whose degrees are both lower by `defect` is best if it equioscillates at that many fewer points. */
  #judge(ratio: Ratio, reference: readonly Sample[], defect: number): Candidate {
    const all = this.#set.peaks(ratio, reference, this.#floor);
    const count = this.#m + this.#n + 2 - defect;
    const peaks = alternation(all, count);
    const error = largestError(all);
    const isRounding = error <= this.#floor;
    const lowerBound = isRounding ? 0 : Math.max(peaks.length < count ? 0 : leastError(peaks), conflictOf(all));
    const excuse = Math.min(roundingOf(ratio, peaks), LARGEST_EXCUSE * error + this.#floor / 2);
    return {
      ratio,
      peaks,
      error,
      lowerBound,
      converged: isRounding || error - lowerBound <= this.#rtol * error + excuse,
    };
  }
}

/** Why a result is not certified, and what to try. */
export function shortfall({ error, lowerBound }: DiscreteMinimaxResult): string {
  const advice = 'lower the degrees, split the interval at any singularity, or raise rtol or maxIterations';
  return `the error is ${error}, but the lower bound only ${lowerBound}; ${advice}`;
}
