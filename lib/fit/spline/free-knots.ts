// Splines whose knots are fitted too. The coefficients are eliminated, and the unknowns are the logarithms of the gaps
// between knots, which keeps them in order (Jupp, SIAM J. Numer. Anal. 15, 1978).
import { checkCount, integerIn } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { type FailureOptions, type Outcome, checkOnFailure } from '../../core/convergence.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { OUTSIDE_OPTIONS, type OutsideOptions } from '../../interpolate/domain.js';
import type { BSpline } from '../../interpolate/spline/b-spline.js';
import { solveProblem } from '../nonlinear/levenberg-marquardt.js';
import { Problem } from '../nonlinear/problem.js';
import { judge } from '../result.js';
import { WEIGHT_OPTIONS, type WeightOptions, Weighting, readColumn } from '../weighting.js';
import type { SplineFit } from './coefficients.js';
import { basisFor, checkBreaks } from './space.js';
import { type Knots, fitCurve } from './spline-fit.js';

/** Options of {@link freeKnotSpline}. */
export interface FreeKnotOptions extends WeightOptions, OutsideOptions, FailureOptions {
  /** The degree of the pieces, from 1 to 20. Default 3. */
  degree?: number;
  /** The most moves of the knots. Default 1000. */
  maxIterations?: number;
}

/** What {@link freeKnotSpline} returns. The errors of the coefficients take the knots as given. */
export interface FreeKnotFit extends SplineFit<BSpline>, Outcome {
  /** The number of moves of the knots. */
  iterations: number;
}

const OPTIONS = {
  ...WEIGHT_OPTIONS,
  ...OUTSIDE_OPTIONS,
  degree: integerIn(1, 20),
  maxIterations: checkCount,
  onFailure: checkOnFailure,
} satisfies OptionChecks<FreeKnotOptions>;

/** Knots often merge at the optimum, so the logarithm of each gap's ratio to the first is held within this. */
const WIDEST_RATIO = 12;

/** The knots are settled when moving them would change the residuals by this fraction. */
const KNOT_RTOL = 1e-4;

/**
 * The least-squares spline whose inner knots are moved too, from the given start, to a local minimum of chi-square.
 * There are usually several such minima, so a good start matters. The search also ends when ten moves in a row each gain
 * less than 1e-5 of chi-square, as they do while knots merge.
 *
 * @throws `ArgumentError` as {@link splineFit} does, or if knots repeat; `ConvergenceError` at `maxIterations`.
 * @example
 * ```js
 * import { freeKnotSpline } from 'householder/fit';
 * const x = Array.from({ length: 41 }, (_, i) => i / 40);
 * console.log(freeKnotSpline(x, x.map((v) => Math.abs(v - 0.31)), 2, { degree: 1 }).spline.knots); // 0, 0, 0.31, 1, 1
 * ```
 */
export function freeKnotSpline(x: VectorLike, y: VectorLike, knots: Knots, options?: FreeKnotOptions): FreeKnotFit {
  const where = 'freeKnotSpline';
  const xs = readColumn(where, 'x', x);
  const ys = readColumn(where, 'y', y, xs.length);
  const { degree = 3, maxIterations = 1000, onFailure, ...settings } = checkOptions(where, options, OPTIONS);
  const first = basisFor(where, xs, checkBreaks(where, 'knots', knots), degree).knots.slice(degree, -degree);
  const [lower, upper] = [first[0], first[first.length - 1]];
  const start = first.subarray(2).map((knot, k) => Math.log((knot - first[k + 1]) / (first[1] - lower)));
  if (start.length === 0 || !start.every(Number.isFinite)) {
    throw new ArgumentError(`${where}: there must be at least one inner knot, and no repeated ones`);
  }
  const fitAt = (logarithms: Float64Array): SplineFit<BSpline> => {
    const sums = new Float64Array(first.length).fill(1, 1);
    logarithms.forEach((value, k) => (sums[k + 2] = sums[k + 1] + Math.exp(value)));
    const breaks = sums.map((sum) => lower + (upper - lower) * (sum / sums[sums.length - 1])).fill(upper, -1);
    return fitCurve(where, xs, ys, basisFor(where, xs, breaks, degree), settings);
  };
  const weighting = new Weighting(where, settings, xs.length);
  const data = weighting.apply(ys.slice());
  const source = {
    size: xs.length,
    data,
    isKinked: true,
    fill: (p: Float64Array, out: Float64Array) => out.set(fitAt(p).residuals),
  };
  const control = { lower: -WIDEST_RATIO, upper: WIDEST_RATIO, scale: 1, rtol: KNOT_RTOL, maxIterations, onFailure };
  return solveProblem(new Problem(where, source, start, control), ({ parameters, iterations, rank }) => {
    const fit = fitAt(parameters);
    const goodness = judge(fit.chiSquare, fit.degreesOfFreedom - rank, weighting.isAbsolute);
    return Object.assign(fit, goodness, {
      effectiveParameters: fit.effectiveParameters + rank,
      iterations,
      converged: true,
    });
  });
}
