// What every factor object can do. A subclass supplies only a solve and a determinant for the matrix that it factored.
// Fields are plain data, never #private, so that a factor object can be cloned between threads.
import { Complex } from '../core/complex.js';
import type { AnyMatrixLike, ComplexMatrix } from '../core/complex-matrix.js';
import { type ComplexVector, type ComplexVectorLike, interleave, partOf } from '../core/complex-vector.js';
import { SingularMatrixError } from '../core/errors.js';
import { EPSILON, exponentOf, scaleByPowerOfTwo } from '../core/float.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import type { VectorLike } from '../core/vector-input.js';
import { type Scaling, scaleAndShift, scaleRows, shiftFor } from './equilibrate.js';
import type { Operation } from './kernels/native.js';
import { estimateNorm1 } from './norm-estimate.js';
import {
  type AnyMatrix,
  type AnyVector,
  type Operand,
  type Transpose,
  checkTranspose,
  operationOf,
  promote,
  readRightSide,
  storage,
  toColumns,
  toSolution,
} from './operands.js';
import type { ScaledProduct } from './scaled-product.js';

/** `number` for a real matrix type, `Complex` for a complex one. */
export type ScalarOf<M> = M extends ComplexMatrix ? Complex : number;

/** `Float64Array` for a real matrix type, `ComplexVector` for a complex one. */
export type VectorOf<M> = M extends ComplexMatrix ? ComplexVector : Float64Array;

/** Options of a linear solve. */
export interface SolveOptions {
  /** Solve with the transpose of the matrix, or its conjugate transpose. */
  transpose?: Transpose;
}

export const SOLVE_OPTIONS = { transpose: checkTranspose } satisfies OptionChecks<SolveOptions>;

/** A determinant as sign · exp(logAbs), which cannot overflow. */
export interface LogDeterminant<Scalar = number> {
  /** Of modulus 1, or 0 for a singular matrix. */
  sign: Scalar;
  /** The natural logarithm of the modulus. */
  logAbs: number;
}

/** What a subclass tells of the matrix A. It has factored Â, which is A scaled by `scaling`, if that is given. */
export interface Factored {
  readonly size: number;
  readonly complex: boolean;
  /** ‖A‖₁ */
  readonly norm: number;
  readonly scaling?: Scaling;
  /** ‖Â‖₁, if there is a scaling. */
  readonly scaledNorm?: number;
  /** The index of a pivot that is exactly zero, if there is one. */
  readonly zeroPivot?: number;
}

/** A factored matrix A, real or complex as `M` says. It owns its data, so the input may change afterwards. */
export abstract class Factorization<M extends Matrix | ComplexMatrix = Matrix> {
  /** The order of A. */
  readonly size: number;
  /** Whether A is complex. */
  readonly complex: boolean;
  /** @internal */
  protected readonly factored: Factored;
  /** @internal */
  private scaledRcond: number | undefined;

  /** @internal */
  protected constructor(factored: Factored) {
    this.size = factored.size;
    this.complex = factored.complex;
    this.factored = factored;
  }

  /**
   * Overwrites `count` columns, of the same scalar type as A, with op(Â)⁻¹ times them.
   * @internal
   */
  protected abstract solveFactored(columns: Float64Array, count: number, op: Operation): void;

  /**
   * det Â.
   * @internal
   */
  protected abstract factoredDeterminant(): ScaledProduct;

  /**
   * Solves A x = b for a vector, or for each column of a matrix.
   * @throws SingularMatrixError if A is singular to working precision, even after scaling.
   */
  solve(b: VectorLike, options?: SolveOptions): VectorOf<M>;
  solve(b: MatrixLike, options?: SolveOptions): M;
  solve(b: ComplexVectorLike, options?: SolveOptions): ComplexVector;
  solve(b: AnyMatrixLike, options?: SolveOptions): ComplexMatrix;
  solve(b: unknown, options?: SolveOptions): AnyVector | AnyMatrix {
    const { transpose } = checkOptions('solve', options, SOLVE_OPTIONS);
    return this.solveOperand('solve', readRightSide('solve', 'b', b, this.size), transpose);
  }

  /** A⁻¹. To solve a system, `solve` is faster and more accurate. */
  inverse(): M {
    const { size, complex } = this.factored;
    this.checkRegular('inverse');
    const data = storage('inverse', size, size, complex);
    for (let i = 0; i < size; i++) data[(complex ? 2 : 1) * i * (size + 1)] = 1;
    this.solveColumns(data, size, 'N');
    return toSolution('inverse', size, data, { rows: size, cols: size, data, complex }) as M;
  }

  /** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁) from a few solves, seldom more than 3 times too large. It is 0 if A is singular. */
  rcond(): number {
    return this.estimateRcond(this.factored.norm, (x, op) => this.solveColumns(x, 1, op));
  }

