/**
 * The functions of `linalg`, run off the main thread. Each takes the same arguments, copies them before it returns,
 * and also accepts the option `signal`.
 *
 * @module householder/linalg/promises
 */

import type * as linalg from '../index.js';
import { type Promised, offThread } from './off-thread.js';

export type { AbortOptions, Promised } from './off-thread.js';
export { invariantSubspace, reorderGeneralizedSchur, reorderSchur } from './selections.js';

export const balance: Promised<typeof linalg.balance> = offThread('balance');
export const blasInfo: Promised<typeof linalg.blasInfo> = offThread('blasInfo');
export const bracketEigenvalues: Promised<typeof linalg.bracketEigenvalues> = offThread('bracketEigenvalues');
export const cholesky: Promised<typeof linalg.cholesky> = offThread('cholesky');
export const choleskyBanded: Promised<typeof linalg.choleskyBanded> = offThread('choleskyBanded');
export const choleskySemidefinite: Promised<typeof linalg.choleskySemidefinite> = offThread('choleskySemidefinite');
export const columnSpace: Promised<typeof linalg.columnSpace> = offThread('columnSpace');
export const conditionNumber: Promised<typeof linalg.conditionNumber> = offThread('conditionNumber');
export const determinant: Promised<typeof linalg.determinant> = offThread('determinant');
export const eig: Promised<typeof linalg.eig> = offThread('eig');
export const eigenResidual: Promised<typeof linalg.eigenResidual> = offThread('eigenResidual');
export const eigh: Promised<typeof linalg.eigh> = offThread('eigh');
export const eighBanded: Promised<typeof linalg.eighBanded> = offThread('eighBanded');
export const eighTridiagonal: Promised<typeof linalg.eighTridiagonal> = offThread('eighTridiagonal');
export const eigvals: Promised<typeof linalg.eigvals> = offThread('eigvals');
export const eigvalsh: Promised<typeof linalg.eigvalsh> = offThread('eigvalsh');
export const eigvalshBanded: Promised<typeof linalg.eigvalshBanded> = offThread('eigvalshBanded');
export const eigvalshTridiagonal: Promised<typeof linalg.eigvalshTridiagonal> = offThread('eigvalshTridiagonal');
export const expm: Promised<typeof linalg.expm> = offThread('expm');
export const factorCirculant: Promised<typeof linalg.factorCirculant> = offThread('factorCirculant');
export const factorToeplitz: Promised<typeof linalg.factorToeplitz> = offThread('factorToeplitz');
export const factorTriangular: Promised<typeof linalg.factorTriangular> = offThread('factorTriangular');
export const generalizedSchur: Promised<typeof linalg.generalizedSchur> = offThread('generalizedSchur');
export const generalizedSvd: Promised<typeof linalg.generalizedSvd> = offThread('generalizedSvd');
export const givens: Promised<typeof linalg.givens> = offThread('givens');
export const gram: Promised<typeof linalg.gram> = offThread('gram');
export const hessenberg: Promised<typeof linalg.hessenberg> = offThread('hessenberg');
export const inverse: Promised<typeof linalg.inverse> = offThread('inverse');
export const inverseIteration: Promised<typeof linalg.inverseIteration> = offThread('inverseIteration');
export const kron: Promised<typeof linalg.kron> = offThread('kron');
export const ldl: Promised<typeof linalg.ldl> = offThread('ldl');
export const logDeterminant: Promised<typeof linalg.logDeterminant> = offThread('logDeterminant');
export const logm: Promised<typeof linalg.logm> = offThread('logm');
export const lstsq: Promised<typeof linalg.lstsq> = offThread('lstsq');
export const lstsqFactored: Promised<typeof linalg.lstsqFactored> = offThread('lstsqFactored');
export const lu: Promised<typeof linalg.lu> = offThread('lu');
export const luBanded: Promised<typeof linalg.luBanded> = offThread('luBanded');
export const matmul: Promised<typeof linalg.matmul> = offThread('matmul');
export const matrixPolynomial: Promised<typeof linalg.matrixPolynomial> = offThread('matrixPolynomial');
export const matrixPower: Promised<typeof linalg.matrixPower> = offThread('matrixPower');
export const mirrorTriangle: Promised<typeof linalg.mirrorTriangle> = offThread('mirrorTriangle');
export const modifiedGivens: Promised<typeof linalg.modifiedGivens> = offThread('modifiedGivens');
export const moveSchurBlock: Promised<typeof linalg.moveSchurBlock> = offThread('moveSchurBlock');
export const norm: Promised<typeof linalg.norm> = offThread('norm');
export const normalizeColumns: Promised<typeof linalg.normalizeColumns> = offThread('normalizeColumns');
export const nullSpace: Promised<typeof linalg.nullSpace> = offThread('nullSpace');
export const packTriangle: Promised<typeof linalg.packTriangle> = offThread('packTriangle');
export const pseudoInverse: Promised<typeof linalg.pseudoInverse> = offThread('pseudoInverse');
export const qr: Promised<typeof linalg.qr> = offThread('qr');
export const qrDelete: Promised<typeof linalg.qrDelete> = offThread('qrDelete');
export const qrInsert: Promised<typeof linalg.qrInsert> = offThread('qrInsert');
export const qrUpdate: Promised<typeof linalg.qrUpdate> = offThread('qrUpdate');
export const rank: Promised<typeof linalg.rank> = offThread('rank');
export const rankUpdate: Promised<typeof linalg.rankUpdate> = offThread('rankUpdate');
export const refineEigenpair: Promised<typeof linalg.refineEigenpair> = offThread('refineEigenpair');
export const refineInvariantSubspace: Promised<typeof linalg.refineInvariantSubspace> =
  offThread('refineInvariantSubspace');
