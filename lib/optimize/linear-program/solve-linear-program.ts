// Linear, mixed-integer and convex quadratic programs, by HiGHS (Huangfu and Hall, Math. Prog. Comp. 10, 2018) on a
// worker thread. This file is the calling thread's side: it checks the arguments and relays progress.
import { availableParallelism } from 'node:os';
import { ArgumentError } from '../../core/errors.js';
import { Gate } from '../../core/gate.js';
import { checkOptions } from '../../core/options.js';
import { runInPool } from '../../core/pool.js';
import { checkLength } from '../../core/vector-input.js';
import { type LinearProgramOptions, type LinearProgramSolution, OPTIONS, type Settings, WHERE } from './options.js';
import { type LinearProgram, type Program, isDiscrete, isQuadratic, toProgram } from './program.js';
import type { Job, Report } from './worker.js';

const gate = new Gate(availableParallelism);

/** Refuses what the solver would otherwise have to ignore. */
function checkSettings(program: Program, settings: Settings): void {
  const [discrete, quadratic] = [isDiscrete(program), isQuadratic(program)];
  if (discrete && quadratic) {
    throw new ArgumentError(`${WHERE}: a program with a hessian cannot have integer or semi-continuous columns`);
  }
  const unfit: (keyof Settings)[] = discrete
    ? ['method', 'basis', 'checkUnique']
    : quadratic
      ? ['method', 'basis', 'x0']
      : ['x0'];
  const key = unfit.find((name) => settings[name]);
  if (key) {
    throw new ArgumentError(
      `${WHERE}: ${key} does not apply to ${discrete ? 'an integer' : quadratic ? 'a quadratic' : 'a continuous'} program`,
    );
  }
  const { basis, x0 } = settings;
  const { rows, cols } = program.matrix;
  if (x0) checkLength(WHERE, 'x0', x0, cols);
  if (!basis) return;
  checkLength(WHERE, 'basis.columns', basis.columns, cols);
  checkLength(WHERE, 'basis.rows', basis.rows, rows);
}

/**
 * Solves a linear, mixed-integer or convex quadratic program, off the main thread. Columns are non-negative unless
 * `lower` says otherwise. An optimum is reported only after its feasibility and its multipliers have been checked against
 * the original data, in relative terms. An infeasible or unbounded program, or a limit, is a `status` and not an error.
 *
 * @throws `NotPositiveDefiniteError` if the objective is not convex; `ConvergenceError` if no answer passes the check;
 * `LimitError` if the solver needs more than its 2 GiB of memory.
 * @example
 * ```js
 * import { solveLinearProgram } from 'householder/optimize';
 * const { status, x, value } = await solveLinearProgram({
 *   sense: 'maximize',
 *   objective: [5, 4],
 *   matrix: [[6, 4], [1, 2]],
 *   rowUpper: [24, 6],
 * });
 * console.log(status, x, value); // optimal, at 3 and 1.5, with 21
 * ```
 */
export async function solveLinearProgram(
  model: LinearProgram,
  options?: LinearProgramOptions,
): Promise<LinearProgramSolution> {
  const { program } = toProgram(WHERE, model);
  const { signal, onProgress, ...settings } = checkOptions(WHERE, options, OPTIONS);
  checkSettings(program, settings);
  const relay = (report: unknown): void => {
    const { progress, stop } = report as Report;
    if (Atomics.load(stop, 0) === 0 && onProgress?.(progress) === false) Atomics.store(stop, 0, 1);
  };
  const input: Job = { program, settings, isWatched: onProgress !== undefined };
  const job = { where: WHERE, worker: 'optimize/linear-program', input, gate, signal, onProgress: onProgress && relay };
  return (await runInPool(job)) as LinearProgramSolution;
}
