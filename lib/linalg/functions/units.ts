// Changes of units by powers of two. The Schur form has errors of ε‖A‖, so a matrix that is large only through the
// units of its variables is balanced first (Parlett and Reinsch, Numer. Math. 13, 1969).
import { exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { type Grid, widthOf } from '../../core/grid.js';
import { norm1, withData } from '../arithmetic.js';
import { balanceOf } from '../eigen/reductions.js';
import { largestOf } from '../operands.js';

/** Undoing a balancing can magnify errors, so it must lower the norm by at least this factor. */
const LEAST_GAIN = 8;

/** The exponents of the diagonal D for which D⁻¹ A D is balanced; all zero if that gains little. */
export function unitsOf(where: string, a: Grid): Float64Array {
  const { balanced, scales } = balanceOf(where, a, false, true);
  return LEAST_GAIN * norm1(balanced) < norm1(a) ? scales.map(exponentOf) : scales.fill(0);
}

export const inverted = (units: Float64Array): Float64Array => units.map((exponent) => -exponent);

/** The matrix with entry (i, j) times 2^(rows[i] + columns[j] + offset). It may be `a` itself. */
export function rescaled(a: Grid, rows: Float64Array, columns: Float64Array, offset = 0): Grid {
  if (offset === 0 && !rows.some(Boolean) && !columns.some(Boolean)) return a;
  const width = widthOf(a);
  const data = a.data.map((entry, k) => {
    const place = Math.floor(k / width);
    return scaleByPowerOfTwo(entry, rows[Math.floor(place / a.cols)] + columns[place % a.cols] + offset);
  });
  return withData(a, data);
}

/** D⁻¹ A D */
export const inUnits = (a: Grid, units: Float64Array): Grid => rescaled(a, inverted(units), units);

/** f(A) = D f(D⁻¹ A D) D⁻¹ */
export function throughBalancing(where: string, a: Grid, f: (balanced: Grid) => Grid): Grid {
  const units = unitsOf(where, a);
  return inUnits(f(inUnits(a, units)), inverted(units));
}

/** Solves a linear equation for a right-hand side c that is rescaled but keeps its size, and scales the solution back. */
export function solveRescaled(c: Grid, rows: Float64Array, columns: Float64Array, solve: (c: Grid) => Grid): Grid {
  if (!rows.some(Boolean) && !columns.some(Boolean)) return solve(c);
  const width = widthOf(c);
  const top = c.data.reduce((most, entry, k) => {
    const place = Math.floor(k / width);
    return entry === 0
      ? most
      : Math.max(most, exponentOf(entry) + rows[Math.floor(place / c.cols)] + columns[place % c.cols]);
  }, -Infinity);
  const offset = top === -Infinity ? 0 : exponentOf(largestOf(c.data)) - top;
  return rescaled(solve(rescaled(c, rows, columns, offset)), inverted(rows), inverted(columns), -offset);
}
