// What minimax approximation on an interval and on a set of points share. Both work on [−1, 1], in Chebyshev series.
import { checkCount, checkNonNegative, integerIn, isObject } from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure } from '../../core/convergence.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, objectOf } from '../../core/options.js';
import { type VectorLike, toFiniteVector } from '../../core/vector-input.js';
import { OUTSIDE_OPTIONS, type Outside, type OutsideOptions } from '../../interpolate/domain.js';
import { ChebyshevRational } from '../chebyshev/ratio.js';
import { ChebyshevSeries } from '../chebyshev/series.js';
import { type Interval, sumOfSizes } from '../chebyshev/transform.js';
import { clenshaw } from '../sums.js';

/** The options that both kinds of minimax approximation take. */
export interface SharedMinimaxOptions extends OutsideOptions, FailureOptions {
  /** The degree of the denominator, up to 50; 0, a polynomial, by default. */
  denominatorDegree?: number;
  /** A first guess in ascending powers of x, such as a Padé approximant. None is needed. */
  guess?: { readonly numerator: VectorLike; readonly denominator: VectorLike };
  /** How near the largest error must be to the least possible, relative to itself; 1e-8 by default. */
  rtol?: number;
  /** The most iterations; 100 by default. */
  maxIterations?: number;
}

/** A best approximation: the result of {@link discreteMinimax}. */
export interface DiscreteMinimaxResult extends Outcome {
  /** The approximation. For a polynomial, its denominator is 1. `toRational()` gives powers of x. */
  approximant: ChebyshevRational;
  /** The largest weighted error. */
  error: number;
  /** No approximation of these degrees has a smaller error than this. It is 0 when the error is at rounding level. */
  lowerBound: number;
  /** Points at which the weighted error has extremes of alternating sign, ascending. */
  extrema: Float64Array;
  /** The weighted error, weight · (f − approximant), at each of those. */
  errors: Float64Array;
  /** The number of iterations. */
  iterations: number;
}

export const MAX_NUMERATOR_DEGREE = 1000;

const checkGuess = objectOf({ numerator: toFiniteVector, denominator: toFiniteVector }, ['numerator', 'denominator']);

export const SHARED_OPTIONS = {
  ...OUTSIDE_OPTIONS,
  denominatorDegree: integerIn(0, 50),
  guess: checkGuess,
  rtol: checkNonNegative,
  maxIterations: checkCount,
  onFailure: checkOnFailure,
} satisfies OptionChecks<SharedMinimaxOptions>;

/** The function and the weight at a point of [−1, 1]. */
export interface Sample {
  readonly t: number;
  readonly value: number;
  readonly weight: number;
}

/** A sample with the weighted error of some ratio. */
export interface Deviation extends Sample {
  readonly error: number;
}

/** Chebyshev coefficients of a numerator and a denominator. */
export interface Ratio {
  readonly p: Float64Array;
  readonly q: Float64Array;
}

export function deviationOf({ p, q }: Ratio, { t, value, weight }: Sample): Deviation {
  return { t, value, weight, error: weight * (value - clenshaw(p, t) / clenshaw(q, t)) };
}

export const largestError = (deviations: readonly Deviation[]): number =>
  deviations.reduce((most, { error }) => Math.max(most, Math.abs(error)), 0);

/** How much of a weighted error may be rounding in the function or in the ratio. */
export function roundingOf({ p, q }: Ratio, samples: readonly Sample[]): number {
  const [top, bottom] = [sumOfSizes(p), sumOfSizes(q)];
  const bound = ({ t, value, weight }: Sample): number =>
    (weight * (top + Math.abs(value) * bottom)) / Math.abs(clenshaw(q, t));
  return 4 * EPSILON * samples.reduce((most, sample) => Math.max(most, bound(sample)), 0);
}

/** Beyond this many peaks for each that is wanted, removing them one by one is too slow. */
const CROWD = 8;

/** The largest error of each run of one sign, thinned to at most `count` that still alternate and hold the largest. */
export function alternation(deviations: readonly Deviation[], count: number): Deviation[] {
  const peaks: Deviation[] = [];
  for (const point of deviations) {
    const last = peaks.at(-1);
    if (point.error === 0) continue;
    if (!last || last.error > 0 !== point.error > 0) peaks.push(point);
    else if (Math.abs(point.error) > Math.abs(last.error)) peaks[peaks.length - 1] = point;
  }
  const size = (i: number): number => Math.abs(peaks[i].error);
  if (peaks.length > CROWD * count) {
    // Noisy data have a peak at every other point. Small ones go in bulk, as long as enough still alternate.
    const median = Float64Array.from(peaks, ({ error }) => Math.abs(error)).sort()[peaks.length >> 1];
    const larger = peaks.filter(({ error }) => Math.abs(error) > median);
    const thinned = alternation(larger, count);
    if (thinned.length === count) return thinned;
  }
  while (peaks.length > count) {
    const last = peaks.length - 1;
    let least = size(0) < size(last) ? 0 : last;
    for (let i = 1; i < last && peaks.length > count + 1; i++) if (size(i) < size(least)) least = i;
    if (least === 0 || least === last) peaks.splice(least, 1);
    else peaks.splice(size(least - 1) < size(least + 1) ? least - 1 : least, 2);
  }
  return peaks;
}

/** A user's first guess as a ratio on the interval. */
export function ratioOf(guess: SharedMinimaxOptions['guess'], interval: Interval): Ratio | undefined {
  if (!isObject(guess)) return undefined;
  const [p, q] = [guess.numerator, guess.denominator].map((c) => ChebyshevSeries.fromPowers(c, interval).coefficients);
  return q[0] === 0 ? undefined : normalized({ p, q });
}

/** Scaled to q[0] = 1. That is a mean of the denominator, so one without a zero becomes positive. */
export function normalized({ p, q }: Ratio): Ratio {
  return { p: p.map((c) => c / q[0]), q: q.map((c) => c / q[0]) };
}

export function approximantOf({ p, q }: Ratio, interval: Interval, outside?: Outside): ChebyshevRational {
  return new ChebyshevRational(
    new ChebyshevSeries(p, interval, { outside }),
    new ChebyshevSeries(q, interval, { outside }),
  );
}
