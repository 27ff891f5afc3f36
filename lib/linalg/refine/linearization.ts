// The linear equation of a Newton step for A X = X M: A Y − Y M − X N = G, with Y zero in k chosen rows. A Schur form of M
// uncouples it into k systems with matrices B, solved one after another (Dongarra, Moler and Wilkinson, section 4).
// Throughout, an n × k matrix is held transposed, so that each of its vectors is a contiguous row.
import type { Complex } from '../../core/complex.js';
import { type Grid, widthOf } from '../../core/grid.js';
import { axpy } from '../../core/vector.js';
import { blockOf, conjugateOf, demote, entryOf, isUpper, rowsOf, zerosOf } from '../arithmetic.js';
import { triangularSchur } from '../eigen/schur-form.js';
import { multiply } from '../matmul.js';
import { promote } from '../operands.js';
import { schurOf } from '../schur.js';
import type { BorderedSolve, Bordering } from './bordered.js';

/** Maps G to Y with N packed into its zero rows, or applies the adjoint of that map. */
export type Linearization = (g: Grid, adjoint: boolean) => Grid;

/** Zeroes, in each row of `y`, the entries at `places`; or with `keep`, all the others. Returns `y`. */
export function maskPlaces(y: Grid, places: Int32Array, keep = false): Grid {
  const width = widthOf(y);
  const isPlace = new Uint8Array(y.cols);
  for (const place of places) isPlace[place] = 1;
  for (let at = 0; at < y.data.length;) {
    for (let i = 0; i < y.cols; i++, at += width) {
      if ((isPlace[i] === 1) !== keep) y.data[at] = y.data[at + width - 1] = 0;
    }
  }
  return y;
}

/** A triangular Schur form, in real arithmetic if the eigenvalues allow it. */
function triangularize(m: Grid): { q: Grid; t: Grid } {
  const form = schurOf('refinement', m);
  return isUpper(form.t) ? form : triangularSchur('refinement', m);
}

/** The linearisation at the vectors `x` and the projection `m`, or undefined where it is singular. */
export function linearize(bordering: Bordering, x: Grid, m: Grid, places: Int32Array): Linearization | undefined {
  const k = x.rows;
  const { q: u, t: s } = triangularize(m);
  const vectors = promote(x, s.complex);
  const factored: { shift: Complex; solve: BorderedSolve }[] = [];
  const solves: BorderedSolve[] = [];
  for (let j = 0; j < k; j++) {
    const shift = entryOf(s, j, j);
    const shared = factored.find((other) => other.shift.subtract(shift).abs() <= bordering.sameShift);
    const solve = shared?.solve ?? bordering.factor(shift, vectors, places);
    if (!solve) return undefined;
    if (!shared) factored.push({ shift, solve });
    solves.push(solve);
  }

  return (g, adjoint) => {
    const z = multiply(u, g, true);
    // The vector parts of the rows that are solved so far.
    const known = zerosOf(k, z.cols, z.complex);
    for (let step = 0; step < k; step++) {
      const j = adjoint ? k - 1 - step : step;
      const row = rowsOf(z, j, j + 1).data;
      if (step > 0) {
        const coupled = adjoint
          ? multiply(conjugateOf(blockOf(s, j, j + 1, 1, step)), rowsOf(known, j + 1, k))
          : multiply(blockOf(s, 0, j, step, 1), rowsOf(known, 0, j), true);
        axpy(1, coupled.data, row);
      }
      solves[j](row, adjoint);
      rowsOf(known, j, j + 1).data.set(row);
      maskPlaces(rowsOf(known, j, j + 1), places);
    }
    return demote(multiply(conjugateOf(u), z), x.complex);
  };
}