  /** det A. It overflows or underflows only if the true value does. */
  determinant(): ScalarOf<M> {
    const { re, im, exponent } = this.scaledDeterminant();
    return this.toScalar(scaleByPowerOfTwo(re, exponent), scaleByPowerOfTwo(im, exponent));
  }

  /** det A as a sign and a logarithm. */
  logDeterminant(): LogDeterminant<ScalarOf<M>> {
    const { re, im, size, exponent } = this.scaledDeterminant();
    const inRange = Math.abs(exponent) < 1000;
    const logAbs = inRange ? Math.log(scaleByPowerOfTwo(size, exponent)) : Math.log(size) + exponent * Math.LN2;
    return { sign: this.toScalar(re / (size || 1), im / (size || 1)), logAbs };
  }

  /**
   * `solve`, for a right-hand side that has been checked.
   * @internal
   */
  solveOperand(where: string, rightSide: Operand, transpose?: Transpose): AnyVector | AnyMatrix {
    this.checkRegular(where);
    const { size, complex } = this.factored;
    const b = promote(rightSide, complex);
    const op = operationOf(transpose, complex);
    const columns = toColumns(where, b);
    if (complex || !b.complex) return toSolution(where, size, this.solveColumns(columns, b.cols, op), b);
    const [re, im] = ([0, 1] as const).map((part) => this.solveColumns(partOf(columns, part), b.cols, op));
    return toSolution(where, size, interleave(re, im), b);
  }

  /**
   * Overwrites `count` columns, of the same scalar type as A, with op(A)⁻¹ times them. It checks nothing.
   * @internal
   */
  solveColumns(columns: Float64Array, count: number, op: Operation): Float64Array {
    const { scaling, complex } = this.factored;
    if (columns.length === 0) return columns;
    const before = op === 'N' ? scaling?.rows : scaling?.columns;
    const after = op === 'N' ? scaling?.columns : scaling?.rows;
    const width = complex ? 2 : 1;
    const height = width * this.size;
    let shifts: number[] | undefined;
    for (let j = 0; j < count; j++) {
      const shift = shiftFor(columns, j * height, (j + 1) * height, width, before);
      if (shift !== 0) (shifts ??= new Array<number>(count).fill(0))[j] = shift;
    }
    if (shifts) scaleAndShift(columns, shifts, width, before);
    else if (before) scaleRows(columns, before, complex);
    this.solveFactored(columns, count, op);
    if (shifts)
      scaleAndShift(
        columns,
        shifts.map((shift) => -shift),
        width,
        after,
      );
    else if (after) scaleRows(columns, after, complex);
    return columns;
  }

  /**
   * The reciprocal condition number of Â, by which singularity is judged.
   * @internal
   */
  regularity(): number {
    const { norm, scaledNorm = norm } = this.factored;
    return (this.scaledRcond ??= this.estimateRcond(scaledNorm, (x, op) => this.solveFactored(x, 1, op)));
  }

  /** @internal */
  isRegular(): boolean {
    return this.regularity() >= EPSILON;
  }

  /** @internal */
  checkRegular(where: string): void {
    if (this.isRegular()) return;
    const rcond = this.regularity();
    const pivot = this.factored.zeroPivot;
    const cause =
      pivot === undefined ? `to working precision (rcond ${rcond.toExponential(1)})` : `(pivot ${pivot} is 0)`;
    const message = `${where}: the matrix is singular ${cause}; lstsq gives a minimum-norm solution`;
    throw new SingularMatrixError(message, { pivot, rcond });
  }

  /** @internal */
  protected estimateRcond(norm: number, solve: (x: Float64Array, op: Operation) => void): number {
    const { size, complex, zeroPivot } = this.factored;
    if (size === 0) return 1;
    if (zeroPivot !== undefined) return 0;
    const inverseNorm = estimateNorm1(size, complex, (x, adjoint) => solve(x, !adjoint ? 'N' : complex ? 'C' : 'T'));
    return 1 / (norm * inverseNorm) || 0;
  }

  /** @internal */
  scaledDeterminant(): ScaledProduct {
    const product = this.factoredDeterminant();
    const { scaling } = this.factored;
    for (let i = 0; scaling && i < this.size; i++) {
      product.exponent -= exponentOf(scaling.rows[i]) + exponentOf(scaling.columns[i]);
    }
    return product;
  }

  /** Adding 0 turns −0, whose sign means nothing here, into 0. */
  private toScalar(re: number, im: number): ScalarOf<M> {
    return (this.factored.complex ? new Complex(re + 0, im + 0) : re + 0) as ScalarOf<M>;
  }
}
