// Triangles of a matrix: cutting one out, mirroring it, and packed storage.
import { checkBoolean, invalid, oneOf } from '../../core/check.js';
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../../core/complex-vector.js';
import { type Grid, checkSquare, readGrid, widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { withData, zerosOf } from '../arithmetic.js';
import { type BandMatrix, type ComplexBandMatrix, fromBand } from '../band/band-matrix.js';
import { type Band, forEachInBand, isBandLike, placeOf, reshapeBand, toBand } from '../band/storage.js';
import { type AnyMatrix, type AnyVector, fromOperand, storage, toVectorOperand } from '../operands.js';

/** The entries on and below the diagonal, or on and above it. */
export type Triangle = 'lower' | 'upper';

/** Options of `triangle`. */
export interface TriangleOptions {
  /** Take the diagonal to be all ones, whatever it holds. */
  unitDiagonal?: boolean;
}

/** Options of `mirrorTriangle`. */
export interface MirrorOptions {
  /** Conjugate the mirror image and keep only the real part of the diagonal, as by default; or make it symmetric. */
  conjugate?: boolean;
}

export const checkTriangle = oneOf('lower', 'upper');
export const TRIANGLE_OPTIONS = { unitDiagonal: checkBoolean } satisfies OptionChecks<TriangleOptions>;
const MIRROR_OPTIONS = { conjugate: checkBoolean } satisfies OptionChecks<MirrorOptions>;

/** Where the part of row i that is in the triangle starts and ends, in doubles. */
function spanOf(a: Grid, part: Triangle, i: number): [number, number] {
  const [first, end] = part === 'lower' ? [0, Math.min(i + 1, a.cols)] : [Math.min(i, a.cols), a.cols];
  return [widthOf(a) * (i * a.cols + first), widthOf(a) * (i * a.cols + end)];
}

export function triangleOf(a: Grid, part: Triangle, unitDiagonal?: boolean): Grid {
  const result = zerosOf(a.rows, a.cols, a.complex);
  for (let i = 0; i < a.rows && a.cols > 0; i++) {
    const [start, end] = spanOf(a, part, i);
    result.data.set(a.data.subarray(start, end), start);
    if (unitDiagonal && i < a.cols) result.data.set(a.complex ? [1, 0] : [1], widthOf(a) * i * (a.cols + 1));
  }
  return result;
}

function reflect(data: Float64Array, from: number, to: number, complex: boolean | undefined, conjugate: boolean): void {
  data[to] = data[from];
  if (complex) data[to + 1] = !conjugate ? data[from + 1] : from === to ? 0 : 0 - data[from + 1];
}

/** Overwrites the other triangle of a square matrix with the mirror image of `part`. */
export function mirrorInPlace(a: Grid, part: Triangle, conjugate: boolean): Grid {
  const [n, width] = [a.rows, widthOf(a)];
  const [down, across] = part === 'lower' ? [width * n, width] : [width, width * n];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) reflect(a.data, i * down + j * across, j * down + i * across, a.complex, conjugate);
  }
  return a;
}

export function mirrorBand(where: string, a: Band, part: Triangle, conjugate: boolean): Band {
  const result = reshapeBand(where, a, { lower: a.bandwidth[part], upper: a.bandwidth[part] });
  forEachInBand(result, (i, j, at) => {
    if (part === 'lower' ? i >= j : i <= j) reflect(result.band, at, placeOf(result, j, i), a.complex, conjugate);
  });
  return result;
}

/**
 * A copy of one triangle of a matrix of any shape, with zeros in the other.
 *
 * @example
 * triangle([[1, 2], [3, 4]], 'upper').toArray(); // [[1, 2], [0, 4]]
 */
export function triangle(a: MatrixLike, part: Triangle, options?: TriangleOptions): Matrix;
export function triangle(a: AnyMatrixLike, part: Triangle, options?: TriangleOptions): ComplexMatrix;
export function triangle(a: unknown, part: Triangle, options?: TriangleOptions): AnyMatrix {
  const { unitDiagonal } = checkOptions('triangle', options, TRIANGLE_OPTIONS);
  return fromGrid(triangleOf(readGrid('triangle', 'a', a), checkTriangle('triangle', 'part', part), unitDiagonal));
}

