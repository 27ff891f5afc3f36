/**
 * Matrices, complex numbers and errors. The root also has each other module as a namespace.
 *
 * @module householder
 */

export type { MatrixReturn, VectorReturn } from './callback.js';
export { Complex, type ComplexJson, type ComplexLike } from './complex.js';
export { type AnyMatrixLike, ComplexMatrix, type ComplexMatrixJson, type ComplexMatrixLike } from './complex-matrix.js';
export { ComplexVector, type ComplexVectorJson, type ComplexVectorLike } from './complex-vector.js';
export type { FailureOptions, Outcome } from './convergence.js';
export {
  ArgumentError,
  ConvergenceError,
  EnvironmentError,
  type ErrorCode,
  LimitError,
  NotPositiveDefiniteError,
  NumericalError,
  ParseError,
  SingularMatrixError,
} from './errors.js';
export type { JsonNumber } from './json.js';
export { Matrix, type MatrixJson, type MatrixLike } from './matrix.js';
export type { VectorLike } from './vector-input.js';
