// Chooses and runs a method for the equations on a grid, and reports on the run.
import { Deadline, type Outcome, giveUp } from '../../../core/convergence.js';
import { LimitError } from '../../../core/errors.js';
import { maxAbs } from '../../../core/vector.js';
import { findNonFinite } from '../../../core/vector-input.js';
import { factorAnyhow } from '../../../sparse/direct/direct-solver.js';
import {
  type GridIterationOptions,
  type GridProgress,
  type IterationEnd,
  type Proposer,
  centersOf,
  iterate,
  measure,
} from './iteration.js';
import { multigrid } from './multigrid.js';
import type { GridSystem } from './operator.js';
import { stronglyImplicitCycle } from './strongly-implicit.js';

/** How the equations on a grid are solved: by multigrid cycles, strongly implicit sweeps, or sparse elimination. */
export type GridMethod = 'multigrid' | 'strongly-implicit' | 'direct';

/** How a solve on a grid went. */
export interface GridOutcome extends Outcome {
  /** The cycles taken: of multigrid, or of eighteen strongly implicit sweeps. */
  iterations: number;
  /** The largest residual of an equation, divided by its central coefficient. */
  residualNorm: number;
  /** The state after each iteration. */
  history: GridProgress[];
  /** The method that gave the result, and the number of grids that it used. */
  stats: { method: GridMethod; levels: number };
}

export interface GridSolverOptions extends GridIterationOptions {
  readonly method?: GridMethod | 'auto';
  readonly acceleration?: number;
}

/** The numbers kept at each node, at most, by multigrid and by sweeps. */
export const GRID_ARRAYS = 76;

/** `'auto'` turns to elimination only up to these sizes, in two and three dimensions: fill makes it slow beyond. */
const MOST_FOR_ELIMINATION = [1_200_000, 120_000];

const REASONS = {
  stalled: `the iteration has stalled; the equations may be singular or indefinite: try method: 'direct'`,
  budget: 'maxIterations was reached; raise it, or loosen the tolerance',
  timeLimit: 'timeLimit was reached',
  stopped: 'onProgress stopped the run',
};

export class GridSolver {
  readonly #system: GridSystem;
  readonly #options: GridSolverOptions & { deadline: Deadline };
  readonly #history: GridProgress[] = [];
  #method: GridMethod;
  #proposer: Proposer | undefined;
  #levels = 1;
  #end: IterationEnd = 'converged';
  #residualNorm = NaN;

  constructor(system: GridSystem, options: GridSolverOptions) {
    const { method = 'auto' } = options;
    this.#system = system;
    this.#options = { ...options, deadline: new Deadline(options.timeLimit) };
    this.#method = method !== 'auto' ? method : system.operator.shape.length === 2 ? 'multigrid' : 'strongly-implicit';
  }

  get converged(): boolean {
    return this.#end === 'converged';
  }

  /** The unknowns for a right side, from a guess that is overwritten. */
  solve(b: Float64Array, x = this.#system.operator.newVector()): Float64Array {
    const { operator, pinned } = this.#system;
    const { where, shape, positions } = operator;
    if (findNonFinite(b) >= 0) throw new LimitError(`${where}: the equations overflow; rescale the problem`);
    if (this.#method !== 'direct') {
      const { method = 'auto', maxIterations } = this.#options;
      this.#proposer ??= this.#makeProposer();
      this.#end = iterate(operator, { b, x, level: maxAbs(pinned) }, this.#proposer, this.#options, this.#history);
      const hasFailed = this.#end === 'stalled' || (this.#end === 'budget' && maxIterations === undefined);
      if (hasFailed && method === 'auto' && positions.length <= MOST_FOR_ELIMINATION[shape.length - 2]) {
        [this.#method, this.#levels, this.#proposer, this.#end] = ['direct', 1, undefined, 'converged'];
      }
    }
    if (this.#method === 'direct') {
      const matrix = operator.toCsr();
      const solver = factorAnyhow(where, matrix, 'auto', (lu) => lu.factorOrThrow(matrix));
      solver.solve(b, x);
      solver.release();
    }
    this.#residualNorm = measure(operator, centersOf(operator), b, x, operator.newVector());
    return x;
  }

  /** Adds the report to a result, and throws or returns it as the last solve and `onFailure` require. */
  finish<Fields>(fields: Fields): Fields & GridOutcome {
    const history = this.#history;
    const stats = { method: this.#method, levels: this.#levels };
    const residualNorm = this.#residualNorm;
    const result = { ...fields, converged: true, iterations: history.length, residualNorm, history, stats };
    if (this.#end === 'converged') return result;
    const onFailure = this.#end === 'stopped' ? 'return' : this.#options.onFailure;
    return giveUp(this.#system.operator.where, REASONS[this.#end], result, onFailure);
  }

  #makeProposer(): Proposer {
    const { operator } = this.#system;
    if (this.#method === 'strongly-implicit') {
      const propose = stronglyImplicitCycle(operator, this.#options.acceleration ?? 1);
      return { propose, memory: 20, stall: 40 };
    }
    const { cycle, levels } = multigrid(operator);
    this.#levels = levels;
    return { propose: cycle, memory: 10, stall: 15 };
  }
}
