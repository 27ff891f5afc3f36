// The errors of the data, as the map that turns residuals into independent ones of unit variance.
import { checkNonNegative, checkPositive, invalid } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { checkShape } from '../core/grid.js';
import { type Matrix, type MatrixLike, toFiniteMatrix } from '../core/matrix.js';
import { allocate } from '../core/memory.js';
import type { Checked, OptionChecks } from '../core/options.js';
import { checkNumbers, spread } from '../core/per-variable.js';
import { type VectorLike, checkLength, copyFiniteVector } from '../core/vector-input.js';
import { choleskyLower } from '../linalg/cholesky.js';

/** Independent errors of the data. Give at most one. With neither, errors are scaled by the scatter. */
export interface WeightOptions {
  /** The standard deviation of each point, or one for all. Parameter errors then follow from it alone. */
  sigma?: number | VectorLike;
  /** Relative weights of the squared residuals; 0 leaves a point out. Errors are scaled by the scatter. */
  weights?: VectorLike;
}

/** Errors of the data, which may be correlated. Give at most one of the three. */
export interface DataErrorOptions extends WeightOptions {
  /** The full covariance matrix of the data. */
  covariance?: MatrixLike;
}

export const WEIGHT_OPTIONS = { sigma: checkNumbers, weights: checkNumbers } satisfies OptionChecks<WeightOptions>;
export const DATA_ERROR_OPTIONS = { ...WEIGHT_OPTIONS, covariance: toFiniteMatrix };

export class Weighting {
  /** Whether the size of the errors is known, and not only their ratios. */
  readonly isAbsolute: boolean;
  /** The number of points that have any weight. */
  readonly count: number;
  /** The factor of each residual, unless all are 1 or the errors are correlated. */
  readonly factors: Float64Array | undefined;
  readonly #size: number;
  /** Cholesky's factor of the covariance. */
  readonly #lower: Float64Array | undefined;

  constructor(where: string, { sigma, weights, covariance }: Checked<typeof DATA_ERROR_OPTIONS>, size: number) {
    if ([sigma, weights, covariance].filter((given) => given !== undefined).length > 1) {
      throw new ArgumentError(`${where}: give only one of sigma, weights and covariance`);
    }
    this.#size = this.count = size;
    this.isAbsolute = sigma !== undefined || covariance !== undefined;
    if (covariance) {
      checkShape(where, 'covariance', covariance, size, size);
      this.#lower = choleskyLower(where, 'covariance', covariance);
    } else if (sigma !== undefined) {
      const factors = (this.factors = spread(where, 'sigma', sigma, allocate(where, size)));
      for (let i = 0; i < size; i++) {
        const factor = 1 / factors[i];
        if (!(factor > 0 && factor < Infinity)) throw invalid(where, `sigma[${i}]`, 'finite and above 0', factors[i]);
        factors[i] = factor;
      }
    } else if (weights !== undefined) {
      this.factors = spread(where, 'weights', weights, allocate(where, size), checkNonNegative).map(Math.sqrt);
      this.count = this.factors.reduce((count, factor) => count + (factor > 0 ? 1 : 0), 0);
      checkPositive(where, 'the number of weights above 0', this.count);
    }
  }

  /** Whitens, in place, a vector or a row-major matrix with a row for each point. */
  apply(data: Float64Array): Float64Array {
    const [size, lower, factors] = [this.#size, this.#lower, this.factors];
    const cols = data.length / size;
    if (factors) for (let i = 0, k = 0; i < size; i++) for (let j = 0; j < cols; j++) data[k++] *= factors[i];
    if (!lower) return data;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < cols; j++) {
        let sum = data[i * cols + j];
        for (let k = 0; k < i; k++) sum -= lower[i * size + k] * data[k * cols + j];
        data[i * cols + j] = sum / lower[i * size + i];
      }
    }
    return data;
  }

  /** Applies the transpose of that map to a vector, in place. */
  applyTransposed(vector: Float64Array): Float64Array {
    const [size, lower] = [this.#size, this.#lower];
    if (!lower) return this.apply(vector);
    for (let i = size - 1; i >= 0; i--) {
      vector[i] /= lower[i * size + i];
      for (let k = 0; k < i; k++) vector[k] -= lower[i * size + k] * vector[i];
    }
    return vector;
  }
}

/** A copy of a column of finite data, of the given length or else not empty. An error names the row. */
export function readColumn(where: string, name: string, value: unknown, length?: number): Float64Array {
  const column = copyFiniteVector(where, name, value);
  if (length !== undefined) checkLength(where, name, column, length);
  if (column.length === 0) throw invalid(where, name, 'a vector with at least one entry', value);
  return column;
}

/** A finite matrix with at least one entry. It may share the argument's data. */
export function readRows(where: string, name: string, value: unknown): Matrix {
  const matrix = toFiniteMatrix(where, name, value);
  if (matrix.data.length === 0) throw invalid(where, name, 'a matrix with at least one entry', matrix);
  return matrix;
}

/** The least and the greatest entry. */
export function rangeOf(x: Float64Array): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < x.length; i++) {
    least = Math.min(least, x[i]);
    greatest = Math.max(greatest, x[i]);
  }
  return [least, greatest];
}
