// The generalised Schur form of a pencil, by the QZ algorithm, and its reordering.
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import { ComplexVector, interleave } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { type Grid, checkShape } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { excessExponent, isUpper, timesPowerOfTwo } from '../arithmetic.js';
import { forms } from '../kernels/native-schur.js';
import { type AnyMatrix, checkConverged, fromColumns, promote, readSquare, storage, toColumns } from '../operands.js';
import { quotients } from './vectors.js';
import { SWAP_EXPONENT, rejectedSwap } from './reorder.js';
import { type EigenvalueSelection, checkQuasiTriangular, readFactors, readSelection } from './schur-form.js';

/** a = q · s · zᴴ and b = q · t · zᴴ */
export interface GeneralizedSchurLike<M = MatrixLike> {
  /** Orthogonal or unitary. */
  q: M;
  /** Orthogonal or unitary. */
  z: M;
  /** Upper triangular, except that a real `s` has a 2×2 block for each pair of complex eigenvalues. */
  s: M;
  /** Upper triangular. */
  t: M;
}

/** The result of `generalizedSchur`. */
export interface GeneralizedSchurResult<M = Matrix> extends GeneralizedSchurLike<M> {
  /** The eigenvalues alpha / beta, in the order of the diagonal. They may be infinite. */
  values: ComplexVector;
  alpha: ComplexVector;
  beta: ComplexVector;
}

/** The result of `reorderGeneralizedSchur`. */
export interface ReorderedGeneralizedSchur<M = Matrix> extends GeneralizedSchurResult<M> {
  /** How many eigenvalues were selected. That many leading columns of `z` span their deflating subspace. */
  size: number;
}

type Arrays = [
  s: Float64Array,
  t: Float64Array,
  q: Float64Array,
  z: Float64Array,
  alpha: Float64Array,
  beta: Float64Array,
];

/** Runs `routine` on the column-major s, t, q and z, and gives the form that it leaves, with what it returned. */
function transform(
  n: number,
  complex: boolean | undefined,
  columns: Float64Array[],
  routine: (...arrays: Arrays) => number,
): [GeneralizedSchurResult<AnyMatrix>, number] {
  const alpha = new ComplexVector(n);
  const denominators = storage('generalizedSchur', n, 1, complex);
  const outcome = n === 0 ? 0 : routine(columns[0], columns[1], columns[2], columns[3], alpha.data, denominators);
  const [s, t, q, z] = columns.map((data) => fromColumns(n, n, data, complex));
  const beta = new ComplexVector(n, complex ? denominators : interleave(denominators));
  return [{ q, z, s, t, values: quotients(alpha, beta), alpha, beta }, outcome];
}

export function generalizedSchurOf(where: string, a: Grid, b: Grid): GeneralizedSchurResult<AnyMatrix> {
  const n = a.rows;
  const complex = a.complex || b.complex;
  const pencil = [a, b].map((matrix) => toColumns(where, promote(matrix, complex)));
  const columns = [...pencil, ...pencil.map(() => storage(where, n, n, complex))];
  const [result, info] = transform(n, complex, columns, (...arrays) => forms(complex).gges(n, ...arrays));
  checkConverged(where, info === 0);
  return result;
}

export function reorderPencil(
  where: string,
  { s, t, q, z }: GeneralizedSchurLike<Grid>,
  flags: Int32Array,
): ReorderedGeneralizedSchur<AnyMatrix> {
  const { rows: n, complex } = s;
  const columns = [s, t, q, z].map((matrix) => toColumns(where, matrix));
  // A swap solves for both matrices at once, so they are brought to one size.
  const exponents = [s, t].map((matrix) => excessExponent(0, matrix));
  const common = Math.max(...exponents) - excessExponent(SWAP_EXPONENT, exponents[0] > exponents[1] ? s : t);
  const excesses = exponents.map((exponent) => exponent - common);
  const [result, size] = transform(n, complex, columns, (...arrays) => {
    const [sColumns, tColumns, , , alpha, beta] = arrays;
    [sColumns, tColumns].forEach((data, k) => timesPowerOfTwo(data, -excesses[k]));
    const outcome = forms(complex).tgsen(n, flags, ...arrays);
    [sColumns, tColumns, alpha, beta].forEach((data, k) => timesPowerOfTwo(data, excesses[k % 2]));
    return outcome;
  });
  if (size < 0) throw rejectedSwap(where, { q: result.q, z: result.z, s: result.s, t: result.t });
  return { ...result, size };
}

/** A checked form, with its eigenvalues, which a reordering that selects nothing works out. */
export function readPencilForm(where: string, form: unknown): GeneralizedSchurResult<AnyMatrix> {
  const [q, z, s, t] = readFactors(where, form, ['q', 'z', 's', 't']);
  checkQuasiTriangular(where, 's', s);
  if (!isUpper(t)) throw new ArgumentError(`${where}: t must be upper triangular`);
  return reorderPencil(where, { q, z, s, t }, new Int32Array(s.rows));
}

/**
 * The generalised Schur (QZ) decomposition of the pencil a − λ b: real for real matrices.
 *
 * @example
 * generalizedSchur([[2, 1], [0, 3]], [[1, 0], [0, 2]]).values.real(); // Float64Array [2, 1.5]
 */
export function generalizedSchur(a: MatrixLike, b: MatrixLike): GeneralizedSchurResult<Matrix>;
export function generalizedSchur(a: AnyMatrixLike, b: AnyMatrixLike): GeneralizedSchurResult<ComplexMatrix>;
export function generalizedSchur(a: unknown, b: unknown): GeneralizedSchurResult<AnyMatrix> {
  const where = 'generalizedSchur';
  const [first, second] = [readSquare(where, 'a', a), readSquare(where, 'b', b)];
  checkShape(where, 'b', second, first.rows, first.rows);
  return generalizedSchurOf(where, first, second);
}

/**
 * Moves the selected eigenvalues to the top of a generalised Schur form.
 *
 * @throws ConvergenceError if a swap is rejected as unstable.
 * @example
 * const form = generalizedSchur([[2, 1], [0, 3]], [[1, 0], [0, 2]]);
 * reorderGeneralizedSchur(form, (value) => value.re < 2).values.real(); // about [1.5, 2]
 */
export function reorderGeneralizedSchur(
  form: GeneralizedSchurLike,
  select: EigenvalueSelection,
): ReorderedGeneralizedSchur<Matrix>;
export function reorderGeneralizedSchur(
  form: GeneralizedSchurLike<AnyMatrixLike>,
  select: EigenvalueSelection,
): ReorderedGeneralizedSchur<ComplexMatrix>;
export function reorderGeneralizedSchur(form: unknown, select: unknown): ReorderedGeneralizedSchur<AnyMatrix> {
  const where = 'reorderGeneralizedSchur';
  const checked = readPencilForm(where, form);
  return reorderPencil(where, checked, readSelection(where, select, checked.values));
}
