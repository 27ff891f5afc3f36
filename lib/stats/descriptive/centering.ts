// The first pass of every statistic: deviations from the mean. Data are scaled by a power of two so that no power of
// them overflows, sums are compensated, and what rounding left of the mean is removed too (Chan, Golub and LeVeque, 1983).
import { checkNonNegative, invalid } from '../../core/check.js';
import { sumError } from '../../core/error-free.js';
import { exponentOf, powerOfTwo } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, toFiniteVector } from '../../core/vector-input.js';
import { maxAbs } from '../../core/vector.js';
import { toWeights } from '../../random/weights.js';

/** Options of {@link mean}. */
export interface WeightOptions {
  /** The relative importance of each value, such as 1/σ². Their scale does not matter: they are not repeat counts. */
  weights?: VectorLike;
}

/** Options of the variance and its relatives. */
export interface VarianceOptions extends WeightOptions {
  /** The divisor is n − correction: 1, the default, is unbiased; 0 describes the data as a whole population. */
  correction?: number;
}

export const WEIGHT_OPTIONS = { weights: toWeights } satisfies OptionChecks<WeightOptions>;
const VARIANCE_OPTIONS = { ...WEIGHT_OPTIONS, correction: checkNonNegative } satisfies OptionChecks<VarianceOptions>;

/** At least `least` finite numbers. */
export function toSample(where: string, name: string, value: unknown, least = 1): Float64Array {
  const sample = toFiniteVector(where, name, value);
  if (sample.length < least) throw invalid(where, name, `an array of length ${least} or more`, sample);
  return sample;
}

/** Σ xᵢ yᵢ wᵢ with compensated additions; a missing factor is 1. */
export function sumOfProducts(x: Float64Array, y?: Float64Array, w?: Float64Array): number {
  let sum = 0;
  let lost = 0;
  for (let i = 0; i < x.length; i++) {
    let term = x[i];
    if (y !== undefined) term *= y[i];
    if (w !== undefined) term *= w[i];
    const next = sum + term;
    lost += sumError(sum, term, next);
    sum = next;
  }
  return sum + lost;
}

/** A power of two near the largest magnitude, whose reciprocal is also a normal number. */
function scaleOf(x: Float64Array): number {
  return powerOfTwo(Math.max(-1022, Math.min(1022, exponentOf(maxAbs(x) || 1))));
}

function scaled(x: Float64Array, scale: number): Float64Array {
  const result = new Float64Array(x.length);
  for (let i = 0, factor = 1 / scale; i < x.length; i++) result[i] = x[i] * factor;
  return result;
}

/** The weights of n values, if any, and their total. */
export interface Weighting {
  readonly weights?: Float64Array;
  readonly total: number;
}

export function toWeighting(where: string, given: Float64Array | undefined, n: number): Weighting {
  if (!given) return { total: n };
  checkLength(where, 'weights', given, n);
  const weights = scaled(given, scaleOf(given));
  return { weights, total: sumOfProducts(weights) };
}

/** The weighting that {@link VarianceOptions} ask for, with the divisor Σw − correction · Σw²/Σw. */
export function varianceWeighting(where: string, options: unknown, n: number): Weighting & { divisor: number } {
  const checked = checkOptions(where, options, VARIANCE_OPTIONS);
  const { correction = 1 } = checked;
  const { weights, total } = toWeighting(where, checked.weights, n);
  let divisor = n - correction;
  if (weights) {
    // (Σw)² − Σw² is summed over pairs, since the difference cancels when one weight dominates.
    let pairs = 0;
    for (let i = 0, before = 0; i < n; before += weights[i++]) pairs += 2 * weights[i] * before;
    divisor = (pairs + (1 - correction) * sumOfProducts(weights, weights)) / total;
  }
  if (!(divisor > 0)) throw invalid(where, 'the number of values with weight', `above correction = ${correction}`, n);
  return { weights, total, divisor };
}

/** x = mean + scale · deviations. */
export interface Centered {
  readonly mean: number;
  readonly scale: number;
  readonly deviations: Float64Array;
}

export function center(x: Float64Array, { weights, total }: Weighting): Centered {
  // A value with no weight must not set the scale.
  const counted = weights ? x.map((value, i) => (weights[i] > 0 ? value : 0)) : x;
  const scale = scaleOf(counted);
  const deviations = scaled(counted, scale);
  const mean = sumOfProducts(deviations, weights) / total;
  for (let i = 0; i < x.length; i++) deviations[i] -= mean;
  const rest = sumOfProducts(deviations, weights) / total;
  for (let i = 0; i < x.length; i++) deviations[i] -= rest;
  // The rest improves the mean only where the subtractions were exact, as they are when the data lie close together.
  return { mean: (maxAbs(deviations) < Math.abs(mean) / 2 ? mean + rest : mean) * scale, scale, deviations };
}
