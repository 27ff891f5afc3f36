/**
 * Splines, and interpolation on grids and on scattered points.
 *
 * @module householder/interpolate
 */

export { convexSpline } from './cubic/convex.js';
export { type CubicSplineOptions, type EndCondition, cubicSpline } from './cubic/cubic-spline.js';
export { hermiteSpline, linearSpline } from './cubic/hermite.js';
export { type AkimaOptions, akima, pchip } from './cubic/local-slopes.js';
export type { Outside, OutsideOptions } from './domain.js';
export type { GridFunction, GridOutsideOptions } from './grid/tensor-product.js';
export { TensorSpline, type TensorSplineJson } from './grid/tensor-spline.js';
export type { Interpolant } from './interpolant.js';
export { BSpline, type BSplineJson } from './spline/b-spline.js';
export { BSplineBasis, type BSplineBasisJson, type BasisValues } from './spline/basis.js';
export { PiecewisePolynomial, type PiecewisePolynomialJson } from './spline/piecewise.js';
export type { Spline } from './spline/spline.js';
export { type SplineFor, VectorSpline, type VectorSplineJson } from './spline/vector-spline.js';
export { type BSplineOptions, type PreparedBSpline, bSpline, prepareBSpline } from './spline/collocation.js';
export { type KnotOptions, type KnotRule, interpolationKnots } from './spline/knots.js';
export {
  type GridInterpolantOptions,
  type PreparedGridInterpolant,
  gridInterpolant,
  prepareGridInterpolant,
} from './grid/grid-interpolant.js';
export { type DelaunayResult, delaunay } from './delaunay/delaunay.js';
export type { ScatteredFunction } from './scattered/point-function.js';
export {
  RadialBasisInterpolant,
  type RadialBasisInterpolantJson,
  type RadialBasisOptions,
  type RadialKernel,
  radialBasisInterpolant,
} from './scattered/radial-basis.js';
export {
  type ScatteredInterpolant,
  type ScatteredInterpolantOptions,
  scatteredInterpolant,
} from './scattered/scattered-interpolant.js';
export {
  type AdaptiveInterpolant,
  type AdaptiveInterpolantOptions,
  type TableEstimate,
  type TableEstimateOptions,
  adaptiveInterpolant,
} from './table/adaptive.js';
export {
  type BarycentricInterpolant,
  type RationalInterpolantOptions,
  polynomialInterpolant,
  rationalInterpolant,
} from './table/barycentric.js';
export { type LocalInterpolant, type LocalInterpolantOptions, localInterpolant } from './table/local-polynomial.js';
