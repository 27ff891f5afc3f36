// The options and the result that the integrators share.
import { checkCount, checkLimit, checkNonNegative } from '../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure } from '../core/convergence.js';
import type { OptionChecks } from '../core/options.js';

/** When an integrator stops: once `error` ≤ max(`atol`, `rtol` · |value|), or at a limit. */
export interface IntegralOptions extends FailureOptions {
  /** The relative tolerance. Each function states its default. */
  rtol?: number;
  /** The absolute tolerance, 0 by default. */
  atol?: number;
  /** No new step starts once the integrand has been called this often. */
  maxEvaluations?: number;
  /** No new step starts after this many milliseconds. */
  timeLimit?: number;
}

export const INTEGRAL_OPTIONS = {
  rtol: checkNonNegative,
  atol: checkNonNegative,
  maxEvaluations: checkCount,
  timeLimit: checkLimit,
  onFailure: checkOnFailure,
} satisfies OptionChecks<IntegralOptions>;

/** An integral with an estimate of its error. */
export interface IntegralEstimate<Value = number> {
  /** The integral. */
  value: Value;
  /** An estimate of the absolute error. */
  error: number;
  /** The number of calls of the integrand. */
  evaluations: number;
}

/** The result of integrating to a tolerance. */
export interface IntegralResult<Value = number> extends IntegralEstimate<Value>, Outcome {}
