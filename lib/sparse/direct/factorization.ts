// The direct solvers as users see them: one call, or factors that are kept.
import { invalid, oneOf } from '../../core/check.js';
import { type AnyMatrixLike, type ComplexMatrix, type ComplexMatrixLike } from '../../core/complex-matrix.js';
import { type ComplexVector, type ComplexVectorLike, conjugateInPlace } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength } from '../../core/vector-input.js';
import { SOLVE_OPTIONS, type SolveOptions, type VectorOf } from '../../linalg/factorization.js';
import { type Operand, fromOperand, promote, readRightSide } from '../../linalg/operands.js';
import type { AnySparseMatrixLike, ComplexSparseMatrixLike } from '../complex-sparse-matrix.js';
import { checkHermitian } from '../csr/hermitian.js';
import { toIndices, toSquareCsr } from '../csr/input.js';
import { type Csr, asComplex, copyCsr, samePattern, withValues } from '../csr/storage.js';
import type { SparseMatrixLike } from '../sparse-matrix.js';
import { DirectSolver, type Ordering, factorAnyhow, releasedOnError } from './direct-solver.js';

/** The options of {@link solve}, {@link lu} and {@link cholesky}. */
export interface DirectOptions {
  /**
   * How fill is reduced: `'amd'` (minimum degree on A + Aᵀ), `'colamd'` (on AᵀA), `'natural'` (not at all), or the
   * columns in the order of their elimination. The default, `'auto'`, chooses between the first two.
   */
  ordering?: 'auto' | 'amd' | 'colamd' | 'natural' | VectorLike;
}

const checkOrderingName = oneOf('auto', 'amd', 'colamd', 'natural');
const OPTIONS = {
  ordering: (_where: string, _name: string, value: unknown) => value,
} satisfies OptionChecks<DirectOptions>;

function readOrdering(where: string, options: unknown, n: number): Ordering {
  const { ordering = 'auto' } = checkOptions(where, options, OPTIONS);
  if (typeof ordering !== 'object') return checkOrderingName(where, 'ordering', ordering);
  const order = new Int32Array(toIndices(where, 'ordering', ordering, n - 1));
  checkLength(where, 'ordering', order, n);
  const seen = new Uint8Array(n);
  const repeat = order.findIndex((column) => seen[column]++ > 0);
  if (repeat >= 0) throw invalid(where, `ordering[${repeat}]`, 'a column not listed before', order[repeat]);
  return order;
}

/**
 * The factors of a sparse matrix, from {@link lu} or {@link cholesky}. `Dense` is `ComplexMatrix` if they are
 * complex. The native memory goes with the object, or at once with `dispose`.
 */
export class SparseFactors<Dense = Matrix> {
  readonly #where: string;
  /** The pattern, without values. */
  readonly #pattern: Csr;
  readonly #solver: DirectSolver;
  #unusable: string | undefined;
  #disposed = false;

