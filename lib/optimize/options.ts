// The options and the result of `minimize`.
import type { MatrixReturn, VectorReturn } from '../core/callback.js';
import {
  arrayOf,
  checkCount,
  checkFunction,
  checkLimit,
  checkNonNegative,
  checkNumber,
  checkPositive,
  integerIn,
  oneOf,
} from '../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure } from '../core/convergence.js';
import { type Matrix, type MatrixLike, toFiniteMatrix } from '../core/matrix.js';
import { type Checked, type OptionChecks, objectOf } from '../core/options.js';
import { checkNumbers } from '../core/per-variable.js';
import type { VectorLike } from '../core/vector-input.js';
import { type ByConstraint, REGION_OPTIONS, type RegionOptions } from './limits.js';

/** A function of several variables. It gets a scratch copy of x, which the next call overwrites. */
export type Objective = (x: Float64Array) => number;

/** Fills `out` with a gradient, or returns it. */
export type Gradient = (x: Float64Array, out: Float64Array) => VectorReturn;

/** The constraint lower ≤ fn(x) ≤ upper. A missing limit is infinite, and lower = upper is an equality. */
export interface NonlinearConstraint {
  /** The constrained function. It may return NaN where it is undefined. */
  fn: Objective;
  /** Its lower limit. */
  lower?: number;
  /** Its upper limit. */
  upper?: number;
  /** Its gradient; by default, finite differences. */
  gradient?: Gradient;
}

/** The methods of {@link minimize}. */
export type MinimizeMethod = 'bfgs' | 'lbfgs' | 'newton' | 'cg' | 'nelder-mead' | 'powell' | 'sqp';

/** What `onProgress` is told after each iteration. */
export interface MinimizeProgress {
  /** A copy of the current point. */
  x: Float64Array;
  /** f(x). */
  value: number;
  /** The largest violation of a constraint. */
  violation: number;
  /** The iterations so far. */
  iterations: number;
  /** The calls of f so far. */
  evaluations: number;
}

/** Options of {@link minimize}. */
export interface MinimizeOptions extends RegionOptions, FailureOptions {
  /** By default `'sqp'` with constraints, `'newton'` with a `hessian`, `'bfgs'` up to 100 variables, then `'lbfgs'`. */
  method?: MinimizeMethod;
  /** The gradient of f; by default, finite differences. */
  gradient?: Gradient;
  /** Fills the whole Hessian of f, or returns it; by default, finite differences. */
  hessian?: (x: Float64Array, out: Matrix) => MatrixReturn;
  /** Nonlinear constraints. */
  constraints?: readonly NonlinearConstraint[];
  /** The relative accuracy sought in each variable, if rounding in f allows it. Default 1e-10. */
  rtol?: number;
  /** The absolute accuracy sought in each variable. By default rtol · scale / 100. */
  atol?: number;
  /** The typical size of each variable, or one for all; by default it is judged from the start. */
  scale?: number | VectorLike;
  /** The relative error in the values of f, if it is known to exceed rounding. */
  noise?: number;
  /** `'forward'` (the default) turns to central differences near the solution; `'central'` uses them throughout. */
  differences?: 'forward' | 'central';
  /** The length of the first step, trust region or simplex. */
  step?: number;
  /** No line search or trust region moves a variable by more than this. */
  maxStep?: number;
  /** A positive definite first guess of the Hessian, for `'bfgs'` and `'sqp'`. */
  hessianGuess?: MatrixLike;
  /** The number of steps that `'lbfgs'` remembers. Default 10. */
  memory?: number;
  /** The most iterations. Default 2000 + 200n, and 20 times that for `'nelder-mead'`. */
  maxIterations?: number;
  /** The most calls of f, finite differences included. No limit by default. */
  maxEvaluations?: number;
  /** The most time, in milliseconds. */
  timeLimit?: number;
  /** Called after each iteration. Return `false` to stop. */
  onProgress?: (progress: MinimizeProgress) => unknown;
}

/** How a minimisation ended. Only `'optimal'` counts as converged. */
export type MinimizeStatus = 'optimal' | 'infeasible' | 'unbounded' | 'stalled' | 'limit' | 'stopped';

/** What {@link minimize} returns. */
export interface Minimum extends Outcome {
  /** The minimiser. It is always within the bounds. */
  x: Float64Array;
  /** f(x). */
  value: number;
  /** How the run ended. */
  status: MinimizeStatus;
  /** The method that ended the run. */
  method: MinimizeMethod;
  /** The gradient at x; absent for `'nelder-mead'` and `'powell'`. */
  gradient?: Float64Array;
  /** The Hessian from the closing test, of the Lagrangian if constrained; absent where that test formed none. */
  hessian?: Matrix;
  /** Whether that Hessian was clearly positive definite in the free directions. If not, x may be ill-determined. */
  definite?: boolean;
  /** The derivative of the optimal value by each active limit; zero for the others, and NaN where it is unknown. */
  multipliers: ByConstraint<Float64Array>;
  /** The indices of the constraints that are at a limit. */
  active: ByConstraint<number[]>;
  /** The largest violation of a constraint. */
  violation: number;
  /** The largest extent of the last simplex in any variable, for `'nelder-mead'`. */
  simplexSize?: number;
  /** The number of iterations. */
  iterations: number;
  /** The number of calls of f, finite differences included. */
  evaluations: number;
  /** The number of calls of `gradient`. */
  gradientEvaluations: number;
}

const CONSTRAINT = {
  fn: checkFunction<Objective>,
  lower: checkNumber,
  upper: checkNumber,
  gradient: checkFunction<Gradient>,
} satisfies OptionChecks<NonlinearConstraint>;

export const MINIMIZE_OPTIONS = {
  ...REGION_OPTIONS,
  method: oneOf('bfgs', 'lbfgs', 'newton', 'cg', 'nelder-mead', 'powell', 'sqp'),
  gradient: checkFunction<Gradient>,
  hessian: checkFunction<(x: Float64Array, out: Matrix) => MatrixReturn>,
  constraints: arrayOf(objectOf(CONSTRAINT, ['fn'])),
  rtol: checkNonNegative,
  atol: checkNonNegative,
  scale: checkNumbers,
  noise: checkNonNegative,
  differences: oneOf('forward', 'central'),
  step: checkPositive,
  maxStep: checkLimit,
  hessianGuess: toFiniteMatrix,
  memory: integerIn(1, 1000),
  maxIterations: checkCount,
  maxEvaluations: checkCount,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: MinimizeProgress) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<MinimizeOptions>;

export type Settings = Checked<typeof MINIMIZE_OPTIONS>;
