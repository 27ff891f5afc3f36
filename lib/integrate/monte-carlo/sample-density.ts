// Random points from an arbitrary density, by rejection under a step function built on a partition of the box.
import { checkCount, checkPositive, checkSize, invalid } from '../../core/check.js';
import { ArgumentError, ConvergenceError } from '../../core/errors.js';
import { Matrix } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, toFiniteVector } from '../../core/vector-input.js';
import { findInterval } from '../../core/vector.js';
import { RANDOM_OPTIONS, type RandomOptions, chooseRng } from '../../random/options.js';
import { BOX_EVALUATIONS, Box, type PointFunction } from '../multiple/box.js';
import { type Cell, CellPartition, drawIn } from './partition.js';

/** Options of {@link sampleDensity}. */
export interface SampleDensityOptions extends RandomOptions {
  /** A known upper bound on f. With it the points are exact, by plain rejection, but may cost more. */
  bound?: number;
  /** The most evaluations; by default ten million, and a thousand more for each point. */
  maxEvaluations?: number;
}

const OPTIONS = {
  ...RANDOM_OPTIONS,
  bound: checkPositive,
  maxEvaluations: checkCount,
} satisfies OptionChecks<SampleDensityOptions>;

const PARTITION_EVALUATIONS = 40_000;
/** The envelope is this multiple of the largest value seen in a cell, and nowhere below this fraction of its mean. */
const HEADROOM = 2;
const FLOOR = 0.25;

/** The running total of the envelope's integral, from 0. */
function accumulate(cells: readonly Cell[], heights: number[]): Float64Array {
  const totals = new Float64Array(cells.length + 1);
  cells.forEach((cell, k) => (totals[k + 1] = totals[k] + cell.volume * heights[k]));
  return totals;
}

/**
 * `count` independent points, one in each row, with density proportional to a bounded f ≥ 0 on a finite box. The
 * envelope comes from samples. Wherever a later value exceeds it, it is raised and the drawing starts again, so
 * only a peak that no trial touches can be under-represented.
 *
 * @throws `ArgumentError` if f is negative, not finite or above `bound`; `ConvergenceError` if the budget runs out.
 * @example
 * sampleDensity(([x, y]) => x * y, [0, 0], [1, 1], 100, { seed: 1 }); // 100×2
 */
export function sampleDensity(
  f: PointFunction,
  lower: VectorLike,
  upper: VectorLike,
  count: number,
  options?: SampleDensityOptions,
): Matrix {
  const where = 'sampleDensity';
  const settings = checkOptions(where, options, OPTIONS);
  const { bound, maxEvaluations = BOX_EVALUATIONS + 1000 * checkSize(where, 'count', count) } = settings;
  const box = new Box(where, f, toFiniteVector(where, 'lower', lower), toFiniteVector(where, 'upper', upper), {
    maxEvaluations,
  });
  const bad = box.upper.findIndex((x, j) => x <= box.lower[j]);
  if (bad >= 0) throw invalid(where, `upper[${bad}]`, `above lower[${bad}] = ${box.lower[bad]}`, box.upper[bad]);
  const points = new Matrix(checkSize(where, 'count', count), box.dimension);
  const rng = chooseRng(where, settings);
  const partition = new CellPartition(box, rng);
  if (!bound) partition.grow(Math.min(PARTITION_EVALUATIONS, maxEvaluations / 4));
  const { cells } = partition;
  const [u, x] = [new Float64Array(box.dimension), new Float64Array(box.dimension)];
  const mean = cells.reduce((sum, cell) => sum + cell.volume * cell.peak, 0) || Number.MIN_VALUE;
  const heights = cells.map((cell) => (bound ? bound * box.place(u, x) : Math.max(HEADROOM * cell.peak, FLOOR * mean)));
  let totals = accumulate(cells, heights);
  for (let row = 0; row < count;) {
    const k = findInterval(totals, rng.uniform() * totals[cells.length]);
    const value = box.at(drawIn(cells[k], rng, u));
    if (box.faults > 0) throw new ArgumentError(`${where}: f must be finite, but is not at x = ${box.fault}`);
    if (value < 0 || (bound && value > heights[k])) {
      throw new ArgumentError(
        `${where}: f must be ${value < 0 ? '0 or more' : 'at most bound'}, but is not at x = ${box.describe(u)}`,
      );
    }
    if (value > heights[k]) {
      heights[k] = HEADROOM * value;
      totals = accumulate(cells, heights);
      row = 0;
    } else if (rng.uniform() * heights[k] < value) {
      box.place(u, x);
      points.data.set(x, box.dimension * row++);
    }
    if (row < count && box.remaining <= 0) {
      throw new ConvergenceError(
        `${where}: maxEvaluations gave only ${row} of ${count} points; shrink the box to where f is large`,
        points.block(0, 0, row, box.dimension),
      );
    }
  }
  return points;
}
