// Looks a value up in a table by adding the nearest points, one at a time, until the estimates agree.
import { checkFinite, checkInteger, checkNonNegative, integerIn, oneOf } from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { findInterval } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { Domain, OUTSIDE_OPTIONS, type OutsideOptions } from '../domain.js';
import { Interpolant } from '../interpolant.js';
import { type Sites, readColumn, readSites } from '../samples.js';
import { NestedForm } from './nested-forms.js';

/** The options of {@link adaptiveInterpolant}. */
export interface AdaptiveInterpolantOptions extends OutsideOptions, FailureOptions {
  /** `'polynomial'`, the default, or `'rational'`, which does better near a pole. */
  method?: 'polynomial' | 'rational';
  /** The tolerance relative to the larger of the value and the two nearest entries; 1e-6 by default. */
  rtol?: number;
  /** The absolute tolerance, 0 by default. */
  atol?: number;
  /** The most points in one estimate, from 2 to 50; 12 by default. */
  maxPoints?: number;
}

/** The options of {@link AdaptiveInterpolant.estimate}. */
export interface TableEstimateOptions {
  /** The index of the entry to begin with, such as the `start` found in another table; by default the nearest. */
  start?: number;
}

/** One look-up in a table. */
export interface TableEstimate extends Outcome {
  /** The best estimate. */
  value: number;
  /** Its first derivative. */
  slope: number;
  /** Its second derivative. */
  secondDerivative: number;
  /** The larger of the last two changes that led to it. */
  error: number;
  /** The number of points that it used. */
  points: number;
  /** The estimates from one point, two points, and so on. One that is not finite marks a pole. */
  estimates: Float64Array;
  /** The index of the first entry used. */
  start: number;
}

const OPTIONS = {
  ...OUTSIDE_OPTIONS,
  method: oneOf('polynomial', 'rational'),
  rtol: checkNonNegative,
  atol: checkNonNegative,
  maxPoints: integerIn(2, 50),
  onFailure: checkOnFailure,
} satisfies OptionChecks<AdaptiveInterpolantOptions>;

const ESTIMATE_OPTIONS = { start: checkInteger } satisfies OptionChecks<TableEstimateOptions>;

/** The result of {@link adaptiveInterpolant}. `at` and `evaluate` give the `value` of `estimate`. */
export class AdaptiveInterpolant extends Interpolant {
  readonly #sites: Sites;
  readonly #y: Float64Array;
  readonly #options: AdaptiveInterpolantOptions;

  /** @internal */
  constructor(sites: Sites, y: Float64Array, options: AdaptiveInterpolantOptions) {
    super(new Domain(sites.x[0], sites.x[y.length - 1], options.outside ?? 'throw'));
    this.#sites = sites;
    this.#y = y;
    this.#options = options;
  }

  /** The value at `x` with its derivatives, its error and its history. */
  estimate(x: number, options?: TableEstimateOptions): TableEstimate {
    const { start } = checkOptions('estimate', options, ESTIMATE_OPTIONS);
    const first =
      start === undefined ? start : this.#flip(checkInteger('estimate', 'start', start, 0, this.#y.length - 1));
    const place = this.range.place('estimate', checkFinite('estimate', 'x', x));
    if (!Number.isNaN(place)) {
      const found = this.#search(place, first);
      return place !== x && this.outside === 'clamp' ? { ...found, slope: 0, secondDerivative: 0 } : found;
    }
    const value = this.range.filler(x);
    const jet = { value, slope: value, secondDerivative: value };
    return { ...jet, error: value, points: 0, estimates: new Float64Array(0), start: 0, converged: true };
  }

  /** @internal */
  protected valueAt(x: number): number {
    return this.#search(x).value;
  }

  /** Converts between the caller's indices and those of the ascending table. */
  #flip(index: number): number {
    return this.#sites.isReversed ? this.#y.length - 1 - index : index;
  }

  #search(at: number, first?: number): TableEstimate {
    const { method, rtol = 1e-6, atol = 0, maxPoints = 12, onFailure } = this.#options;
    const { x } = this.#sites;
    const y = this.#y;
    const interval = findInterval(x, at);
    const start = first ?? (at - x[interval] <= x[interval + 1] - at ? interval : interval + 1);
    const size = Math.max(Math.abs(y[interval]), Math.abs(y[interval + 1]));
    const count = Math.min(maxPoints, x.length);
    const form = new NestedForm(method === 'rational');
    form.add(x[start], y[start]);
    const estimates = [y[start]];
    let best = { ...form.at(at), error: Infinity, points: 1 };
    let converged = false;
    for (let low = start, high = start, lastChange = Infinity; estimates.length < count && !converged;) {
      // Surround the point before going by distance, or a cluster on one side would only extrapolate.
      const prefersLower = at < x[low] || (at <= x[high] && at - x[low - 1] <= x[high + 1] - at);
      const next = high === x.length - 1 || (low > 0 && prefersLower) ? --low : ++high;
      form.add(x[next], y[next]);
      const jet = form.at(at);
      const change = Math.abs(jet.value - estimates[estimates.length - 1]);
      const points = estimates.push(jet.value);
      // One small change can be an accident of symmetry, so two are needed, unless there are no more points.
      const error =
        points === count && change < lastChange && count === x.length ? change : Math.max(change, lastChange);
      lastChange = change;
      if (error <= best.error) best = { ...jet, error, points };
      // At a node the value is exact at once, but the derivatives gain from every point.
      const isReady = at !== x[start] || points === count;
      converged = isReady && best.error <= atol + (rtol + 8 * EPSILON) * Math.max(size, Math.abs(best.value));
      converged &&= Number.isFinite(best.error);
    }
    const result = { ...best, estimates: Float64Array.from(estimates), start: this.#flip(start), converged };
    if (converged) return result;
    const reason = estimates.every(Number.isFinite)
      ? `the estimates at ${at} still differ by ${best.error} with ${count} points; raise rtol, atol or maxPoints`
      : `the interpolant has a pole, or is 0/0, at ${at}`;
    return giveUp('adaptiveInterpolant', reason, result, onFailure);
  }
}

/**
 * A table that interpolates to a tolerance: at each point it adds the nearest entries until three successive
 * polynomials, or rational functions, agree. `x` ascends or descends.
 *
 * @throws `ArgumentError` for fewer than two points, or abscissae that repeat, are out of order or are not finite. A
 * look-up throws `ConvergenceError` if the table is too coarse for the tolerance, or at a pole.
 * @example
 * const x = [1.1, 1.2, 1.3, 1.4, 1.45, 1.5, 1.52, 1.55];
 * adaptiveInterpolant(x, x.map(Math.tan), { method: 'rational' }).estimate(1.51).value; // tan 1.51
 */
export function adaptiveInterpolant(
  x: VectorLike,
  y: VectorLike,
  options?: AdaptiveInterpolantOptions,
): AdaptiveInterpolant {
  const where = 'adaptiveInterpolant';
  const settings = checkOptions(where, options, OPTIONS);
  const sites = readSites(where, 'x', x, 2);
  return new AdaptiveInterpolant(sites, readColumn(where, 'y', y, sites), settings);
}
