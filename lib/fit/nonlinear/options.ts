// The options and the result that the nonlinear least-squares fits share.
import { checkCount, checkFunction, checkLimit, checkNonNegative, checkPositive, oneOf } from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure } from '../../core/convergence.js';
import type { Matrix } from '../../core/matrix.js';
import type { Checked, OptionChecks } from '../../core/options.js';
import { checkNumbers } from '../../core/per-variable.js';
import type { VectorLike } from '../../core/vector-input.js';
import { REGION_OPTIONS, type RegionOptions } from '../../optimize/limits.js';
import { type Fit, NAME_OPTIONS, type NameOptions } from '../result.js';
import { DATA_ERROR_OPTIONS, type DataErrorOptions } from '../weighting.js';
import type { LossName } from './loss.js';

/** What `onProgress` is told after each step of a fit. */
export interface FitProgress {
  /** A copy of the current parameters. */
  parameters: Float64Array;
  /** The sum that is being minimised. */
  chiSquare: number;
  /** The steps so far. */
  iterations: number;
  /** The evaluations of all the residuals so far. */
  evaluations: number;
}

/** Options of every nonlinear least-squares fit. */
export interface NonlinearFitOptions extends DataErrorOptions, RegionOptions, NameOptions, FailureOptions {
  /** How a residual counts. All but `'squared'`, the default, resist outliers; they are listed mildest first. */
  loss?: LossName;
  /** The weighted residual at which a robust loss departs from the square. Default 1. */
  lossScale?: number;
  /** The fit ends when a full step would change the residuals, or every parameter, by this fraction. Default 1e-9. */
  rtol?: number;
  /** The typical change in each parameter, which shapes the trust region. By default the Jacobian sets it. */
  scale?: number | VectorLike;
  /** The first trust radius, as a multiple of the scaled length of the start. Default 1. */
  step?: number;
  /** The relative error in the values of the model, if it exceeds rounding. By default it is measured. */
  noise?: number;
  /** The most steps. Default 1000 + 200 for each parameter. */
  maxIterations?: number;
  /** No step is begun after this many evaluations of all the residuals, finite differences included. */
  maxEvaluations?: number;
  /** The most time, in milliseconds. */
  timeLimit?: number;
  /** Called after each step. Return `false` to stop. */
  onProgress?: (progress: FitProgress) => unknown;
}

/** What a nonlinear least-squares fit returns. With a robust loss, `chiSquare` is the sum of the losses. */
export interface NonlinearFit extends Fit, Outcome {
  /** The derivatives of `residuals` by the parameters. */
  jacobian: Matrix;
  /** The gradient of `chiSquare`. */
  gradient: Float64Array;
  /** The number of steps. */
  iterations: number;
  /** The number of evaluations of all the residuals, finite differences included. */
  evaluations: number;
}

export const NONLINEAR_OPTIONS = {
  ...DATA_ERROR_OPTIONS,
  ...REGION_OPTIONS,
  ...NAME_OPTIONS,
  loss: oneOf('squared', 'soft-l1', 'huber', 'cauchy', 'tukey'),
  lossScale: checkPositive,
  rtol: checkNonNegative,
  scale: checkNumbers,
  step: checkPositive,
  noise: checkNonNegative,
  maxIterations: checkCount,
  maxEvaluations: checkCount,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: FitProgress) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<NonlinearFitOptions>;

export type Settings = Checked<typeof NONLINEAR_OPTIONS>;
