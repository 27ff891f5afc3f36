// The minimum of a chi-square or a negative log-likelihood, with errors: the job of MINUIT's MIGRAD and HESSE.
import { type VectorReturn, takeVector } from '../../core/callback.js';
import { checkCount, checkFunction, checkLimit, checkPositive } from '../../core/check.js';
import { type FailureOptions, checkOnFailure, giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { formatNumber } from '../../core/inspect.js';
import { Matrix } from '../../core/matrix.js';
import { type Checked, type OptionChecks, checkOptions } from '../../core/options.js';
import { errorsFromRoot } from '../kernels/spectrum.js';
import {
  type Estimate,
  type Goodness,
  describeGoodness,
  findLimits,
  indicesWhere,
  printedAs,
  tabulate,
} from '../result.js';
import { Cost, type CostGradient, type Descent, type NamedParameters, byName, readParameters } from './cost.js';
import { type Curvature, measureCurvature } from './curvature.js';
import { Profile } from './profile.js';
import { type CostFit, inquiries } from './result.js';

/** What `onProgress` is told after each step of a fit with named parameters. */
export interface CostProgress {
  /** The current parameters by name. */
  values: Record<string, number>;
  /** The cost there. */
  cost: number;
  /** The steps so far. */
  iterations: number;
  /** The evaluations of the cost so far. */
  evaluations: number;
}

/** Options of every fit with named parameters. */
export interface CostFitOptions extends FailureOptions {
  /** The search for the minimum ends after about this many evaluations of the cost. */
  maxEvaluations?: number;
  /** The most time for that search, in milliseconds. */
  timeLimit?: number;
  /** Called after each step of that search. Return `false` to stop. */
  onProgress?: (progress: CostProgress) => unknown;
}

/** Options of {@link minimizeCost}. */
export interface MinimizeCostOptions<Name extends string = string> extends CostFitOptions {
  /** The rise in the cost that marks one standard deviation: 1 for a chi-square or −2 ln L, and 0.5 for −ln L. */
  errorLevel: number;
  /** Fills `out` with the cost's derivatives, in the order of the parameters; by default, finite differences. */
  gradient?: (p: Record<Name, number>, out: Float64Array) => VectorReturn;
}

export const COST_OPTIONS = {
  maxEvaluations: checkCount,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: CostProgress) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<CostFitOptions>;
export const checkCostGradient = checkFunction<(p: Record<string, number>, out: Float64Array) => VectorReturn>;
const OPTIONS = {
  ...COST_OPTIONS,
  errorLevel: checkPositive,
  gradient: checkCostGradient,
} satisfies OptionChecks<MinimizeCostOptions>;

/** The search is run again in fresh units until a run gains less than SETTLED error levels. */
const MAX_ROUNDS = 8;
const SETTLED = 1e-6;

/** A search that stalls has still arrived if a Newton step promises less than this many error levels. */
const NEAR_ENOUGH = 1e-5;

/** A wrong gradient can vanish anywhere, so the cost's own differences must then promise less than this. */
const CONFIRMED = 1e-3;

const REASONS = {
  stopped: 'onProgress stopped the fit',
  limit: 'a limit on evaluations, iterations or time was reached',
  unbounded: 'the cost falls without end; give the parameters limits',
  other: 'the search ended short of a minimum; try another start, or limits, and check any gradient that you supply',
};

/** Counts a step and reports it. Returns whether to go on. */
export function reportStep(
  cost: Cost,
  { onProgress }: Checked<typeof COST_OPTIONS>,
  x: Float64Array,
  value: number,
): boolean {
  const { parameters, evaluations } = cost;
  const iterations = ++cost.iterations;
  cost.isStopped =
    onProgress?.({ values: byName(parameters.names, x), cost: value, iterations, evaluations }) === false;
  return !cost.isStopped;
}

function search(cost: Cost, settings: Checked<typeof COST_OPTIONS>): [Descent, Float64Array] {
  const { start, steps, names } = cost.parameters;
  const { maxEvaluations = Infinity, timeLimit = Infinity } = settings;
  let best: Descent = { x: start, value: cost.at(start), status: 'limit' };
  if (!Number.isFinite(best.value)) {
    const values = names.map((name, j) => `${name} = ${start[j]}`).join(', ');
    throw new ArgumentError(`${cost.where}: the cost is ${best.value} at the start, ${values}`);
  }
  let units = cost.widths(start, best.value, steps);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const left = maxEvaluations - cost.evaluations;
    const timeLeft = timeLimit - (performance.now() - cost.startTime);
    if (left <= 0 || timeLeft <= 0 || cost.isStopped) break;
    const control = { rtol: 1e-8, atol: 1e-6, maxEvaluations: left, timeLimit: timeLeft };
    const next = cost.minimize(best.x, units, [], control, (x, value) => reportStep(cost, settings, x, value));
    const gain = (best.value - next.value) / cost.errorLevel;
    best = next;
    if (next.status === 'unbounded') return [best, units];
    units = cost.widths(best.x, best.value, units);
    if (gain < SETTLED) return [best, units];
  }
  return [{ ...best, status: 'limit' }, units];
}

