/**
 * Integrals in one and many dimensions, and quadrature rules.
 *
 * @module householder/integrate
 */

export type { QuadWeight } from './adaptive/weights.js';
export { type QuadOptions, type QuadResult, quad } from './quad.js';
export type { IntegralEstimate, IntegralOptions, IntegralResult } from './result.js';
export {
  type ClassicalWeight,
  type GaussChebyshevOptions,
  type GaussLaguerreOptions,
  type Recurrence,
  classicalRecurrence,
  gaussChebyshev,
  gaussHermite,
  gaussJacobi,
  gaussLaguerre,
} from './rules/classical.js';
export { type KronrodRule, type KronrodSize, gaussKronrod } from './rules/kronrod.js';
export { type GaussLegendreOptions, gaussLegendre } from './rules/legendre.js';
export type { QuadratureRule } from './rules/rule.js';
export { type FilonOptions, type RombergOptions, type SimpsonOptions, filon, romberg, simpson } from './equal-steps.js';
export { type FixedQuadOptions, type GaussQuadOptions, fixedQuad, gaussQuad } from './gauss-quad.js';
export { type MonteCarloOptions, type MonteCarloResult, monteCarlo } from './monte-carlo/monte-carlo.js';
export { type SampleDensityOptions, sampleDensity } from './monte-carlo/sample-density.js';
export type { PointFunction } from './multiple/box.js';
export { type CubatureOptions, cubature } from './multiple/cubature.js';
export { type IteratedLimit, type IteratedOptions, iteratedIntegral } from './multiple/iterated.js';
export {
  type FixedCubatureOptions,
  type ProductCubatureOptions,
  type ProductCubatureResult,
  fixedCubature,
  productCubature,
} from './multiple/product.js';
export {
  type BallOptions,
  type CubatureRule,
  ballIntegral,
  fromHyperspherical,
  triangleIntegral,
  triangleRule,
} from './multiple/shapes.js';
export {
  type Contour,
  type QuadComplexOptions,
  type QuadVectorOptions,
  contourIntegral,
  quadComplex,
  quadVector,
} from './quad-vector.js';
export { type RadicalIntegral, radicalIntegral } from './radical.js';
export { type FejerOptions, type InterpolatoryRule, fejer, interpolatoryRule } from './rules/interpolatory.js';
export {
  type GaussLobattoOptions,
  type GaussRadauOptions,
  type GaussRuleOptions,
  type GeneralRecurrence,
  type MomentOptions,
  type MomentRecurrence,
  type RecurrenceLike,
  gaussLobatto,
  gaussRadau,
  gaussRule,
  monicRecurrence,
  recurrenceFromMoments,
  recurrenceFromRule,
} from './rules/recurrence.js';
export {
  type CumulativeIntegral,
  type CumulativeIntegralOptions,
  type IntegrateSamplesOptions,
  type SampleIntegral,
  cumulativeIntegral,
  integrateSamples,
} from './samples.js';
