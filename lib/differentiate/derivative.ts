// Derivatives of a function of one variable, by Richardson extrapolation.
import { takeNumber } from '../core/callback.js';
import {
  checkFinite,
  checkFunction,
  checkNonNegative,
  checkNumber,
  checkPositive,
  integerIn,
  invalid,
} from '../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../core/convergence.js';
import { EPSILON } from '../core/float.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { checkNoise } from './options.js';
import { type Estimate, extrapolate, isBetter } from './richardson.js';

/** The options of {@link derivative}. */
export interface DerivativeOptions extends FailureOptions {
  /** 1 (the default) to 4. */
  order?: number;
  /** The first and longest step. The default is max(|x|, 1)/2, lengthened if f hardly varies over it. */
  step?: number;
  /** f is not evaluated below this. */
  lower?: number;
  /** f is not evaluated above this. */
  upper?: number;
  /** The relative error of the values of f. The default is the machine epsilon. */
  noise?: number;
  /** The relative error to reach. Without `rtol` and `atol`, the result is as accurate as rounding allows. */
  rtol?: number;
  /** The absolute error to reach. */
  atol?: number;
  /** The most calls of f, 10 or more. The default is 500. */
  maxEvaluations?: number;
}

/** The result of {@link derivative}. */
export interface DerivativeResult extends Outcome {
  /** The derivative. */
  value: number;
  /** An estimate of the absolute error, from truncation and rounding. */
  error: number;
  /** The number of calls of f. */
  evaluations: number;
}

const OPTIONS = {
  order: integerIn(1, 4),
  step: checkPositive,
  lower: checkNumber,
  upper: checkNumber,
  noise: checkNoise,
  rtol: checkNonNegative,
  atol: checkNonNegative,
  maxEvaluations: integerIn(10, Infinity),
  onFailure: checkOnFailure,
} satisfies OptionChecks<DerivativeOptions>;

/** How much longer each further first step is, and how many are tried, when f is nearly flat. */
const GROWTH = 100;
const MOST_GROWTHS = 4;
/** The relative errors, by order, below which no longer step is tried. */
const USUAL_ERRORS = [1e-13, 1e-11, 1e-9, 1e-7];

/**
 * The derivative of order 1 to 4 of `f` at `x`, with an error estimate. The step is found automatically, and keeps
 * clear of places where f is not finite; at `lower` or `upper` the derivative is one-sided. A smooth function gives
 * about 13 digits at order 1, and two fewer for each further order.
 *
 * @throws `ConvergenceError` if f is not differentiable at x, or rounding prevents the tolerance from being met.
 * @example
 * derivative(Math.sin, 1, { order: 2 }).value; // −sin 1
 */
export function derivative(f: (x: number) => number, x: number, options?: DerivativeOptions): DerivativeResult {
  const where = 'derivative';
  checkFunction(where, 'f', f);
  checkFinite(where, 'x', x);
  const checked = checkOptions(where, options, OPTIONS);
  const { lower = -Infinity, upper = Infinity, onFailure } = checked;
  if (!(lower < upper)) throw invalid(where, 'upper', `above lower = ${lower}`, upper);
  if (x < lower || x > upper) throw invalid(where, 'x', `from ${lower} to ${upper}`, x);
  const { value, error, evaluations, failure } = estimateDerivative((t) => takeNumber(where, 'f', f(t)), x, checked);
  const result: DerivativeResult = { value, error, evaluations, converged: true };
  return failure ? giveUp(where, failure, result, onFailure) : result;
}

/** The work of {@link derivative}, for checked arguments. `failure` says why the result is not to be trusted. */
export function estimateDerivative(
  f: (x: number) => number,
  x: number,
  options: DerivativeOptions,
): { value: number; error: number; evaluations: number; failure?: string } {
  const { order = 1, step, lower = -Infinity, upper = Infinity, rtol = 0, atol = 0, maxEvaluations = 500 } = options;
  const center = f(x);
  let evaluations = 1;
  if (!Number.isFinite(center)) return { value: NaN, error: Infinity, evaluations, failure: `f(${x}) is ${center}` };
  const suffices = (value: number, error: number): boolean => error <= Math.max(atol, rtol * Math.abs(value));
  const mayEvaluate = (): boolean => evaluations + 2 <= maxEvaluations;
  const counted = (t: number): number => (evaluations++, f(Math.min(upper, Math.max(lower, t))));
  const noise = Math.max(options.noise ?? 0, EPSILON);
  const sweep = (side: number, firstStep: number): Estimate =>
    extrapolate({ f: counted, x, center, order, side, firstStep, noise, suffices, mayEvaluate });

  const [narrow, wide] = [Math.min(x - lower, upper - x), Math.max(x - lower, upper - x)];
  let reach = step ?? Math.max(Math.abs(x), 1) / 2;
  let best = sweep(0, Math.min(reach, narrow));
  const consider = (other: Estimate): boolean => {
    const conflicts = best.resolved && Math.abs(other.value - best.value) > best.error + other.error;
    if (conflicts || !isBetter(other, best)) return false;
    best = other;
    return true;
  };
  if (narrow < reach && narrow < wide / 2) consider(sweep(upper - x > x - lower ? 1 : -1, Math.min(reach, wide)));
  for (let k = 0; k < MOST_GROWTHS && step === undefined && best.flat && !suffices(best.value, best.error); k++) {
    if (best.error <= USUAL_ERRORS[order - 1] * Math.abs(best.value)) break;
    reach *= GROWTH;
    if (reach > narrow || !consider(sweep(0, reach))) break;
  }

  const { value, error, resolved } = best;
  if (resolved && (rtol + atol === 0 || suffices(value, error))) return { value, error, evaluations };
  let failure = `rounding in f limits the error to ${error.toPrecision(2)}; loosen rtol or atol`;
  if (!resolved) failure = `the differences at x = ${x} do not settle: f may be noisy or not differentiable there`;
  if (Number.isNaN(value)) failure = `f is not finite around x = ${x}; at the edge of its domain, give lower or upper`;
  if (!mayEvaluate()) failure = `used maxEvaluations = ${maxEvaluations}${resolved ? '' : `, and ${failure}`}`;
  return { value, error, evaluations, failure };
}
