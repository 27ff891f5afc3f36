// How well computed eigenpairs satisfy their equation, in units of rounding error.
import { invalid, isObject } from '../../core/check.js';
import { Complex } from '../../core/complex.js';
import type { AnyMatrixLike } from '../../core/complex-matrix.js';
import { type ComplexVectorLike, toComplexVector } from '../../core/complex-vector.js';
import { EPSILON } from '../../core/float.js';
import { type Grid, checkShape } from '../../core/grid.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { maxAbs } from '../../core/vector.js';
import { checkLength } from '../../core/vector-input.js';
import { norm1, rowsOf, transposeOf, withData } from '../arithmetic.js';
import type { AnyBandMatrixLike } from '../band/band-matrix.js';
import { multiplyBand } from '../band/product.js';
import { type Band, isBandLike, measureLines, readSquareBand } from '../band/storage.js';
import { VectorView } from '../blas/vector-view.js';
import { unitScaleOf } from '../equilibrate.js';
import { multiply } from '../matmul.js';
import { checkRows, promote, readMatrix, readSquare } from '../operands.js';

/** Eigenpairs as an argument: all of them or some, as any of the eigensolvers returns them. */
export interface EigenpairsLike {
  /** Real or complex; for a pencil, possibly infinite. */
  values: ComplexVectorLike;
  /** The right eigenvectors, as columns of any length. */
  vectors: AnyMatrixLike;
}

/** Options of `eigenResidual`. */
export interface EigenResidualOptions {
  /** The second matrix of the pencil a x = λ b x. */
  b?: AnyBandMatrixLike;
}

const WHERE = 'eigenResidual';

const readOperator = (where: string, name: string, value: unknown): Grid | Band =>
  isBandLike(value) ? readSquareBand(where, name, value) : readSquare(where, name, value);

const OPTIONS = { b: readOperator } satisfies OptionChecks<EigenResidualOptions>;

/** The 1-norm of a matrix, and as complex rows its products with the vectors. Without a matrix, the identity's. */
function apply(a: Grid | Band | undefined, vectors: Grid): { norm: number; images: Grid } {
  const asRows = (product: Grid): Grid => promote(transposeOf(product), true);
  if (!a) return { norm: 1, images: asRows(vectors) };
  if (!('band' in a)) return { norm: norm1(a), images: asRows(multiply(a, vectors)) };
  const images = asRows(multiplyBand(WHERE, a, promote(vectors, a.complex)));
  return { norm: maxAbs(measureLines(a, 'sum', 'columns')), images };
}

const sumOfModuli = (row: Grid): number => norm1({ ...row, rows: row.cols, cols: 1 });

/**
 * The largest of ‖a x − λ b x‖₁ / (n ε (‖a‖₁ + |λ| ‖b‖₁) ‖x‖₁) over the pairs, for dense or band matrices. A backward
 * stable solver scores about 1 or less; above 100, the pairs are not those of a nearby problem. An infinite λ is judged
 * by b x, and NaN or a vector of zeros scores `Infinity`. A good score does not make an ill-conditioned pair accurate.
 *
 * @example
 * const a = [[2, 1], [1, 2]];
 * eigenResidual(a, eigh(a)) < 1; // true
 */
export function eigenResidual(a: AnyBandMatrixLike, pairs: EigenpairsLike, options?: EigenResidualOptions): number {
  const { b } = checkOptions(WHERE, options, OPTIONS);
  const matrix = readOperator(WHERE, 'a', a);
  const n = matrix.rows;
  if (b) checkShape(WHERE, 'b', b, n, n);
  if (!isObject(pairs)) throw invalid(WHERE, 'pairs', 'an object with values and vectors', pairs);
  const given = readMatrix(WHERE, 'vectors', pairs.vectors);
  const values = toComplexVector(WHERE, 'values', pairs.values);
  checkRows(WHERE, 'vectors', given, n);
  checkLength(WHERE, 'values', values, given.cols);
  const scale = unitScaleOf(given.data);
  const vectors = withData(
    given,
    given.data.map((entry) => entry * scale),
  );
  const [left, right, plain] = [matrix, b, undefined].map((operator) => apply(operator, vectors));
  let worst = 0;
  for (let j = 0; j < values.length; j++) {
    const value = values.get(j);
    const isInfinite = Math.abs(value.re) === Infinity || Math.abs(value.im) === Infinity;
    if (!isInfinite && Number.isNaN(value.re + value.im)) return Infinity;
    // λ = alpha / beta, with neither above 1.
    const beta = isInfinite ? 0 : 1 / Math.max(1, Math.abs(value.re), Math.abs(value.im));
    const alpha = isInfinite ? new Complex(1) : value.multiply(beta);
    VectorView.lineOf(left.images, 'row', j)
      .scale(beta)
      .addScaled(alpha.negate(), VectorView.lineOf(right.images, 'row', j));
    const [residual, length] = [left, plain].map(({ images }) => sumOfModuli(rowsOf(images, j, j + 1)));
    const score = residual / length / (beta * left.norm + alpha.abs() * right.norm || 1) / (n * EPSILON);
    worst = Math.max(worst, Number.isNaN(score) ? Infinity : score);
  }
  return worst;
}
