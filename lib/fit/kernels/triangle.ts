// A least-squares problem reduced to a triangle, by the blocked Householder reflections of native/fit/triangle.cpp.
import { nativeRoutines } from '../../core/addon.js';
import { hypot } from '../../core/complex.js';
import { allocate } from '../../core/memory.js';
import { createVectors } from '../../core/per-variable.js';

const native = nativeRoutines<{
  reduceRows(
    m: number,
    n: number,
    a: Float64Array,
    b: Float64Array,
    factors: Float64Array | undefined,
    r: Float64Array,
    c: Float64Array,
  ): void;
}>('fit');

/** ‖A x − b‖² = ‖R x − c‖² + a constant. */
export class Triangle {
  readonly size: number;
  /** R, upper triangular and row-major. */
  readonly r: Float64Array;
  readonly c: Float64Array;
  /** The length of each column of A. */
  readonly norms: Float64Array;

  constructor(where: string, size: number) {
    this.size = size;
    this.r = allocate(where, size * size);
    [this.c, this.norms] = createVectors(where, 2, size);
  }

  /** Reduces the row-major `a` and `b`, which are left unchanged, with row i multiplied by `factors[i]`. */
  reduce(a: Float64Array, b: Float64Array, factors?: Float64Array): this {
    const { size, r, norms } = this;
    native().reduceRows(b.length, size, a, b, factors, r, this.c);
    norms.fill(0);
    for (let i = 0; i < size; i++) for (let j = i; j < size; j++) norms[j] = hypot(norms[j], r[i * size + j]);
    return this;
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
