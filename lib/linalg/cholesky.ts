// The Cholesky factorisation A = L Lᴴ. It needs no scaling to be accurate, but singularity is judged on the matrix
// scaled to a unit diagonal, which is the best-conditioned scaling to within a factor n (van der Sluis).
import { type AnyMatrixLike, type ComplexMatrix, fromGrid, toAnyMatrix } from '../core/complex-matrix.js';
import { type ComplexVectorLike, conjugateInPlace } from '../core/complex-vector.js';
import { ArgumentError, NotPositiveDefiniteError } from '../core/errors.js';
import { type Grid, checkSquare, widthOf } from '../core/grid.js';
import { type Matrix, type MatrixLike, checkFiniteEntries } from '../core/matrix.js';
import { norm2 } from '../core/vector.js';
import type { VectorLike } from '../core/vector-input.js';
import { rowsOf, timesPowerOfTwo, transposeOf, withData } from './arithmetic.js';
import { scaleRows } from './equilibrate.js';
import { Factorization } from './factorization.js';
import { hermitianLower } from './hermitian.js';
import { type Operation, dense } from './kernels/native.js';
import { structured } from './kernels/native-structured.js';
import { multiply } from './matmul.js';
import { largestLineSum } from './norm.js';
import { estimateNorm1 } from './norm-estimate.js';
import { type AnyMatrix, checkNoOverflow, largestOf, promote, readRightSide } from './operands.js';
import { ScaledProduct } from './scaled-product.js';

/** A matrix whose diagonal is all under 2 to minus this even power is multiplied by that power, to avoid underflow. */
const LIFT = 900;

function isTiny(a: Grid): boolean {
  for (let i = 0; i < a.rows; i++) if (a.data[widthOf(a) * i * (a.rows + 1)] >= 2 ** -LIFT) return false;
  return true;
}

/** The row-major L. To LAPACK, it is the U in conj(A) = UᴴU. */
export function choleskyLower(where: string, name: string, a: Grid, norms?: Float64Array): Float64Array {
  const lower = hermitianLower(where, name, a, 0, norms);
  // The norm has seen every entry, so it spares a pass in search of NaN and infinities.
  if (norms && !Number.isFinite(norms[0])) checkFiniteEntries(where, name, a);
  const lift = isTiny(a) && largestOf(a.data) < 1 ? LIFT : 0;
  const info = dense(a.complex).potrf(a.rows, timesPowerOfTwo(lower, lift));
  if (info === 0) return timesPowerOfTwo(lower, -lift / 2);
  throw notDefinite(where, name, info - 1);
}

export function notDefinite(where: string, name: string, pivot: number): NotPositiveDefiniteError {
  const message = `${where}: ${name} is not positive definite (pivot ${pivot} is not above 0)`;
  return new NotPositiveDefiniteError(message, { pivot });
}

/** The square roots of the diagonal of A, ‖A‖₁, and that norm once A is scaled to a unit diagonal. */
interface Sizes {
  readonly roots: Float64Array;
  readonly norm: number;
  readonly unitNorm: number;
}

function measure(a: Grid, [norm, unitNorm]: Float64Array): Sizes {
  const roots = new Float64Array(a.rows).map((_, i) => Math.sqrt(a.data[widthOf(a) * i * (a.rows + 1)]));
  // The sums of the single pass count the diagonal twice, so they can overflow where the norm does not.
  return { roots, norm: Number.isFinite(norm) ? norm : largestLineSum(a, 'rows'), unitNorm };
}

/** The sizes of L Lᴴ, with the norms estimated, since forming it would cost O(n³). */
function estimateSizes(lower: Grid): Sizes {
  const { rows: n, complex = false } = lower;
  const roots = new Float64Array(n).map((_, i) => norm2(rowsOf(lower, i, i + 1).data));
  const normWith = (scales: Float64Array): number =>
    estimateNorm1(n, complex, (x) => {
      scaleRows(x, scales, complex);
      x.set(multiply(lower, multiply(lower, { rows: n, cols: 1, data: x, complex }, 'conjugate')).data);
      scaleRows(x, scales, complex);
    });
  return { roots, norm: normWith(roots.map(() => 1)), unitNorm: normWith(roots.map((root) => 1 / root)) };
}

