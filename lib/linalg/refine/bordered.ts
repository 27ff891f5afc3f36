// The matrix B of Dongarra, Moler and Wilkinson: A − λI with k of its columns replaced by the vectors −xᵢ. In B y = g, the
// entries of y at those k places are corrections to the eigenvalues, and the others are corrections to a vector.
import type { Complex } from '../../core/complex.js';
import { interleave, partOf } from '../../core/complex-vector.js';
import { type Grid, widthOf } from '../../core/grid.js';
import { entryOf, rowsOf, setEntry, shifted } from '../arithmetic.js';
import { BandLu } from '../kernels/band-lu.js';
import { dense } from '../kernels/native.js';
import { Lu } from '../lu.js';
import { multiply } from '../matmul.js';
import { promote } from '../operands.js';

/** Overwrites g with B⁻¹g, or with B⁻ᴴg. */
export type BorderedSolve = (g: Float64Array, adjoint: boolean) => void;

/** A way to factor B. */
export interface Bordering {
  /** Shifts as close as this may share their factors. */
  readonly sameShift: number;
  /** `vectors` has the xᵢ as rows, and sets the scalar type. Gives undefined if B is exactly singular. */
  factor(shift: Complex, vectors: Grid, places: Int32Array): BorderedSolve | undefined;
}

/** By Gaussian elimination, in O(n³). For a few eigenpairs, that is still less than a Schur form costs. */
export function denseBordering(a: Grid): Bordering {
  return {
    sameShift: 0,
    factor(shift, vectors, places) {
      const b = shifted(promote(a, vectors.complex), shift.negate());
      places.forEach((place, k) => {
        for (let i = 0; i < a.rows; i++) setEntry(b, i, place, entryOf(vectors, k, i).negate());
      });
      const factors = Lu.of('refinement', b);
      if (factors.regularity() === 0) return undefined;
      return (g, adjoint) => void factors.solveColumns(g, 1, !adjoint ? 'N' : b.complex ? 'C' : 'T');
    },
  };
}

/** Q x or Qᴴ x. A real Q meets the two parts of a complex x separately, so it is never copied (section 8). */
function applyBasis(q: Grid, x: Float64Array, complex: boolean | undefined, adjoint: boolean): Float64Array {
  const apply = (data: Float64Array): Float64Array =>
    multiply(q, { rows: q.rows, cols: 1, data, complex: q.complex }, adjoint && 'conjugate').data;
  return complex && !q.complex ? interleave(apply(partOf(x, 0)), apply(partOf(x, 1))) : apply(x);
}

/**
 * With y = Q z, the system B y = g is that of the matrix below, whose last k unknowns are the eigenvalue corrections.
 * It has only k + 1 diagonals under the main one, so it is factored as a band, in O(k n²).
 *
 *     [ rows `places` of Q      0   ]
 *     [ T − λI               −Qᴴ X  ]
 */
function fillBand(band: BandLu, q: Grid, t: Grid, shift: Complex, vectors: Grid, places: Int32Array): void {
  const { rows: k, cols: n, complex } = vectors;
  const width = widthOf(vectors);
  const sourceWidth = widthOf(t);
  for (let j = 0; j < n; j++) {
    const top = width * band.indexOf(0, j);
    for (let part = 0; part < sourceWidth; part++) {
      for (let i = 0; i < k; i++) band.data[top + width * i + part] = q.data[sourceWidth * (places[i] * n + j) + part];
      for (let i = Math.min(j + 1, n - 1); i >= 0; i--)
        band.data[top + width * (k + i) + part] = t.data[sourceWidth * (i * n + j) + part];
    }
    band.data[top + width * (k + j)] -= shift.re;
    if (complex) band.data[top + width * (k + j) + 1] -= shift.im;
  }
  for (let i = 0; i < k; i++) {
    const column = applyBasis(q, rowsOf(vectors, i, i + 1).data, complex, true).map((entry) => -entry);
    band.data.set(column, width * band.indexOf(k, n + i));
  }
}

/** From the Schur form A = Q T Qᴴ, of a matrix whose norm is near 1, in O(k n²) for each shift (sections 5 and 6). */
export function schurBordering(q: Grid, t: Grid): Bordering {
  return {
    sameShift: 2 ** -47,
    factor(shift, vectors, places) {
      const { rows: k, cols: n, complex } = vectors;
      const width = widthOf(vectors);
      const band = new BandLu(n + k, k + 1, n + k - 1, complex);
      fillBand(band, q, t, shift, vectors, places);
      if (!band.factor()) return undefined;
      const z = new Float64Array(width * (n + k));
      const entry = (x: Float64Array, i: number): Float64Array => x.subarray(width * i, width * (i + 1));
      return (g, adjoint) => {
        z.fill(0);
        if (adjoint) {
          places.forEach((place, i) => z.set(entry(g, place), width * (n + i)));
          for (const place of places) entry(g, place).fill(0);
        }
        z.set(applyBasis(q, g, complex, true), adjoint ? 0 : width * k);
        dense(complex).gbtrs(
          !adjoint ? 'N' : complex ? 'C' : 'T',
          n + k,
          band.lower,
          band.upper,
          1,
          band.data,
          band.pivots,
          z,
        );
        g.set(applyBasis(q, adjoint ? z.subarray(width * k) : z.subarray(0, width * n), complex, false));
        if (!adjoint) places.forEach((place, i) => g.set(entry(z, n + i), width * place));
      };
    },
  };
}
