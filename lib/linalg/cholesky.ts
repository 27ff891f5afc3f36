// The Cholesky factorisation A = L Lᴴ. It needs no scaling to be accurate, but singularity is judged on the matrix
// scaled to a unit diagonal, which is the best-conditioned scaling to within a factor n (van der Sluis).
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../core/complex-matrix.js';
import { conjugateInPlace } from '../core/complex-vector.js';
import { NotPositiveDefiniteError } from '../core/errors.js';
import { type Grid, widthOf } from '../core/grid.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { scaleRows } from './equilibrate.js';
import { Factorization } from './factorization.js';
import { hermitianLower } from './hermitian.js';
import { type Operation, dense } from './kernels/native.js';
import { largestLineSum } from './norm.js';
import { type AnyMatrix, readSquare } from './operands.js';
import { ScaledProduct } from './scaled-product.js';

/** The row-major L. To LAPACK, it is the U in conj(A) = UᴴU. */
export function choleskyLower(where: string, name: string, a: Grid): Float64Array {
  const lower = hermitianLower(where, name, a);
  const info = dense(a.complex).potrf(a.rows, lower);
  if (info === 0) return lower;
  const message = `${where}: ${name} is not positive definite (pivot ${info - 1} is not above 0)`;
  throw new NotPositiveDefiniteError(message, { pivot: info - 1 });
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
  constructor(a: Grid, lower: Float64Array) {
    super({ size: a.rows, complex: a.complex ?? false, norm: largestLineSum(a, 'rows') });
    this.data = lower;
    this.roots = new Float64Array(a.rows).map((_, i) => Math.sqrt(a.data[widthOf(a) * i * (a.rows + 1)]));
    const scales = this.roots.map((root) => 1 / root);
    this.unitNorm = largestLineSum(a, 'rows', { rows: scales, columns: scales });
  }

  /** A copy of the lower triangular factor, whose diagonal is real and positive. */
  get lower(): M {
    const { size, complex } = this.factored;
    return fromGrid({ rows: size, cols: size, data: this.data.slice(), complex }) as M;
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
  const matrix = readSquare('cholesky', 'a', a);
  return new Cholesky(matrix, choleskyLower('cholesky', 'a', matrix));
}
