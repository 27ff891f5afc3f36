// The Ritz pairs of a small projected matrix, and the invariant subspace of those that a restart keeps.
import { fromGrid } from '../../core/complex-matrix.js';
import { Complex } from '../../core/complex.js';
import { type Grid, widthOf } from '../../core/grid.js';
import { eig } from '../../linalg/eig.js';
import { reorderSchur } from '../../linalg/eigen/reorder.js';
import { eigh } from '../../linalg/eigh.js';
import { multiply } from '../../linalg/matmul.js';
import { promote } from '../../linalg/operands.js';
import { schurOf } from '../../linalg/schur.js';
import type { AnyMatrixLike } from '../../core/complex-matrix.js';

/** Says how much an eigenvalue is wanted: the larger, the more. */
export type Preference = (value: Complex) => number;

/** h·q = q·t, for a q with orthonormal columns. */
export interface Ritz {
  readonly q: Grid;
  readonly t: Grid;
  /** The eigenvalues of t, the most wanted first. */
  readonly values: Complex[];
  /** The unit eigenvectors of h that go with them, as columns. */
  readonly vectors: Grid;
}

export function pickColumns(a: Grid, columns: readonly number[]): Grid {
  const width = widthOf(a);
  const data = new Float64Array(width * a.rows * columns.length);
  for (let i = 0, k = 0; i < a.rows; i++) {
    for (const j of columns)
      for (let part = 0; part < width; part++) data[k++] = a.data[width * (i * a.cols + j) + part];
  }
  return { rows: a.rows, cols: columns.length, data, complex: a.complex };
}

function rank(values: readonly Complex[], preference: Preference): number[] {
  const scores = values.map(preference);
  return values.map((_, k) => k).sort((p, q) => scores[q] - scores[p] || values[q].im - values[p].im);
}

/** The upper triangle of h is not read: the lower one holds what the recurrence and the restarts have set. */
export function hermitianRitz(h: Grid, keep: number, preference: Preference): Ritz {
  const { rows: m, data, complex } = h;
  const width = widthOf(h);
  for (let i = 0; i < m; i++) {
    for (let j = 0; j <= i; j++) {
      data[width * (j * m + i)] = data[width * (i * m + j)];
      if (complex) data[2 * (j * m + i) + 1] = i === j ? 0 : -data[2 * (i * m + j) + 1];
    }
  }
  const all = eigh(fromGrid(h) as AnyMatrixLike);
  const values = Array.from(all.values, (value) => new Complex(value));
  const kept = rank(values, preference).slice(0, keep);
  const t = { rows: keep, cols: keep, data: new Float64Array(width * keep * keep), complex };
  kept.forEach((k, p) => (t.data[width * p * (keep + 1)] = all.values[k]));
  const q = pickColumns(all.vectors, kept);
  return { q, t, values: kept.map((k) => values[k]), vectors: q };
}

/** A real h may keep more than asked, so as not to split a conjugate pair. */
export function generalRitz(where: string, h: Grid, keep: number, preference: Preference): Ritz {
  const form = schurOf(where, h);
  const kept = new Set(rank(form.values.toArray(), preference).slice(0, keep));
  const sorted = reorderSchur({ q: form.q, t: form.t }, (_, index) => kept.has(index));
  const q = sorted.q.block(0, 0, h.rows, sorted.size);
  const t = sorted.t.block(0, 0, sorted.size, sorted.size);
  const small = eig(t);
  const values = small.values.toArray();
  const order = rank(values, preference);
  return {
    q,
    t,
    values: order.map((k) => values[k]),
    vectors: multiply(promote(q, true), pickColumns(small.vectors, order)),
  };
}
