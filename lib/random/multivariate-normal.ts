// Correlated normal vectors, as a factor of the covariance times independent variates. The factor is a pivoted Cholesky
// factor computed here, not by LAPACK, so that a seed gives the same vectors whatever BLAS kernel the machine selects.
import { checkSize, invalid } from '../core/check.js';
import { NotPositiveDefiniteError } from '../core/errors.js';
import { EPSILON } from '../core/float.js';
import { checkSquare } from '../core/grid.js';
import { Matrix, type MatrixLike, toFiniteMatrix } from '../core/matrix.js';
import { type OptionChecks, checkNamed } from '../core/options.js';
import { type VectorLike, checkLength, copyFiniteVector, outputVector } from '../core/vector-input.js';
import { checkRng } from './options.js';
import type { Rng } from './rng.js';

/** Parameters of {@link multivariateNormal}. */
export interface MultivariateNormalParameters {
  /** The mean vector; zero by default. */
  mean?: VectorLike;
  /** Symmetric and positive semidefinite. */
  covariance: MatrixLike;
}

/** Draws vectors from a distribution that was set up once. */
export interface VectorSampler {
  /** The length of a vector. */
  readonly dimension: number;
  /** One vector, in `out` if that is given. */
  next(rng: Rng, out?: Float64Array): Float64Array;
  /** `n` vectors, one in each row. */
  sample(rng: Rng, n: number): Matrix;
}

const WHERE = 'multivariateNormal';
const PARAMETERS = {
  mean: copyFiniteVector,
  covariance: toFiniteMatrix,
} satisfies OptionChecks<MultivariateNormalParameters>;

/** How far from symmetric, or from semidefinite, the correlation matrix may be. */
const TOLERANCE = 1e-10;

function indefinite(pivot: number): NotPositiveDefiniteError {
  const message = `${WHERE}: covariance must be positive semidefinite, but is not, as variable ${pivot} shows`;
  return new NotPositiveDefiniteError(message, { pivot });
}

/** The covariance scaled to a unit diagonal, so that variables in very different units are judged alike. */
function toCorrelation({ rows: n, data }: Matrix, sd: Float64Array): Float64Array {
  const correlation = data.map((c, k) => (c === 0 ? 0 : c / sd[Math.floor(k / n)] / sd[k % n]));
  correlation.forEach((r, k) => {
    const [i, j] = [Math.floor(k / n), k % n];
    if (!Number.isFinite(r)) throw indefinite(i);
    if (Math.abs(r - correlation[j * n + i]) > TOLERANCE) {
      throw invalid(WHERE, `covariance[${i}][${j}]`, `equal to covariance[${j}][${i}] = ${data[j * n + i]}`, data[k]);
    }
  });
  return correlation;
}

/** Columns f with Σ f fᵀ = covariance, as many as its rank. */
function factorColumns(covariance: Matrix): Float64Array[] {
  const n = covariance.rows;
  const sd = covariance.diagonal().map(Math.sqrt);
  const rest = toCorrelation(covariance, sd);
  const columns: Float64Array[] = [];
  while (columns.length < n) {
    let pivot = 0;
    // The margin keeps rounding in the last place from changing the order, and with it every vector.
    for (let i = 1; i < n; i++) if (rest[i * n + i] > 2 * rest[pivot * n + pivot]) pivot = i;
    if (rest[pivot * n + pivot] <= 4 * n * EPSILON) break;
    const root = Math.sqrt(rest[pivot * n + pivot]);
    const column = rest.slice(pivot * n, (pivot + 1) * n).map((r) => r / root);
    for (let i = 0; i < n; i++) {
      if (column[i] !== 0) for (let j = 0; j < n; j++) rest[i * n + j] -= column[i] * column[j];
    }
    for (let i = 0; i < n; i++) rest[i * n + pivot] = rest[pivot * n + i] = 0;
    columns.push(column.map((entry, i) => entry * sd[i]));
  }
  const bad = rest.findIndex((r) => !(Math.abs(r) <= TOLERANCE));
  if (bad >= 0) throw indefinite(Math.floor(bad / n));
  return columns;
}

/**
 * A sampler of the multivariate normal distribution. It factorises the covariance once, which may be singular.
 *
 * @throws `NotPositiveDefiniteError` if the covariance is indefinite; `ArgumentError` if it is not symmetric.
 * @example
 * const sampler = multivariateNormal({ mean: [1, 2], covariance: [[4, 1], [1, 1]] });
 * const vectors = sampler.sample(createRng({ seed: 1 }), 1000); // 1000×2
 */
export function multivariateNormal(parameters: MultivariateNormalParameters): VectorSampler {
  const { covariance, mean = new Float64Array(covariance.rows) } = checkNamed(WHERE, parameters, PARAMETERS, [
    'covariance',
  ]);
  checkSquare(WHERE, 'covariance', covariance);
  const dimension = covariance.rows;
  if (dimension === 0) throw invalid(WHERE, 'covariance', 'at least 1×1', covariance);
  checkLength(WHERE, 'mean', mean, dimension);
  const columns = factorColumns(covariance);

  function draw(rng: Rng, out: Float64Array, offset: number): void {
    for (let i = 0; i < dimension; i++) out[offset + i] = 0;
    for (const column of columns) {
      const z = rng.normal();
      for (let i = 0; i < dimension; i++) out[offset + i] += z * column[i];
    }
    for (let i = 0; i < dimension; i++) out[offset + i] += mean[i];
  }

  return {
    dimension,
    next(rng, out) {
      const vector = outputVector(WHERE, out, dimension);
      draw(checkRng(WHERE, 'rng', rng), vector, 0);
      return vector;
    },
    sample(rng, n) {
      checkRng(WHERE, 'rng', rng);
      const vectors = new Matrix(checkSize(WHERE, 'n', n), dimension);
      for (let row = 0; row < n; row++) draw(rng, vectors.data, row * dimension);
      return vectors;
    },
  };
}
