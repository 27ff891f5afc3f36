// Eigenproblems of Hermitian band matrices. The values come from the tridiagonal form. A few vectors come from inverse
// iteration on the band itself, which avoids the n × n transformation that LAPACK's band drivers build.
import type { ComplexMatrix } from '../../core/complex-matrix.js';
import { EPSILON, exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { type Grid, widthOf } from '../../core/grid.js';
import type { Matrix } from '../../core/matrix.js';
import { checkOptions } from '../../core/options.js';
import { axpy, maxAbs, norm2, scaleVector } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { rowsOf } from '../arithmetic.js';
import { type EighResult, type SpectrumOptions, eigh } from '../eigh.js';
import { ASYMMETRY_FLOOR } from '../hermitian.js';
import { BandLu } from '../kernels/band-lu.js';
import { structured, tridiagonal } from '../kernels/native-structured.js';
import { multiply } from '../matmul.js';
import { type AnyMatrix, checkConverged, checkNoOverflow, fromColumns, largestOf, storage } from '../operands.js';
import { mirrorBand } from '../structured/triangles.js';
import { type AnyBandMatrixLike, type BandMatrixLike, fromBand } from './band-matrix.js';
import { hermitianLowerBand } from './cholesky.js';
import { fillFactors } from './lu.js';
import { multiplyBand } from './product.js';
import { type Band, measureLines, readSquareBand } from './storage.js';
import { SPECTRUM_OPTIONS, type ScaledTridiagonal, chooseRange, readTridiagonal } from './sturm.js';

/** Once more than this share of the vectors is wanted, the dense solver is faster and takes little more memory. */
const DENSE_SHARE = 1 / 8;
/** Vectors whose values are this near, beside the norm, are orthogonalised against each other. */
const CLUSTER = 1e-3;
const MOST_STEPS = 8;
/** Shifts are kept this far apart, beside the norm, so that no direction of a multiple eigenvalue swamps the others. */
const SHIFT_GAP = 4 * EPSILON;

/** The chosen eigenvalues of the scaled matrix, which is overwritten, and on request its column-major vectors. */
function solveRange(
  where: string,
  { diagonal, offDiagonal }: ScaledTridiagonal,
  [first, count]: [number, number],
  wantsVectors: boolean,
): { values: Float64Array; columns: Float64Array } {
  const n = diagonal.length;
  const values = new Float64Array(n);
  const columns = storage(where, n, wantsVectors ? count : 0, false);
  if (count > 0) {
    const vectors = wantsVectors ? columns : undefined;
    checkConverged(
      where,
      tridiagonal().eigenpairs(n, first + 1, first + count, diagonal, offDiagonal, values, vectors) > 0,
    );
  }
  return { values: values.slice(0, count), columns };
}

function unscaled(where: string, values: Float64Array, exponent: number): Float64Array {
  const result = values.map((value) => scaleByPowerOfTwo(value, exponent));
  checkNoOverflow(where, result);
  return result;
}

function tridiagonalPairs(where: string, t: ScaledTridiagonal, options: unknown, wantsVectors: boolean): EighResult {
  const range = chooseRange(where, t, checkOptions(where, options, SPECTRUM_OPTIONS));
  const { values, columns } = solveRange(where, t, range, wantsVectors);
  const vectors = fromColumns(t.diagonal.length, wantsVectors ? values.length : 0, columns, false) as Matrix;
  return { values: unscaled(where, values, t.exponent), vectors };
}

/** The scaled lower band of the argument, and its tridiagonal form. */
function reduce(where: string, a: unknown): { lower: Band; t: ScaledTridiagonal } {
  const given = readSquareBand(where, 'a', a);
  const n = given.rows;
  const lower = hermitianLowerBand(where, given, ASYMMETRY_FLOOR * maxAbs(measureLines(given, 'max', 'rows')));
  const exponent = exponentOf(largestOf(lower.band) || 1);
  lower.band.forEach((entry, k) => (lower.band[k] = scaleByPowerOfTwo(entry, -exponent)));
  const t = { diagonal: new Float64Array(n), offDiagonal: new Float64Array(n), exponent };
  if (n > 0) structured(given.complex).hbtrd(n, lower.bandwidth.lower, lower.band.slice(), t.diagonal, t.offDiagonal);
  return { lower, t };
}

/** Factors A − shift · I into `kernel`, moving the shift on by `gap` while it is exactly an eigenvalue. */
function factorShifted(kernel: BandLu, a: Band, shift: number, gap: number): boolean {
  for (let attempt = 0; attempt < MOST_STEPS; attempt++) {
    kernel.data.fill(0);
    fillFactors(kernel, a);
    for (let i = 0; i < a.rows; i++) kernel.data[widthOf(a) * kernel.indexOf(i, i)] -= shift + attempt * gap;
    if (kernel.factor()) return true;
  }
  return false;
}

/** Turns the row `x` into an eigenvector orthogonal to the rows of `cluster`. Returns whether its residual is small. */
function iterate(kernel: BandLu, a: Band, value: number, x: Grid, cluster: Grid, goal: number): boolean {
  // The step after the first good one removes what is left of the neighbouring vectors.
  for (let step = 0, goodSteps = 0; step < MOST_STEPS; step++) {
    kernel.solve(x.data);
    for (let pass = 0; pass < 2 && cluster.rows > 0; pass++) {
      axpy(-1, multiply(multiply(x, cluster, false, 'conjugate'), cluster).data, x.data);
    }
    scaleVector(1 / norm2(x.data), x.data);
    const residual = multiplyBand('eighBanded', a, { ...x, rows: a.rows, cols: 1 }).data;
    axpy(-value, x.data, residual);
    if (norm2(residual) <= goal && ++goodSteps === 2) return true;
  }
  return false;
}

/** The column-major eigenvectors for some ascending eigenvalues, or undefined if one of them does not converge. */
function iterateVectors(where: string, a: Band, values: Float64Array): Float64Array | undefined {
  const { rows: n, complex } = a;
  const norm = maxAbs(measureLines(a, 'sum', 'rows')) || 1;
  const kernel = new BandLu(n, a.bandwidth.lower, a.bandwidth.upper, complex);
  const vectors = { rows: values.length, cols: n, data: storage(where, n, values.length, complex), complex };
  // Park and Miller's generator gives starts that favour no eigenvector.
  for (let k = 0, state = 1; k < vectors.data.length; k++) {
    state = (state * 48_271) % 2_147_483_647;
    vectors.data[k] = state / 2 ** 30 - 1;
  }
  const goal = (n + 32) * EPSILON * norm;
  for (let k = 0, start = 0, shift = -Infinity; k < values.length; k++) {
    while (values[k] - values[start] > CLUSTER * norm) start++;
    shift = Math.max(values[k], shift + SHIFT_GAP * norm);
    if (!factorShifted(kernel, a, shift, SHIFT_GAP * norm)) return undefined;
    if (!iterate(kernel, a, values[k], rowsOf(vectors, k, k + 1), rowsOf(vectors, start, k), goal)) return undefined;
  }
  return vectors.data;
}

/**
 * Eigenpairs of a symmetric or Hermitian band matrix, as from `eigh`. The values cost O(n² · bandwidth), and each of a
 * few vectors O(n · bandwidth²), in band storage. More than n/8 vectors come from the dense solver.
 *
 * @throws ArgumentError if `a` is not Hermitian to about eight digits.
 * @example
 * const a = BandMatrix.fromDiagonals([[2, 2], [1]], [0, 1], { mirror: true });
 * eighBanded(a, { interval: [0, 2] }).values; // Float64Array [1]
 */
export function eighBanded(a: BandMatrixLike, options?: SpectrumOptions): EighResult<Matrix>;
export function eighBanded(a: AnyBandMatrixLike, options?: SpectrumOptions): EighResult<ComplexMatrix>;
export function eighBanded(a: unknown, options?: SpectrumOptions): EighResult<AnyMatrix> {
  const where = 'eighBanded';
  const spectrum = checkOptions(where, options, SPECTRUM_OPTIONS);
  const { lower, t } = reduce(where, a);
  const { rows: n, complex } = lower;
  if (!complex && lower.bandwidth.lower <= 1) return tridiagonalPairs(where, t, spectrum, true);
  const [first, count] = chooseRange(where, t, spectrum);
  const matrix = mirrorBand(where, lower, 'lower', true);
  if (count <= DENSE_SHARE * n) {
    const { values } = solveRange(where, t, [first, count], false);
    const columns = iterateVectors(where, matrix, values);
    if (columns)
      return { values: unscaled(where, values, t.exponent), vectors: fromColumns(n, count, columns, complex) };
  }
  const { values, vectors } = eigh(
    fromBand(matrix).toDense(),
    count < n ? { indices: [first, first + count - 1] } : {},
  );
  return { values: unscaled(where, values, t.exponent), vectors };
}

/**
 * The eigenvalues of {@link eighBanded} without the vectors, always in band storage.
 *
 * @example
 * eigvalshBanded(BandMatrix.fromDiagonals([[2, 2], [1]], [0, 1], { mirror: true })); // Float64Array [1, 3]
 */
export function eigvalshBanded(a: AnyBandMatrixLike, options?: SpectrumOptions): Float64Array {
  const spectrum = checkOptions('eigvalshBanded', options, SPECTRUM_OPTIONS);
  return tridiagonalPairs('eigvalshBanded', reduce('eigvalshBanded', a).t, spectrum, false).values;
}

/**
 * Eigenpairs of a real symmetric tridiagonal matrix, each value correct to a few ε · ‖T‖₂. A chosen pair costs O(n),
 * and more in a cluster, whose vectors are orthogonalised.
 *
 * @example
 * eighTridiagonal([2, 2], [1], { indices: [0, 0] }).values; // Float64Array [1]
 */
export function eighTridiagonal(diagonal: VectorLike, offDiagonal: VectorLike, options?: SpectrumOptions): EighResult {
  return tridiagonalPairs('eighTridiagonal', readTridiagonal('eighTridiagonal', diagonal, offDiagonal), options, true);
}

/**
 * The eigenvalues of {@link eighTridiagonal} without the vectors: all of them in O(n²).
 *
 * @example
 * eigvalshTridiagonal([2, 2], [1]); // Float64Array [1, 3]
 */
export function eigvalshTridiagonal(
  diagonal: VectorLike,
  offDiagonal: VectorLike,
  options?: SpectrumOptions,
): Float64Array {
  const where = 'eigvalshTridiagonal';
  return tridiagonalPairs(where, readTridiagonal(where, diagonal, offDiagonal), options, false).values;
}
