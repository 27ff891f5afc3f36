// VEGAS (Lepage, 1978): importance sampling from a product of step densities that adapts to f², within equal strata.
// Rounds double in size. They are averaged by size, since weighting by estimated variances would bias the result.
import { hypot } from '../../core/complex.js';
import type { Rng } from '../../random/rng.js';
import type { Box } from '../multiple/box.js';
import { type Estimate, FIRST_ROUND, LEAST_BUDGET, Moments } from './estimate.js';

const BINS = 64;
/** Rounds that only train the grid, and the most of the budget that each may take. */
const WARM_UP_ROUNDS = 5;
const WARM_UP_SHARE = 1 / 16;
/** Lepage's α, which damps the movement of the grid. */
const DAMPING = 1.2;
/** This part of the density stays uniform, so that a region where nothing was seen is still visited. */
const UNIFORM_SHARE = 0.05;

/** Moves the edges of one axis so that each bin has an equal share of the smoothed, damped importance. */
function regrid(edges: Float64Array, squares: Float64Array): void {
  const smooth = squares.map((value, k) => (squares[k - 1] ?? value) + 6 * value + (squares[k + 1] ?? value));
  const total = smooth.reduce((sum, value) => sum + value);
  if (!(total > 0 && total < Infinity)) return;
  const damped = smooth.map((value) => ((value / total - 1) / Math.log(value / total)) ** DAMPING);
  const mass = damped.reduce((sum, value) => sum + value);
  const old = edges.slice();
  const shares = damped.map((value, k) => ((1 - UNIFORM_SHARE) * value) / mass + UNIFORM_SHARE * (old[k + 1] - old[k]));
  for (let edge = 1, k = 0, passed = 0; edge < BINS; edge++) {
    while (k + 1 < BINS && passed + shares[k] < edge / BINS) passed += shares[k++];
    edges[edge] = old[k] + ((old[k + 1] - old[k]) * (edge / BINS - passed)) / shares[k];
  }
}

/** One round of about `size` evaluations, after which the grid adapts. */
function round(box: Box, rng: Rng, grid: Float64Array[], size: number): Estimate {
  const n = box.dimension;
  const side = Math.max(1, Math.floor((size / 2) ** (1 / n)));
  const strata = side ** n;
  const each = Math.floor(size / strata);
  const squares = grid.map(() => new Float64Array(BINS));
  const [u, cell, bins] = [new Float64Array(n), new Int32Array(n), new Int32Array(n)];
  let [value, standardError, unit] = [0, 0, 0];
  for (let stratum = 0; stratum < strata; stratum++) {
    const moments = new Moments();
    for (let i = 0; i < each; i++) {
      let jacobian = 1;
      for (let j = 0; j < n; j++) {
        const position = (BINS * (cell[j] + rng.uniform())) / side;
        const bin = (bins[j] = Math.min(Math.floor(position), BINS - 1));
        const width = grid[j][bin + 1] - grid[j][bin];
        u[j] = grid[j][bin] + (position - bin) * width;
        jacobian *= BINS * width;
      }
      const sample = jacobian * box.at(u);
      moments.add(sample);
      // The squares are kept in units of a value near the largest.
      if (Math.abs(sample) > 1e100 * unit) {
        for (const axis of squares) axis.fill(0);
        unit = Math.abs(sample);
      }
      if (sample !== 0) for (let j = 0; j < n; j++) squares[j][bins[j]] += (sample / unit) * (sample / unit);
    }
    value += moments.mean / strata;
    standardError = hypot(standardError, moments.standardError / strata);
    for (let j = 0; j < n && ++cell[j] === side; j++) cell[j] = 0;
  }
  grid.forEach((edges, j) => regrid(edges, squares[j]));
  return { value, standardError };
}

export function* vegas(box: Box, rng: Rng): Generator<Estimate> {
  const grid = Array.from(box.lower, () => new Float64Array(BINS + 1).map((_, k) => k / BINS));
  const training = Math.max(2, Math.min(FIRST_ROUND, WARM_UP_SHARE * box.remaining));
  for (let k = 0; k < WARM_UP_ROUNDS; k++) round(box, rng, grid, training);
  let before = { value: 0, standardError: 0, size: 0 };
  for (let wanted = FIRST_ROUND; box.remaining >= LEAST_BUDGET / 2; wanted *= 2) {
    const size = box.remaining < 3 * wanted ? box.remaining : wanted;
    const latest = round(box, rng, grid, size);
    const share = size / (size + before.size);
    yield {
      value: share * latest.value + (1 - share) * before.value,
      standardError: hypot(share * latest.standardError, (1 - share) * before.standardError),
    };
    before = { ...latest, size };
    if (size !== wanted) return;
  }
}