/**
 * The symmetric or Hermitian matrix that has this triangle of the square dense or band matrix `a`.
 *
 * @example
 * mirrorTriangle([[1, 2], [0, 4]], 'upper').toArray(); // [[1, 2], [2, 4]]
 */
export function mirrorTriangle<B extends BandMatrix | ComplexBandMatrix>(
  a: B,
  part: Triangle,
  options?: MirrorOptions,
): B;
export function mirrorTriangle(a: MatrixLike, part: Triangle, options?: MirrorOptions): Matrix;
export function mirrorTriangle(a: AnyMatrixLike, part: Triangle, options?: MirrorOptions): ComplexMatrix;
export function mirrorTriangle(a: unknown, part: Triangle, options?: MirrorOptions): unknown {
  const where = 'mirrorTriangle';
  const { conjugate = true } = checkOptions(where, options, MIRROR_OPTIONS);
  checkTriangle(where, 'part', part);
  const matrix = isBandLike(a) ? toBand(where, 'a', a) : readGrid(where, 'a', a);
  checkSquare(where, 'a', matrix);
  if ('band' in matrix) return fromBand(mirrorBand(where, matrix, part, conjugate));
  return fromGrid(mirrorInPlace(withData(matrix, matrix.data.slice()), part, conjugate));
}

/**
 * The n(n + 1)/2 entries of one triangle of a square matrix, row after row. For a symmetric matrix, `'lower'` gives
 * what LAPACK, which goes by columns, calls upper packed storage.
 *
 * @example
 * packTriangle([[1, 2], [3, 4]], 'lower'); // Float64Array [1, 3, 4]
 */
export function packTriangle(a: MatrixLike, part: Triangle): Float64Array;
export function packTriangle(a: AnyMatrixLike, part: Triangle): ComplexVector;
export function packTriangle(a: unknown, part: Triangle): AnyVector {
  const matrix = readGrid('packTriangle', 'a', a);
  checkSquare('packTriangle', 'a', matrix);
  checkTriangle('packTriangle', 'part', part);
  const { rows: n, complex } = matrix;
  const rows = (n * (n + 1)) / 2;
  const data = storage('packTriangle', rows, 1, complex);
  for (let i = 0, to = 0; i < n; i++) {
    const [start, end] = spanOf(matrix, part, i);
    data.set(matrix.data.subarray(start, end), to);
    to += end - start;
  }
  return fromOperand({ rows, cols: 1, data, complex, isVector: true }) as AnyVector;
}

/**
 * The triangular matrix that {@link packTriangle} packed. {@link mirrorTriangle} makes it symmetric.
 *
 * @throws ArgumentError if the length is not a triangular number.
 * @example
 * unpackTriangle([1, 3, 4], 'lower').toArray(); // [[1, 0], [3, 4]]
 */
export function unpackTriangle(packed: VectorLike, part: Triangle): Matrix;
export function unpackTriangle(packed: ComplexVectorLike, part: Triangle): ComplexMatrix;
export function unpackTriangle(packed: unknown, part: Triangle): AnyMatrix {
  const { rows, data, complex } = toVectorOperand('unpackTriangle', 'packed', packed);
  checkTriangle('unpackTriangle', 'part', part);
  const n = (Math.sqrt(8 * rows + 1) - 1) / 2;
  if (!Number.isInteger(n)) throw invalid('unpackTriangle', 'packed', 'of length n(n + 1)/2', packed);
  const matrix = zerosOf(n, n, complex);
  for (let i = 0, from = 0; i < n; i++) {
    const [start, end] = spanOf(matrix, part, i);
    matrix.data.set(data.subarray(from, (from += end - start)), start);
  }
  return fromGrid(matrix);
}
