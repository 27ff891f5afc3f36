// The mean, variance and higher moments of a sample.
import { checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import {
  type VarianceOptions,
  WEIGHT_OPTIONS,
  type WeightOptions,
  center,
  sumOfProducts,
  toSample,
  toWeighting,
  varianceWeighting,
} from './centering.js';

/** What {@link summarize} returns. */
export interface Summary {
  /** The number of values. */
  count: number;
  /** As {@link mean} gives it. */
  mean: number;
  /** As {@link variance} gives it. */
  variance: number;
  /** The root of the variance. */
  standardDeviation: number;
  /** The standard deviation of the mean: with weights, for the effective count (Σw)²/Σw². */
  standardError: number;
  /** m₃/m₂^(3/2) of the central moments, with no correction for bias; NaN for constant data. */
  skewness: number;
  /** m₄/m₂² − 3, which is 0 for a normal law, with no correction for bias; NaN for constant data. */
  excessKurtosis: number;
  /** The least value, whatever its weight. */
  min: number;
  /** The greatest value, whatever its weight. */
  max: number;
}

/**
 * The mean of a sample, by compensated summation, and free of overflow.
 *
 * @throws `ArgumentError` for an empty sample, or one with a NaN or an infinity, whose index it gives.
 * @example
 * mean([1, 2, 6]); // 3
 * mean([1, 2], { weights: [3, 1] }); // 1.25
 */
export function mean(x: VectorLike, options?: WeightOptions): number {
  const sample = toSample('mean', 'x', x);
  return center(sample, toWeighting('mean', checkOptions('mean', options, WEIGHT_OPTIONS).weights, sample.length)).mean;
}

/** The variance, as scale² · reduced. */
function spread(where: string, x: unknown, options: unknown): { scale: number; reduced: number } {
  const sample = toSample(where, 'x', x);
  const weighting = varianceWeighting(where, options, sample.length);
  const { scale, deviations } = center(sample, weighting);
  return { scale, reduced: sumOfProducts(deviations, deviations, weighting.weights) / weighting.divisor };
}

/**
 * The variance of a sample, with the divisor n − 1 by default. It is good to a few units in the last place, however
 * far the data are from zero.
 *
 * @throws `ArgumentError` for too few values, or one that is not finite.
 * @example
 * variance([1e9 + 1, 1e9 + 2, 1e9 + 3]); // 1
 */
export function variance(x: VectorLike, options?: VarianceOptions): number {
  const { scale, reduced } = spread('variance', x, options);
  return reduced * scale * scale;
}

/**
 * The root of the {@link variance}, found even where the variance itself would overflow or underflow.
 *
 * @throws `ArgumentError` for too few values, or one that is not finite.
 * @example
 * standardDeviation([2, 4, 4, 4, 5, 5, 7, 9], { correction: 0 }); // 2
 */
export function standardDeviation(x: VectorLike, options?: VarianceOptions): number {
  const { scale, reduced } = spread('standardDeviation', x, options);
  return Math.sqrt(reduced) * scale;
}

/**
 * The moments and the range of a sample.
 *
 * @throws `ArgumentError` for too few values, or one that is not finite.
 * @example
 * const { mean, standardError, skewness } = summarize([1, 2, 2, 3, 9]);
 */
export function summarize(x: VectorLike, options?: VarianceOptions): Summary {
  const sample = toSample('summarize', 'x', x);
  const weighting = varianceWeighting('summarize', options, sample.length);
  const { weights, total, divisor } = weighting;
  const { mean, scale, deviations } = center(sample, weighting);
  const squares = deviations.map((d) => d * d);
  const sumOfSquares = sumOfProducts(squares, weights);
  const [reduced, m2] = [sumOfSquares / divisor, sumOfSquares / total];
  const effectiveCount = weights ? (total * total) / sumOfProducts(weights, weights) : total;
  return {
    count: sample.length,
    mean,
    variance: reduced * scale * scale,
    standardDeviation: Math.sqrt(reduced) * scale,
    standardError: Math.sqrt(reduced / effectiveCount) * scale,
    skewness: sumOfProducts(squares, deviations, weights) / total / m2 / Math.sqrt(m2),
    excessKurtosis: sumOfProducts(squares, squares, weights) / total / m2 / m2 - 3,
    min: sample.reduce((least, value) => Math.min(least, value)),
    max: sample.reduce((most, value) => Math.max(most, value)),
  };
}
