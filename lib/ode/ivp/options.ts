// The checks of the initial-value solvers' arguments.
import {
  arrayOf,
  checkBoolean,
  checkCount,
  checkFinite,
  checkFunction,
  checkLimit,
  checkNonNegative,
  checkPositive,
  integerIn,
  invalid,
  oneOf,
} from '../../core/check.js';
import { checkOnFailure } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { type Checked, type OptionChecks, objectOf } from '../../core/options.js';
import { checkLength, copyFiniteVector, toIncreasingVector, toPair } from '../../core/vector-input.js';
import { STRUCTURE_OPTIONS, copyJacobian } from '../../sparse/newton/jacobian.js';
import type { DaeJacobian, OdeJacobian } from '../implicit/system.js';
import { MIN_RTOL } from '../methods/system.js';
import type {
  AdjustableOptions,
  DaeOptions,
  DaeStepperOptions,
  EventFunction,
  IvpOptions,
  IvpProgress,
  OutputOptions,
  SecondOrderOptions,
  StepOptions,
  StepperOptions,
} from './types.js';

export type Tolerance = number | Float64Array;

/** A number, or a copy of a vector, with nothing negative. */
export function checkTolerance(where: string, name: string, value: unknown): Tolerance {
  if (typeof value !== 'object') return checkNonNegative(where, name, value);
  return copyFiniteVector(where, name, value).map((entry, i) => checkNonNegative(where, `${name}[${i}]`, entry));
}

/** Checks that two tolerances suit n components, and can be met. */
export function checkTolerances(where: string, n: number, rtol: Tolerance, atol: Tolerance): void {
  if (typeof rtol !== 'number') checkLength(where, 'rtol', rtol, n);
  if (typeof atol !== 'number') checkLength(where, 'atol', atol, n);
  for (let i = 0; i < n; i++) {
    const relative = typeof rtol === 'number' ? rtol : rtol[i];
    if (relative > 0 && relative < MIN_RTOL) throw invalid(where, 'rtol', `0, or ${MIN_RTOL} or more`, relative);
    if (relative === 0 && (typeof atol === 'number' ? atol : atol[i]) === 0) {
      throw new ArgumentError(`${where}: rtol and atol are both 0 for component ${i}`);
    }
  }
}

const EVENT = {
  fn: checkFunction<EventFunction['fn']>,
  direction: oneOf(-1, 0, 1),
  terminal: checkBoolean,
  touching: checkBoolean,
} satisfies OptionChecks<EventFunction>;

export const ADJUSTABLE_OPTIONS = {
  rtol: checkTolerance,
  atol: checkTolerance,
  maxStep: checkLimit,
  events: arrayOf(objectOf(EVENT, ['fn'])),
  eventSearch: oneOf('careful', 'simple'),
} satisfies OptionChecks<AdjustableOptions>;

const STEP_OPTIONS = {
  ...ADJUSTABLE_OPTIONS,
  firstStep: checkPositive,
  maxOrder: integerIn(1, 12),
  breakpoints: (where: string, name: string, value: unknown) => toIncreasingVector(where, name, value).slice(),
  maxSteps: checkCount,
  maxEvaluations: checkCount,
  timeLimit: checkLimit,
  globalError: checkBoolean,
  onProgress: checkFunction<(progress: IvpProgress) => unknown>,
} satisfies OptionChecks<StepOptions>;

const OUTPUT_OPTIONS = {
  times: copyFiniteVector,
  dense: checkBoolean,
  derivatives: checkBoolean,
  onFailure: checkOnFailure,
} satisfies OptionChecks<OutputOptions>;

const METHODS = [
  'auto',
  'rk23',
  'rk45',
  'dop853',
  'adams',
  'extrapolation',
  'rational-extrapolation',
  'bdf',
  'radau',
  'rosenbrock',
] as const;
export const checkMethod = oneOf(...METHODS);

export const STEPPER_OPTIONS = {
  method: checkMethod,
  ...STEP_OPTIONS,
  ...STRUCTURE_OPTIONS,
  jacobian: checkFunction<OdeJacobian>,
  mass: copyJacobian,
} satisfies OptionChecks<StepperOptions>;

export const DAE_STEPPER_OPTIONS = {
  method: oneOf('auto', 'bdf', 'radau'),
  ...STEP_OPTIONS,
  ...STRUCTURE_OPTIONS,
  jacobian: checkFunction<DaeJacobian>,
  initialValues: oneOf('correct', 'trust'),
} satisfies OptionChecks<DaeStepperOptions>;

export const IVP_OPTIONS = { ...STEPPER_OPTIONS, ...OUTPUT_OPTIONS } satisfies OptionChecks<IvpOptions>;
export const DAE_OPTIONS = { ...DAE_STEPPER_OPTIONS, ...OUTPUT_OPTIONS } satisfies OptionChecks<DaeOptions>;
export const SECOND_ORDER_OPTIONS = {
  method: oneOf('nystrom', ...METHODS),
  ...STEP_OPTIONS,
  ...OUTPUT_OPTIONS,
} satisfies OptionChecks<SecondOrderOptions>;

export type Adjustments = Checked<typeof ADJUSTABLE_OPTIONS>;
export type StepSettings = Checked<typeof STEP_OPTIONS>;
export type OutputSettings = Checked<typeof OUTPUT_OPTIONS>;
export type OdeSettings = Checked<typeof STEPPER_OPTIONS>;
export type DaeSettings = Checked<typeof DAE_STEPPER_OPTIONS>;

/** A finite start, and an end that may be infinite. */
export function toSpan(where: string, value: unknown): [number, number] {
  const span = toPair(where, 'span', value);
  checkFinite(where, 'span[0]', span[0]);
  return span;
}

/** A copy of a finite vector with at least one entry, or with exactly `length`. */
export function toState(where: string, name: string, value: unknown, length?: number): Float64Array {
  const state = copyFiniteVector(where, name, value);
  if (length !== undefined) checkLength(where, name, state, length);
  else if (state.length === 0) throw invalid(where, name, 'an array of at least one number', value);
  return state;
}

/** A time from `from` to `to`, in either order. */
export function checkBetween(where: string, name: string, value: unknown, from: number, to: number): number {
  const t = checkFinite(where, name, value);
  if (t < Math.min(from, to) || t > Math.max(from, to)) throw invalid(where, name, `from ${from} to ${to}`, t);
  return t;
}
