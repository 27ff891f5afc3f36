// A reusable banded LU with partial pivoting, in O(n · bandwidth²). It checks nothing and allocates nothing. Narrow
// real bands stay in JavaScript, because LAPACK spends their time on one BLAS call per column.
import { allocate } from '../../core/memory.js';
import { hasUsablePivots } from './lu.js';
import { dense } from './native.js';

/** The most multiplications per column for which JavaScript is the faster. */
const NARROW_WORK = 40;

/** Fill `data` through `indexOf`, call `factor`, then `solve` any number of times. Zero `data` before filling it anew. */
export class BandLu {
  readonly size: number;
  readonly lower: number;
  readonly upper: number;
  readonly complex: boolean;
  /** The entries per column: the band, and above it `lower` more for the fill that pivoting causes. */
  readonly stride: number;
  /** LAPACK's band storage, interleaved if complex. `factor` overwrites it. */
  readonly data: Float64Array;
  /** Counted from 1, as in LAPACK. */
  readonly pivots: Int32Array;

  constructor(size: number, lower: number, upper: number, complex = false) {
    this.size = size;
    this.lower = lower;
    this.upper = upper;
    this.complex = complex;
    this.stride = 2 * lower + upper + 1;
    this.data = allocate('banded LU factorisation', size * this.stride * (complex ? 2 : 1));
    this.pivots = new Int32Array(size);
  }

  /** Where entry (i, j) of the band is in `data`, counted in entries: double it if the matrix is complex. */
  indexOf(i: number, j: number): number {
    return j * this.stride + this.lower + this.upper + i - j;
  }

  /** Returns false if a pivot is zero or not finite. */
  factor(): boolean {
    const { size, lower, upper, data, complex } = this;
    if (isNarrow(this)) return factorNarrow(this);
    dense(complex).gbtrf(size, lower, upper, data, this.pivots);
    return hasUsablePivots(size, data, lower + upper, this.stride, complex);
  }

  /** Overwrites `x`, which is interleaved if the matrix is complex, with A⁻¹x. */
  solve(x: Float64Array): void {
    if (isNarrow(this)) solveNarrow(this, x);
    else dense(this.complex).gbtrs('N', this.size, this.lower, this.upper, 1, this.data, this.pivots, x);
  }
}

function isNarrow({ lower, upper, complex }: BandLu): boolean {
  return !complex && lower * (lower + upper) <= NARROW_WORK;
}

function factorNarrow({ size: n, lower, upper, stride, data: a, pivots }: BandLu): boolean {
  let lastColumn = 0;
  for (let k = 0, diagonal = lower + upper; k < n; k++, diagonal += stride) {
    const below = Math.min(lower, n - 1 - k);
    let p = 0;
    for (let i = 1; i <= below; i++) if (Math.abs(a[diagonal + i]) > Math.abs(a[diagonal + p])) p = i;
    pivots[k] = k + p + 1;
    const pivot = a[diagonal + p];
    if (pivot === 0 || !Number.isFinite(pivot)) return false;
    a[diagonal + p] = a[diagonal];
    a[diagonal] = pivot;
    for (let i = 1; i <= below; i++) a[diagonal + i] /= pivot;
    lastColumn = Math.max(lastColumn, Math.min(k + p + upper, n - 1));
    for (let j = k + 1, inRow = diagonal + stride - 1; j <= lastColumn; j++, inRow += stride - 1) {
      const entry = a[inRow + p];
      a[inRow + p] = a[inRow];
      a[inRow] = entry;
      for (let i = 1; i <= below; i++) a[inRow + i] -= a[diagonal + i] * entry;
    }
  }
  return true;
}

function solveNarrow({ size: n, lower, upper, stride, data: a, pivots }: BandLu, x: Float64Array): void {
  const reach = lower + upper;
  for (let k = 0; k < n; k++) {
    const value = x[pivots[k] - 1];
    x[pivots[k] - 1] = x[k];
    x[k] = value;
    for (let i = Math.min(lower, n - 1 - k); i > 0; i--) x[k + i] -= a[k * stride + reach + i] * value;
  }
  for (let k = n - 1; k >= 0; k--) {
    const value = (x[k] /= a[k * stride + reach]);
    for (let i = Math.min(reach, k); i > 0; i--) x[k - i] -= a[k * stride + reach - i] * value;
  }
}
