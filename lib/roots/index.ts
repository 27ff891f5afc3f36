/**
 * Roots of functions, polynomials and systems.
 *
 * @module householder/roots
 */

export type { ComplexValue, RealValue, Scaled } from './scaled.js';
export { findRoot, rootSteps } from './scalar/find-root.js';
export type { FindRootOptions, RootResult, RootStepsOptions } from './scalar/options.js';
export type {
  NonlinearOptions,
  NonlinearProgress,
  NonlinearResult,
  NonlinearStatus,
  Residuals,
} from './system/options.js';
export { solveNonlinear } from './system/solve-nonlinear.js';
export {
  findRoots,
  findRootsNear,
  type FindRootsOptions,
  type RootsNearOptions,
  type RootsResult,
} from './scalar/find-roots.js';
export {
  polynomialRoots,
  polynomialRootsWithBounds,
  refinePolynomialRoot,
  solveCubic,
  solveQuartic,
  type BoundedRoots,
  type ClassifiedRoots,
  type PolynomialRootsOptions,
} from './polynomial/polynomial-roots.js';
export {
  complexRootSteps,
  findComplexRoot,
  findComplexRoots,
  type ComplexFunction,
  type ComplexRootOptions,
  type ComplexRootResult,
  type ComplexRootsResult,
} from './complex/find-complex-root.js';
export { complexZeros, countZeros, zeroPowerSums, type ContourOptions } from './complex/complex-zeros.js';
export { scanQuadrants, type QuadrantGrid, type QuadrantMap } from './complex/quadrants.js';
export type { ComplexRegion } from './complex/region.js';