  /** @internal */
  constructor(where: 'lu' | 'cholesky', matrix: unknown, options: unknown) {
    const a = copyCsr(toSquareCsr(where, 'a', matrix));
    const ordering = readOrdering(where, options, a.rows);
    this.#where = where;
    this.#pattern = withValues(a, new Float64Array(0), a.complex);
    this.#checkSymmetry(a);
    this.#solver = releasedOnError(new DirectSolver(where, a, where === 'cholesky', ordering), (solver) =>
      solver.factorOrThrow(a),
    );
  }

  /** The order of the matrix. */
  get size(): number {
    return this.#pattern.rows;
  }

  /** The entries of the triangular factors, which measure the fill. */
  get nonZeros(): number {
    return this.#solver.nonZeros;
  }

  /** An estimate of the reciprocal condition number in the 1-norm, after rows and columns are scaled. */
  rcond(): number {
    return this.#solver.rcond;
  }

  /** The fill-reducing order of the columns, which the `ordering` option takes for another matrix. */
  get order(): Int32Array {
    return this.#solver.order.slice();
  }

  /** Solves for a vector, or for each column of a dense matrix, and refines the solution. */
  solve(b: VectorLike, options?: SolveOptions): VectorOf<Dense>;
  solve(b: ComplexVectorLike, options?: SolveOptions): ComplexVector;
  solve(b: MatrixLike, options?: SolveOptions): Dense;
  solve(b: ComplexMatrixLike, options?: SolveOptions): ComplexMatrix;
  solve(b: unknown, options?: SolveOptions): unknown {
    const where = `${this.#where}(…).solve`;
    const { transpose = false } = checkOptions(where, options, SOLVE_OPTIONS);
    const { complex = false } = this.#pattern;
    const rightSide = promote(readRightSide(where, 'b', b, this.size), complex);
    if (this.#unusable) throw new ArgumentError(`${where}: ${this.#unusable}`);
    return solveEach(rightSide, complex, (x) => {
      if (transpose === true && complex) conjugateInPlace(x);
      this.#solver.solve(x, x, transpose !== false);
      if (transpose === true && complex) conjugateInPlace(x);
    });
  }

  /** Replaces the factors by those of a matrix with the same pattern, reusing the ordering and symbolic analysis. */
  refactor(a: AnySparseMatrixLike): this {
    const where = `${this.#where}(…).refactor`;
    const given = toSquareCsr(where, 'a', a);
    if (this.#disposed) throw new ArgumentError(`${where}: ${this.#unusable}`);
    if (!samePattern(given, this.#pattern)) {
      throw new ArgumentError(`${where}: a must store the same entries as the matrix that was analysed`);
    }
    if (given.complex && !this.#pattern.complex) throw new ArgumentError(`${where}: a must be real, as the first was`);
    this.#checkSymmetry(given);
    this.#unusable = 'the last call of refactor failed, so there are no factors';
    this.#solver.factorOrThrow(this.#pattern.complex ? asComplex(given) : given);
    this.#unusable = undefined;
    return this;
  }

  /** Frees the native memory now. The factors cannot be used afterwards. */
  dispose(): void {
    this.#disposed = true;
    this.#unusable = 'the factors have been disposed of';
    this.#solver.release();
  }

  /** As `dispose`, for a `using` declaration. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  #checkSymmetry(a: Csr): void {
    if (this.#where === 'cholesky') checkHermitian(this.#where, 'a', a, 'use lu');
  }
}

/**
 * The LU factors of a square sparse matrix, with scaling, a fill-reducing ordering and threshold pivoting.
 *
 * @throws `SingularMatrixError` if `a` is singular to working precision; bad scaling alone is not singular.
 * @example
 * const factors = lu(SparseMatrix.from([[2, 1], [0, 4]]));
 * factors.solve([2, 5], { transpose: true }); // [1, 1]
 */
export function lu(a: SparseMatrixLike, options?: DirectOptions): SparseFactors;
export function lu(a: ComplexSparseMatrixLike, options?: DirectOptions): SparseFactors<ComplexMatrix>;
export function lu(a: AnySparseMatrixLike, options?: DirectOptions): unknown {
  return new SparseFactors('lu', a, options);
}

/**
 * The Cholesky factors of a Hermitian positive definite sparse matrix, of which both triangles are stored.
 *
 * @throws `NotPositiveDefiniteError`, or `SingularMatrixError` if `a` is singular to working precision.
 * @example
 * const a = SparseMatrix.from([[2, 1], [1, 2]]);
 * cholesky(a).refactor(a.scale(3)).solve([9, 9]); // [1, 1]
 */
export function cholesky(a: SparseMatrixLike, options?: DirectOptions): SparseFactors;
export function cholesky(a: ComplexSparseMatrixLike, options?: DirectOptions): SparseFactors<ComplexMatrix>;
export function cholesky(a: AnySparseMatrixLike, options?: DirectOptions): unknown {
  return new SparseFactors('cholesky', a, options);
}

/**
 * Solves a·x = b directly: by Cholesky's method if `a` is Hermitian and positive definite, and otherwise by LU. The
 * solution is refined until its backward error is at rounding level. `b` is a vector or a dense matrix.
 *
 * @throws `SingularMatrixError` if `a` is singular to working precision; `LimitError` if the factors do not fit.
 * @example
 * solve(SparseMatrix.from([[2, 1], [0, 4]]), [3, 4]); // [1, 1]
 */
export function solve(a: SparseMatrixLike, b: VectorLike, options?: DirectOptions): Float64Array;
export function solve(a: AnySparseMatrixLike, b: ComplexVectorLike, options?: DirectOptions): ComplexVector;
export function solve(a: SparseMatrixLike, b: MatrixLike, options?: DirectOptions): Matrix;
export function solve(a: AnySparseMatrixLike, b: AnyMatrixLike, options?: DirectOptions): ComplexMatrix;
export function solve(a: AnySparseMatrixLike, b: unknown, options?: DirectOptions): unknown {
  const where = 'solve';
  const matrix = toSquareCsr(where, 'a', a);
  const { complex = false } = matrix;
  const rightSide = promote(readRightSide(where, 'b', b, matrix.rows), complex);
  const solver = factorAnyhow(where, matrix, readOrdering(where, options, matrix.rows), (lu) =>
    lu.factorOrThrow(matrix),
  );
  try {
    return solveEach(rightSide, complex, (x) => solver.solve(x, x));
  } finally {
    solver.release();
  }
}

/** Applies `solveInPlace` to a copy of each column. Real factors see real and imaginary parts as separate columns. */
function solveEach(b: Operand, complexFactors: boolean, solveInPlace: (x: Float64Array) => void): unknown {
  const { rows, cols, complex } = b;
  const width = complexFactors ? 2 : 1;
  const stride = cols * widthOf(b);
  const data = new Float64Array(b.data.length);
  const column = new Float64Array(width * rows);
  for (let first = 0; first < stride && rows > 0; first += width) {
    for (let part = 0; part < width; part++)
      for (let i = 0; i < rows; i++) column[width * i + part] = b.data[i * stride + first + part];
    solveInPlace(column);
    for (let part = 0; part < width; part++)
      for (let i = 0; i < rows; i++) data[i * stride + first + part] = column[width * i + part];
  }
  return fromOperand({ rows, cols, data, complex, isVector: b.isVector });
}
