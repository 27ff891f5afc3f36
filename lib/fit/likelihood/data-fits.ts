// The three standard costs: chi-square, the Poisson likelihood of a histogram in the form of Baker and Cousins (Nucl.
// Instrum. Methods 221, 1984), and the likelihood of single events. Each is on the scale of −2 ln L.
import { checkBoolean, checkFunction, invalid, isObject, oneOf } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { sumError } from '../../core/error-free.js';
import { ArgumentError } from '../../core/errors.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, findNonFinite, toIncreasingVector } from '../../core/vector-input.js';
import { scaleVector } from '../../core/vector.js';
import { legendreRule } from '../../integrate/rules/legendre.js';
import { type VectorReturn, takeNumber, takeVector } from '../../core/callback.js';
import { solveProblem } from '../nonlinear/levenberg-marquardt.js';
import type { FitProgress } from '../nonlinear/options.js';
import { Problem } from '../nonlinear/problem.js';
import { type PointFunction, Points } from '../points.js';
import { type Goodness, judge } from '../result.js';
import { DATA_ERROR_OPTIONS, type DataErrorOptions, Weighting, readColumn } from '../weighting.js';
import { Cost, type CostGradient, type NamedParameters, byName, readParameters } from './cost.js';
import { COST_OPTIONS, type CostFitOptions, checkCostGradient, fitCost, reportStep } from './minimize-cost.js';
import { GRADIENT_OPTIONS, type ModelGradientOptions, gradientAdder } from './model-gradient.js';
import { findMisnormalization } from './normalization.js';
import type { CostFit } from './result.js';

type Named = Record<string, number>;

/** Options of {@link chiSquareFit}. One of `sigma` and `covariance` is needed. */
export interface ChiSquareFitOptions<Name extends string = string, X = number>
  extends CostFitOptions, ModelGradientOptions<Name, X>, Omit<DataErrorOptions, 'weights'> {}

/** Counts in bins: a `stats.Histogram1d`, or its edges and contents. */
export type BinnedData =
  | { edges: VectorLike; contents: VectorLike; errors?: VectorLike }
  | { axis: { edges: VectorLike }; contents: VectorLike; errors?: VectorLike };

/** Options of {@link binnedFit}. */
export interface BinnedFitOptions<Name extends string = string> extends CostFitOptions, ModelGradientOptions<Name> {
  /** The model is events per unit x (`'density'`, the default), or the events expected below x (`'cumulative'`). */
  model?: 'density' | 'cumulative';
}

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
const BINNED_OPTIONS = {
  ...COST_OPTIONS,
  ...GRADIENT_OPTIONS,
  model: oneOf('density', 'cumulative'),
} satisfies OptionChecks<BinnedFitOptions>;
const UNBINNED_OPTIONS = {
  ...COST_OPTIONS,
  ...GRADIENT_OPTIONS,
  totalGradient: checkCostGradient,
  checkNormalization: checkBoolean,
  log: checkBoolean,
  total: checkFunction<(p: Named) => unknown>,
} satisfies OptionChecks<UnbinnedFitOptions>;

/** The Gauss points in each bin. */
const BIN_POINTS = 5;

/** A compensated sum: the errors come from differences of the cost, which the rounding of a long sum would swamp. */
function total(terms: Float64Array): number {
  let [sum, lost] = [0, 0];
  for (let i = 0; i < terms.length; i++) {
    lost += sumError(sum, terms[i], sum + terms[i]);
    sum += terms[i];
  }
  return Number.isFinite(sum) ? sum + lost : sum;
}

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
    return total(terms);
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

/** The edges, the contents, and for each bin the factor that makes a sum of weights an effective count. */
function readBins(where: string, histogram: unknown): Float64Array[] {
  if (!isObject(histogram)) throw invalid(where, 'histogram', 'a Histogram1d, or { edges, contents }', histogram);
  const edges = toIncreasingVector(
    where,
    'edges',
    (isObject(histogram.axis) ? histogram.axis : histogram).edges,
  ).slice();
  const contents = readColumn(where, 'contents', histogram.contents, Math.max(edges.length - 1, 1));
  if (edges.length < 2) throw invalid(where, 'edges', 'at least two points', edges);
  const negative = contents.findIndex((content) => content < 0);
  if (negative >= 0) throw invalid(where, `contents[${negative}]`, '0 or more', contents[negative]);
  if (histogram.errors === undefined) return [edges, contents, contents.map(() => 1)];
  const variances = readColumn(where, 'errors', histogram.errors, contents.length).map((error) => error * error);
  const usual = total(variances) > 0 && total(contents) > 0 ? total(contents) / total(variances) : 1;
  return [
    edges,
    contents,
    contents.map((content, i) => (content > 0 && variances[i] > 0 ? content / variances[i] : usual)),
  ];
}

