// Toeplitz systems. Levinson's recursion gives two columns of the inverse, and from them Gohberg and Semencul's formula
// applies all of it by convolutions. The recursion does not pivot, so its answer is only trusted as a preconditioner:
// every solve is refined until its residual is at rounding level, or else is handed to the dense pivoted LU.
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../../core/complex-matrix.js';
import { ComplexVector, type ComplexVectorLike, conjugateInPlace } from '../../core/complex-vector.js';
import { ArgumentError, LimitError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { type Grid, widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { checkOptions, objectOf } from '../../core/options.js';
import { axpy, norm2 } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { convolve } from '../../fft/convolve.js';
import { conjugateOf, entryOf, withData } from '../arithmetic.js';
import { unitScaleOf } from '../equilibrate.js';
import { type Factored, Factorization, SOLVE_OPTIONS, type SolveOptions } from '../factorization.js';
import type { Operation } from '../kernels/native.js';
import { structured } from '../kernels/native-structured.js';
import { Lu } from '../lu.js';
import { multiply } from '../matmul.js';
import { type AnyMatrix, type AnyVector, checkRows, promote, readRightSide, readVector, storage } from '../operands.js';
import { ScaledProduct } from '../scaled-product.js';
import { solveEachScaled, uniformScaling } from './circulant.js';

/** A matrix that is constant along each diagonal. */
export interface ToeplitzLike<Vector = VectorLike> {
  /** The first column. */
  column: Vector;
  /** The first row, which starts with the same entry. By default it is the conjugate of the column. */
  row?: Vector;
}

/** T⁻¹ = L(first) U(last) − L(last) U(first) over the last pivot, where the `left` vectors include that division. */
interface Generators {
  readonly first: Float64Array;
  readonly last: Float64Array;
  readonly leftFirst: Float64Array;
  readonly leftLast: Float64Array;
  /** Those of elimination, if they are accurate enough for the determinant. */
  readonly pivots: Float64Array | undefined;
}

interface Diagonals extends Factored {
  readonly scaledNorm: number;
  /** Entry (i, j) of the scaled matrix is number n − 1 + i − j, so that a product is a convolution. */
  readonly diagonals: Float64Array;
}

/** Moves the diagonal off a singular leading block. Its square is far above ε, and refinement undoes it. */
const SHIFT = 2 ** -22;
const MOST_REFINEMENTS = 12;
/** The residual, beside ‖T‖₁ ‖x‖₂, that the rounding of a convolution allows. */
const GOAL = 2 * EPSILON;
/** Pivots are trusted while no leading block is worse conditioned than the whole by more than this. */
const MOST_GROWTH = 16;
/** Solves whose backward errors are a few ε cannot tell a reciprocal condition below this from zero. */
const DOUBTFUL_RCOND = 16 * EPSILON;
/** Above this order, the dense factors would take gigabytes and minutes that the caller did not bargain for. */
const LARGEST_DENSE = 8192;

const checkToeplitz = objectOf({ column: readVector, row: readVector }, ['column']);

/** Reverses the entries in place. */
function reverse(x: Float64Array, complex: boolean | undefined): Float64Array {
  x.reverse();
  for (let k = 0; complex && k < x.length; k += 2) {
    const im = x[k];
    x[k] = x[k + 1];
    x[k + 1] = im;
  }
  return x;
}

/** The shape, and as `data` the diagonals from the top right to the bottom left. */
function readToeplitz(where: string, value: unknown, isSquare: boolean): Grid {
  const { column, row = conjugateOf(column) } = checkToeplitz(where, 't', value);
  if (isSquare) checkRows(where, 't.row', row, column.rows);
  const complex = column.complex || row.complex;
  const shape = { rows: column.rows, cols: row.rows, complex };
  if (column.rows === 0 || row.rows === 0) return { ...shape, data: new Float64Array(0) };
  const [corner, other] = [entryOf(column, 0, 0), entryOf(row, 0, 0)];
  if (!corner.equals(other)) {
    const found = complex ? `${corner.toString()} and ${other.toString()}` : `${corner.re} and ${other.re}`;
    throw new ArgumentError(`${where}: the column and the row must start with the same entry, got ${found}`);
  }
  const data = storage(where, column.rows + row.rows - 1, 1, complex);
  data.set(reverse(promote(row, complex).data.slice(), complex));
  data.set(promote(column, complex).data, widthOf(shape) * (row.rows - 1));
  return { ...shape, data };
}

function expand(where: string, { rows, cols, data: diagonals, complex }: Grid): Grid {
  const data = storage(where, rows, cols, complex);
  const [byRows, width] = [reverse(diagonals.slice(), complex), widthOf({ complex })];
  for (let i = 0; i < rows && cols > 0; i++) {
    data.set(byRows.subarray(width * (rows - 1 - i), width * (rows - 1 - i + cols)), width * i * cols);
  }
  return { rows, cols, data, complex };
}

/** The largest sum of n successive moduli, which is both the 1-norm and the ∞-norm. */
function normOf({ rows: n, data, complex }: Grid): number {
  const moduli = complex ? new ComplexVector(data.length / 2, data).abs() : data.map(Math.abs);
  let largest = 0;
  for (let k = 0, sum = 0; k < moduli.length; k++) {
    sum += moduli[k] - (k >= n ? moduli[k - n] : 0);
    largest = Math.max(largest, sum);
  }
  return largest;
}

function findGenerators({ size: n, complex, diagonals }: Diagonals, shift: number): Generators | undefined {
  const width = widthOf({ complex });
  const byRows = reverse(diagonals.slice(), complex);
  byRows[width * (n - 1)] += shift;
  const [first, last, pivots] = [0, 1, 2].map(() => new Float64Array(width * n));
  const growth = structured(complex).levinson(n, byRows, first, last, pivots);
  if (!(growth < Infinity)) return undefined;
  const { re, im } = entryOf({ rows: n, cols: 1, data: pivots, complex }, n - 1, 0).reciprocal();
  const reciprocal = { rows: 1, cols: 1, data: Float64Array.from(complex ? [re, im] : [re]), complex };
  const [leftFirst, divided] = [first, last].map(
    (data) => multiply({ rows: n, cols: 1, data, complex }, reciprocal).data,
  );
  const leftLast = divided.copyWithin(width, 0).fill(0, 0, width);
  return { first, last, leftFirst, leftLast, pivots: shift === 0 && growth <= MOST_GROWTH ? pivots : undefined };
}

/** A Toeplitz matrix, as a factor object. Each solve costs O(n log n), unless the dense factors had to take over. */
export class ToeplitzFactors<M extends Matrix | ComplexMatrix = Matrix> extends Factorization<M> {
  /** @internal */
  declare protected readonly factored: Diagonals;
  /** @internal */
  private generators: Generators | undefined;
  /** @internal */
  private shifts: number[] = [0, SHIFT];
  /** @internal */
  private pivots: Float64Array | undefined;
  /** @internal */
  private denseFactors: Lu<AnyMatrix> | undefined;

  /** @internal */
  static of(where: string, t: unknown): ToeplitzFactors<AnyMatrix> {
    const given = readToeplitz(where, t, true);
    const { rows: size, complex = false } = given;
    const scale = unitScaleOf(given.data);
    const diagonals = given.data.map((entry) => entry * scale);
    const [scaling, scaledNorm] = [uniformScaling(size, scale), normOf(withData(given, diagonals))];
    const factored: Diagonals = { size, complex, norm: scaledNorm / scale, scaling, scaledNorm, diagonals };
    const factors = new ToeplitzFactors<AnyMatrix>(factored);
    if (size > 0) factors.pivots = factors.nextGenerators()?.pivots;
    return factors;
  }

  /** @internal */
  override regularity(): number {
    const estimate = super.regularity();
    return estimate > DOUBTFUL_RCOND ? estimate : this.dense().regularity();
  }

  /** @internal */
  protected solveFactored(columns: Float64Array, count: number, op: Operation): void {
    const { complex } = this.factored;
    // Reversing the rows and the columns of a Toeplitz matrix transposes it.
    const turn = (x: Float64Array): void => {
      if (op !== 'N') reverse(x, complex);
      if (op === 'C') conjugateInPlace(x);
    };
    solveEachScaled(columns, count, (x) => {
      turn(x);
      let solution = this.generators && this.refine(this.generators, x);
      while (!solution && this.nextGenerators()) solution = this.generators && this.refine(this.generators, x);
      if (solution) x.set(solution);
      else this.dense().solveColumns(x, 1, 'N');
      turn(x);
    });
  }

  /** @internal */
  protected factoredDeterminant(): ScaledProduct {
    const { pivots, complex } = this;
    if (!pivots) return this.dense().scaledDeterminant();
    const product = new ScaledProduct();
    for (let at = 0; at < pivots.length; at += widthOf(this))
      product.multiply(pivots[at], complex ? pivots[at + 1] : 0);
    return product;
  }

  /** Gives up the present generators for those of the next shift that has any. */
  private nextGenerators(): Generators | undefined {
    this.generators = undefined;
    for (let shift; !this.generators && (shift = this.shifts.shift()) !== undefined;) {
      this.generators = findGenerators(this.factored, shift);
    }
    return this.generators;
  }

  private dense(): Lu<AnyMatrix> {
    const { size, complex, diagonals } = this.factored;
    const where = 'the dense factors of a Toeplitz matrix that needs pivoting';
    if (size > LARGEST_DENSE) {
      throw new LimitError(
        `a Toeplitz matrix of order ${size} is nearly singular or needs pivoting, and above order ${LARGEST_DENSE} ` +
          'dense factors are not made unasked; shift its diagonal, or use lu(toeplitz(t))',
      );
    }
    return (this.denseFactors ??= Lu.of(where, expand(where, { rows: size, cols: size, data: diagonals, complex })));
  }

  /** Entries `from` to `from + n` of the convolution, with zeros past its end. */
  private convolution(a: Float64Array, b: Float64Array, from: number): Float64Array {
    const width = widthOf(this);
    const wrap = (data: Float64Array): ComplexVector => new ComplexVector(data.length / 2, data);
    const whole = this.complex ? convolve(wrap(a), wrap(b)).data : convolve(a, b);
    const part = new Float64Array(width * this.size);
    part.set(whole.subarray(width * from, width * (from + this.size)));
    return part;
  }

  /** A backward stable solution, or undefined if the residual stops falling too soon. */
  private refine({ first, last, leftFirst, leftLast }: Generators, b: Float64Array): Float64Array | undefined {
    const { size: n, diagonals, scaledNorm } = this.factored;
    const x = new Float64Array(b.length);
    const residual = b.slice();
    for (let step = 0, previous = Infinity; step < MOST_REFINEMENTS; step++) {
      axpy(1, this.convolution(leftFirst, this.convolution(last, residual, n - 1), 0), x);
      axpy(-1, this.convolution(leftLast, this.convolution(first, residual, n), 0), x);
      residual.set(b);
      axpy(-1, this.convolution(diagonals, x, n - 1), residual);
      const size = norm2(residual);
      if (!(size < previous / 2)) break;
      if (size <= GOAL * scaledNorm * norm2(x)) return x;
      previous = size;
    }
    return undefined;
  }
}

/**
 * The dense Toeplitz matrix with this first column and row, of any shape.
 *
 * @example
 * toeplitz({ column: [1, 2], row: [1, 3, 4] }).toArray(); // [[1, 3, 4], [2, 1, 3]]
 */
export function toeplitz(t: ToeplitzLike): Matrix;
export function toeplitz(t: ToeplitzLike<ComplexVectorLike>): ComplexMatrix;
export function toeplitz(t: unknown): AnyMatrix {
  return fromGrid(expand('toeplitz', readToeplitz('toeplitz', t, false)));
}

/**
 * A square Toeplitz matrix as a factor object, in O(n²) time and O(n) memory. Where Levinson's recursion is too
 * inaccurate for a solve or for the determinant, the dense LU takes over, at O(n³) and O(n²); above order 8192, that
 * solve or determinant throws a LimitError instead.
 *
 * @example
 * factorToeplitz({ column: [2, 1] }).determinant(); // 3
 */
export function factorToeplitz(t: ToeplitzLike): ToeplitzFactors<Matrix>;
export function factorToeplitz(t: ToeplitzLike<ComplexVectorLike>): ToeplitzFactors<ComplexMatrix>;
export function factorToeplitz(t: unknown): ToeplitzFactors<AnyMatrix> {
  return ToeplitzFactors.of('factorToeplitz', t);
}

/**
 * Solves T x = b for a Toeplitz matrix, at the cost given for {@link factorToeplitz}. The result is backward stable in
 * norm, even if a leading block is singular.
 *
 * @throws SingularMatrixError if the matrix is singular to working precision.
 * @throws LimitError if it needs dense factors and its order is above 8192.
 * @example
 * solveToeplitz({ column: [0, 1], row: [0, 2] }, [4, 1]); // about [1, 2]
 */
export function solveToeplitz(t: ToeplitzLike, b: VectorLike, options?: SolveOptions): Float64Array;
export function solveToeplitz(t: ToeplitzLike, b: MatrixLike, options?: SolveOptions): Matrix;
export function solveToeplitz(
  t: ToeplitzLike<ComplexVectorLike>,
  b: ComplexVectorLike,
  options?: SolveOptions,
): ComplexVector;
export function solveToeplitz(
  t: ToeplitzLike<ComplexVectorLike>,
  b: AnyMatrixLike,
  options?: SolveOptions,
): ComplexMatrix;
export function solveToeplitz(t: unknown, b: unknown, options?: SolveOptions): AnyVector | AnyMatrix {
  const where = 'solveToeplitz';
  const { transpose } = checkOptions(where, options, SOLVE_OPTIONS);
  const factors = ToeplitzFactors.of(where, t);
  return factors.solveOperand(where, readRightSide(where, 'b', b, factors.size), transpose);
}
