// The options and results of the initial-value solvers.
import type { FailureOptions, Outcome } from '../../core/convergence.js';
import type { Matrix } from '../../core/matrix.js';
import type { VectorLike } from '../../core/vector-input.js';
import type { StructureOptions } from '../../sparse/newton/jacobian.js';
import type { SparseMatrixLike } from '../../sparse/sparse-matrix.js';
import type { DaeJacobian, OdeJacobian } from '../implicit/system.js';

/** A method for y′ = f(t, y). `'auto'` switches between an explicit Runge-Kutta pair and `'radau'`. */
export type IvpMethod =
  | 'auto'
  | 'rk23'
  | 'rk45'
  | 'dop853'
  | 'adams'
  | 'extrapolation'
  | 'rational-extrapolation'
  | 'bdf'
  | 'radau'
  | 'rosenbrock';

/** A function whose zeros along the solution are wanted. */
export interface EventFunction {
  /** The function. `dydt` is the derivative of the computed solution. */
  fn: (t: number, y: Float64Array, dydt: Float64Array) => number;
  /** 1 for rising zeros only and −1 for falling ones, as the run proceeds. The default, 0, is for both. */
  direction?: -1 | 0 | 1;
  /** Whether a zero ends the run, or pauses a stepper. The default is false. */
  terminal?: boolean;
  /** Whether to report zeros without a change of sign. The default is true when `direction` is 0. */
  touching?: boolean;
}

/** A zero of an event function. */
export interface OdeEvent {
  /** The function's place in `events`. Functions that vanish together are listed one after the other. */
  index: number;
  /** The time. */
  t: number;
  /** The solution there. */
  y: Float64Array;
  /** 1 if the function was rising, −1 if falling, and 0 if it touched zero. */
  direction: -1 | 0 | 1;
  /**
   * `'simple'` for a clean crossing; `'inflection'` for one of higher odd multiplicity; `'touch'` for a turn within the
   * tolerance of zero; `'cluster'` for a crossing that the tolerance cannot tell from a touch. Only a simple zero has a
   * time as accurate as the solution.
   */
  kind: 'simple' | 'inflection' | 'touch' | 'cluster';
  /** The value of every event function there. */
  values: Float64Array;
}

/** The work done so far, and the state of the step control. */
export interface IvpStats {
  /** Accepted steps. */
  steps: number;
  /** Rejected attempts at a step. */
  rejected: number;
  /** Calls of f or of the residual, those for differences and for `globalError` included. */
  evaluations: number;
  /** Jacobians, given or differenced. */
  jacobians: number;
  /** LU factorisations. */
  factorizations: number;
  /** How often `'auto'` changed its method. */
  switches: number;
  /** The method of the last step. */
  method: Exclude<IvpMethod, 'auto'> | 'nystrom';
  /** Whether the problem looked stiff at any time to `'auto'` or to an explicit method. */
  stiff: boolean;
  /** The length of the last step, without sign. */
  lastStep: number;
  /** The length proposed for the next, which can serve as `firstStep` of another run. */
  nextStep: number;
  /** The order of the last step. */
  order: number;
  /** The order proposed for the next. */
  nextOrder: number;
  /** The last step's estimated error, in the norm of the error test, where 1 is the tolerance. 0 before any step. */
  errorNorm: number;
}

/** The true error, found from a second run a thousand times as accurate. */
export interface GlobalError {
  /** For each component, the root mean square over the steps of |error| / max(|y|, atol/rtol): compare it with `rtol`. */
  rms: Float64Array;
  /** The largest such error in any component. */
  max: number;
  /** Where that first occurred. */
  t: number;
  /** The computed solution minus the accurate one, at the last point. */
  final: Float64Array;
}

/** What `onProgress` receives after each accepted step. */
export interface IvpProgress {
  /** The time reached. */
  t: number;
  /** A copy of the solution there. */
  y: Float64Array;
  /** The statistics so far. */
  stats: IvpStats;
}

/** The options that a stepper can change as it runs. */
export interface AdjustableOptions {
  /**
   * The relative tolerance, for all components or for each: 0, or 1e-15 or more. The default is 1e-6. Each step keeps
   * the root mean square of error / (atol + rtol·|y|) below 1.
   */
  rtol?: number | VectorLike;
  /** The absolute tolerance, for all components or for each. The default is 1e-9. */
  atol?: number | VectorLike;
  /** The longest step allowed. */
  maxStep?: number;
  /** Functions whose zeros are located. A zero at the start is not reported. */
  events?: readonly EventFunction[];
  /** `'careful'` (the default) looks inside each step; `'simple'` compares signs only at its ends, and is cheaper. */
  eventSearch?: 'careful' | 'simple';
}

