/**
 * Derivatives, gradients, Jacobians and Hessians by differences, and checks of hand-written ones.
 *
 * @module householder/differentiate
 */

export { type DerivativeOptions, type DerivativeResult, derivative } from './derivative.js';
export type { SamplingOptions, VectorFunction } from './options.js';
export {
  type DifferenceOptions,
  type GradientOptions,
  type HessianOptions,
  type JacobianOptions,
  gradient,
  hessian,
  jacobian,
} from './partial.js';
export {
  type CheckedEntry,
  type DerivativeCheck,
  type DerivativeCheckOptions,
  type JacobianCheckOptions,
  checkGradient,
  checkHessian,
  checkJacobian,
} from './verify.js';
