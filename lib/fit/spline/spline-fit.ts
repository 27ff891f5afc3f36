// Least-squares, penalised and smoothing splines, as curves and as tensor-product surfaces (de Boor, A Practical Guide
// to Splines, ch. XIV; Dierckx, Curve and Surface Fitting with Splines).
import { checkNonNegative, invalid, isObject } from '../../core/check.js';
import type { MatrixLike } from '../../core/matrix.js';
import { type Checked, type OptionChecks, checkNamed, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { OUTSIDE_OPTIONS, type OutsideOptions } from '../../interpolate/domain.js';
import {
  GRID_OUTSIDE_OPTIONS,
  type GridOutsideOptions,
  checkAxisList,
  perAxis,
  spread,
} from '../../interpolate/grid/tensor-product.js';
import { type TensorSpline, tensorSplineOn } from '../../interpolate/grid/tensor-spline.js';
import { BSpline } from '../../interpolate/spline/b-spline.js';
import type { BSplineBasis } from '../../interpolate/spline/basis.js';
import { checkDegree } from '../../interpolate/spline/spline.js';
import { readGridData } from '../kernels/lines.js';
import { WEIGHT_OPTIONS, type WeightOptions, Weighting, readColumn, readRows } from '../weighting.js';
import { type Coefficients, type SplineFit, reportSpline, solveCoefficients } from './coefficients.js';
import { CONSTRAINT_OPTIONS, type SplineConstraintOptions, constrain } from './constraints.js';
import { SMOOTHING_OPTIONS, type SmoothingOptions } from './smoothing.js';
import { SplineSpace, basisFor, checkBreaks, distinctSorted, expandGrid } from './space.js';

/** Breakpoints with both ends, where a repeat costs a continuous derivative; or a number of pieces with equal data. */
export type Knots = number | VectorLike;

/** The options that curves and surfaces share. */
export interface PenalizedFitOptions extends WeightOptions, SmoothingOptions, SplineConstraintOptions {
  /** Singular values, for unit columns, count only above this. Default 1e-12. */
  rtol?: number;
}

/** Options of {@link smoothingSpline}. */
export interface SmoothingSplineOptions extends PenalizedFitOptions, OutsideOptions {}

/** Options of {@link splineFit}. */
export interface SplineFitOptions extends SmoothingSplineOptions {
  /** The degree of the pieces. Default 3. */
  degree?: number;
}

/** Options of {@link surfaceFit}. */
export interface SurfaceFitOptions extends PenalizedFitOptions, GridOutsideOptions {
  /** The degree in every variable, or in each. Default 3. */
  degree?: number | ArrayLike<number>;
}

const SHARED = { ...WEIGHT_OPTIONS, ...SMOOTHING_OPTIONS, ...CONSTRAINT_OPTIONS, rtol: checkNonNegative };
const SMOOTHER_OPTIONS = { ...SHARED, ...OUTSIDE_OPTIONS } satisfies OptionChecks<SmoothingSplineOptions>;
const CURVE_OPTIONS = { ...SMOOTHER_OPTIONS, degree: checkDegree } satisfies OptionChecks<SplineFitOptions>;
const SURFACE_OPTIONS = {
  ...SHARED,
  ...GRID_OUTSIDE_OPTIONS,
  degree: perAxis(checkDegree),
} satisfies OptionChecks<SurfaceFitOptions>;

function fitSpace(
  space: SplineSpace,
  points: Float64Array[],
  values: Float64Array,
  settings: Checked<typeof SHARED>,
): [Coefficients, Weighting] {
  const { smoothing = 0, penaltyOrder = 2, rtol } = settings;
  const weighting = new Weighting(space.where, settings, values.length);
  const constraints = constrain(space, settings);
  const data = space.observe(points, values, weighting.factors);
  const penalty = (): typeof data => space.roughness(penaltyOrder);
  return [solveCoefficients(space.where, { data, penalty, smoothing, weighting, constraints, rtol }), weighting];
}

/** {@link splineFit}, for checked data. */
export function fitCurve(
  where: string,
  x: Float64Array,
  y: Float64Array,
  basis: BSplineBasis,
  settings: Checked<typeof SMOOTHER_OPTIONS>,
): SplineFit<BSpline> {
  const [solution, weighting] = fitSpace(new SplineSpace(where, [basis]), [x], y, settings);
  const outside = settings.outside ?? ([settings.periodic].flat()[0] ? 'periodic' : undefined);
  const spline = new BSpline(basis.knots, solution.x, basis.degree, { outside });
  return reportSpline(spline, solution, y, spline.evaluate(x), weighting);
}

/** The B-splines of each variable of a surface. */
export function basesFor(
  where: string,
  axes: Float64Array[],
  knots: unknown,
  degree: number | number[],
): BSplineBasis[] {
  const breaks = spread(where, 'knots', perAxis(checkBreaks)(where, 'knots', knots), axes.length);
  const degrees = spread(where, 'degree', degree, axes.length);
  return axes.map((x, k) => basisFor(where, x, breaks[k], degrees[k]));
}

/**
 * The least-squares spline on given knots, optionally with a roughness penalty (none by default), a shape, and
 * constraints on its values, derivatives and integrals. The points may be in any order and may repeat. Time and memory
 * grow in proportion to points and knots, unless there are constraints.
 *
 * @throws `ArgumentError` for data that are not finite or lie beyond the knots, and for contradictory constraints.
 * @example
 * ```js
 * import { splineFit } from 'householder/fit';
 * const x = Array.from({ length: 50 }, (_, i) => i / 7);
 * console.log(splineFit(x, x.map(Math.tanh), 6, { shape: 'increasing' }).spline.at(1));
 * ```
 */
export function splineFit(x: VectorLike, y: VectorLike, knots: Knots, options?: SplineFitOptions): SplineFit<BSpline> {
  const where = 'splineFit';
  const xs = readColumn(where, 'x', x);
  const ys = readColumn(where, 'y', y, xs.length);
  const { degree = 3, ...settings } = checkOptions(where, options, CURVE_OPTIONS);
  return fitCurve(where, xs, ys, basisFor(where, xs, checkBreaks(where, 'knots', knots), degree), settings);
}

/** Points closer than this fraction of their range share a knot: the penalty between them would drown the data. */
const CLOSEST_KNOTS = 1e-6;

/**
 * The function that minimises chi-square + λ ∫ f″², which is the natural cubic spline with a knot at every x. By
 * default λ is chosen by generalised cross-validation. `penaltyOrder` m gives the spline of degree 2m − 1. Points within
 * a millionth of the range share a knot.
 *
 * @throws `ArgumentError` for data that are not finite, naming the row.
 * @example
 * ```js
 * import { smoothingSpline } from 'householder/fit';
 * const x = Array.from({ length: 100 }, (_, i) => i / 16);
 * const { spline, effectiveParameters } = smoothingSpline(x, x.map((v, i) => Math.sin(v) + 0.1 * Math.sin(i * i)));
 * console.log(spline.at(1.5), effectiveParameters);
 * ```
 */
export function smoothingSpline(x: VectorLike, y: VectorLike, options?: SmoothingSplineOptions): SplineFit<BSpline> {
  const where = 'smoothingSpline';
  const xs = readColumn(where, 'x', x);
  const ys = readColumn(where, 'y', y, xs.length);
  const { smoothing = 'gcv', penaltyOrder = 2, ...settings } = checkOptions(where, options, SMOOTHER_OPTIONS);
  if (penaltyOrder === 0) throw invalid(where, 'penaltyOrder', '1 or more', penaltyOrder);
  const sites = distinctSorted(xs);
  if (sites.length < 2) throw invalid(where, 'x', 'at least two distinct points', x);
  const end = sites[sites.length - 1];
  const least = CLOSEST_KNOTS * (end - sites[0]);
  let last = -Infinity;
  const breaks = sites.filter((site, i) => {
    const isKept = i === 0 || site === end || Math.min(site - last, end - site) >= least;
    if (isKept) last = site;
    return isKept;
  });
  // The limit of no smoothing is the natural interpolant, which the penalty must still pick out.
  const rule = smoothing === 0 ? { chiSquare: 0 } : smoothing;
  const basis = basisFor(where, xs, breaks, 2 * penaltyOrder - 1);
  return fitCurve(where, xs, ys, basis, { ...settings, smoothing: rule, penaltyOrder });
}

/**
 * The least-squares tensor-product spline in any number of variables, with the options of {@link splineFit}. `points`
 * has a row for each scattered point, or is `{ axes }` for values on a grid. `knots` has an entry for each variable, or
 * is one number of pieces for all. The roughness treats the variables alike, so give them comparable units.
 *
 * @throws as {@link splineFit} does.
 * @example
 * ```js
 * import { surfaceFit } from 'householder/fit';
 * const points = Array.from({ length: 200 }, (_, i) => [Math.sin(i), Math.cos(3.7 * i)]);
 * console.log(surfaceFit(points, points.map(([x, y]) => x * y), 3).spline.at([0.5, 0.5])); // 0.25
 * ```
 */
export function surfaceFit(
  points: MatrixLike | { axes: readonly VectorLike[] },
  values: VectorLike | MatrixLike,
  knots: number | readonly Knots[],
  options?: SurfaceFitOptions,
): SplineFit<TensorSpline> {
  const where = 'surfaceFit';
  const { degree = 3, ...settings } = checkOptions(where, options, SURFACE_OPTIONS);
  let coordinates: Float64Array[];
  let data: Float64Array;
  if (isObject(points) && 'axes' in points) {
    const { axes } = checkNamed(where, points, { axes: checkAxisList }, ['axes']);
    [coordinates, data] = readGridData(where, axes, values);
    coordinates = expandGrid(where, coordinates);
  } else {
    const matrix = readRows(where, 'points', points);
    coordinates = Array.from({ length: matrix.cols }, (_, k) => matrix.column(k));
    checkAxisList(where, 'the columns of points', coordinates);
    data = readColumn(where, 'values', values, matrix.rows);
  }
  const space = new SplineSpace(where, basesFor(where, coordinates, knots, degree));
  const [solution, weighting] = fitSpace(space, coordinates, data, settings);
  const spline = tensorSplineOn(space.bases, solution.x, settings.outside);
  const point = new Float64Array(coordinates.length);
  const fitted = data.map((_, i) => {
    for (let k = 0; k < point.length; k++) point[k] = coordinates[k][i];
    return spline.at(point);
  });
  return reportSpline(spline, solution, data, fitted, weighting);
}
