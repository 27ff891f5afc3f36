// The options and the result of `findRoot` and `rootSteps`.
import { checkCount, checkFunction, checkNonNegative, checkNumber, checkPositive, oneOf } from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure } from '../../core/convergence.js';
import type { Checked, OptionChecks } from '../../core/options.js';
import type { RealValue } from '../scaled.js';

/** Options of {@link rootSteps}. */
export interface RootStepsOptions extends FailureOptions {
  /** The relative tolerance on x. By default, and at least, 4.4e-16. */
  rtol?: number;
  /** The absolute tolerance on x. Default 0. */
  atol?: number;
  /** With a guess, f is never called below this. */
  lower?: number;
  /** With a guess, f is never called above this. */
  upper?: number;
  /** The first step away from a guess. By default 2% of the guess, or 0.02 if it is zero. */
  step?: number;
  /** The most calls of f. Default 5000. */
  maxEvaluations?: number;
  /** The most iterations. Default 5000. */
  maxIterations?: number;
}

/** Options of {@link findRoot}. */
export interface FindRootOptions extends RootStepsOptions {
  /** By default `'newton'` with a `derivative`, `'secant'` if f gives mantissa and exponent, and otherwise `'brent'`. */
  method?: 'brent' | 'toms748' | 'bisection' | 'secant' | 'newton';
  /** f′, for Newton's method. */
  derivative?: (x: number) => RealValue;
}

/** What {@link findRoot} returns. */
export interface RootResult extends Outcome {
  /** The root. */
  x: number;
  /** f(x). */
  value: number;
  /** A bound on the error in x if there is a `bracket`; otherwise an estimate. */
  error: number;
  /** The last interval on which f changed sign, ascending. Absent if f only touches zero. */
  bracket?: [number, number];
  /** The multiplicity that Newton's method observed. */
  multiplicity?: number;
  /** The number of iterations. */
  iterations: number;
  /** The number of calls of f. */
  evaluations: number;
}

export const STEPS_OPTIONS = {
  rtol: checkNonNegative,
  atol: checkNonNegative,
  lower: checkNumber,
  upper: checkNumber,
  step: checkPositive,
  maxEvaluations: checkCount,
  maxIterations: checkCount,
  onFailure: checkOnFailure,
} satisfies OptionChecks<RootStepsOptions>;

export const OPTIONS = {
  ...STEPS_OPTIONS,
  method: oneOf('brent', 'toms748', 'bisection', 'secant', 'newton'),
  derivative: checkFunction<(x: number) => unknown>,
} satisfies OptionChecks<FindRootOptions>;

export type Settings = Checked<typeof OPTIONS>;
