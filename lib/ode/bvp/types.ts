// The callbacks, options and results of the nonlinear boundary-value solvers.
import type { MatrixReturn, VectorReturn } from '../../core/callback.js';
import type { FailureOptions, Outcome } from '../../core/convergence.js';
import type { Matrix } from '../../core/matrix.js';
import type { VectorLike } from '../../core/vector-input.js';
import type { IvpMethod } from '../ivp/types.js';

/**
 * Fills `dydx`, which starts at zero, or returns an array. `p` holds the unknown parameters. `s` runs from 0 to 1 under
 * `continuation`, and is otherwise 1.
 */
export type BvpFunction = (x: number, y: Float64Array, dydx: Float64Array, p: Float64Array, s: number) => VectorReturn;

/** Fills `out` with residuals that vanish at the solution: one for each entry of y, and one for each parameter. */
export type BoundaryConditions = (
  ya: Float64Array,
  yb: Float64Array,
  out: Float64Array,
  p: Float64Array,
  s: number,
) => VectorReturn;

/** A first approximation: a function of x, a constant vector, or an earlier solution. */
export type BvpGuess = ((x: number) => VectorLike) | VectorLike | { at: (x: number) => VectorLike };

/** What `onProgress` receives after each of Newton's iterations. */
export interface BvpProgress {
  /** The iterations so far. */
  iterations: number;
  /** The number of mesh points or nodes. */
  points: number;
  /** The size of the last correction, in units of the tolerance. */
  correction: number;
  /** A copy of the parameters. */
  parameters: Float64Array;
  /** The continuation parameter. */
  s: number;
}

/** The options of both `solveBvp` and `solveShooting`. */
export interface CommonBvpOptions extends FailureOptions {
  /**
   * The relative tolerance, for all entries of y or for each, from 1e-13 up. The default is 1e-6. The error allowed in
   * an entry is atol + rtol·|y|.
   */
  rtol?: number | VectorLike;
  /** The absolute tolerance, for all entries or for each. By default, or where it is 0, |y| counts as at least 1% of its peak. */
  atol?: number | VectorLike;
  /** The first guess at unknown parameters. */
  parameters?: VectorLike;
  /**
   * Solves first with s = 0, which should make the problem easy, and follows the solution to s = 1 in steps that adapt
   * themselves. `firstStep` is 0.1 by default.
   */
  continuation?: boolean | { firstStep?: number };
  /** The budget of Newton iterations in each solve. The default is 60. */
  maxIterations?: number;
  /** The budget of time, in milliseconds. */
  timeLimit?: number;
  /** Called after each iteration. Returning false stops the run. */
  onProgress?: (progress: BvpProgress) => unknown;
}

/** The options of `solveBvp`. */
export interface BvpOptions extends CommonBvpOptions {
  /**
   * The order of each equation, from 1 to 4. Then y lists each unknown followed by its derivatives below that order,
   * and f gives only the highest derivative of each unknown. By default all orders are 1.
   */
  orders?: VectorLike;
  /** Fills `out` with the derivatives of f: a column for each entry of y, then one for each parameter. */
  jacobian?: (x: number, y: Float64Array, out: Matrix, p: Float64Array, s: number) => MatrixReturn;
  /** Fills `out` with the derivatives of the conditions: columns for ya, then yb, then the parameters. */
  boundaryJacobian?: (ya: Float64Array, yb: Float64Array, out: Matrix, p: Float64Array, s: number) => MatrixReturn;
  /** Fills `out` with the invertible matrix B of B·y′ = f. It cannot be combined with `jacobian`. */
  mass?: (x: number, y: Float64Array, out: Matrix, p: Float64Array, s: number) => MatrixReturn;
  /** Ascending points that every mesh contains. Give those at which f jumps. */
  breakpoints?: VectorLike;
  /** The Gauss points k in each interval, from 2 to 8: the order is k + 1, and 2k at mesh points. By default 5 to 7. */
  collocationPoints?: number;
  /** The largest mesh. The default is 20,000 points, or four times the first mesh if that is more. */
  maxPoints?: number;
}

/** The fields of both kinds of solution. */
export interface CommonBvpResult extends Outcome {
  /** The final mesh, or the shooting nodes. */
  mesh: Float64Array;
  /** The solution there, a row for each point. */
  y: Matrix;
  /** The unknown parameters. */
  parameters: Float64Array;
  /** An estimate of the largest absolute error in each entry of y; Infinity if none could be made. */
  error: Float64Array;
  /** Newton iterations, in all. */
  iterations: number;
  /** Calls of f, those for differences included. */
  evaluations: number;
  /** The solution at any x of the interval. */
  at: (x: number, out?: Float64Array) => Float64Array;
  /** The derivative of each of its entries. */
  derivativeAt: (x: number, out?: Float64Array) => Float64Array;
}

/** The result of `solveBvp`. */
export interface BvpResult extends CommonBvpResult {
  /** The mesh interval and the entry of y with the largest estimated error, and that error in units of its tolerance. */
  worst: { interval: number; component: number; ratio: number };
}

/** As {@link BvpFunction}, told also between which nodes it is: `segment` counts from 0. */
export type ShootingFunction = (
  x: number,
  y: Float64Array,
  dydx: Float64Array,
  p: Float64Array,
  s: number,
  segment: number,
) => VectorReturn;

/** The options of `solveShooting`. */
export interface ShootingOptions extends CommonBvpOptions {
  /** The method of integration. The default is `'auto'`. */
  method?: IvpMethod;
  /** The longest step, as a fraction of a segment. */
  maxStep?: number;
  /** The budget of steps in each integration of a segment. The default is 20,000. */
  maxSteps?: number;
  /** Whether parameters may be tried. Newton's steps are shortened until they are. */
  feasible?: (p: Float64Array) => boolean;
  /** A trial solution with an entry above this in magnitude is abandoned, and the step that led to it shortened. */
  maxNorm?: number;
}

/** The result of `solveShooting`. */
export type ShootingResult = CommonBvpResult;
