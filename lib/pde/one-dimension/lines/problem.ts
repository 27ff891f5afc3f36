// The arguments that all the solvers in one space dimension share.
import type { VectorReturn } from '../../../core/callback.js';
import {
  type Check,
  checkCount,
  checkFunction,
  checkLimit,
  checkNonNegative,
  checkPositive,
  integerIn,
  invalid,
} from '../../../core/check.js';
import { type FailureOptions, checkOnFailure } from '../../../core/convergence.js';
import { ArgumentError } from '../../../core/errors.js';
import { type Checked, type OptionChecks, objectOf } from '../../../core/options.js';
import { type VectorLike, copyFiniteVector, toIncreasingVector } from '../../../core/vector-input.js';
import type { Progress1d } from './solution.js';

/** The solution at a coupling point. Each vector runs over the components. */
export interface CouplingPoint {
  /** Where it is. */
  readonly x: number;
  /** u */
  readonly u: Float64Array;
  /** ∂u/∂x */
  readonly ux: Float64Array;
  /** ∂u/∂t */
  readonly ut: Float64Array;
  /** ∂²u/∂x∂t */
  readonly uxt: Float64Array;
  /** The flux of a parabolic system; zero for the other solvers. */
  readonly flux: Float64Array;
}

/** Unknowns v(t) beside u(x, t). The callbacks of the equations receive v, and most also dv/dt, as further arguments. */
export interface Coupling {
  /** v at the start. Algebraic entries are only guesses. */
  initial: VectorLike;
  /** Where `equation` sees u. */
  points?: VectorLike;
  /** Fills one residual for each entry of v: differential if it holds `vt`, and otherwise algebraic. */
  equation: (
    t: number,
    v: Float64Array,
    vt: Float64Array,
    points: readonly CouplingPoint[],
    out: Float64Array,
  ) => VectorReturn;
}

/** How the mesh follows the solution. Its number of points and its ends stay. */
export interface Remeshing {
  /** The density of points that is wanted at x, 0 or more. The default is √|∂²u/∂x²|, with each component scaled. */
  monitor?: (x: number, t: number, u: Float64Array, ux: Float64Array, uxx: Float64Array, v: Float64Array) => number;
  /** A new mesh is computed after this many steps. The default is 3, or never if `times` is given. */
  every?: number;
  /** Times at which a new mesh is computed, ascending. The first mesh is always adapted. */
  times?: VectorLike;
  /** A new mesh is taken only if some point moves by this many of its spacings. The default is 0.5. */
  threshold?: number;
  /** Points that every mesh has, such as those where a coefficient jumps, ascending. */
  fixed?: VectorLike;
  /** The largest ratio of neighbouring spacings, above 1; fixed points can stretch it. The default is 1.3. */
  maxRatio?: number;
  /** The share of the points that follow the monitor, between 0 and 1; the rest are even. The default is 0.7. */
  clustering?: number;
  /** About the least spacing. The default is a hundredth of the mean, or a tenth for a conservation law. */
  minSpacing?: number;
}

/** What controls a run. {@link Solution1d.resume} can change any of these. */
export interface RunOptions1d extends FailureOptions {
  /** The relative error allowed in a time step: one number, or one for each component and then each coupled unknown. The default is 1e-6. */
  rtol?: number | VectorLike;
  /**
   * The absolute error, likewise. The default is `rtol` times a hundredth of the component's largest initial value. One
   * that starts at zero takes its largest value so far, but at least a tenth of the others' size: give `atol` if it
   * stays far smaller than they are.
   */
  atol?: number | VectorLike;
  /** The first time step. By default it is chosen. */
  firstStep?: number;
  /** The longest time step. The default is a tenth of the run. */
  maxStep?: number;
  /** The most time steps. The default is 200,000. */
  maxSteps?: number;
  /** The highest order of the BDF method, 1 to 5. The default is 5, or 2 for a first-order system. */
  maxOrder?: number;
  /** The most milliseconds. */
  timeLimit?: number;
  /** Called after each step. Returning `false` ends the run, as not converged; it can be resumed. */
  onProgress?: (progress: Progress1d) => unknown;
}

