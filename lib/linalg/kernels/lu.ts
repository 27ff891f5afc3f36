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

/** x[i] −= Σ a[i][j] · x[j], for j from `first` up to but not including `end`. */
function subtractComplexRow(n: number, a: Float64Array, x: Float64Array, i: number, first: number, end: number): void {
  for (let j = first, at = 2 * (i * n + first); j < end; j++, at += 2) {
    x[2 * i] -= a[at] * x[2 * j] - a[at + 1] * x[2 * j + 1];
    x[2 * i + 1] -= a[at] * x[2 * j + 1] + a[at + 1] * x[2 * j];
  }
}

function solveComplex(n: number, a: Float64Array, pivots: Int32Array, x: Float64Array): void {
  for (let i = 0; i < n; i++) {
    swapRanges(x, 2 * i, 2 * pivots[i], 2);
    subtractComplexRow(n, a, x, i, 0, i);
  }
  for (let i = n - 1; i >= 0; i--) {
    subtractComplexRow(n, a, x, i, i + 1, n);
    const diagonal = 2 * i * (n + 1);
    const re = x[2 * i];
    x[2 * i] = re * a[diagonal] - x[2 * i + 1] * a[diagonal + 1];
    x[2 * i + 1] = re * a[diagonal + 1] + x[2 * i + 1] * a[diagonal];
  }
}
