// One step of local uniform grid refinement (Trompert and Verwer, SIAM J. Sci. Comput. 14, 1993). The step is taken on
// the base grid, and then again on each nested subgrid that the last solution asks for, whose edges take that
// solution's values. At the end the finer values replace the coarser.
import { takeVector } from '../../core/callback.js';
import { invalid } from '../../core/check.js';
import type { Deadline } from '../../core/convergence.js';
import { findNonFinite } from '../../core/vector-input.js';
import { Equations, type Stage } from './equations.js';
import { type Grid, cellsToQuarter, countQuartered, quarter } from './grid.js';
import { checkLevelMemory } from './linearization.js';
import type { Monitors } from './monitors.js';
import { Newton, type NewtonSettings } from './newton.js';
import { type CheckedProblem, WHERE } from './problem.js';
import { Transfer, matchPoints } from './transfer.js';

/** The solution on one grid. Once its step is accepted, nothing changes it. */
export interface Level {
  readonly grid: Grid;
  readonly u: Float64Array;
  /** The solution one step earlier, on this grid. */
  readonly before: Float64Array;
  /** The solution two steps earlier, while the step is being taken. */
  readonly earlier: Float64Array;
  readonly differential: Uint8Array;
  spaceMonitor: number;
}

/** Why the levels could not be found, and whether a shorter step might help. */
export interface Setback {
  readonly reason: string;
  readonly isFinal: boolean;
}

/** A level that the last step had is kept down to this monitor, so that it does not come and go. */
const KEEP_THRESHOLD = 0.9;
/** Newton's tolerance is this share of the errors that the monitors allow, within these bounds. */
const NEWTON_SHARE = 0.1;
const TIGHTEST_NEWTON = 1e-9;
const LOOSEST_NEWTON = 1e-4;

export class Levels {
  readonly maxLevels: number;
  /** One for each level that has been used. */
  readonly solvers: Newton[] = [];
  readonly #problem: CheckedProblem;
  readonly #monitors: Monitors;
  readonly #equations: Equations;
  readonly #transfer: Transfer;
  readonly #settings: NewtonSettings;

  constructor(problem: CheckedProblem, monitors: Monitors, deadline: Deadline) {
    const { maxLevels = 3, maxJacobians = 2, maxNewtonIterations = 10, maxLinearIterations = 500 } = problem;
    const allowed = NEWTON_SHARE * Math.min(monitors.timeTolerance ** 2, monitors.spaceTolerance);
    const tolerance = Math.max(TIGHTEST_NEWTON, Math.min(LOOSEST_NEWTON, allowed));
    this.maxLevels = maxLevels;
    this.#problem = problem;
    this.#monitors = monitors;
    this.#equations = new Equations(problem);
    this.#transfer = new Transfer(problem.components);
    this.#settings = { tolerance, maxJacobians, maxNewtonIterations, maxLinearIterations, deadline };
  }

  /** The initial values on a grid, as the user gives them. */
  sample(grid: Grid): Level {
    const { components: m, initial } = this.#problem;
    const u = new Float64Array(grid.size * m);
    const out = new Float64Array(m);
    for (let p = 0; p < grid.size; p++) {
      const [x, y] = [grid.x.at(grid.column[p]), grid.y.at(grid.row[p])];
      takeVector(WHERE, 'initial', initial(x, y, out.fill(0)), out);
      const bad = findNonFinite(out);
      if (bad >= 0) throw invalid(WHERE, `entry ${bad} of initial at (${x}, ${y})`, 'finite', out[bad]);
      u.set(out, p * m);
    }
    return { grid, u, before: u, earlier: u, differential: new Uint8Array(u.length), spaceMonitor: NaN };
  }

