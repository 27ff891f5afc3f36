/**
 * Dense, banded and structured linear algebra and eigenproblems, real or complex.
 *
 * @module householder/linalg
 */

export { type BlasInfo, blasInfo, setBlasThreads } from './blas-info.js';
export { type Cholesky, cholesky } from './cholesky.js';
export { type EigOptions, type EigResult, type EigvalsOptions, eig, eigvals } from './eig.js';
export {
  type EighOptions,
  type EighResult,
  type EigvalshOptions,
  type SpectrumOptions,
  eigh,
  eigvalsh,
} from './eigh.js';
export type { Factorization, LogDeterminant, ScalarOf, SolveOptions, VectorOf } from './factorization.js';
export { type LstsqResult, lstsq } from './lstsq.js';
export { type Lu, lu } from './lu.js';
export { type MatmulOptions, matmul } from './matmul.js';
export { type NormKind, norm } from './norm.js';
export type { Transpose } from './operands.js';
export { type QrOptions, type QrResult, qr } from './qr.js';
export { type RankOptions, columnSpace, conditionNumber, nullSpace, pseudoInverse, rank } from './rank.js';
export { type SchurResult, schur } from './schur.js';
export { determinant, inverse, logDeterminant, solve, solveBatch } from './solve.js';
export { type SvdOptions, type SvdResult, singularValues, svd } from './svd.js';

export {
  type GeneralizedSchurLike,
  type GeneralizedSchurResult,
  type ReorderedGeneralizedSchur,
  generalizedSchur,
  reorderGeneralizedSchur,
} from './eigen/generalized-schur.js';
export { type GeneralizedSvdResult, generalizedSvd } from './eigen/generalized-svd.js';
export {
  type InverseIterationOptions,
  type InverseIterationResult,
  inverseIteration,
} from './eigen/inverse-iteration.js';
export {
  type BalanceOptions,
  type BalanceResult,
  type HessenbergResult,
  type TridiagonalizeResult,
  type UnbalanceOptions,
  balance,
  hessenberg,
  tridiagonalize,
  unbalance,
} from './eigen/reductions.js';
export {
  type InvariantSubspace,
  type MovedSchur,
  type ReorderedSchur,
  type SchurLike,
  type SubspaceCondition,
  invariantSubspace,
  moveSchurBlock,
  reorderSchur,
} from './eigen/reorder.js';
export { type EigenResidualOptions, type EigenpairsLike, eigenResidual } from './eigen/residual.js';
export type { EigenvalueSelection } from './eigen/schur-form.js';

export { expm } from './functions/expm.js';
export { logm, sqrtm } from './functions/logm.js';
export { matrixPolynomial, matrixPower } from './functions/power.js';
export { solveRiccati } from './functions/riccati.js';
export { type DiscreteOptions, solveLyapunov, solveSylvester } from './functions/sylvester.js';

export type { EigenpairBounds } from './refine/all-pairs.js';
export {
  type RefinedEigenpair,
  type RefinedSubspace,
  refineEigenpair,
  refineInvariantSubspace,
} from './refine/refine.js';
export { type BoundedSolution, type SolveWithBoundsOptions, solveWithBounds } from './refine/solve-with-bounds.js';

export {
  type AnyBandMatrixLike,
  BandMatrix,
  type BandMatrixBase,
  type BandMatrixJson,
  type BandMatrixLike,
  type BandOptions,
  type BandProductOptions,
  ComplexBandMatrix,
  type DiagonalsOptions,
} from './band/band-matrix.js';
export type { Bandwidth } from './band/storage.js';
export { type BandedCholesky, choleskyBanded } from './band/cholesky.js';
export { eighBanded, eighTridiagonal, eigvalshBanded, eigvalshTridiagonal } from './band/eigen.js';
export { type BandedLu, luBanded, solveBanded, solveTridiagonal } from './band/lu.js';
export { type BracketOptions, type EigenvalueBrackets, bracketEigenvalues } from './band/sturm.js';

export { type CirculantFactors, factorCirculant, solveCirculant } from './structured/circulant.js';
export { type Inertia, type Ldl, ldl } from './structured/ldl.js';
export { type FactoredLstsqResult, type SvdLike, lstsqFactored } from './structured/lstsq-factored.js';
export { type QrLike, qrDelete, qrInsert, qrUpdate } from './structured/qr-update.js';
export { type SemidefiniteOptions, type SemidefiniteResult, choleskySemidefinite } from './structured/semidefinite.js';
export {
  type ToeplitzFactors,
  type ToeplitzLike,
  factorToeplitz,
  solveToeplitz,
  toeplitz,
} from './structured/toeplitz.js';
export {
  type MirrorOptions,
  type Triangle,
  type TriangleOptions,
  mirrorTriangle,
  packTriangle,
  triangle,
  unpackTriangle,
} from './structured/triangles.js';
export {
  type TriangularFactors,
  type TriangularOptions,
  factorTriangular,
  solveTriangular,
} from './structured/triangular.js';

export { type GramOptions, type RankUpdateOptions, gram, kron, normalizeColumns, rankUpdate } from './blas/products.js';
export {
  type GivensResult,
  type ModifiedGivensResult,
  type Rotation,
  givens,
  modifiedGivens,
} from './blas/rotations.js';
export { VectorView, type ViewDotOptions, type ViewOptions } from './blas/vector-view.js';
