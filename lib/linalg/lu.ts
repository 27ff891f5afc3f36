// The LU factorisation of an equilibrated matrix, by partial pivoting. Two rare failures are noticed and mended: if
// the entries grow, complete pivoting takes over; if the matrix looks singular, a better scaling gets a second try.
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../core/complex-matrix.js';
import { EPSILON, exponentOf, scaleByPowerOfTwo } from '../core/float.js';
import { type Grid, checkSquare, widthOf } from '../core/grid.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { allocate } from '../core/memory.js';
import { type Scaling, equilibrate, geometricColumnScales, walkDense } from './equilibrate.js';
import { type Factored, Factorization } from './factorization.js';
import { type Operation, dense } from './kernels/native.js';
import { largestLineSum } from './norm.js';
import { type AnyMatrix, largestOf, readMatrix, storage } from './operands.js';
import { ScaledProduct } from './scaled-product.js';

/** Partial pivoting is trusted while no entry of the factors exceeds ‖Â‖₁ by more than this. */
export const MOST_GROWTH = 64;

/** The factors of the scaled matrix, as LAPACK stores them. Pivots count from 1. */
interface Elimination extends Factored {
  readonly rows: number;
  readonly cols: number;
  readonly scaling: Scaling;
  readonly data: Float64Array;
  readonly rowPivots: Int32Array;
  readonly columnPivots: Int32Array | undefined;
}

function eliminate(a: Grid, scaling: Scaling, data: Float64Array): Elimination {
  const { rows, cols, complex = false } = a;
  const routines = dense(complex);
  const copy = (): number => routines.scaledColumns(rows, cols, a.data, scaling.rows, scaling.columns, data);
  const scaledNorm = copy();
  const rowPivots = new Int32Array(Math.min(rows, cols));
  let columnPivots: Int32Array | undefined;
  let info = routines.getrf(rows, cols, data, rowPivots);
  if (!(largestOf(data) <= MOST_GROWTH * Math.max(scaledNorm, 1))) {
    copy();
    columnPivots = new Int32Array(rowPivots.length);
    info = routines.completeLu(rows, cols, data, rowPivots, columnPivots);
  }
  const isScaled = scaling.rows.some((scale) => scale !== 1) || scaling.columns.some((scale) => scale !== 1);
  const norm = isScaled ? largestLineSum(a, 'columns') : scaledNorm;
  const zeroPivot = info > 0 ? info - 1 : undefined;
  return { size: rows, rows, cols, complex, norm, scaling, scaledNorm, zeroPivot, data, rowPivots, columnPivots };
}

/** The order that a sequence of exchanges leaves. */
export function orderOf(length: number, pivots: Int32Array | undefined): Int32Array {
  const order = Int32Array.from({ length }, (_, i) => i);
  pivots?.forEach((pivot, k) => ([order[k], order[pivot - 1]] = [order[pivot - 1], order[k]]));
  return order;
}

/**
 * The factors in `A[rowOrder[i]][columnOrder[j]] = (lower · upper)[i][j]`. Those of a rectangular matrix can be read,
 * but solve nothing.
 */
export class Lu<M extends Matrix | ComplexMatrix = Matrix> extends Factorization<M> {
  /** @internal */
  declare protected readonly factored: Elimination;

  /** @internal */
  static of(where: string, a: Grid): Lu<AnyMatrix> {
    const data = allocate(where, a.data.length);
    const factors = new Lu<AnyMatrix>(eliminate(a, equilibrate(a), data));
    if (a.rows !== a.cols || factors.regularity() >= EPSILON) return factors;
    const guess = geometricColumnScales(a.rows, walkDense(a), a.data.length);
    const rescaled = new Lu<AnyMatrix>(eliminate(a, equilibrate(a, guess), data));
    return rescaled.regularity() >= EPSILON ? rescaled : new Lu<AnyMatrix>(eliminate(a, equilibrate(a), data));
  }

