// The results of the adaptive solver in two space dimensions.
import { checkFinite } from '../../core/check.js';
import type { Outcome } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { Matrix } from '../../core/matrix.js';
import type { VectorLike } from '../../core/vector-input.js';
import { type Axis, type Grid, NORTH_EAST } from './grid.js';
import type { Level } from './levels.js';
import { type AdaptiveRunOptions, WHERE } from './problem.js';
import { Transfer } from './transfer.js';

/** One level of the grid at one time, as plain data. */
export interface AdaptiveLevel {
  /** The width and height of its cells. */
  readonly spacing: readonly [number, number];
  /** The first coordinate of each point. The points run along x, in rows of ascending y. */
  readonly x: Float64Array;
  /** The second coordinate. */
  readonly y: Float64Array;
  /** A row for each point, and a column for each component. Where a finer level has the point, the value is its. */
  readonly u: Matrix;
  /** Four indices of points for each cell, anticlockwise from its lower left corner. */
  readonly cells: Int32Array;
  /** The largest space monitor. Above 1, this level is too coarse for `spaceTolerance`. */
  readonly spaceMonitor: number;
}

/** The solution at one time. */
export interface AdaptiveProfile {
  /** The time. */
  readonly t: number;
  /** The base grid, and then each finer subgrid, which lies within the one before. */
  readonly levels: readonly AdaptiveLevel[];
  /** u at any point of the domain, interpolated on the finest level there. */
  at(x: number, y: number): Float64Array;
  /** Whether a point is in the domain or on its boundary. */
  contains(x: number, y: number): boolean;
}

/** The work on one level, with that of rejected steps. */
export interface AdaptiveLevelStats {
  /** The evaluations of the equations on the whole level, with those for Jacobians. */
  evaluations: number;
  /** The Jacobians formed and factored. */
  jacobians: number;
  /** The iterations of Newton's method. */
  newtonIterations: number;
  /** The iterations of Bi-CGSTAB. */
  linearIterations: number;
  /** The most Newton iterations for one nonlinear system. */
  mostNewtonIterations: number;
  /** The most Bi-CGSTAB iterations for one linear system. */
  mostLinearIterations: number;
  /** The most points that the level had. */
  mostPoints: number;
}

/** The work of a run. */
export interface AdaptiveStats {
  /** The accepted time steps. */
  steps: number;
  /** The rejected ones. */
  rejected: number;
  /** The accepted steps for which `maxLevels` was too few. */
  unresolvedSteps: number;
  /** The work on each level that was used, from the base grid on. */
  levels: AdaptiveLevelStats[];
}

/** What `onProgress` learns after each step. */
export interface AdaptiveProgress {
  /** The time reached. */
  t: number;
  /** The length of the step. */
  step: number;
  /** The length of the next. */
  nextStep: number;
  /** Whether `t` is one of `times`. */
  isOutput: boolean;
  /** The solution there, on every level. */
  profile: AdaptiveProfile;
  /** The work so far. */
  stats: AdaptiveStats;
}

/** The result of {@link solveAdaptive2d}. */
export interface AdaptiveSolution2d extends Outcome {
  /** Whether `maxLevels` was always enough for `spaceTolerance`. A run that is not resolved can still be converged. */
  resolved: boolean;
  /** If it was not enough: from when, and by how much. */
  warning?: string;
  /** The times at which the solution is kept. A run that ended early has those it passed, and the time it reached. */
  times: Float64Array;
  /** The solution at the last of `times`. */
  final: AdaptiveProfile;
  /** The work of this run. */
  stats: AdaptiveStats;
  /** u at any point of the domain, for t in `times`. */
  at(x: number, y: number, t: number): Float64Array;
  /** The whole solution at a t in `times`. */
  profile(t: number): AdaptiveProfile;
  /** A new run from `final` to these later times, with its grids, past values and step. This result stays as it is. */
  resume(times: VectorLike, options?: AdaptiveRunOptions): AdaptiveSolution2d;
}

/** Times and places this many units of rounding apart are taken for the same. */
export const SLACK = 16 * EPSILON;

function toPlainLevel({ grid, u, spaceMonitor }: Level): AdaptiveLevel {
  const { size, north, column, row } = grid;
  const [x, y] = [new Float64Array(size), new Float64Array(size)];
  const cells = new Int32Array(4 * size);
  let count = 0;
  for (let p = 0; p < size; p++) {
    x[p] = grid.x.at(column[p]);
    y[p] = grid.y.at(row[p]);
    if (!(grid.cells[p] & NORTH_EAST)) continue;
    cells[count++] = p;
    cells[count++] = p + 1;
    cells[count++] = north[p] + 1;
    cells[count++] = north[p];
  }
  const values = new Matrix(size, u.length / size, u.slice());
  return { spacing: [grid.x.spacing, grid.y.spacing], x, y, u: values, cells: cells.slice(0, count), spaceMonitor };
}

/** The one or two intervals of an axis that hold a place, and its share of the way through each. */
function intervalsAt({ start, end, spacing }: Axis, place: number): { index: number; share: number }[] {
  const position = (place - start) / spacing;
  const line = Math.round(position);
  const isOnLine = Math.abs(position - line) * spacing <= SLACK * Math.max(Math.abs(start), Math.abs(end));
  if (isOnLine) return [0, 1].map((share) => ({ index: line - share, share }));
  return [{ index: Math.floor(position), share: position - Math.floor(position) }];
}

/** A cell that holds (x, y), by its lower left corner, and the place within it. */
function locate(grid: Grid, x: number, y: number): { corner: number; s: number; r: number } | undefined {
  for (const row of intervalsAt(grid.y, checkFinite(WHERE, 'y', y))) {
    for (const column of intervalsAt(grid.x, checkFinite(WHERE, 'x', x))) {
      const corner = grid.findCell(column.index, row.index);
      if (corner >= 0) return { corner, s: column.share, r: row.share };
    }
  }
  return undefined;
}

export function createProfile(t: number, levels: readonly Level[]): AdaptiveProfile {
  const base = levels[0].grid;
  const transfer = new Transfer(levels[0].u.length / base.size);
  const finestFirst = levels.map(({ grid, u }) => ({ grid, u })).reverse();
  const at = (x: number, y: number): Float64Array => {
    for (const { grid, u } of finestFirst) {
      const place = locate(grid, x, y);
      if (place)
        return new Float64Array(transfer.m).map((_, c) => transfer.inCell(grid, u, place.corner, c, place.s, place.r));
    }
    throw new ArgumentError(`${WHERE}: the point (${x}, ${y}) is outside the domain`);
  };
  return { t, levels: levels.map(toPlainLevel), at, contains: (x, y) => locate(base, x, y) !== undefined };
}
