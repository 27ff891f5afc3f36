// Circulant systems. The Fourier transform diagonalises a circulant matrix, so a solve costs O(n log n).
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import { ComplexVector, type ComplexVectorLike } from '../../core/complex-vector.js';
import { EPSILON } from '../../core/float.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { checkOptions } from '../../core/options.js';
import { scaleVector } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { fft, ifft, irfft, rfft } from '../../fft/fourier.js';
import { norm1 } from '../arithmetic.js';
import { type Scaling, unitScaleOf } from '../equilibrate.js';
import { type Factored, Factorization, SOLVE_OPTIONS, type SolveOptions } from '../factorization.js';
import type { Operation } from '../kernels/native.js';
import { type AnyMatrix, type AnyVector, readRightSide, readVector } from '../operands.js';
import { ScaledProduct } from '../scaled-product.js';

interface Diagonalized extends Factored {
  /** The eigenvalues of the scaled matrix, interleaved. Of the conjugate pairs of a real matrix, only the first. */
  readonly spectrum: Float64Array;
}

export function uniformScaling(size: number, scale: number): Scaling {
  return { rows: new Float64Array(size).fill(scale), columns: new Float64Array(size).fill(1) };
}

/** Calls `solve` on each column, scaled to entries near 1. */
export function solveEachScaled(columns: Float64Array, count: number, solve: (x: Float64Array) => void): void {
  const height = columns.length / count;
  for (let j = 0; j < count; j++) {
    const x = columns.subarray(j * height, (j + 1) * height);
    const scale = unitScaleOf(x);
    scaleVector(scale, x);
    solve(x);
    scaleVector(1 / scale, x);
  }
}

const transformOf = (x: Float64Array, complex: boolean): ComplexVector =>
  complex ? fft(new ComplexVector(x.length / 2, x)) : rfft(x);

/** A circulant matrix, as a factor object. */
export class CirculantFactors<M extends Matrix | ComplexMatrix = Matrix> extends Factorization<M> {
  /** @internal */
  declare protected readonly factored: Diagonalized;
  /** @internal */
  private ratio: number | undefined;

  /** @internal */
  static of(where: string, column: unknown): CirculantFactors<AnyMatrix> {
    const given = readVector(where, 'column', column);
    const { rows: size, complex = false } = given;
    const scale = unitScaleOf(given.data);
    const entries = given.data.slice();
    scaleVector(scale, entries);
    const spectrum = size > 0 ? transformOf(entries, complex).data : entries;
    const factored: Diagonalized = {
      size,
      complex,
      norm: norm1(given),
      scaling: uniformScaling(size, scale),
      spectrum,
    };
    return new CirculantFactors<AnyMatrix>(factored);
  }

  /**
   * The exact ratio of the 2-norm, or 0 if the least eigenvalue is lost in the rounding of the transform.
   * @internal
   */
  override regularity(): number {
    if (this.ratio !== undefined) return this.ratio;
    const { size, spectrum } = this.factored;
    let least = Infinity;
    let greatest = 0;
    for (let at = 0; at < spectrum.length; at += 2) {
      // The entries were scaled to near 1, so only a square too small to matter can underflow.
      const square = spectrum[at] * spectrum[at] + spectrum[at + 1] * spectrum[at + 1];
      least = Math.min(least, square);
      greatest = Math.max(greatest, square);
    }
    const ratio = size === 0 ? 1 : Math.sqrt(least / greatest);
    return (this.ratio = ratio > EPSILON * Math.log2(size + 1) ? ratio : 0);
  }

  /** @internal */
  protected solveFactored(columns: Float64Array, count: number, op: Operation): void {
    const { size: n, complex, spectrum } = this.factored;
    solveEachScaled(columns, count, (x) => {
      const transform = transformOf(x, complex);
      const { data } = transform;
      // The adjoint conjugates the eigenvalues. Transposing reverses their order, which for a real matrix is the same.
      const isReversed = complex && op === 'T';
      const sign = op === 'N' || isReversed ? 1 : -1;
      for (let k = 0; k < transform.length; k++) {
        const at = 2 * (isReversed && k > 0 ? n - k : k);
        const re = spectrum[at];
        const im = sign * spectrum[at + 1];
        const square = re * re + im * im;
        const real = (data[2 * k] * re + data[2 * k + 1] * im) / square;
        data[2 * k + 1] = (data[2 * k + 1] * re - data[2 * k] * im) / square;
        data[2 * k] = real;
      }
      if (complex) ifft(transform, { out: new ComplexVector(n, x) });
      else irfft(transform, n, { out: x });
    });
  }

  /** @internal */
  protected factoredDeterminant(): ScaledProduct {
    const { size, complex, spectrum } = this.factored;
    const product = new ScaledProduct();
    for (let k = 0; 2 * k < spectrum.length; k++) {
      product.multiply(spectrum[2 * k], spectrum[2 * k + 1]);
      if (!complex && k > 0 && 2 * k < size) product.multiply(spectrum[2 * k], -spectrum[2 * k + 1]);
    }
    if (!complex) [product.re, product.im] = [Math.sign(product.re) * product.size, 0];
    return product;
  }
}

/**
 * The circulant matrix `a[i][j] = column[(i − j) mod n]` as a factor object, in O(n log n) time and O(n) memory.
 *
 * @example
 * factorCirculant([2, 1, 0]).determinant(); // about 9
 */
export function factorCirculant(column: VectorLike): CirculantFactors<Matrix>;
export function factorCirculant(column: ComplexVectorLike): CirculantFactors<ComplexMatrix>;
export function factorCirculant(column: unknown): CirculantFactors<AnyMatrix> {
  return CirculantFactors.of('factorCirculant', column);
}

/**
 * Solves A x = b for the circulant matrix with this first column, backward stably in norm. Given its first row, pass
 * `transpose: true`.
 *
 * @throws SingularMatrixError if an eigenvalue is under ε · log₂ n times the largest.
 * @example
 * solveCirculant([2, 1, 0], [3, 3, 3]); // about [1, 1, 1]
 */
export function solveCirculant(column: VectorLike, b: VectorLike, options?: SolveOptions): Float64Array;
export function solveCirculant(column: VectorLike, b: MatrixLike, options?: SolveOptions): Matrix;
export function solveCirculant(column: ComplexVectorLike, b: ComplexVectorLike, options?: SolveOptions): ComplexVector;
export function solveCirculant(column: ComplexVectorLike, b: AnyMatrixLike, options?: SolveOptions): ComplexMatrix;
export function solveCirculant(column: unknown, b: unknown, options?: SolveOptions): AnyVector | AnyMatrix {
  const where = 'solveCirculant';
  const { transpose } = checkOptions(where, options, SOLVE_OPTIONS);
  const factors = CirculantFactors.of(where, column);
  return factors.solveOperand(where, readRightSide(where, 'b', b, factors.size), transpose);
}
