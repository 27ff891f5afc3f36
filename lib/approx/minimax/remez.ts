// Best uniform approximation of a function on an interval.
import { checkInteger, invalid } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, toIncreasingVector } from '../../core/vector-input.js';
import { type Interval, checkInterval, fromUnit, toUnit } from '../chebyshev/transform.js';
import { Sampled } from '../sampled.js';
import { ErrorCurve } from './error-curve.js';
import { Remez, shortfall } from './exchange.js';
import {
  MAX_NUMERATOR_DEGREE,
  type DiscreteMinimaxResult,
  SHARED_OPTIONS,
  type Sample,
  type SharedMinimaxOptions,
  ratioOf,
} from './problem.js';

/** The options of {@link minimax}. */
export interface MinimaxOptions extends SharedMinimaxOptions {
  /** A positive factor for the error at x, or `'relative'` for 1/|f(x)|; 1 by default. */
  weight?: 'relative' | ((x: number) => number);
  /** A first guess at where the error peaks: degree + denominatorDegree + 2 ascending points. None is needed. */
  extrema?: VectorLike;
}

/** The result of {@link minimax}. */
export interface MinimaxResult extends DiscreteMinimaxResult {
  /** The number of calls of f. */
  evaluations: number;
}

const WHERE = 'minimax';

const OPTIONS = {
  ...SHARED_OPTIONS,
  weight: (where: string, name: string, value: unknown) =>
    value === 'relative' ? value : new Sampled(where, name, value),
  extrema: toIncreasingVector,
} satisfies OptionChecks<MinimaxOptions>;

function samplerOf(f: Sampled, weight: Sampled | 'relative' | undefined, interval: Interval): (t: number) => Sample {
  let sign = 0;
  return (t) => {
    const x = fromUnit(interval, t);
    const value = f.at(x);
    if (weight === 'relative') {
      sign ||= Math.sign(value);
      if (sign * value > 0 && Number.isFinite(1 / value)) return { t, value, weight: sign / value };
      throw new ArgumentError(`${WHERE}: relative error needs an f without zeros, got f(${x}) = ${value}`);
    }
    const factor = weight?.at(x) ?? 1;
    if (factor <= 0) throw invalid(WHERE, `weight(${x})`, 'above 0', factor);
    return { t, value, weight: factor };
  };
}

/**
 * The polynomial of the given degree, or the rational function, with the least largest weighted error from a
 * continuous `f` on an interval, by the Remez exchange. Where lower degrees are as good, as for an even f at odd degrees, it may have those.
 *
 * @throws `ConvergenceError` if the errors do not level, as for a jump in f, or for poles so near the interval that
 * rounding hides the error; `ArgumentError` if f is not finite or the weight is not positive.
 * @example
 * minimax(Math.exp, [-1, 1], 2, { denominatorDegree: 2 }).error; // 8.69e-5
 */
export function minimax(
  f: (x: number) => number,
  interval: VectorLike,
  degree: number,
  options?: MinimaxOptions,
): MinimaxResult {
  const settings = checkOptions(WHERE, options, OPTIONS);
  const { denominatorDegree: n = 0, extrema, rtol = 1e-8, maxIterations = 100 } = settings;
  const sampled = new Sampled(WHERE, 'f', f);
  const range = checkInterval(WHERE, 'interval', interval);
  const count = checkInteger(WHERE, 'degree', degree, 0, MAX_NUMERATOR_DEGREE) + n + 2;
  if (extrema) checkLength(WHERE, 'extrema', extrema, count);
  if (extrema && (extrema[0] < range[0] || extrema[count - 1] > range[1])) {
    throw new ArgumentError(
      `${WHERE}: extrema must lie in the interval, but span [${extrema[0]}, ${extrema[count - 1]}]`,
    );
  }
  const guessed = Array.from(extrema ?? [], (x) => toUnit(range, x));
  const start = ratioOf(settings.guess, range);
  const curve = new ErrorCurve(samplerOf(sampled, settings.weight, range));
  const remez = new Remez(curve, degree, n, rtol, maxIterations);
  remez.run(guessed.map(curve.sampleAt), start);
  const result = {
    ...remez.report(range, (t) => fromUnit(range, t), settings.outside),
    evaluations: sampled.evaluations,
  };
  return result.converged ? result : giveUp(WHERE, shortfall(result), result, settings.onFailure);
}
