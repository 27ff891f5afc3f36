// A least-squares problem reduced to a triangle by Householder reflections, a block of rows at a time. The blocks stay
// in the cache, the design is left unchanged, and the result does not depend on where heavily weighted rows stand.
import { hypot } from '../../core/complex.js';
import { allocate } from '../../core/memory.js';
import { createVectors } from '../../core/per-variable.js';
import { norm2 } from '../../core/vector.js';

const BLOCK_ROWS = 128;

/**
 * Subtracts share · v from a column, and returns share = tau · (top + v · column). This is most of the work of a large
 * fit, so four rows go at a time, in sums that do not wait for one another. A block's height is a multiple of four.
 */
function reflectColumn(v: Float64Array, tau: number, top: number, column: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < v.length; i += 4) {
    sum += v[i] * column[i] + v[i + 1] * column[i + 1] + (v[i + 2] * column[i + 2] + v[i + 3] * column[i + 3]);
  }
  const share = tau * (top + sum);
  for (let i = 0; i < v.length; i += 4) {
    column[i] -= share * v[i];
    column[i + 1] -= share * v[i + 1];
    column[i + 2] -= share * v[i + 2];
    column[i + 3] -= share * v[i + 3];
  }
  return share;
}

/** ‖A x − b‖² = ‖R x − c‖² + a constant. After construction, nothing is allocated. */
export class Triangle {
  readonly size: number;
  /** R, upper triangular and row-major. */
  readonly r: Float64Array;
  readonly c: Float64Array;
  /** The length of each column of A. */
  readonly norms: Float64Array;
  /** The columns of a block of [A b]. */
  readonly #block: Float64Array[];

  constructor(where: string, rows: number, size: number) {
    this.size = size;
    this.r = allocate(where, size * size);
    [this.c, this.norms] = createVectors(where, 2, size);
    this.#block = createVectors(where, size + 1, 4 * Math.ceil(Math.max(Math.min(rows, BLOCK_ROWS), 1) / 4));
  }

  /** Reduces the row-major `a` and `b`, with row i multiplied by `factors[i]`. */
  reduce(a: Float64Array, b: Float64Array, factors?: Float64Array): this {
    const { size, r, norms } = this;
    const block = this.#block;
    const height = block[0].length;
    r.fill(0);
    this.c.fill(0);
    for (let top = 0; top < b.length; top += height) {
      const count = Math.min(height, b.length - top);
      for (let j = 0; j <= size; j++) {
        const column = block[j];
        if (j < size) for (let i = 0; i < count; i++) column[i] = a[(top + i) * size + j];
        else for (let i = 0; i < count; i++) column[i] = b[top + i];
        if (factors) for (let i = 0; i < count; i++) column[i] *= factors[top + i];
        if (count < height) column.fill(0, count);
      }
      for (let j = 0; j < size; j++) this.#reflect(j);
    }
    norms.fill(0);
    for (let i = 0; i < size; i++) for (let j = i; j < size; j++) norms[j] = hypot(norms[j], r[i * size + j]);
    return this;
  }

  /** Folds column j of the block into the diagonal of R, which it leaves positive. */
  #reflect(j: number): void {
    const { size, r, c } = this;
    const v = this.#block[j];
    const below = norm2(v);
    if (below === 0) return;
    const pivot = r[j * size + j];
    const length = hypot(pivot, below);
    const tau = 1 + pivot / length;
    for (let i = 0; i < v.length; i++) v[i] /= pivot + length;
    r[j * size + j] = length;
    for (let k = j + 1; k <= size; k++) {
      const top = k < size ? r[j * size + k] : c[j];
      const share = reflectColumn(v, tau, top, this.#block[k]);
      if (k < size) r[j * size + k] = share - top;
      else c[j] = share - top;
    }
  }
}

/** Appends the rows of `damping` · I, with zeros on the right, to the triangle (r, c), by Givens rotations. */
export function dampTriangle(r: Float64Array, c: Float64Array, damping: number, row: Float64Array): void {
  const n = c.length;
  for (let j = 0; j < n; j++) {
    row.fill(0)[j] = damping;
    let right = 0;
    for (let i = j; i < n; i++) {
      if (row[i] === 0) continue;
      const length = hypot(r[i * n + i], row[i]);
      const cos = r[i * n + i] / length;
      const sin = row[i] / length;
      for (let k = i; k < n; k++) {
        const upper = r[i * n + k];
        r[i * n + k] = cos * upper + sin * row[k];
        row[k] = cos * row[k] - sin * upper;
      }
      const upper = c[i];
      c[i] = cos * upper + sin * right;
      right = cos * right - sin * upper;
    }
  }
}
