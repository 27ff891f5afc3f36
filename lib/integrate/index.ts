// Integrals in one and many dimensions, and quadrature rules.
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
