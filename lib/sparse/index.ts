/**
 * Sparse matrices, with direct, iterative and eigenvalue solvers.
 *
 * @module householder/sparse
 */

export {
  type AnySparseMatrixLike,
  ComplexSparseMatrix,
  type ComplexSparseMatrixJson,
  type ComplexSparseMatrixLike,
} from './complex-sparse-matrix.js';
export type { CompressedRows, CompressedRowsJson } from './csr/input.js';
export type { MultiplyOptions } from './csr/product.js';
export type { Bandwidth, Jacobian, JacobianReturn, StructureOptions } from './newton/jacobian.js';
export { SparseMatrix, type SparseMatrixJson, type SparseMatrixLike, type Triplets } from './sparse-matrix.js';
export { type DirectOptions, type SparseFactors, cholesky, lu, solve } from './direct/factorization.js';
export {
  type ComplexLinearOperator,
  type IncompleteOptions,
  type LinearOperator,
  type Preconditioner,
  type PreconditionerName,
  incompleteCholesky,
  incompleteLu,
} from './iterative/operator.js';
export {
  type GmresOptions,
  type KrylovOptions,
  type KrylovProgress,
  type KrylovResult,
  bicgstab,
  cg,
  gmres,
} from './iterative/solvers.js';
export { type EigsOptions, type EigsProgress, type EigsResult, eigs, eigsh } from './eigen/eigs.js';
