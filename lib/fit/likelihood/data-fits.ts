// Fits of a model at single points: by chi-square, and by the likelihood of events. Each cost is on the scale of −2 ln L.
// Its sum is compensated: the errors come from differences of the cost, which the rounding of a long sum would swamp.
import { checkBoolean, checkFunction } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, findNonFinite } from '../../core/vector-input.js';
import { compensatedSum, scaleVector } from '../../core/vector.js';
import { type VectorReturn, takeNumber, takeVector } from '../../core/callback.js';
import { solveProblem } from '../nonlinear/levenberg-marquardt.js';
import type { FitProgress } from '../nonlinear/options.js';
import { Problem } from '../nonlinear/problem.js';
import { type PointFunction, Points } from '../points.js';
import { type Goodness, judge } from '../result.js';
import { DATA_ERROR_OPTIONS, type DataErrorOptions, Weighting, readColumn } from '../weighting.js';
import { Cost, type CostGradient, type Named, type NamedParameters, byName, readParameters } from './cost.js';
import { COST_OPTIONS, type CostFitOptions, checkCostGradient, fitCost, reportStep } from './minimize-cost.js';
import { GRADIENT_OPTIONS, type ModelGradientOptions, gradientAdder } from './model-gradient.js';
import { findMisnormalization } from './normalization.js';
import type { CostFit } from './result.js';

/** Options of {@link chiSquareFit}. One of `sigma` and `covariance` is needed. */
export interface ChiSquareFitOptions<Name extends string = string, X = number>
  extends CostFitOptions, ModelGradientOptions<Name, X>, Omit<DataErrorOptions, 'weights'> {}

/** Options of {@link unbinnedFit}. */
export interface UnbinnedFitOptions<Name extends string = string, X = number>
  extends CostFitOptions, ModelGradientOptions<Name, X> {
  /** The model returns the logarithm of the density, which cannot underflow. */
  log?: boolean;
  /** The integral of the model. It makes the fit an extended one, in which the model is events per unit x. */
  total?: (p: Record<Name, number>) => number;
  /** Fills `out` with the derivatives of `total`. An extended fit with a `gradient` needs it. */
  totalGradient?: (p: Record<Name, number>, out: Float64Array) => VectorReturn;
  /** Integrates a fitted density of one variable over the span of the events, to expose a wrong norm. Default true. */
  checkNormalization?: boolean;
}

const { sigma, covariance } = DATA_ERROR_OPTIONS;
const CHI_SQUARE_OPTIONS = {
  ...COST_OPTIONS,
  ...GRADIENT_OPTIONS,
  sigma,
  covariance,
} satisfies OptionChecks<ChiSquareFitOptions>;
const UNBINNED_OPTIONS = {
  ...COST_OPTIONS,
  ...GRADIENT_OPTIONS,
  totalGradient: checkCostGradient,
  checkNormalization: checkBoolean,
  log: checkBoolean,
  total: checkFunction<(p: Named) => unknown>,
} satisfies OptionChecks<UnbinnedFitOptions>;

/**
 * The chi-square fit of `model(x, p)` with named parameters, for data of known errors. Unlike {@link curveFit}, it takes
 * the covariance from the whole Hessian, and gives profile errors, scans and contours.
 *
 * @throws as {@link minimizeCost} does, and `ArgumentError` for data that are not finite, naming the row.
 * @example
 * ```js
 * import { chiSquareFit } from 'householder/fit';
 * const decay = (t, { amount, life }) => amount * Math.exp(-t / life);
 * const fit = chiSquareFit(decay, [0, 1, 2, 3], [9.9, 6.1, 3.6, 2.3], { amount: 5, life: 1 }, { sigma: 0.5 });
 * console.log(fit, fit.profileErrors('life'));
 * ```
 */
