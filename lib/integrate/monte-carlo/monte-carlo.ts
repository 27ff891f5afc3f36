// Monte Carlo integration over a box: the driver, plain sampling, and randomised quasi-Monte Carlo.
import { integerIn, oneOf } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { RANDOM_OPTIONS, type RandomOptions, chooseRng } from '../../random/options.js';
import { sobol } from '../../random/quasi/sobol.js';
import type { Rng } from '../../random/rng.js';
import { Box, type PointFunction } from '../multiple/box.js';
import { ROUNDING } from '../refinement.js';
import { INTEGRAL_OPTIONS, type IntegralOptions, type IntegralResult } from '../result.js';
import { type Estimate, FIRST_ROUND, LEAST_BUDGET, type Method, Moments } from './estimate.js';
import { partitioned } from './partition.js';
import { vegas } from './vegas.js';

/** Options of {@link monteCarlo}. `rtol` is 1e-3 and `maxEvaluations` ten million by default. */
export interface MonteCarloOptions extends IntegralOptions, RandomOptions {
  /**
   * `'quasi'` (the default) averages 16 scrambled Sobol sequences, and is best for a smooth f. `'vegas'` learns peaks
   * that line up with the axes; `'partition'` divides the box to follow any others, and jumps. `'plain'` assumes nothing.
   */
  method?: 'quasi' | 'vegas' | 'partition' | 'plain';
  /** Spends up to this many evaluations, 256 or more, instead of aiming at a tolerance. */
  samples?: number;
}

/** The result of {@link monteCarlo}. Its `error` is the half-width of a 99% confidence interval. */
export interface MonteCarloResult extends IntegralResult {
  /** The estimated standard deviation of `value`. */
  standardError: number;
}

const checkBudget = integerIn(LEAST_BUDGET, Infinity);
const OPTIONS = {
  ...INTEGRAL_OPTIONS,
  ...RANDOM_OPTIONS,
  maxEvaluations: checkBudget,
  method: oneOf('quasi', 'vegas', 'partition', 'plain'),
  samples: checkBudget,
} satisfies OptionChecks<MonteCarloOptions>;

const REPLICATES = 16;
/** The 99.5% points of the normal distribution, and of Student's with 15 degrees of freedom. */
const NORMAL_POINT = 2.5758293035489;
const STUDENT_POINT = 2.9467128834752;
/** Samples that all agree are believed only from this many on. */
const UNANIMOUS = 2 ** 17;

function* plain(box: Box, rng: Rng): Generator<Estimate> {
  const moments = new Moments();
  const u = new Float64Array(box.dimension);
  while (box.remaining > 0) {
    const size = Math.min(Math.max(FIRST_ROUND, moments.count / 4), box.remaining);
    for (let i = 0; i < size; i++) moments.add(box.at(rng.fillUniform(u)));
    yield { value: moments.mean, standardError: moments.standardError };
  }
}

/** Each sequence is run to a power of two, where its points are most even. */
function* quasi(box: Box, rng: Rng): Generator<Estimate> {
  const u = new Float64Array(box.dimension);
  const runs = Array.from({ length: REPLICATES }, () => ({
    points: sobol(box.dimension, { rng }),
    moments: new Moments(),
  }));
  let size = 2 ** Math.floor(Math.log2(Math.min(FIRST_ROUND, box.remaining) / REPLICATES));
  for (; size > 0 && REPLICATES * size <= box.remaining; size = runs[0].moments.count) {
    const means = new Moments();
    for (const { points, moments } of runs) {
      for (let i = 0; i < size; i++) moments.add(box.at(points.next(u)));
      means.add(moments.mean);
    }
    yield { value: means.mean, standardError: means.standardError };
  }
}

const METHODS: Record<NonNullable<MonteCarloOptions['method']>, Method> = {
  quasi,
  vegas,
  partition: partitioned,
  plain,
};

/**
 * The integral of f over a box in any number of dimensions, by sampling in rounds until `error` meets the tolerance.
 * Limits may be infinite or reversed. The error is statistical: it presumes that f² is integrable, and cannot know of a
 * peak that no sample touched.
 *
 * @throws `ConvergenceError` if f is not finite, is zero at every sample, or the budget runs out.
 * @example
 * monteCarlo((x) => Math.hypot(...x), Array(10).fill(0), Array(10).fill(1), { seed: 1 }).value; // 1.806…
 */
export function monteCarlo(
  f: PointFunction,
  lower: VectorLike,
  upper: VectorLike,
  options?: MonteCarloOptions,
): MonteCarloResult {
  const where = 'monteCarlo';
  const settings = checkOptions(where, options, OPTIONS);
  const { method = 'quasi', rtol = 1e-3, atol = 0, samples, maxEvaluations = samples, timeLimit, onFailure } = settings;
  if (samples && (settings.rtol ?? settings.atol ?? settings.maxEvaluations) !== undefined) {
    throw new ArgumentError(`${where}: give samples, or rtol, atol and maxEvaluations, not both`);
  }
  const box = new Box(where, f, lower, upper, { maxEvaluations, timeLimit });
  const rng = chooseRng(where, settings);
  const result = { value: NaN, error: Infinity, standardError: Infinity, evaluations: 0, converged: true };
  if (box.isEmpty) return { ...result, value: 0, error: 0, standardError: 0 };
  for (const { value, standardError } of METHODS[method](box, rng)) {
    const { evaluations } = box;
    if (box.faults > 0) return giveUp(where, box.faultMessage, { ...result, evaluations }, onFailure);
    const error = (method === 'quasi' ? STUDENT_POINT : NORMAL_POINT) * standardError + ROUNDING * Math.abs(value);
    Object.assign(result, { value, error, standardError, evaluations });
    const isCredible = standardError > 0 || (evaluations >= UNANIMOUS && (value !== 0 || atol > 0));
    if (!samples && isCredible && error <= Math.max(atol, rtol * Math.abs(value))) return result;
  }
  if (result.error === 0) {
    const reason = `the integrand was zero at all ${box.evaluations} samples; shrink the box to where it is not`;
    return giveUp(where, reason, result, onFailure);
  }
  if (samples && result.error < Infinity) return result;
  const reason = `the limit on work was reached with an error of ${result.error.toPrecision(2)}`;
  return giveUp(where, `${reason}; raise rtol, atol or maxEvaluations, or try another method`, result, onFailure);
}
