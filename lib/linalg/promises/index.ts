// The functions of `linalg`, run off the main thread. Each copies its arguments before it returns.
import type * as linalg from '../index.js';
import { type Promised, offThread } from './off-thread.js';

export type { AbortOptions, Promised } from './off-thread.js';

export const blasInfo: Promised<typeof linalg.blasInfo> = offThread('blasInfo');
export const cholesky: Promised<typeof linalg.cholesky> = offThread('cholesky');
export const conditionNumber: Promised<typeof linalg.conditionNumber> = offThread('conditionNumber');
export const determinant: Promised<typeof linalg.determinant> = offThread('determinant');
export const eig: Promised<typeof linalg.eig> = offThread('eig');
export const eigh: Promised<typeof linalg.eigh> = offThread('eigh');
export const eigvals: Promised<typeof linalg.eigvals> = offThread('eigvals');
export const eigvalsh: Promised<typeof linalg.eigvalsh> = offThread('eigvalsh');
export const inverse: Promised<typeof linalg.inverse> = offThread('inverse');
export const logDeterminant: Promised<typeof linalg.logDeterminant> = offThread('logDeterminant');
export const lstsq: Promised<typeof linalg.lstsq> = offThread('lstsq');
export const lu: Promised<typeof linalg.lu> = offThread('lu');
export const matmul: Promised<typeof linalg.matmul> = offThread('matmul');
export const norm: Promised<typeof linalg.norm> = offThread('norm');
export const nullSpace: Promised<typeof linalg.nullSpace> = offThread('nullSpace');
export const pseudoInverse: Promised<typeof linalg.pseudoInverse> = offThread('pseudoInverse');
export const qr: Promised<typeof linalg.qr> = offThread('qr');
export const rank: Promised<typeof linalg.rank> = offThread('rank');
export const schur: Promised<typeof linalg.schur> = offThread('schur');
export const setBlasThreads: Promised<typeof linalg.setBlasThreads> = offThread('setBlasThreads');
export const singularValues: Promised<typeof linalg.singularValues> = offThread('singularValues');
export const solve: Promised<typeof linalg.solve> = offThread('solve');
export const solveBatch: Promised<typeof linalg.solveBatch> = offThread('solveBatch');
export const svd: Promised<typeof linalg.svd> = offThread('svd');