  /** The unit lower triangular factor. Its entries can exceed 1 where the rows of A differ much in size. */
  get lower(): M {
    const order = this.rowOrder;
    const exponents = this.factored.scaling.rows.map(exponentOf);
    const shift = (i: number, j: number): number => exponents[order[j]] - exponents[order[i]];
    const lower = this.triangle(this.factored.rows, this.factored.rowPivots.length, (i, j) => i > j, shift);
    for (let k = 0; k < lower.cols; k++) lower.set(k, k, 1);
    return lower;
  }

  /** The upper triangular factor. */
  get upper(): M {
    const { rowOrder, columnOrder } = this;
    const { rows, columns } = this.factored.scaling;
    const shift = (i: number, j: number): number =>
      -exponentOf(rows[rowOrder[i]]) - exponentOf(columns[columnOrder[j]]);
    return this.triangle(this.factored.rowPivots.length, this.factored.cols, (i, j) => i <= j, shift);
  }

  /** The rows of A in pivot order. */
  get rowOrder(): Int32Array {
    return orderOf(this.factored.rows, this.factored.rowPivots);
  }

  /** The columns of A in pivot order: 0, 1, 2, … unless growth called for complete pivoting. */
  get columnOrder(): Int32Array {
    return orderOf(this.factored.cols, this.factored.columnPivots);
  }

  /** @internal */
  protected override estimateRcond(norm: number, solve: (x: Float64Array, op: Operation) => void): number {
    checkSquare('lu', 'a matrix to solve with', this.factored);
    return super.estimateRcond(norm, solve);
  }

  /** @internal */
  protected solveFactored(columns: Float64Array, count: number, op: Operation): void {
    const { size, complex, data, rowPivots, columnPivots } = this.factored;
    if (columnPivots && op !== 'N') this.permute(columns, false);
    dense(complex).getrs(op, size, count, data, rowPivots, columns);
    if (columnPivots && op === 'N') this.permute(columns, true);
  }

  /** @internal */
  protected factoredDeterminant(): ScaledProduct {
    const { size, complex, data, rowPivots, columnPivots } = this.factored;
    checkSquare('determinant', 'the matrix', this.factored);
    const product = new ScaledProduct();
    for (let k = 0; k < size; k++) {
      const at = widthOf(this.factored) * k * (size + 1);
      product.multiply(data[at], complex ? data[at + 1] : 0);
      if (rowPivots[k] !== k + 1) product.multiply(-1);
      if (columnPivots && columnPivots[k] !== k + 1) product.multiply(-1);
    }
    return product;
  }

  /** Puts the entries of each column into the order of the column pivots, or back. */
  private permute(columns: Float64Array, back: boolean): void {
    const order = this.columnOrder;
    const width = widthOf(this.factored);
    for (let start = 0; start < columns.length; start += width * this.size) {
      const column = columns.subarray(start, start + width * this.size);
      column.slice().forEach((_, k, before) => {
        const other = width * order[Math.floor(k / width)] + (k % width);
        column[back ? other : k] = before[back ? k : other];
      });
    }
  }

  /** Part of the stored factors, each entry times the power of two that undoes the scaling. */
  private triangle(
    rows: number,
    cols: number,
    has: (i: number, j: number) => boolean,
    shift: (i: number, j: number) => number,
  ): M {
    const { complex, data: stored, rows: height } = this.factored;
    const width = widthOf(this.factored);
    const data = storage('lu', rows, cols, complex);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) {
        for (let part = 0; part < width && has(i, j); part++) {
          data[width * (i * cols + j) + part] = scaleByPowerOfTwo(stored[width * (j * height + i) + part], shift(i, j));
        }
      }
    }
    return fromGrid({ rows, cols, data, complex }) as M;
  }
}

/**
 * The LU factorisation of a matrix of any shape, for solving many systems. A singular matrix can be factored too: it is
 * `solve` and `inverse` that throw.
 *
 * @example
 * const factors = lu([[2, 1], [4, 3]]);
 * factors.solve([4, 10]); // Float64Array [1, 2]
 */
export function lu(a: MatrixLike): Lu<Matrix>;
export function lu(a: AnyMatrixLike): Lu<ComplexMatrix>;
export function lu(a: unknown): Lu<AnyMatrix> {
  return Lu.of('lu', readMatrix('lu', 'a', a));
}