/** On a limit the cost need not be a parabola. If it is not, the parameters there are held, and get no error. */
function estimate(cost: Cost, x: Float64Array, units: Float64Array): [Estimate, Curvature, number] {
  const { names } = cost.parameters;
  const { fixed, atLimit } = findLimits(x, cost.parameters);
  const free = indicesWhere(x.length, (j) => !fixed.includes(j));
  const whole = measureCurvature(cost, x, units, free);
  const inner =
    atLimit.length > 0
      ? measureCurvature(
          cost,
          x,
          units,
          free.filter((j) => !atLimit.includes(j)),
        )
      : whole;
  const isHeld = inner !== whole && (whole.isSaddle || whole.undetermined.length > 0);
  const { root, undetermined } = isHeld ? inner : whole;
  const errors = errorsFromRoot(root, 1, isHeld ? [...undetermined, ...atLimit] : undetermined);
  if (isHeld) for (const j of atLimit) errors.standardErrors[j] = errors.covariance.data[j * (x.length + 1)] = NaN;
  return [
    { parameters: x.slice(), names: [...names], ...errors, undetermined, fixed, atLimit },
    inner,
    root.cols + (isHeld ? atLimit.length : 0),
  ];
}

function correlationOf({ covariance, standardErrors: errors }: Estimate): Matrix {
  return Matrix.fromFunction(errors.length, errors.length, (j, k) => {
    const ratio = Math.min(Math.max(covariance.get(j, k) / errors[j] / errors[k], -1), 1);
    return j === k ? Math.round(ratio) : ratio;
  });
}

/** Minimises a cost. `assess` gives the further fields of the result, from the minimum and the number of free values. */
export function fitCost<Extra extends Partial<Goodness>>(
  cost: Cost,
  settings: Checked<typeof COST_OPTIONS>,
  assess: (value: number, rank: number) => Extra,
): CostFit & Extra {
  const [minimum, units] = search(cost, settings);
  const { x, value, status } = minimum;
  const [found, { distance, isSaddle }, rank] = estimate(cost, x, units);
  const extra = assess(value, rank);
  const fit = {
    values: byName(found.names, x),
    errors: byName(found.names, found.standardErrors),
    ...found,
    correlation: correlationOf(found),
    cost: value,
    ...extra,
    gradient: cost.gradient(x, units),
    iterations: cost.iterations,
    evaluations: cost.evaluations,
    converged: true,
  } as CostFit & Extra;
  for (const [name, method] of Object.entries(inquiries(cost, x, new Profile(cost, minimum, units, found)))) {
    Object.defineProperty(fit, name, { value: method });
  }
  const summary = extra.chiSquare === undefined ? `cost ${formatNumber(value)}` : describeGoodness(extra as Goodness);
  printedAs(fit, () => tabulate(fit, summary));
  if (cost.isStopped) return giveUp(cost.where, REASONS.stopped, fit, 'return');
  const isOptimal = status === 'optimal' && (!cost.differentiate || distance < CONFIRMED);
  if (!isSaddle && (isOptimal || (status === 'stalled' && distance < NEAR_ENOUGH))) return fit;
  return giveUp(
    cost.where,
    REASONS[status === 'limit' || status === 'unbounded' ? status : 'other'],
    fit,
    settings.onFailure,
  );
}

/**
 * Minimises any chi-square or negative log-likelihood of named parameters, which may be fixed or limited, and finds
 * their covariance from the Hessian. The result gives profile errors, scans and contours. `errorLevel` has no default,
 * as a wrong one would silently scale every error. The cost is never evaluated beyond a limit, and may return NaN or
 * Infinity where it is undefined.
 *
 * @throws `ArgumentError` if the cost is not finite at the start; `ConvergenceError` if no minimum is reached.
 * @example
 * ```js
 * import { minimizeCost } from 'householder/fit';
 * const fit = minimizeCost(({ rate }) => rate - 4 * Math.log(rate), { rate: { value: 1, lower: 0 } }, { errorLevel: 0.5 });
 * console.log(fit.values.rate, fit.errors.rate, fit.profileErrors('rate')); // 4, 2, and -1.68 to +2.35
 * ```
 */
export function minimizeCost<Name extends string>(
  cost: (p: Record<Name, number>) => number,
  parameters: NamedParameters<Name>,
  options: MinimizeCostOptions<Name>,
): CostFit<Name> {
  const where = 'minimizeCost';
  const f = checkFunction<(p: Record<string, number>) => unknown>(where, 'cost', cost);
  const list = readParameters(where, parameters);
  const settings = checkOptions(where, options, OPTIONS);
  const errorLevel = checkPositive(where, 'errorLevel (1 for a chi-square, 0.5 for -ln L)', settings.errorLevel);
  const { gradient } = settings;
  const differentiate: CostGradient | undefined =
    gradient && ((p, out) => takeVector(where, 'gradient', gradient(p, out), out));
  return fitCost(new Cost(where, f, list, errorLevel, differentiate), settings, () => ({}));
}
