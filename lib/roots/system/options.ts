// The options and the result of `solveNonlinear`.
import type { VectorReturn } from '../../core/callback.js';
import { checkCount, checkFunction, checkLimit, checkNonNegative, checkPositive, oneOf } from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure } from '../../core/convergence.js';
import type { Matrix } from '../../core/matrix.js';
import type { Checked, OptionChecks } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { checkNumbers } from '../../core/per-variable.js';
import {
  type Jacobian,
  type JacobianReturn,
  STRUCTURE_OPTIONS,
  type StructureOptions,
} from '../../sparse/newton/jacobian.js';

/** Fills `out` with the residuals at x, or returns them. Both arrays are scratch, which the next call overwrites. */
export type Residuals = (x: Float64Array, out: Float64Array) => VectorReturn;

/** What `onProgress` is told after each iteration. */
export interface NonlinearProgress {
  /** A copy of the current point. */
  x: Float64Array;
  /** The 2-norm of the residuals there; on a homotopy path, of the deformed equations. */
  residualNorm: number;
  /** The iterations so far. */
  iterations: number;
  /** The calls of f so far. */
  evaluations: number;
}

/** Options of {@link solveNonlinear}. `J` is `SparseMatrix` with `bandwidth` or `sparsity`, and otherwise `Matrix`. */
export interface NonlinearOptions<J extends Jacobian = Matrix> extends StructureOptions, FailureOptions {
  /** By default Powell's `'hybrid'`, and if that stalls, `'newton'` and then `'homotopy'` from the same start. */
  method?: 'hybrid' | 'newton' | 'broyden' | 'homotopy';
  /** Fills `out`, which starts at zero, with ∂f[i]/∂x[j]; by default, finite differences. */
  jacobian?: (x: Float64Array, out: J) => JacobianReturn;
  /** For `'homotopy'`: equations that x0 nearly solves at t = 0, and that are f at t = 1. Default f(x) − (1 − t) f(x0). */
  family?: (x: Float64Array, t: number, out: Float64Array) => VectorReturn;
  /** The relative accuracy sought in each variable. Default 1e-10. */
  rtol?: number;
  /** The absolute accuracy sought in each variable, or one for all. By default rtol · scale / 100. */
  atol?: number | VectorLike;
  /** Also stop once no residual is larger than this, given for each equation or for all. Default 0. */
  residualTolerance?: number | VectorLike;
  /** The typical size of each variable, or one for all; by default it is judged from the start. */
  scale?: number | VectorLike;
  /** The longest step along a homotopy path, measured in t and in x relative to its size. Default 0.5. */
  maxStep?: number;
  /** The most iterations. Default 5000. */
  maxIterations?: number;
  /** The most calls of f, finite differences included. No limit by default. */
  maxEvaluations?: number;
  /** The most time, in milliseconds. */
  timeLimit?: number;
  /** Called after each iteration. Return `false` to stop. */
  onProgress?: (progress: NonlinearProgress) => unknown;
}

/** How a run ended. Only `'solved'` counts as converged. */
export type NonlinearStatus = 'solved' | 'singular' | 'stalled' | 'diverged' | 'limit' | 'stopped';

/** What {@link solveNonlinear} returns. */
export interface NonlinearResult extends Outcome {
  /** The root, or else the point with the least residual. */
  x: Float64Array;
  /** f(x). */
  residuals: Float64Array;
  /** The 2-norm of f(x). */
  residualNorm: number;
  /** How the run ended. */
  status: NonlinearStatus;
  /** The number of iterations. */
  iterations: number;
  /** The number of calls of f and `family`, finite differences included. */
  evaluations: number;
  /** The number of Jacobians formed. */
  jacobians: number;
}

export const OPTIONS = {
  ...STRUCTURE_OPTIONS,
  method: oneOf('hybrid', 'newton', 'broyden', 'homotopy'),
  jacobian: checkFunction<(x: Float64Array, out: Jacobian) => JacobianReturn>,
  family: checkFunction<(x: Float64Array, t: number, out: Float64Array) => VectorReturn>,
  rtol: checkNonNegative,
  atol: checkNumbers,
  residualTolerance: checkNumbers,
  scale: checkNumbers,
  maxStep: checkPositive,
  maxIterations: checkCount,
  maxEvaluations: checkCount,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: NonlinearProgress) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<NonlinearOptions>;

export type Settings = Checked<typeof OPTIONS>;
