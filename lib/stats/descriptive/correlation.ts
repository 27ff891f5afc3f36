// Covariance and correlation, from centred data, and the significance of a correlation.
import { checkPositive, invalid, oneOf } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { Matrix, type MatrixLike, toFiniteMatrix } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength } from '../../core/vector-input.js';
import { betaTail } from '../../special/incomplete/beta.js';
import { checkCorrelation } from '../distributions/bivariate-normal.js';
import { type VarianceOptions, center, sumOfProducts, toSample, varianceWeighting } from './centering.js';

/** Options of {@link correlation} and {@link correlationMatrix}. */
export interface CorrelationOptions {
  /** `'pearson'`, the default, or `'spearman'`: the correlation of the ranks, with ties sharing their mean rank. */
  method?: 'pearson' | 'spearman';
}

/** What {@link correlation} returns. */
export interface CorrelationResult {
  /** The coefficient, from −1 to 1. */
  value: number;
  /** The two-sided probability of one as large without any correlation: exact for normal data by Pearson's method. */
  pValue: number;
  /** The number of pairs less 2. */
  degreesOfFreedom: number;
}

const OPTIONS = { method: oneOf('pearson', 'spearman') } satisfies OptionChecks<CorrelationOptions>;

function toPairs(where: string, x: unknown, y: unknown, least: number): Float64Array[] {
  const columns = [toSample(where, 'x', x, least), toSample(where, 'y', y, least)];
  checkLength(where, 'y', columns[1], columns[0].length);
  return columns;
}

function toColumns(where: string, data: unknown): Float64Array[] {
  const matrix = toFiniteMatrix(where, 'data', data);
  if (matrix.data.length === 0) throw invalid(where, 'data', 'at least 1×1', matrix);
  return Array.from({ length: matrix.cols }, (_, j) => matrix.column(j));
}

function symmetricMatrix(size: number, entry: (i: number, j: number) => number): Matrix {
  const result = new Matrix(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) result.data[i * size + j] = result.data[j * size + i] = entry(i, j);
  }
  return result;
}

function covariances(where: string, columns: Float64Array[], options: unknown): (i: number, j: number) => number {
  const weighting = varianceWeighting(where, options, columns[0].length);
  const centered = columns.map((column) => center(column, weighting));
  return (i, j) => {
    const [a, b] = [centered[i], centered[j]];
    const reduced = sumOfProducts(a.deviations, b.deviations, weighting.weights) / weighting.divisor;
    return reduced * Math.min(a.scale, b.scale) * Math.max(a.scale, b.scale);
  };
}

function ranks(x: Float64Array): Float64Array {
  const order = Uint32Array.from(x.keys()).sort((i, j) => x[i] - x[j]);
  const result = new Float64Array(x.length);
  for (let start = 0, end = 0; start < x.length; start = end) {
    while (end < x.length && x[order[end]] === x[order[start]]) end++;
    for (let k = start; k < end; k++) result[order[k]] = (start + end + 1) / 2;
  }
  return result;
}

function correlations(
  where: string,
  columns: Float64Array[],
  options: unknown,
  nameOf: (j: number) => string,
): (i: number, j: number) => number {
  const { method } = checkOptions(where, options, OPTIONS);
  const centered = columns.map((x) => center(method === 'spearman' ? ranks(x) : x, { total: x.length }).deviations);
  const squares = centered.map((deviations) => sumOfProducts(deviations, deviations));
  const constant = squares.indexOf(0);
  if (constant >= 0) throw new ArgumentError(`${where}: ${nameOf(constant)} is constant, so it has no correlation`);
  return (i, j) =>
    Math.max(-1, Math.min(1, sumOfProducts(centered[i], centered[j]) / Math.sqrt(squares[i] * squares[j])));
}

/**
 * The covariance of paired values, with the divisor n − 1 by default.
 *
 * @throws `ArgumentError` for too few values, unequal lengths, or a value that is not finite.
 * @example
 * covariance([1, 2, 3], [2, 4, 9]); // 3.5
 */
export function covariance(x: VectorLike, y: VectorLike, options?: VarianceOptions): number {
  return covariances('covariance', toPairs('covariance', x, y, 1), options)(0, 1);
}

/**
 * The covariances of the columns of `data`, which has a row for each observation.
 *
 * @throws `ArgumentError` for too few rows, or a value that is not finite.
 * @example
 * covarianceMatrix([[1, 2], [2, 4], [3, 9]]); // [[1, 3.5], [3.5, 13]]
 */
export function covarianceMatrix(data: MatrixLike, options?: VarianceOptions): Matrix {
  const columns = toColumns('covarianceMatrix', data);
  return symmetricMatrix(columns.length, covariances('covarianceMatrix', columns, options));
}

/**
 * The correlation of paired values, with its significance. For Spearman's method the p-value is the usual
 * approximation by Student's distribution, which is rough below about 20 pairs.
 *
 * @throws `ArgumentError` for fewer than 3 pairs, constant data, or a value that is not finite.
 * @example
 * const { value, pValue } = correlation([1, 2, 3, 4, 5], [2, 1, 4, 3, 7]);
 */
export function correlation(x: VectorLike, y: VectorLike, options?: CorrelationOptions): CorrelationResult {
  const columns = toPairs('correlation', x, y, 3);
  const value = correlations('correlation', columns, options, (j) => 'xy'[j])(0, 1);
  const degreesOfFreedom = columns[0].length - 2;
  return { value, pValue: correlationPValue(value, degreesOfFreedom), degreesOfFreedom };
}

/**
 * The correlations of the columns of `data`, which has a row for each observation.
 *
 * @throws `ArgumentError` for a constant column, or a value that is not finite.
 * @example
 * correlationMatrix([[1, 2], [2, 4], [3, 9]], { method: 'spearman' }); // [[1, 1], [1, 1]]
 */
export function correlationMatrix(data: MatrixLike, options?: CorrelationOptions): Matrix {
  const columns = toColumns('correlationMatrix', data);
  return symmetricMatrix(
    columns.length,
    correlations('correlationMatrix', columns, options, (j) => `column ${j}`),
  );
}

/**
 * The probability that uncorrelated normal data give a Pearson coefficient at least as large as r in magnitude. The
 * degrees of freedom are the number of pairs less 2. It keeps its relative accuracy for any size of sample.
 *
 * @throws `ArgumentError` unless r is from −1 to 1 and the degrees of freedom are above 0.
 * @example
 * correlationPValue(0.5, 2); // 0.5
 */
export function correlationPValue(r: number, degreesOfFreedom: number): number {
  checkCorrelation('correlationPValue', 'r', r);
  checkPositive('correlationPValue', 'degreesOfFreedom', degreesOfFreedom);
  return betaTail(0.5, degreesOfFreedom / 2, r * r, (1 - r) * (1 + r)).value(true);
}