  /** The levels at the start, with the algebraic equations satisfied. `step` is a typical time step. */
  start(base: Grid, t: number, step: number): Level[] | Setback {
    return this.#descend(base, 0, (grid, depth, coarse) => {
      const level = this.sample(grid);
      const { u, differential } = level;
      if (coarse) this.#fillInterface(coarse, level, true);
      this.#monitors.observe(u, true);
      const failure = this.#solver(depth).solve({ grid, t, rate: 1 / step, anchor: undefined, u, differential });
      if (failure !== undefined) return failure;
      this.#monitors.observe(u, true);
      return level;
    });
  }

  /** The levels at t, by BDF2. `ratio` is `step` over the step before; 0 gives the implicit Euler method. */
  step(old: readonly Level[], t: number, step: number, ratio: number): Level[] | Setback {
    const rate = (1 + 2 * ratio) / ((1 + ratio) * step);
    const reach = (ratio * ratio) / (1 + 2 * ratio);
    return this.#descend(old[0].grid, old.length, (grid, depth, coarse) => {
      const level = this.#withPast(grid, old.at(depth), coarse);
      const { u, before, earlier, differential } = level;
      const anchor = extrapolate(earlier, before, reach, new Float64Array(u.length));
      const stage: Stage = { grid, t, rate, anchor, u, differential };
      const solveFrom = (lead: number): string | undefined => {
        extrapolate(earlier, before, lead, u);
        if (coarse) this.#fillInterface(coarse, level, false);
        return this.#solver(depth).solve(stage);
      };
      // The extrapolated guess is the better one, unless it crosses a bound or follows a jump.
      const failure = solveFrom(ratio);
      return (failure !== undefined && ratio > 0 ? solveFrom(0) : failure) ?? level;
    });
  }

  #descend(
    base: Grid,
    levelsBefore: number,
    solve: (grid: Grid, depth: number, coarse: Level | undefined) => Level | string,
  ): Level[] | Setback {
    const { components, maxPoints = 2_000_000 } = this.#problem;
    const levels: Level[] = [];
    for (let grid = base; ;) {
      const level = solve(grid, levels.length, levels.at(-1));
      if (typeof level === 'string') return { reason: `${level} on level ${levels.length}`, isFinal: false };
      levels.push(level);
      const flagged = new Uint8Array(grid.size);
      level.spaceMonitor = this.#monitors.inSpace(grid, level.u, flagged);
      const threshold = levels.length < levelsBefore ? KEEP_THRESHOLD : 1;
      if (levels.length === this.maxLevels || !(level.spaceMonitor > threshold)) break;
      const chosen = cellsToQuarter(grid, flagged);
      const size = countQuartered(chosen);
      if (size > maxPoints) {
        const remedy = 'raise maxPoints or spaceTolerance, or lower maxLevels';
        return { reason: `level ${levels.length} needs ${size} points; ${remedy}`, isFinal: true };
      }
      checkLevelMemory(size, components);
      grid = quarter(grid, chosen, size);
    }
    for (let k = levels.length - 1; k > 0; k--) this.#transfer.inject(levels[k].grid, levels[k].u, levels[k - 1].u);
    return levels;
  }

  #solver(depth: number): Newton {
    return (this.solvers[depth] ??= new Newton(this.#equations, this.#monitors.scales, this.#settings));
  }

  /** A level yet to be solved, with the two past solutions on its grid. */
  #withPast(grid: Grid, old: Level | undefined, coarse: Level | undefined): Level {
    const n = grid.size * this.#problem.components;
    const u = new Float64Array(n);
    let [before, earlier] = [old?.u ?? u, old?.before ?? u];
    if (coarse) {
      const matches = matchPoints(grid, old?.grid);
      before = this.#transfer.carry(coarse.grid, coarse.before, grid, matches, old?.u);
      earlier = this.#transfer.carry(coarse.grid, coarse.earlier, grid, matches, old?.before);
    }
    return { grid, u, before, earlier, differential: new Uint8Array(n), spaceMonitor: NaN };
  }

  /** Gives the interface its values from below. At the start, differential unknowns keep those that the user gave. */
  #fillInterface(coarse: Level, { grid, u, differential }: Level, isStart: boolean): void {
    const m = this.#problem.components;
    for (let p = 0; p < grid.size; p++) {
      if (!grid.isInterface(p)) continue;
      // An interface runs along edges of the coarser grid, and these are the ends of p's.
      const from = grid.parent[p];
      const to = grid.row[p] & 1 ? coarse.grid.north[from] : from + (grid.column[p] & 1);
      for (let c = 0, k = p * m; c < m; c++, k++) {
        differential[k] = coarse.differential[from * m + c] | coarse.differential[to * m + c];
        if (!(isStart && differential[k])) u[k] = this.#transfer.prolong(coarse.grid, coarse.u, grid, p, c);
      }
    }
  }
}

function extrapolate(from: Float64Array, to: Float64Array, lead: number, out: Float64Array): Float64Array {
  for (let k = 0; k < out.length; k++) out[k] = to[k] + lead * (to[k] - from[k]);
  return out;
}