/** The arguments that every solver in one space dimension takes. */
export interface Problem1d extends RunOptions1d {
  /** The number of unknown functions. */
  components: number;
  /** Ascending points from one end to the other, evenly spaced or not. The error in space is not controlled. */
  mesh: VectorLike;
  /** The start, and then the ascending times at which the solution is kept. The last is never passed. */
  times: VectorLike;
  /** Fills u(x) at the start. Values that conflict with an end condition or an elliptic equation are corrected. */
  initial: (x: number, out: Float64Array) => VectorReturn;
  /** Ordinary differential or algebraic equations that are solved together with u. */
  coupled?: Coupling;
  /** Lets the mesh follow the solution; `{}` takes the defaults. */
  remesh?: Remeshing;
}

/**
 * Makes the check for a callback whose `out` is argument number `position`, counted from 0. A returned number is
 * ignored, so one that returns its only component, and has no `out` to fill, would otherwise pass for zero.
 */
export function fillingAt<F extends (...args: never[]) => unknown>(position: number): Check<F> {
  return (where, name, value) => {
    const callback = checkFunction<F>(where, name, value);
    if (callback.length === 0 || callback.length > position) return callback;
    return ((...args: never[]) => {
      const returned = callback(...args);
      if (typeof returned !== 'number') return returned;
      throw new ArgumentError(`${where}: ${name} must fill out or return an array, but it returned a number`);
    }) as F;
  };
}

function checkTolerance(where: string, name: string, value: unknown): number | Float64Array {
  if (typeof value !== 'object') return checkNonNegative(where, name, value);
  return copyFiniteVector(where, name, value).map((entry, i) => checkNonNegative(where, `${name}[${i}]`, entry));
}

export function copyIncreasing(where: string, name: string, value: unknown): Float64Array {
  return new Float64Array(toIncreasingVector(where, name, value));
}

function checkPoints(where: string, name: string, value: unknown): Float64Array {
  const points = copyIncreasing(where, name, value);
  if (points.length < 2) throw invalid(where, name, 'at least 2 numbers', value);
  if (points[points.length - 1] - points[0] === Infinity)
    throw invalid(where, `the span of ${name}`, 'finite', Infinity);
  return points;
}

function between(low: number, high: number): (where: string, name: string, value: unknown) => number {
  return (where, name, value) => {
    if (typeof value === 'number' && value > low && value < high) return value;
    throw invalid(
      where,
      name,
      high < Infinity ? `a number between ${low} and ${high}` : `a finite number above ${low}`,
      value,
    );
  };
}

const COUPLING = {
  initial: copyFiniteVector,
  points: copyFiniteVector,
  equation: fillingAt<Coupling['equation']>(4),
} satisfies OptionChecks<Coupling>;

const REMESHING = {
  monitor: checkFunction<NonNullable<Remeshing['monitor']>>,
  every: checkCount,
  times: copyIncreasing,
  threshold: checkNonNegative,
  fixed: copyIncreasing,
  maxRatio: between(1, Infinity),
  clustering: between(0, 1),
  minSpacing: checkPositive,
} satisfies OptionChecks<Remeshing>;

export const RUN_OPTIONS = {
  rtol: checkTolerance,
  atol: checkTolerance,
  firstStep: checkPositive,
  maxStep: checkLimit,
  maxSteps: checkCount,
  maxOrder: integerIn(1, 5),
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: Progress1d) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<RunOptions1d>;

/** Beyond this, the dense block that couples the components at each node is no longer sensible. */
const MOST_COMPONENTS = 4096;

export const PROBLEM = {
  ...RUN_OPTIONS,
  components: integerIn(1, MOST_COMPONENTS),
  mesh: checkPoints,
  times: checkPoints,
  initial: fillingAt<Problem1d['initial']>(1),
  coupled: objectOf(COUPLING, ['initial', 'equation']),
  remesh: objectOf(REMESHING),
} satisfies OptionChecks<Problem1d>;

export const NEEDED = ['components', 'mesh', 'times', 'initial'] as const;

export type CheckedProblem = Checked<typeof PROBLEM, (typeof NEEDED)[number]>;
export type CheckedRemeshing = Checked<typeof REMESHING>;