export const schur: Promised<typeof linalg.schur> = offThread('schur');
export const setBlasThreads: Promised<typeof linalg.setBlasThreads> = offThread('setBlasThreads');
export const singularValues: Promised<typeof linalg.singularValues> = offThread('singularValues');
export const solve: Promised<typeof linalg.solve> = offThread('solve');
export const solveBanded: Promised<typeof linalg.solveBanded> = offThread('solveBanded');
export const solveBatch: Promised<typeof linalg.solveBatch> = offThread('solveBatch');
export const solveCirculant: Promised<typeof linalg.solveCirculant> = offThread('solveCirculant');
export const solveLyapunov: Promised<typeof linalg.solveLyapunov> = offThread('solveLyapunov');
export const solveRiccati: Promised<typeof linalg.solveRiccati> = offThread('solveRiccati');
export const solveSylvester: Promised<typeof linalg.solveSylvester> = offThread('solveSylvester');
export const solveToeplitz: Promised<typeof linalg.solveToeplitz> = offThread('solveToeplitz');
export const solveTriangular: Promised<typeof linalg.solveTriangular> = offThread('solveTriangular');
export const solveTridiagonal: Promised<typeof linalg.solveTridiagonal> = offThread('solveTridiagonal');
export const solveWithBounds: Promised<typeof linalg.solveWithBounds> = offThread('solveWithBounds');
export const sqrtm: Promised<typeof linalg.sqrtm> = offThread('sqrtm');
export const svd: Promised<typeof linalg.svd> = offThread('svd');
export const toeplitz: Promised<typeof linalg.toeplitz> = offThread('toeplitz');
export const triangle: Promised<typeof linalg.triangle> = offThread('triangle');
export const tridiagonalize: Promised<typeof linalg.tridiagonalize> = offThread('tridiagonalize');
export const unbalance: Promised<typeof linalg.unbalance> = offThread('unbalance');
export const unpackTriangle: Promised<typeof linalg.unpackTriangle> = offThread('unpackTriangle');
