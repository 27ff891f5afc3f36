// Least absolute deviations by the simplex method with long steps: each edge is followed to a weighted median of the
// points that it crosses (Barrodale and Roberts, SIAM J. Numer. Anal. 10, 1973). Ties are broken by an infinitesimal
// perturbation of the data, so the method cannot cycle, however many points lie on the fit.
import { factorRows } from '../../approx/minimax/dual-simplex.js';
import { EPSILON } from '../../core/float.js';
import type { Matrix } from '../../core/matrix.js';
import { createVectors, patternless } from '../../core/per-variable.js';
import { maxAbs } from '../../core/vector.js';
import { DenseLu } from '../../linalg/kernels/lu.js';
import { addRow, rowDot } from '../../optimize/quadratic/triangular.js';

/** A multiplier within this of 1 offers no descent. */
const FLAT = 1e-10;

/** A point that an edge moves less than this, against 1 for the point released, would make a singular basis. */
const LEAST_PIVOT = 1e-11;

/** The solution of a problem whose design has full rank. */
export interface Vertex {
  x: Float64Array;
  isOptimal: boolean;
  isUnique: boolean;
  iterations: number;
}

/** Minimises Σ |b − a x| from the vertex through the rows in `basis`. */
export function minimizeAbsolute(a: Matrix, b: Float64Array, basis: number[], maxIterations: number): Vertex {
  const { rows, cols, data } = a;
  const [lu, transposed] = [new DenseLu(cols), new DenseLu(cols)];
  const [x, nudge, multipliers, edge] = createVectors('leastAbsoluteFit', 4, cols);
  const [residuals, ties, rates, sizes] = createVectors('leastAbsoluteFit', 4, rows);
  const perturbation = b.map((_, i) => patternless(i));
  for (let k = 0; k < data.length; k++) sizes[Math.floor(k / cols)] += Math.abs(data[k]);
  for (let iterations = 0; ; iterations++) {
    const failure = { x, isOptimal: false, isUnique: false, iterations };
    if (!factorRows(a, basis, lu, false) || !factorRows(a, basis, transposed, true)) return failure;
    basis.forEach((row, k) => ([x[k], nudge[k]] = [b[row], perturbation[row]]));
    lu.solve(x);
    lu.solve(nudge);
    const rounding = 64 * cols * EPSILON * maxAbs(x);
    for (let i = 0; i < rows; i++) {
      const residual = b[i] - rowDot(data, i, x);
      residuals[i] = Math.abs(residual) > rounding * sizes[i] ? residual : 0;
      ties[i] = perturbation[i] - rowDot(data, i, nudge);
    }
    for (const row of basis) residuals[row] = ties[row] = 0;
    multipliers.fill(0);
    for (let i = 0; i < rows; i++) addRow(Math.sign(residuals[i] || ties[i]), data, i, multipliers);
    transposed.solve(multipliers);
    const steepest = maxAbs(multipliers);
    if (steepest <= 1 + FLAT) return { x, isOptimal: true, isUnique: steepest < 1 - FLAT, iterations };
    if (iterations >= maxIterations) return failure;
    const leaving = multipliers.findIndex((value) => Math.abs(value) === steepest);
    edge.fill(0)[leaving] = Math.sign(multipliers[leaving]);
    lu.solve(edge);
    for (let i = 0; i < rows; i++) rates[i] = rowDot(data, i, edge);
    const entering = weightedMedian(residuals, ties, rates, (steepest - 1) / 2);
    if (entering < 0) return failure;
    basis[leaving] = entering;
  }
}

/** The point, in order of crossing, at which the rates of those crossed add up to `needed`; by quickselect. */
function weightedMedian(residuals: Float64Array, ties: Float64Array, rates: Float64Array, needed: number): number {
  let ahead: number[] = [];
  for (let i = 0; i < rates.length; i++) {
    if (Math.sign(residuals[i] || ties[i]) * rates[i] > LEAST_PIVOT) ahead.push(i);
  }
  const order = (i: number, j: number): number =>
    residuals[i] / rates[i] - residuals[j] / rates[j] || ties[i] / rates[i] - ties[j] / rates[j] || i - j;
  let last = -1;
  for (let round = 0; ahead.length > 0; round++) {
    const pivot = ahead[Math.floor(ahead.length * (0.5 + 0.4 * patternless(round)))];
    const before = ahead.filter((i) => order(i, pivot) < 0);
    const passed = before.reduce((sum, i) => sum + Math.abs(rates[i]), 0);
    if (passed >= needed) ahead = before;
    else {
      needed -= passed + Math.abs(rates[pivot]);
      last = pivot;
      ahead = needed > 0 ? ahead.filter((i) => order(i, pivot) > 0) : [];
    }
  }
  return last;
}
