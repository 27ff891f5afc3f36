// The Karush–Kuhn–Tucker conditions, checked against the original data. Each residual is compared with the sum of the
// magnitudes of its terms, as in Oettli and Prager's backward error, so the test does not depend on scaling.
import { MIN_NORMAL } from '../../core/float.js';
import { dot, maxAbs } from '../../core/vector.js';
import { transposeSparse } from '../../sparse/csr/arithmetic.js';
import type { Csr } from '../../sparse/csr/storage.js';
import { WHERE } from './options.js';
import type { Program } from './program.js';
import type { Units } from './units.js';

/** A sum of nothing but rounding errors has no size of its own, so it is measured by this fraction of its natural unit. */
const FLOOR = 1e-3;

/** The floor shrinks with the `sizes` at the point itself, so that units that are too large hide nothing. */
function floorOf(sizes: Float64Array): number {
  return FLOOR * Math.min(1, maxAbs(sizes) || MIN_NORMAL);
}

/** A reduced cost this small beside its terms is reported as 0. */
const ROUNDING = 1e-14;

/** A point of a program that is to be minimised, with how well it meets the conditions. */
export interface Point {
  x: Float64Array;
  value: number;
  /** The sum of the magnitudes of the terms of `value`. */
  valueSize: number;
  rowValues: Float64Array;
  duals: Float64Array;
  reducedCosts: Float64Array;
  /** Which rows and columns have a multiplier that is not negligible. */
  binding: { rows: Uint8Array; columns: Uint8Array };
  /** The largest relative violation of a row. */
  primalError: number;
  /** The largest relative reduced cost that no active bound accounts for. */
  dualError: number;
}

/** Ax, and |A||x|. */
export function products(
  { rows, rowStarts, columnIndices, values }: Csr,
  x: Float64Array,
): [sums: Float64Array, sizes: Float64Array] {
  const [sums, sizes] = [new Float64Array(rows), new Float64Array(rows)];
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const term = values[k] * x[columnIndices[k]];
      sums[i] += term;
      sizes[i] += Math.abs(term);
    }
  }
  return [sums, sizes];
}

/** Whether the limit that the sign of `multiplier` points to is within `margin` of `level`. */
const isHeld = (multiplier: number, level: number, lower: number, upper: number, margin: number): boolean =>
  (multiplier > 0 ? level - lower : upper - level) <= margin;

/** Moves `guess` inside its bounds, drops the duals of rows that are not active, and measures what is left. */
export function examine(
  program: Program,
  units: Units,
  tolerance: number,
  guess: Float64Array,
  guessedDuals: Float64Array,
): Point {
  const { objective, matrix, rowLower, rowUpper, lower, upper } = program;
  // Adding 0 turns −0 into 0.
  const x = guess.map((value, j) => Math.max(lower[j], Math.min(upper[j], value)) + 0);
  const [rowValues, rowSizes] = products(matrix, x);
  const primalFloor = floorOf(x.map((value, j) => value / units.columns[j]));
  let primalError = 0;
  const duals = guessedDuals.map((dual, i) => {
    const size = rowSizes[i] + primalFloor * units.rows[i] || MIN_NORMAL;
    primalError = Math.max(primalError, (rowLower[i] - rowValues[i]) / size, (rowValues[i] - rowUpper[i]) / size);
    return isHeld(dual, rowValues[i], rowLower[i], rowUpper[i], tolerance * size) ? dual + 0 : 0;
  });

  const [hx, hxSizes] = products(program.hessian, x);
  const [prices, priceSizes] = products(transposeSparse(WHERE, matrix), duals);
  const reducedCosts = objective.map((cost, j) => cost + hx[j] - prices[j]);
  const dualFloor = floorOf(units.columns.map((unit, j) => (hxSizes[j] + priceSizes[j]) * (unit / units.objective)));
  const costSizes = objective.map(
    (cost, j) =>
      Math.abs(cost) + hxSizes[j] + priceSizes[j] + (dualFloor * units.objective) / units.columns[j] || MIN_NORMAL,
  );
  let [dualError, valueSize] = [0, 0];
  reducedCosts.forEach((cost, j) => {
    const margin = tolerance * (Math.abs(x[j]) + primalFloor * units.columns[j]);
    if (!isHeld(cost, x[j], lower[j], upper[j], margin)) dualError = Math.max(dualError, Math.abs(cost) / costSizes[j]);
    if (Math.abs(cost) <= ROUNDING * costSizes[j]) reducedCosts[j] = 0;
    valueSize += Math.abs(x[j]) * (Math.abs(objective[j]) + hxSizes[j] / 2);
  });
  const [, influences] = products(
    matrix,
    costSizes.map((size) => 1 / size),
  );
  const binding = {
    rows: Uint8Array.from(duals, (dual, i) => Number(Math.abs(dual) * influences[i] > tolerance)),
    columns: Uint8Array.from(reducedCosts, (cost, j) => Number(Math.abs(cost) > tolerance * costSizes[j])),
  };
  const value = program.offset + dot(objective, x) + dot(hx, x) / 2;
  return { x, value, valueSize, rowValues, duals, reducedCosts, binding, primalError, dualError };
}
