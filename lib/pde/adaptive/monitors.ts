// The monitors that choose grids and time steps (Blom, Trompert and Verwer, ACM Trans. Math. Software 22, 1996).
import { checkNonNegative, checkPositive } from '../../core/check.js';
import { spread } from '../../core/per-variable.js';
import { EAST, type Grid, NORTH, SOUTH, WEST } from './grid.js';
import { type CheckedProblem, WHERE } from './problem.js';

/** Changes are relative to |u| plus this share of the component's scale. */
export const SMALL_SHARE = 0.01;
const DEFAULT_TOLERANCE = 0.02;
/** Once a level is refined, every point whose space monitor exceeds this is flagged. */
const FLAG_THRESHOLD = 0.25;
/** A default scale is within this factor of the largest value. */
export const SCALE_RANGE = 10;
/** Initial values below this are taken for a rounded zero. */
export const ROUNDED_ZERO = 1e-14;

/** What the default scales depend on. */
export interface Magnitudes {
  /** The largest |u| of each component so far. */
  readonly largest: Float64Array;
  /** The same at the start. */
  readonly initial: Float64Array;
  /** The scale of a component that is not known to need another: 1, or less for a small solution that starts at zero. */
  readonly unit: number;
}

/** The time monitor of a step: of all the unknowns, and of the differential ones alone. */
export interface Change {
  all: number;
  differential: number;
}

export class Monitors {
  readonly spaceTolerance: number;
  readonly timeTolerance: number;
  /** Updated in place, unless the user gave them. */
  readonly scales: Float64Array;
  readonly magnitudes: Magnitudes;
  readonly #isScaleGiven: boolean;
  readonly #spaceWeights: Float64Array;
  readonly #timeWeights: Float64Array;

  constructor(problem: CheckedProblem, past: Partial<Magnitudes>) {
    const { scale = 1, spaceWeights = 1, timeWeights = 1 } = problem;
    const vector = (): Float64Array => new Float64Array(problem.components);
    this.spaceTolerance = problem.spaceTolerance ?? DEFAULT_TOLERANCE;
    this.timeTolerance = problem.timeTolerance ?? DEFAULT_TOLERANCE;
    this.scales = spread(WHERE, 'scale', scale, vector(), checkPositive);
    this.#spaceWeights = spread(WHERE, 'spaceWeights', spaceWeights, vector(), checkNonNegative);
    this.#timeWeights = spread(WHERE, 'timeWeights', timeWeights, vector(), checkNonNegative);
    this.#isScaleGiven = problem.scale !== undefined;
    this.magnitudes = {
      largest: past.largest?.slice() ?? vector(),
      initial: past.initial ?? vector(),
      unit: past.unit ?? 1,
    };
    this.observe(new Float64Array(0), false);
  }

  /** Lets the default scales follow these values. */
  observe(u: Float64Array, isStart: boolean): void {
    const { largest, initial, unit } = this.magnitudes;
    const m = largest.length;
    for (let c = 0; c < m; c++) {
      for (let k = c; k < u.length; k += m) largest[c] = Math.max(largest[c], Math.abs(u[k]));
      if (isStart) initial[c] = largest[c];
      const ceiling = initial[c] > ROUNDED_ZERO ? SCALE_RANGE * largest[c] : Infinity;
      if (!this.#isScaleGiven) this.scales[c] = Math.min(Math.max(unit, largest[c] / SCALE_RANGE), ceiling);
    }
  }

  /** Flags the points that want a finer grid, and returns the largest space monitor. */
  inSpace(grid: Grid, u: Float64Array, flagged: Uint8Array): number {
    const { size, cells, north, south } = grid;
    const m = this.scales.length;
    let largest = 0;
    for (let c = 0; c < m; c++) {
      const factor = this.#spaceWeights[c] / (this.scales[c] * this.spaceTolerance);
      for (let p = 0; p < size; p++) {
        if (grid.isInterface(p)) continue;
        // At the boundary, the second differences are those of the next point inward.
        const k = (cells[p] & WEST ? (cells[p] & EAST ? p : p - 1) : p + 1) * m + c;
        const q = cells[p] & SOUTH ? (cells[p] & NORTH ? p : south[p]) : north[p];
        const alongX = u[k - m] - 2 * u[k] + u[k + m];
        const alongY = u[south[q] * m + c] - 2 * u[q * m + c] + u[north[q] * m + c];
        const monitor = factor * (Math.abs(alongX) + Math.abs(alongY));
        if (monitor > FLAG_THRESHOLD) flagged[p] = 1;
        if (monitor > largest) largest = monitor;
      }
    }
    return largest;
  }

  /** Raises `change` to the time monitor of one level, which went from `before` to `u`. */
  inTime(before: Float64Array, u: Float64Array, differential: Uint8Array, change: Change): void {
    const m = this.scales.length;
    let ofAll = 0;
    let ofDifferential = 0;
    for (let c = 0; c < m; c++) {
      const small = SMALL_SHARE * this.scales[c];
      const weight = this.#timeWeights[c];
      for (let k = c; k < u.length; k += m) {
        const relative = (u[k] - before[k]) / (small + Math.abs(u[k]));
        const square = weight * relative * relative;
        ofAll += square;
        ofDifferential += differential[k] * square;
      }
    }
    change.all = Math.max(change.all, Math.sqrt(ofAll / u.length) / this.timeTolerance);
    change.differential = Math.max(change.differential, Math.sqrt(ofDifferential / u.length) / this.timeTolerance);
  }
}