/**
 * The Poisson likelihood fit of a histogram, which is sound however few the counts. The model is integrated over each
 * bin, by a 5-point Gauss rule; for a feature narrower than a bin, give the cumulative form. Weighted contents are
 * treated as scaled Poisson counts. `chiSquare` is the likelihood ratio against a perfect fit.
 *
 * @throws as {@link minimizeCost} does, and `ArgumentError` for negative contents.
 * @example
 * ```js
 * import { binnedFit } from 'householder/fit';
 * const histogram = { edges: [0, 1, 2, 3, 4], contents: [40, 17, 4, 2] };
 * console.log(binnedFit((t, { n, life }) => (n / life) * Math.exp(-t / life), histogram, { n: 50, life: 2 }));
 * ```
 */
export function binnedFit<Name extends string>(
  model: (x: number, p: Record<Name, number>) => number,
  histogram: BinnedData,
  parameters: NamedParameters<Name>,
  options?: BinnedFitOptions<Name>,
): CostFit<Name> & Goodness {
  const where = 'binnedFit';
  const f = checkFunction<(x: number, p: Named) => unknown>(where, 'model', model);
  const [edges, contents, factors] = readBins(where, histogram);
  const list = readParameters(where, parameters);
  const settings = checkOptions(where, options, BINNED_OPTIONS);
  const { nodes, weights } = legendreRule(where, BIN_POINTS);
  /** The points, with their weights, at which the model gives the expected content of bin i. */
  const sample = (i: number, visit: (x: number, weight: number) => void): void => {
    const half = (edges[i + 1] - edges[i]) / 2;
    if (settings.model === 'cumulative') [-1, 1].forEach((sign, k) => visit(edges[i + k], sign));
    else nodes.forEach((node, k) => visit(edges[i] + half * (1 + node), half * weights[k]));
  };
  const expectedIn = (i: number, p: Named): number => {
    let sum = 0;
    sample(i, (x, weight) => (sum += weight * takeNumber(where, 'model', f(x, p))));
    return sum;
  };
  const add = gradientAdder(where, settings.gradient, list.names.length);
  const slopes: CostGradient | undefined =
    add &&
    ((p, out) =>
      contents.forEach((count, i) => {
        const pull = 2 * factors[i] * (count > 0 ? 1 - count / expectedIn(i, p) : 1);
        sample(i, (x, weight) => add(pull * weight, x, p, out));
      }));
  const deviance = (p: Named): number =>
    2 *
    total(
      contents.map((count, i) => {
        const expected = expectedIn(i, p);
        if (!(expected >= 0)) return NaN;
        const excess = expected - count;
        const logRatio = Math.abs(excess) < count / 2 ? Math.log1p(excess / count) : Math.log(expected / count);
        return factors[i] * (count > 0 ? excess - count * logRatio : expected);
      }),
    );
  return fitCost(new Cost(where, deviance, list, 1, slopes), settings, (value, rank) =>
    judge(value, contents.length - rank, true),
  );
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
  const cost = (p: Named): number => 2 * ((settings.total ? expected(p) : 0) - total(logarithms(p)));
  const fit = fitCost(new Cost(where, cost, list, 1, slopes), settings, () => ({}));
  if (!fit.converged || !checkNormalization || !points.numbers) return fit;
  const [values, whole] = [{ ...fit.values }, expected(fit.values)];
  const at = (x: number): number => takeNumber(where, 'density', f(x, values));
  const fault = findMisnormalization((x) => (log ? Math.exp(at(x)) : at(x)) / whole, points.numbers);
  return fault === undefined ? fit : giveUp(where, fault, fit, settings.onFailure);
}
