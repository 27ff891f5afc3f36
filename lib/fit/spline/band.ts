// Banded least squares by Givens rotations, a row at a time (Lawson and Hanson, Solving Least Squares Problems, ch. 27).
import { hypot } from '../../core/complex.js';
import { Matrix } from '../../core/matrix.js';
import { allocate } from '../../core/memory.js';

/** ‖A x − b‖² = ‖R x − c‖² + leftover, where row i of R has `width` entries from column i on. */
export class BandTriangle {
  readonly size: number;
  readonly width: number;
  readonly r: Float64Array;
  readonly c: Float64Array;
  leftover = 0;

  constructor(where: string, size: number, width: number) {
    this.size = size;
    this.width = width;
    this.r = allocate(where, size * width);
    this.c = allocate(where, size);
  }

  /** Adds the equation row · x[first…] = right, and leaves `row` zero. Rows must come in order of `first`. */
  add(first: number, row: Float64Array, right: number): void {
    const { width, r, c } = this;
    const count = Math.min(width, this.size - first);
    for (let k = 0; k < count; k++) {
      if (row[k] === 0) continue;
      const i = first + k;
      const offset = i * width - k;
      const length = hypot(r[offset + k], row[k]);
      const cos = r[offset + k] / length;
      const sin = row[k] / length;
      r[offset + k] = length;
      row[k] = 0;
      for (let j = k + 1; j < count; j++) {
        const upper = r[offset + j];
        r[offset + j] = cos * upper + sin * row[j];
        row[j] = cos * row[j] - sin * upper;
      }
      const upper = c[i];
      c[i] = cos * upper + sin * right;
      right = cos * right - sin * upper;
    }
    this.leftover += right * right;
  }

  /** The triangle of these equations together with `factor` times the other's. */
  merge(where: string, other: BandTriangle, factor: number): BandTriangle {
    const { size, width } = this;
    const merged = new BandTriangle(where, size, width);
    const row = new Float64Array(width);
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < width; k++) row[k] = factor * other.r[i * width + k];
      merged.add(i, row, factor * other.c[i]);
      for (let k = 0; k < width; k++) row[k] = this.r[i * width + k];
      merged.add(i, row, this.c[i]);
    }
    return merged;
  }

  /** Overwrites x with R⁻¹ x. */
  solve(x: Float64Array): Float64Array {
    const { size, width, r } = this;
    for (let i = size - 1; i >= 0; i--) {
      for (let k = Math.min(width, size - i) - 1; k > 0; k--) x[i] -= r[i * width + k] * x[i + k];
      x[i] /= r[i * width];
    }
    return x;
  }

  /** Overwrites x with R⁻ᵀ x. */
  solveTransposed(x: Float64Array): Float64Array {
    const { size, width, r } = this;
    for (let i = 0; i < size; i++) {
      x[i] /= r[i * width];
      for (let k = Math.min(width, size - i) - 1; k > 0; k--) x[i + k] -= r[i * width + k] * x[i];
    }
    return x;
  }

  /** ‖R x − c‖² + leftover */
  misfit(x: Float64Array): number {
    const { size, width, r } = this;
    let total = this.leftover;
    for (let i = 0; i < size; i++) {
      let sum = -this.c[i];
      for (let k = Math.min(width, size - i) - 1; k >= 0; k--) sum += r[i * width + k] * x[i + k];
      total += sum * sum;
    }
    return total;
  }

  /** −weight · RᵀR x */
  pull(x: Float64Array, weight: number): Float64Array {
    const { size, width, r } = this;
    const result = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      const count = Math.min(width, size - i);
      let sum = 0;
      for (let k = 0; k < count; k++) sum += r[i * width + k] * x[i + k];
      for (let k = 0; k < count; k++) result[i + k] -= weight * sum * r[i * width + k];
    }
    return result;
  }

  /** The squared length of each column. */
  columnSquares(): Float64Array {
    const { size, width, r } = this;
    const squares = new Float64Array(size + width);
    for (let i = 0; i < size; i++)
      for (let k = 0; k < width; k++) squares[i + k] += r[i * width + k] * r[i * width + k];
    return squares.subarray(0, size);
  }

  /**
   * The diagonal of S = (RᵀR)⁻¹, and the trace of B S Bᵀ for a triangle B of the same shape. It runs up the rows with a
   * triangular square root of the current window of S, which keeps the digits that Takahashi's recurrence for S
   * itself loses under heavy smoothing.
   */
  variances(other: BandTriangle): { diagonal: Float64Array; trace: number } {
    const { size, width, r } = this;
    const diagonal = new Float64Array(size);
    const root = new Float64Array(width * width);
    let trace = 0;
    for (let i = size - 1; i >= 0; i--) {
      root.copyWithin(width + 1, 0, width * width - width - 1);
      root[0] = 1 / r[i * width];
      for (let k = 1; k < width; k++) root[k * width] = 0;
      for (let j = 1; j < width; j++) {
        let sum = 0;
        for (let k = j; k < width; k++) sum += r[i * width + k] * root[k * width + j];
        root[j] = -sum * root[0];
      }
      restoreLower(root, width);
      diagonal[i] = root[0] * root[0];
      for (let j = 0; j < width; j++) {
        let sum = 0;
        for (let k = j; k < width; k++) sum += other.r[i * width + k] * root[k * width + j];
        trace += sum * sum;
      }
    }
    return { diagonal, trace };
  }

  toDense(): Matrix {
    const { size, width, r } = this;
    return Matrix.fromFunction(size, size, (i, j) => (j >= i && j - i < width ? r[i * width + j - i] : 0));
  }
}

/** Rotates the columns of a matrix that is lower triangular but for its first row, until that row is too. */
function restoreLower(root: Float64Array, width: number): void {
  for (let j = width - 1; j > 0; j--) {
    if (root[j] === 0) continue;
    const length = hypot(root[0], root[j]);
    const cos = root[0] / length;
    const sin = root[j] / length;
    root[0] = length;
    root[j] = 0;
    for (let k = j * width; k < width * width; k += width) {
      const first = root[k];
      root[k] = cos * first + sin * root[k + j];
      root[k + j] = cos * root[k + j] - sin * first;
    }
  }
}
