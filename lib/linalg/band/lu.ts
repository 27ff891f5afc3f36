// The LU factorisation of an equilibrated band matrix, by partial pivoting. If the entries grow, QR takes over, since
// complete pivoting would not keep the band.
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import { type ComplexVector, type ComplexVectorLike, conjugateInPlace } from '../../core/complex-vector.js';
import { EPSILON } from '../../core/float.js';
import { widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { checkOptions } from '../../core/options.js';
import { maxAbs } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { type Scaling, isUnscaled, sizesToScales, withBestScaling } from '../equilibrate.js';
import { type Factored, Factorization, SOLVE_OPTIONS, type SolveOptions } from '../factorization.js';
import { BandLu } from '../kernels/band-lu.js';
import type { Operation } from '../kernels/native.js';
import { structured } from '../kernels/native-structured.js';
import { MOST_GROWTH } from '../lu.js';
import {
  type AnyMatrix,
  type AnyVector,
  checkRows,
  fromOperand,
  largestOf,
  promote,
  readRightSide,
  readVector,
  storage,
  toOperand,
  toVectorOperand,
} from '../operands.js';
import { ScaledProduct } from '../scaled-product.js';
import { type AnyBandMatrixLike, type BandMatrixLike, assembleBand } from './band-matrix.js';
import { type Band, type Bandwidth, argumentsOf, forEachInBand, measureLines, readSquareBand } from './storage.js';

/** The factors of the scaled matrix in LAPACK's band storage: those of LU with `pivots`, or else of QR with `taus`. */
interface BandElimination extends Factored, Bandwidth {
  readonly scaledNorm: number;
  readonly data: Float64Array;
  readonly pivots: Int32Array;
  readonly taus: Float64Array | undefined;
}

/** Writes the scaled matrix into the zeroed storage of `target`. */
export function fillFactors(target: BandLu, a: Band, scaling?: Scaling): void {
  structured(a.complex).bandColumns(...argumentsOf(a), scaling?.rows, scaling?.columns, target.data);
}

function findZeroPivot({ size, data, complex }: BandLu, place: (k: number) => number): number | undefined {
  for (let k = 0; k < size; k++) if (data[place(k)] === 0 && !(complex && data[place(k) + 1] !== 0)) return k;
  return undefined;
}

function eliminate(a: Band, guess?: Float64Array): BandElimination {
  const { rows: size, complex } = a;
  const { lower, upper } = a.bandwidth;
  const rows = sizesToScales(measureLines(a, 'max', 'rows', guess), guess !== undefined);
  const columns = sizesToScales(measureLines(a, 'max', 'columns', rows), guess !== undefined);
  const scaling = isUnscaled({ rows, columns }) ? undefined : { rows, columns };
  const norm = maxAbs(measureLines(a, 'sum', 'columns'));
  const scaledNorm = scaling ? maxAbs(measureLines(a, 'sum', 'columns', rows).map((sum, j) => sum * columns[j])) : norm;

  const kernel = new BandLu(size, lower, upper, complex);
  const { data, pivots } = kernel;
  fillFactors(kernel, a, scaling);
  const isComplete = kernel.factor();
  let taus: Float64Array | undefined;
  if (!(largestOf(data) <= MOST_GROWTH * Math.max(scaledNorm, 1))) {
    data.fill(0);
    fillFactors(kernel, a, scaling);
    structured(complex).bandQr(size, lower, upper, data, (taus = new Float64Array(size)));
  }
  const zeroPivot = isComplete && !taus ? undefined : findZeroPivot(kernel, (k) => widthOf(a) * kernel.indexOf(k, k));
  return { size, complex, norm, scaling, scaledNorm, zeroPivot, lower, upper, data, pivots, taus };
}

/** A factored band matrix. Each solve costs O(n · bandwidth); the inverse is dense. */
export class BandedLu<M extends Matrix | ComplexMatrix = Matrix> extends Factorization<M> {
  /** @internal */
  declare protected readonly factored: BandElimination;
  /** @internal */
  private isProvenRegular: boolean | undefined;

  /** @internal */
  static of(a: Band): BandedLu<AnyMatrix> {
    return withBestScaling(
      (guess) => new BandedLu<AnyMatrix>(eliminate(a, guess)),
      (visit) =>
        forEachInBand(a, (i, j, at) => {
          const size = Math.max(Math.abs(a.band[at]), a.complex ? Math.abs(a.band[at + 1]) : 0);
          if (size > 0) visit(i, j, size);
        }),
      a.band.length,
    );
  }

  /**
   * A bound that takes one pass settles most matrices, and spares them the estimate.
   * @internal
   */
  override isRegular(): boolean {
    const { size, complex, lower, upper, data, pivots, taus, zeroPivot, scaledNorm } = this.factored;
    if (zeroPivot !== undefined) return false;
    this.isProvenRegular ??=
      !taus && EPSILON * scaledNorm * structured(complex).bandInverseBound(size, lower, upper, data, pivots) <= 1;
    return this.isProvenRegular || super.isRegular();
  }

  /** @internal */
  protected solveFactored(columns: Float64Array, count: number, op: Operation): void {
    const { size, complex, lower, upper, data, pivots, taus } = this.factored;
    if (complex && op === 'T') conjugateInPlace(columns);
    if (taus) structured(complex).bandQrSolve(op !== 'N', size, lower, upper, data, taus, count, columns);
    else structured(complex).bandLuSolve(op !== 'N', size, lower, upper, data, pivots, count, columns);
    if (complex && op === 'T') conjugateInPlace(columns);
  }

  /** @internal */
  protected factoredDeterminant(): ScaledProduct {
    const { size, complex, lower, upper, data, pivots, taus, zeroPivot } = this.factored;
    const product = new ScaledProduct();
    if (zeroPivot !== undefined) product.multiply(0);
    for (let k = 0; k < size && zeroPivot === undefined; k++) {
      const at = widthOf(this) * (k * (2 * lower + upper + 1) + lower + upper);
      product.multiply(data[at], complex ? data[at + 1] : 0);
      if (taus || pivots[k] !== k + 1) product.multiply(-1);
    }
    return product;
  }
}

/**
 * Factors a square band matrix in O(n · bandwidth²), with the safeguards of `lu`. A singular matrix can be factored too:
 * it is `solve` and `inverse` that throw.
 *
 * @example
 * luBanded(BandMatrix.fromDiagonals([[1, 1], [2, 2, 2]], [-1, 0])).determinant(); // 8
 */
export function luBanded(a: BandMatrixLike): BandedLu<Matrix>;
export function luBanded(a: AnyBandMatrixLike): BandedLu<ComplexMatrix>;
export function luBanded(a: unknown): BandedLu<AnyMatrix> {
  return BandedLu.of(readSquareBand('luBanded', 'a', a));
}

/**
 * Solves A x = b for a band matrix, backward stably, in O(n · bandwidth²).
 *
 * @throws SingularMatrixError if `a` is singular to working precision. Bad scaling alone is not singularity.
 * @example
 * solveBanded(BandMatrix.fromDiagonals([[1, 1], [2, 2, 2]], [-1, 0]), [2, 3, 3]); // Float64Array [1, 1, 1]
 */
export function solveBanded(a: BandMatrixLike, b: VectorLike, options?: SolveOptions): Float64Array;
export function solveBanded(a: BandMatrixLike, b: MatrixLike, options?: SolveOptions): Matrix;
export function solveBanded(a: AnyBandMatrixLike, b: ComplexVectorLike, options?: SolveOptions): ComplexVector;
export function solveBanded(a: AnyBandMatrixLike, b: AnyMatrixLike, options?: SolveOptions): ComplexMatrix;
export function solveBanded(a: unknown, b: unknown, options?: SolveOptions): AnyVector | AnyMatrix {
  const { transpose } = checkOptions('solveBanded', options, SOLVE_OPTIONS);
  const matrix = readSquareBand('solveBanded', 'a', a);
  const rightSide = readRightSide('solveBanded', 'b', b, matrix.rows);
  return BandedLu.of(matrix).solveOperand('solveBanded', rightSide, transpose);
}

/**
 * Solves a tridiagonal system in O(n), with pivoting. `lower` and `upper` are one shorter than `diagonal`. To keep the
 * factors, use `luBanded`.
 *
 * @throws SingularMatrixError as `solveBanded` does.
 * @example
 * solveTridiagonal([-1, -1], [2, 2, 2], [-1, -1], [0, 0, 4]); // about [1, 2, 3]
 */
export function solveTridiagonal(
  lower: VectorLike,
  diagonal: VectorLike,
  upper: VectorLike,
  b: VectorLike,
): Float64Array;
export function solveTridiagonal(lower: VectorLike, diagonal: VectorLike, upper: VectorLike, b: MatrixLike): Matrix;
export function solveTridiagonal(
  lower: ComplexVectorLike,
  diagonal: ComplexVectorLike,
  upper: ComplexVectorLike,
  b: ComplexVectorLike,
): ComplexVector;
export function solveTridiagonal(
  lower: ComplexVectorLike,
  diagonal: ComplexVectorLike,
  upper: ComplexVectorLike,
  b: AnyMatrixLike,
): ComplexMatrix;
export function solveTridiagonal(lower: unknown, diagonal: unknown, upper: unknown, b: unknown): AnyVector | AnyMatrix {
  const where = 'solveTridiagonal';
  const below = toVectorOperand(where, 'lower', lower);
  const middle = toVectorOperand(where, 'diagonal', diagonal);
  const above = toVectorOperand(where, 'upper', upper);
  const rightSide = toOperand(where, 'b', b);
  const n = middle.rows;
  checkRows(where, 'lower', below, Math.max(n - 1, 0));
  checkRows(where, 'upper', above, below.rows);
  checkRows(where, 'b', rightSide, n);
  if (n > 0 && rightSide.cols === 1) {
    // The native path accepts only what it can show to be sound, and leaves every complaint to the general one.
    const operands = [below, middle, above, rightSide];
    const complex = operands.some((operand) => operand.complex);
    const [l, d, u, y] = operands.map((operand) => promote(operand, complex).data);
    const data = storage(where, n, 1, complex);
    const isSolved = structured(complex).solveTridiagonal(n, l, d, u, y, data);
    if (isSolved) return fromOperand({ rows: n, cols: 1, data, complex, isVector: rightSide.isVector });
  }
  const matrix = assembleBand(where, n, [
    [-1, readVector(where, 'lower', lower)],
    [0, readVector(where, 'diagonal', diagonal)],
    [1, readVector(where, 'upper', upper)],
  ]);
  return BandedLu.of(matrix).solveOperand(where, readRightSide(where, 'b', b, n));
}