export function chiSquareFit<Name extends string>(
  model: (x: number, p: Record<Name, number>) => number,
  xs: VectorLike,
  ys: VectorLike,
  parameters: NamedParameters<Name>,
  options: ChiSquareFitOptions<Name>,
): CostFit<Name> & Goodness;
export function chiSquareFit<Name extends string>(
  model: (x: Float64Array, p: Record<Name, number>) => number,
  xs: MatrixLike,
  ys: VectorLike,
  parameters: NamedParameters<Name>,
  options: ChiSquareFitOptions<Name, Float64Array>,
): CostFit<Name> & Goodness;
export function chiSquareFit(
  model: unknown,
  xs: unknown,
  ys: unknown,
  parameters: unknown,
  options: unknown,
): CostFit & Goodness {
  const where = 'chiSquareFit';
  const f = checkFunction<PointFunction<Named>>(where, 'model', model);
  const points = new Points(where, 'xs', xs);
  const data = readColumn(where, 'ys', ys, points.count);
  const list = readParameters(where, parameters);
  const settings = checkOptions(where, options, CHI_SQUARE_OPTIONS);
  const weighting = new Weighting(where, settings, points.count);
  if (!weighting.isAbsolute) throw new ArgumentError(`${where}: give sigma or covariance; curveFit needs neither`);
  const misfit = (p: Named, out: Float64Array): Float64Array => {
    points.map(where, 'model', f, p, out);
    for (let i = 0; i < out.length; i++) out[i] -= data[i];
    return weighting.apply(out);
  };
  const terms = data.slice();
  const chiSquare = (p: Named): number => {
    misfit(p, terms);
    for (let i = 0; i < terms.length; i++) terms[i] *= terms[i];
    return compensatedSum(terms);
  };
  const add = gradientAdder(where, settings.gradient, list.names.length);
  const slopes: CostGradient | undefined =
    add &&
    ((p, out) => weighting.applyTransposed(misfit(p, terms)).forEach((pull, i) => add(2 * pull, points.at(i), p, out)));
  const cost = new Cost(where, chiSquare, list, 1, slopes);
  // Levenberg and Marquardt's method finds the minimum of a sum of squares from further away.
  const fill = (x: Float64Array, out: Float64Array): void => void misfit(byName(list.names, x), out);
  const differentiate =
    add &&
    ((x: Float64Array, { data: jacobian, cols }: Matrix): void => {
      const p = byName(list.names, x);
      for (let i = 0; i < data.length; i++)
        add(1, points.at(i), p, jacobian.subarray(i * cols, (i + 1) * cols).fill(0));
      weighting.apply(jacobian);
    });
  const { maxEvaluations, timeLimit } = settings;
  const onProgress = (step: FitProgress): boolean => {
    cost.evaluations = step.evaluations;
    return reportStep(cost, settings, step.parameters, step.chiSquare);
  };
  const { lower, upper } = list;
  const control = { lower, upper, maxEvaluations, timeLimit, onProgress, onFailure: 'return' } as const;
  const source = { size: data.length, fill, differentiate, data: weighting.apply(data.slice()) };
  const first = solveProblem(new Problem(where, source, list.start, control), (fit) => fit);
  list.start.set(first.parameters);
  cost.evaluations = first.evaluations;
  return fitCost(cost, settings, (value, rank) => judge(value, data.length - rank, true));
}

/**
 * The maximum-likelihood fit of a density to events, which are numbers or the rows of a matrix. The density must
 * integrate to 1 for all parameters, or else to `total(p)`. The cost is −2 ln L.
 *
 * @throws as {@link minimizeCost} does, and `ArgumentError` for an event that is not finite, or impossible at the start.
 * A density of one variable that proves not to be normalised is a `ConvergenceError`.
 * @example
 * ```js
 * import { unbinnedFit } from 'householder/fit';
 * const fit = unbinnedFit((t, { life }) => Math.exp(-t / life) / life, [0.2, 1.1, 0.7, 3, 0.5], { life: { value: 2, lower: 0 } });
 * console.log(fit.values.life, fit.profileErrors('life')); // 1.1
 * ```
 */
export function unbinnedFit<Name extends string>(
  density: (x: number, p: Record<Name, number>) => number,
  events: VectorLike,
  parameters: NamedParameters<Name>,
  options?: UnbinnedFitOptions<Name>,
): CostFit<Name>;
export function unbinnedFit<Name extends string>(
  density: (x: Float64Array, p: Record<Name, number>) => number,
  events: MatrixLike,
  parameters: NamedParameters<Name>,
  options?: UnbinnedFitOptions<Name, Float64Array>,
): CostFit<Name>;
export function unbinnedFit(density: unknown, events: unknown, parameters: unknown, options?: unknown): CostFit {
  const where = 'unbinnedFit';
  const f = checkFunction<PointFunction<Named>>(where, 'density', density);
  const points = new Points(where, 'events', events);
  const list = readParameters(where, parameters);
  const settings = checkOptions(where, options, UNBINNED_OPTIONS);
  const terms = new Float64Array(points.count);
  const logarithms = (p: Named): Float64Array => {
    points.map(where, 'density', f, p, terms);
    if (!settings.log) for (let i = 0; i < terms.length; i++) terms[i] = Math.log(terms[i]);
    return terms;
  };
  const row = findNonFinite(logarithms(byName(list.names, list.start)));
  if (row >= 0) {
    const advice = 'start nearer, or return logarithms with log: true';
    throw new ArgumentError(`${where}: the log-density in row ${row} is ${terms[row]} at the start; ${advice}`);
  }
  const { log, totalGradient, checkNormalization = true } = settings;
  const add = gradientAdder(where, settings.gradient, list.names.length);
  if (Boolean(totalGradient) !== Boolean(add && settings.total)) {
    throw new ArgumentError(`${where}: give totalGradient if, and only if, there are both total and gradient`);
  }
  const expected = (p: Named): number => (settings.total ? takeNumber(where, 'total', settings.total({ ...p })) : 1);
  const slopes: CostGradient | undefined =
    add &&
    ((p, out) => {
      if (totalGradient) takeVector(where, 'totalGradient', totalGradient({ ...p }, out), out);
      scaleVector(2, out);
      if (!log) points.map(where, 'density', f, p, terms);
      for (let i = 0; i < terms.length; i++) add(log ? -2 : -2 / terms[i], points.at(i), p, out);
    });
  const cost = (p: Named): number => 2 * ((settings.total ? expected(p) : 0) - compensatedSum(logarithms(p)));
  const fit = fitCost(new Cost(where, cost, list, 1, slopes), settings, () => ({}));
  if (!fit.converged || !checkNormalization || !points.numbers) return fit;
  const [values, whole] = [{ ...fit.values }, expected(fit.values)];
  const at = (x: number): number => takeNumber(where, 'density', f(x, { ...values }));
  const fault = findMisnormalization((x) => (log ? Math.exp(at(x)) : at(x)) / whole, points.numbers);
  return fault === undefined ? fit : giveUp(where, fault, fit, settings.onFailure);
}
