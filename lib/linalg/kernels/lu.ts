// A reusable dense LU with partial pivoting, for the inner loops of Newton methods. It checks nothing and allocates
// nothing. Small systems stay in JavaScript, where they take less time than a call to LAPACK would.
import { allocate } from '../../core/memory.js';
import { dense } from './native.js';

const LARGEST_IN_JAVASCRIPT = 14;

/** Fill `data`, call `factor`, then `solve` any number of times. */
export class DenseLu {
  readonly size: number;
  readonly complex: boolean;
  /** The matrix, row-major, and interleaved if complex. `factor` overwrites it. */
  readonly data: Float64Array;
  readonly #pivots: Int32Array;

  constructor(size: number, complex = false) {
    this.size = size;
    this.complex = complex;
    this.data = allocate('LU factorisation', size * size * (complex ? 2 : 1));
    this.#pivots = new Int32Array(size);
  }

  /** Returns false if a pivot is zero or not finite. */
  factor(): boolean {
    const { size: n, data, complex } = this;
    if (n <= LARGEST_IN_JAVASCRIPT) return (complex ? factorComplex : factorReal)(n, data, this.#pivots);
    dense(complex).transpose(n, n, data, data);
    dense(complex).getrf(n, n, data, this.#pivots);
    return hasUsablePivots(n, data, 0, n + 1, complex);
  }

  /** Overwrites `x`, which is interleaved if the matrix is complex, with A⁻¹x. */
  solve(x: Float64Array): void {
    const { size: n, data, complex } = this;
    if (n > LARGEST_IN_JAVASCRIPT) dense(complex).getrs('N', n, 1, data, this.#pivots, x);
    else if (complex) solveComplex(n, data, this.#pivots, x);
    else solveReal(n, data, this.#pivots, x);
  }
}

/** Whether the n entries at `first`, `first + stride`, … are all finite and not zero. */
export function hasUsablePivots(
  n: number,
  data: Float64Array,
  first: number,
  stride: number,
  complex: boolean,
): boolean {
  for (let k = 0, at = first; k < n; k++, at += stride) {
    const size = complex ? Math.abs(data[2 * at]) + Math.abs(data[2 * at + 1]) : Math.abs(data[at]);
    if (!(size > 0 && size < Infinity)) return false;
  }
  return true;
}

function swapRanges(a: Float64Array, first: number, second: number, length: number): void {
  for (let j = 0; j < length; j++) {
    const held = a[first + j];
    a[first + j] = a[second + j];
    a[second + j] = held;
  }
}

function factorReal(n: number, a: Float64Array, pivots: Int32Array): boolean {
  for (let k = 0; k < n; k++) {
    let p = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[p * n + k])) p = i;
    pivots[k] = p;
    if (p !== k) swapRanges(a, k * n, p * n, n);
    const pivot = a[k * n + k];
    if (pivot === 0 || !Number.isFinite(pivot)) return false;
    for (let i = k + 1; i < n; i++) {
      const factor = (a[i * n + k] /= pivot);
      for (let j = k + 1; j < n; j++) a[i * n + j] -= factor * a[k * n + j];
    }
  }
  return true;
}

function solveReal(n: number, a: Float64Array, pivots: Int32Array, x: Float64Array): void {
  for (let i = 0; i < n; i++) {
    let sum = x[pivots[i]];
    x[pivots[i]] = x[i];
    for (let j = 0; j < i; j++) sum -= a[i * n + j] * x[j];
    x[i] = sum;
  }
  for (let i = n - 1; i >= 0; i--) {
    let sum = x[i];
    for (let j = i + 1; j < n; j++) sum -= a[i * n + j] * x[j];
    x[i] = sum / a[i * n + i];
  }
}

/** Leaves the reciprocal of each pivot on the diagonal. */
function factorComplex(n: number, a: Float64Array, pivots: Int32Array): boolean {
  const stride = 2 * n;
  for (let k = 0; k < n; k++) {
    let size = -1;
    for (let i = k; i < n; i++) {
      const candidate = Math.abs(a[i * stride + 2 * k]) + Math.abs(a[i * stride + 2 * k + 1]);
      if (candidate <= size) continue;
      size = candidate;
      pivots[k] = i;
    }
    if (!(size > 0 && size < Infinity)) return false;
    if (pivots[k] !== k) swapRanges(a, k * stride, pivots[k] * stride, stride);
    const diagonal = k * stride + 2 * k;
    const re = a[diagonal] / size;
    const im = a[diagonal + 1] / size;
    const inverseRe = (a[diagonal] = re / (re * re + im * im) / size);
    const inverseIm = (a[diagonal + 1] = -im / (re * re + im * im) / size);
    for (let below = diagonal + stride; below < n * stride; below += stride) {
      const factorRe = a[below] * inverseRe - a[below + 1] * inverseIm;
      const factorIm = a[below] * inverseIm + a[below + 1] * inverseRe;
      a[below] = factorRe;
      a[below + 1] = factorIm;
      for (let j = 2; j < stride - 2 * k; j += 2) {
        a[below + j] -= factorRe * a[diagonal + j] - factorIm * a[diagonal + j + 1];
        a[below + j + 1] -= factorRe * a[diagonal + j + 1] + factorIm * a[diagonal + j];
      }
    }
  }
  return true;
}

function solveComplex(n: number, a: Float64Array, pivots: Int32Array, x: Float64Array): void {
  const stride = 2 * n;
  for (let i = 0, row = 0; i < stride; i += 2, row += stride) {
    const p = 2 * pivots[i >> 1];
    let re = x[p];
    let im = x[p + 1];
    x[p] = x[i];
    x[p + 1] = x[i + 1];
    for (let j = 0; j < i; j += 2) {
      re -= a[row + j] * x[j] - a[row + j + 1] * x[j + 1];
      im -= a[row + j] * x[j + 1] + a[row + j + 1] * x[j];
    }
    x[i] = re;
    x[i + 1] = im;
  }
  for (let i = stride - 2, row = (n - 1) * stride; i >= 0; i -= 2, row -= stride) {
    let re = x[i];
    let im = x[i + 1];
    for (let j = i + 2; j < stride; j += 2) {
      re -= a[row + j] * x[j] - a[row + j + 1] * x[j + 1];
      im -= a[row + j] * x[j + 1] + a[row + j + 1] * x[j];
    }
    x[i] = re * a[row + i] - im * a[row + i + 1];
    x[i + 1] = re * a[row + i + 1] + im * a[row + i];
  }
}