/** The factor in A = lower · lowerᴴ. */
export class Cholesky<M extends Matrix | ComplexMatrix = Matrix> extends Factorization<M> {
  /** @internal */
  protected readonly data: Float64Array;
  /** @internal */
  private readonly roots: Float64Array;
  /** @internal */
  private readonly unitNorm: number;
  /** @internal */
  private unitRcond: number | undefined;

  /** @internal */
  constructor(lower: Grid, { roots, norm, unitNorm }: Sizes) {
    super({ size: lower.rows, complex: lower.complex ?? false, norm });
    this.data = lower.data;
    this.roots = roots;
    this.unitNorm = unitNorm;
  }

  /** A copy of the lower triangular factor, whose diagonal is real and positive. */
  get lower(): M {
    const { size, complex } = this.factored;
    return fromGrid({ rows: size, cols: size, data: this.data.slice(), complex }) as M;
  }

  /** The factorisation of A + x xᴴ, as a new object, in O(n²) for a vector or for each column of a matrix. */
  update(x: M extends ComplexMatrix ? ComplexVectorLike | AnyMatrixLike : VectorLike | MatrixLike): Cholesky<M> {
    return this.revise('update', x, false);
  }

  /**
   * The factorisation of A − x xᴴ, as for `update`. Its errors are of the size of ε · ‖A‖, however much cancels.
   * @throws NotPositiveDefiniteError if that matrix is not positive definite.
   */
  downdate(x: M extends ComplexMatrix ? ComplexVectorLike | AnyMatrixLike : VectorLike | MatrixLike): Cholesky<M> {
    return this.revise('downdate', x, true);
  }

  /** @internal */
  override regularity(): number {
    return (this.unitRcond ??= this.estimateRcond(this.unitNorm, (x, op) => {
      scaleRows(x, this.roots, this.factored.complex);
      this.solveFactored(x, 1, op);
      scaleRows(x, this.roots, this.factored.complex);
    }));
  }

  /** @internal */
  protected solveFactored(columns: Float64Array, count: number, op: Operation): void {
    const { size, complex } = this.factored;
    // The stored factor belongs to conj(A), which is Aᵀ.
    const isConjugated = complex && op !== 'T';
    if (isConjugated) conjugateInPlace(columns);
    dense(complex).trsm('U', complex ? 'C' : 'T', false, size, count, this.data, columns);
    dense(complex).trsm('U', 'N', false, size, count, this.data, columns);
    if (isConjugated) conjugateInPlace(columns);
  }

  /** @internal */
  protected factoredDeterminant(): ScaledProduct {
    const product = new ScaledProduct();
    for (let k = 0; k < this.size; k++) {
      const pivot = this.data[widthOf(this.factored) * k * (this.size + 1)];
      product.multiply(pivot);
      product.multiply(pivot);
    }
    return product;
  }

  private revise(where: string, x: unknown, subtracts: boolean): Cholesky<M> {
    const { size, complex } = this.factored;
    const given = readRightSide(where, 'x', x, size);
    if (given.complex && !complex) throw new ArgumentError(`${where}: x must be real, as the factor is, got complex`);
    const vectors = transposeOf(promote(given, complex));
    const lower = { rows: size, cols: size, data: this.data.slice(), complex };
    for (let k = 0; k < vectors.rows && size > 0; k++) {
      const info = structured(complex).reviseCholesky(subtracts, size, lower.data, rowsOf(vectors, k, k + 1).data);
      if (info > 0) throw notDefinite(where, 'the result', info - 1);
    }
    checkNoOverflow(where, lower.data);
    return new Cholesky(lower, estimateSizes(lower));
  }
}

/**
 * The Cholesky factorisation of a symmetric or Hermitian positive definite matrix, in half the time of `lu`.
 *
 * @throws ArgumentError if `a` is not Hermitian to about eight digits.
 * @throws NotPositiveDefiniteError with the index of the pivot that failed.
 * @example
 * cholesky([[4, 2], [2, 10]]).lower.toArray(); // [[2, 0], [1, 3]]
 */
export function cholesky(a: MatrixLike): Cholesky<Matrix>;
export function cholesky(a: AnyMatrixLike): Cholesky<ComplexMatrix>;
export function cholesky(a: unknown): Cholesky<AnyMatrix> {
  const matrix = toAnyMatrix('cholesky', 'a', a);
  checkSquare('cholesky', 'a', matrix);
  const norms = new Float64Array(2);
  return new Cholesky(withData(matrix, choleskyLower('cholesky', 'a', matrix, norms)), measure(matrix, norms));
}
