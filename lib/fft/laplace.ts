// Numerical inversion of the Laplace transform at given times.
import { checkPositive, isObject, oneOf } from '../core/check.js';
import { type Outcome, giveUp } from '../core/convergence.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { maxAbs } from '../core/vector.js';
import { type VectorLike, toVector } from '../core/vector-input.js';
import { type TimeEstimate, invertByFourierSeries } from './laplace-fourier.js';
import { laguerreSeries } from './laplace-laguerre.js';
import { LAPLACE_OPTIONS, type LaplaceOptions, LaplaceProblem, type LaplaceTransform } from './laplace-transform.js';

/** The options of {@link inverseLaplace}. */
export interface InverseLaplaceOptions extends LaplaceOptions {
  /**
   * `'fourier'`, the default, sums an accelerated Fourier series for each time, and copes with singularities at t = 0
   * and with jumps elsewhere. `'laguerre'` makes one {@link inverseLaplaceSeries} for all times, and needs a smooth f.
   */
  method?: 'fourier' | 'laguerre';
}

/** The result of {@link inverseLaplace}: numbers for one time, and arrays for many. */
export interface InverseLaplaceResult<Value> extends Outcome {
  /** The function at each time. */
  value: Value;
  /** An estimate of each absolute error, rounding included. */
  error: Value;
  /** The number of calls of the transform. */
  evaluations: number;
}

const OPTIONS = {
  ...LAPLACE_OPTIONS,
  method: oneOf('fourier', 'laguerre'),
} satisfies OptionChecks<InverseLaplaceOptions>;

function invertByLaguerreSeries(problem: LaplaceProblem, times: Float64Array): TimeEstimate[] {
  if (times.length === 0) return [];
  const [series, failure] = laguerreSeries(problem, maxAbs(times));
  return Array.from(times, (t) => ({ value: series.at(t), error: series.errorAt(t), failure }));
}

/**
 * The real function f whose Laplace transform is given, at times t > 0 in any order. The error can fall to about
 * 1e-12 of the typical size of f(t) · exp(−abscissa · t); where f is far smaller than that, as at a zero, the result
 * converges at that level and `error` says so. An oscillation of over a thousand cycles up to t needs a larger
 * `maxEvaluations`, and may otherwise go unseen.
 *
 * @throws `ConvergenceError` if a time misses the tolerance; `ArgumentError` if the transform is not finite.
 * @example
 * inverseLaplace((s) => s.add(1).reciprocal(), 2).value; // exp(−2)
 */
export function inverseLaplace(
  transform: LaplaceTransform,
  t: number,
  options?: InverseLaplaceOptions,
): InverseLaplaceResult<number>;
export function inverseLaplace(
  transform: LaplaceTransform,
  t: VectorLike,
  options?: InverseLaplaceOptions,
): InverseLaplaceResult<Float64Array>;
export function inverseLaplace(transform: unknown, t: unknown, options?: unknown): InverseLaplaceResult<unknown> {
  const where = 'inverseLaplace';
  const settings = checkOptions(where, options, OPTIONS);
  const problem = new LaplaceProblem(where, transform, settings);
  const isMany = isObject(t);
  const times = isMany
    ? toVector(where, 't', t).map((time, i) => checkPositive(where, `t[${i}]`, time))
    : Float64Array.of(checkPositive(where, 't', t));
  const estimates =
    settings.method === 'laguerre'
      ? invertByLaguerreSeries(problem, times)
      : Array.from(times, (time) => invertByFourierSeries(problem, time));
  const [value, error] = (['value', 'error'] as const).map((key) =>
    isMany ? Float64Array.from(estimates, (estimate) => estimate[key]) : estimates[0][key],
  );
  const result: InverseLaplaceResult<unknown> = { value, error, evaluations: problem.evaluations, converged: true };
  const failure = estimates.find((estimate) => estimate.failure)?.failure;
  return failure === undefined ? result : giveUp(where, failure, result, settings.onFailure);
}
