// The arguments of the adaptive solver in two space dimensions.
import type { VectorReturn } from '../../core/callback.js';
import { checkCount, checkFunction, checkLimit, checkPositive, integerIn } from '../../core/check.js';
import { type FailureOptions, checkOnFailure } from '../../core/convergence.js';
import type { Checked, OptionChecks } from '../../core/options.js';
import { type VectorLike, copyFiniteVector } from '../../core/vector-input.js';
import { PROBLEM as PROBLEM_1D, fillingAt } from '../one-dimension/lines/problem.js';
import { type AdaptiveDomain, DOMAIN } from './domain.js';
import type { AdaptiveProgress } from './solution.js';

/** What both kinds of equation see at a point. Each vector runs over the components, and is reused by the next call. */
export interface AdaptivePoint {
  /** The time. */
  readonly t: number;
  /** The first coordinate. */
  readonly x: number;
  /** The second. */
  readonly y: number;
  /** u */
  readonly u: Float64Array;
  /** ∂u/∂t */
  readonly ut: Float64Array;
  /** ∂u/∂x */
  readonly ux: Float64Array;
  /** ∂u/∂y */
  readonly uy: Float64Array;
}

/** The solution at an interior point. */
export interface AdaptiveInteriorPoint extends AdaptivePoint {
  /** ∂²u/∂x² */
  readonly uxx: Float64Array;
  /** ∂²u/∂x∂y */
  readonly uxy: Float64Array;
  /** ∂²u/∂y² */
  readonly uyy: Float64Array;
}

/** The solution at a point of the boundary. On the sides of the rectangle, `x` and `y` are exactly the given ends. */
export interface AdaptiveBoundaryPoint extends AdaptivePoint {
  /** The x and y components of the outward unit normal, which is diagonal at a corner. */
  readonly normal: Float64Array;
}

/** What controls a run. {@link AdaptiveSolution2d.resume} can change any of these. */
export interface AdaptiveRunOptions extends FailureOptions {
  /** A level is refined if |Δx²·u_xx| + |Δy²·u_yy| anywhere exceeds this times the scale. The default is 0.02. */
  spaceTolerance?: number;
  /** The most that a step may change u, relative to |u| + scale/100, in root mean square. The default is 0.02. */
  timeTolerance?: number;
  /** The most levels, with the base grid. The default is 3. If they are too few, the result is not `resolved`. */
  maxLevels?: number;
  /**
   * About the largest |u|: one number, or one for each component. The default is 1, kept within a factor of ten of the
   * largest |u| so far. A component that starts at zero keeps at least 1, unless all do and a rough run shows that
   * they stay small.
   */
  scale?: number | VectorLike;
  /** How much each component counts in refinement, 0 or more. The default is 1. */
  spaceWeights?: number | VectorLike;
  /** How much each counts in the choice of time steps. The default is 1. */
  timeWeights?: number | VectorLike;
  /** The first time step. The default is a hundredth of the way to the first output. */
  firstStep?: number;
  /** The run fails if a step this short does. The default is ten units of rounding of t. */
  minStep?: number;
  /** The longest time step. The default is a tenth of the run. */
  maxStep?: number;
  /** The most time steps. The default is 100,000. */
  maxSteps?: number;
  /** The run fails if a subgrid needs more points than this. The default is 2,000,000. */
  maxPoints?: number;
  /** The most Jacobians for one level in one step, before the step is quartered. The default is 2. */
  maxJacobians?: number;
  /** The most Newton iterations with one Jacobian. The default is 10. */
  maxNewtonIterations?: number;
  /** The most Bi-CGSTAB iterations for one linear system. The default is 500. */
  maxLinearIterations?: number;
  /** The most milliseconds. */
  timeLimit?: number;
  /** Called after each step. Returning `false` ends the run, as not converged; it can be resumed. */
  onProgress?: (progress: AdaptiveProgress) => unknown;
}

/** The argument of {@link solveAdaptive2d}. */
export interface AdaptiveProblem2d extends AdaptiveDomain, AdaptiveRunOptions {
  /** The number of unknown functions. */
  components: number;
  /** The start, and then the ascending times at which the solution is kept. A step ends at each. */
  times: VectorLike;
  /** Fills a residual for each component at an interior point. One without `ut` is elliptic or algebraic. */
  equation: (point: AdaptiveInteriorPoint, out: Float64Array) => VectorReturn;
  /** Fills a residual for each component at a point of the boundary. */
  boundary: (point: AdaptiveBoundaryPoint, out: Float64Array) => VectorReturn;
  /** Fills u at the start. Values that conflict with the boundary or with an algebraic equation are corrected. */
  initial: (x: number, y: number, out: Float64Array) => VectorReturn;
}

/** Each level halves the spacing, so more than this would overflow the indices of any grid. */
const MOST_LEVELS = 29;

function copyOneOrMany(where: string, name: string, value: unknown): number | Float64Array {
  return typeof value === 'number' ? value : copyFiniteVector(where, name, value);
}

export const RUN_OPTIONS = {
  spaceTolerance: checkPositive,
  timeTolerance: checkPositive,
  maxLevels: integerIn(1, MOST_LEVELS),
  scale: copyOneOrMany,
  spaceWeights: copyOneOrMany,
  timeWeights: copyOneOrMany,
  firstStep: checkPositive,
  minStep: checkPositive,
  maxStep: checkLimit,
  maxSteps: checkCount,
  maxPoints: checkCount,
  maxJacobians: checkCount,
  maxNewtonIterations: checkCount,
  maxLinearIterations: checkCount,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: AdaptiveProgress) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<AdaptiveRunOptions>;

export const PROBLEM = {
  ...DOMAIN,
  ...RUN_OPTIONS,
  components: PROBLEM_1D.components,
  times: PROBLEM_1D.times,
  equation: fillingAt<AdaptiveProblem2d['equation']>(1),
  boundary: fillingAt<AdaptiveProblem2d['boundary']>(1),
  initial: fillingAt<AdaptiveProblem2d['initial']>(2),
} satisfies OptionChecks<AdaptiveProblem2d>;

export const NEEDED = ['components', 'x', 'y', 'grid', 'times', 'equation', 'boundary', 'initial'] as const;

export type CheckedProblem = Checked<typeof PROBLEM, (typeof NEEDED)[number]>;

export const WHERE = 'solveAdaptive2d';
