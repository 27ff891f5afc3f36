// Minimax approximation of data.
import { checkInteger, checkPositive } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { findInterval } from '../../core/vector.js';
import { type VectorLike, checkLength, toFiniteVector } from '../../core/vector-input.js';
import { checkInterval, toUnit } from '../chebyshev/transform.js';
import { clenshaw } from '../sums.js';
import { Remez, type SampleSet, shortfall } from './exchange.js';
import {
  MAX_NUMERATOR_DEGREE,
  type DiscreteMinimaxResult,
  SHARED_OPTIONS,
  type Sample,
  type SharedMinimaxOptions,
  deviationOf,
  ratioOf,
} from './problem.js';

/** The options of {@link discreteMinimax}. */
export interface DiscreteMinimaxOptions extends SharedMinimaxOptions {
  /** A positive factor for the error at each point; 1 by default. 1/|y| gives relative error. */
  weights?: VectorLike;
}

const OPTIONS = { ...SHARED_OPTIONS, weights: toFiniteVector } satisfies OptionChecks<DiscreteMinimaxOptions>;

function setOf(samples: readonly Sample[]): SampleSet {
  const points = Float64Array.from(samples, ({ t }) => t);
  return {
    grid: samples,
    sampleAt(t) {
      const i = findInterval(points, t);
      return samples[t - points[i] <= points[i + 1] - t ? i : i + 1];
    },
    gridFor: () => samples,
    peaks: (ratio) => samples.map((sample) => deviationOf(ratio, sample)),
    poles: (q) => samples.filter(({ t }) => !(clenshaw(q, t) > 0)),
  };
}

/**
 * The polynomial of the given degree, or the rational function, with the least largest error at the points, which may
 * come in any order and may repeat. It is found by the Remez exchange and by differential correction.
 *
 * @throws `ArgumentError` for fewer distinct points than the two degrees and 2; `ConvergenceError` if the iteration
 * stalls, or if the best rational has a pole between the points.
 * @example
 * discreteMinimax([0, 1, 2], [0, 1, 0], 1).error; // 0.5
 */
export function discreteMinimax(
  x: VectorLike,
  y: VectorLike,
  degree: number,
  options?: DiscreteMinimaxOptions,
): DiscreteMinimaxResult {
  const where = 'discreteMinimax';
  const settings = checkOptions(where, options, OPTIONS);
  const { denominatorDegree = 0, weights, rtol = 1e-8, maxIterations = 100, onFailure } = settings;
  const [xs, ys] = [toFiniteVector(where, 'x', x), toFiniteVector(where, 'y', y)];
  checkLength(where, 'y', ys, xs.length);
  if (weights) checkLength(where, 'weights', weights, xs.length);
  weights?.forEach((weight, i) => checkPositive(where, `weights[${i}]`, weight));
  const count = checkInteger(where, 'degree', degree, 0, MAX_NUMERATOR_DEGREE) + denominatorDegree + 2;
  const order = Array.from(xs.keys()).sort((i, j) => xs[i] - xs[j]);
  const tooFew = (found: number): ArgumentError =>
    new ArgumentError(`${where}: these degrees need ${count} or more distinct points, got ${found}`);
  if (xs.length < count) throw tooFew(xs.length);
  const interval = checkInterval(where, 'the range of x', [xs[order[0]], xs[order[xs.length - 1]]]);
  const samples = order.map((i) => ({ t: toUnit(interval, xs[i]), value: ys[i], weight: weights?.[i] ?? 1 }));
  const places = new Map(order.map((i, k) => [samples[k].t, xs[i]]));
  if (places.size < count) throw tooFew(places.size);
  const remez = new Remez(setOf(samples), degree, denominatorDegree, rtol, maxIterations);
  remez.run([], ratioOf(settings.guess, interval));
  const result = remez.report(interval, (t) => places.get(t) ?? NaN, settings.outside);
  if (!result.converged) return giveUp(where, shortfall(result), result, onFailure);
  const [pole] = result.approximant.denominator.roots();
  if (pole === undefined) return result;
  return giveUp(
    where,
    `the best rational has a pole at ${pole}, between the points; lower denominatorDegree`,
    result,
    onFailure,
  );
}