/** The options of every initial-value solver and stepper. For a stepper, the budgets apply to each call. */
export interface StepOptions extends AdjustableOptions {
  /** The length of the first attempt. It is chosen automatically by default. */
  firstStep?: number;
  /** The highest order that `'adams'` (12) or `'bdf'` (5) may use. */
  maxOrder?: number;
  /** Ascending times at which the equations jump. The method restarts at each, and evaluates only on either side of it. */
  breakpoints?: VectorLike;
  /** The budget of accepted steps. The default is 200,000. */
  maxSteps?: number;
  /** The budget of evaluations, checked between steps. */
  maxEvaluations?: number;
  /** The budget of time, in milliseconds. */
  timeLimit?: number;
  /** Whether to assess the true error, at two to ten times the cost. It needs rtol of 1e-13 or more. */
  globalError?: boolean;
  /** Called after each accepted step. Returning false stops the run. */
  onProgress?: (progress: IvpProgress) => unknown;
}

/** What a whole run keeps. */
export interface OutputOptions extends FailureOptions {
  /** The times at which to keep the solution, in the order of the run. By default every step is kept. */
  times?: VectorLike;
  /** Whether to keep the interpolants that `at` and `derivativeAt` need. */
  dense?: boolean;
  /** Whether to keep y′ beside y, in `dydt`. */
  derivatives?: boolean;
}

/** The options of `createStepper`. */
export interface StepperOptions extends StepOptions, StructureOptions {
  /** The default is `'auto'`. */
  method?: IvpMethod;
  /** ∂f/∂y, for the stiff methods. By default it is differenced. */
  jacobian?: OdeJacobian;
  /** The constant matrix of M·y′ = f(t, y), dense or sparse. The stiff methods allow a singular one, of index 1. */
  mass?: SparseMatrixLike;
}

/** The options of `solveIvp`. */
export interface IvpOptions extends StepperOptions, OutputOptions {}

/** The options of `createDaeStepper`. `bandwidth` or `sparsity` must cover both ∂F/∂y and ∂F/∂y′. */
export interface DaeStepperOptions extends StepOptions, StructureOptions {
  /** `'auto'`, the default, is `'bdf'`. */
  method?: 'auto' | 'bdf' | 'radau';
  /** The partial derivatives of the residual. By default they are differenced. */
  jacobian?: DaeJacobian;
  /** `'correct'` (the default) adjusts y′ and the algebraic part of y to satisfy the equations; `'trust'` does not. */
  initialValues?: 'correct' | 'trust';
}

/** The options of `solveDae`. */
export interface DaeOptions extends DaeStepperOptions, OutputOptions {}

/** The options of `solveSecondOrder`. Tolerances, events and results concern the state: y followed by y′. */
export interface SecondOrderOptions extends StepOptions, OutputOptions {
  /** The default is `'nystrom'`. Any other method is applied to the equivalent first-order system. */
  method?: 'nystrom' | IvpMethod;
}

/** The solution of an initial-value problem, or as much of it as was found. */
export interface IvpResult extends Outcome {
  /** The start and every accepted step, or those of `times` that were reached. */
  t: Float64Array;
  /** The solution, a row for each entry of `t`. */
  y: Matrix;
  /** Its derivative in the same form, with `derivatives: true`. */
  dydt?: Matrix;
  /** The time at which the run ended: the end of the span, a terminal event, or the last good point. */
  finalTime: number;
  /** The solution at `finalTime`. */
  final: Float64Array;
  /** The zeros of the event functions, in the order in which they were met. */
  events: OdeEvent[];
  /** The work done. */
  stats: IvpStats;
  /** The assessment, with `globalError: true`. */
  globalError?: GlobalError;
  /** The solution at any time that the run covered. It needs `dense: true`. */
  at: (t: number, out?: Float64Array) => Float64Array;
  /** Its derivative, which is about one order less accurate. */
  derivativeAt: (t: number, out?: Float64Array) => Float64Array;
}
