/**
 * Least squares, likelihood fits and smoothing splines.
 *
 * @module householder/fit
 */

export type { Estimate, Fit, Goodness, NameOptions } from './result.js';
export type { DataErrorOptions, WeightOptions } from './weighting.js';
export { type Design, type LinearFit, type LinearFitOptions, linearFit } from './linear/linear-fit.js';
export { type PolynomialFit, type PolynomialFitOptions, polynomialFit } from './linear/polynomial-fit.js';
export { type CurveFit, type CurveFitOptions, curveFit } from './nonlinear/curve-fit.js';
export {
  type LeastSquaresOptions,
  type LeastSquaresStepsOptions,
  type Linearization,
  leastSquares,
  leastSquaresSteps,
} from './nonlinear/least-squares.js';
export type { LossName } from './nonlinear/loss.js';
export type { FitProgress, NonlinearFit, NonlinearFitOptions } from './nonlinear/options.js';
export { type LineFit, type LineFitOptions, lineFit } from './linear/line-fit.js';
export {
  type MinimaxFitOptions,
  type NormFit,
  type NormFitOptions,
  leastAbsoluteFit,
  minimaxFit,
} from './linear/norm-fits.js';
export {
  type OrthogonalFit,
  type OrthogonalGridFit,
  orthogonalFit,
  orthogonalGridFit,
} from './linear/orthogonal-fit.js';
export { OrthogonalSeries, type OrthogonalSeriesJson } from './linear/orthogonal-series.js';
export type { SplineFit } from './spline/coefficients.js';
export type { SplineConstraint, SplineConstraintOptions, SplineShape } from './spline/constraints.js';
export { type DespikeOptions, type Despiked, despike } from './spline/despike.js';
export { type FreeKnotFit, type FreeKnotOptions, freeKnotSpline } from './spline/free-knots.js';
export { type GridSplineFit, type GridSplineFitOptions, gridSplineFit } from './spline/grid-fit.js';
export { type Inversion, type InversionOptions, integrateKernels, regularizedInverse } from './spline/inversion.js';
export { type PreparedSplineFit, type PreparedSplineFitOptions, prepareSplineFit } from './spline/prepared.js';
export type { Smoothing } from '../core/smoothing.js';
export type { SmoothingOptions } from './spline/smoothing.js';
export {
  type Knots,
  type PenalizedFitOptions,
  type SmoothingSplineOptions,
  type SplineFitOptions,
  type SurfaceFitOptions,
  smoothingSpline,
  splineFit,
  surfaceFit,
} from './spline/spline-fit.js';
export type { NamedParameters, ParameterSettings } from './likelihood/cost.js';
export { type BinnedData, type BinnedFitOptions, binnedFit } from './likelihood/binned-fit.js';
export {
  type ChiSquareFitOptions,
  type UnbinnedFitOptions,
  chiSquareFit,
  unbinnedFit,
} from './likelihood/data-fits.js';
export {
  type CostFitOptions,
  type CostProgress,
  type MinimizeCostOptions,
  minimizeCost,
} from './likelihood/minimize-cost.js';
export type { ModelGradientOptions } from './likelihood/model-gradient.js';
export type { ContourOptions, CostFit, LevelOptions, ProfileErrors, Scan, ScanOptions } from './likelihood/result.js';
