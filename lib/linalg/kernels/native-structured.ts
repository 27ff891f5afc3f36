// The signatures of native/linalg/band-passes.cpp, band.cpp, tridiagonal.cpp and structured.cpp.
import { nativeRoutines, scalarRoutines } from '../../core/addon.js';

type Data = Float64Array;
export type BandRows = [rows: number, cols: number, lower: number, upper: number, band: Data];
type BandFactors = [n: number, lower: number, upper: number, factors: Data];

interface StructuredRoutines {
  bandLines(isSum: boolean, ofRows: boolean, ...args: [...BandRows, scales: Data | undefined, sizes: Data]): void;
  bandColumns(...args: [...BandRows, rows: Data | undefined, columns: Data | undefined, out: Data]): void;
  bandHermitianPart(...args: [...BandRows, out: Data, tolerance: number, floor: number]): number;

  bandQr(...args: [...BandFactors, taus: Data]): void;
  bandQrSolve(adjoint: boolean, ...args: [...BandFactors, taus: Data, count: number, b: Data]): void;
  bandLuSolve(adjoint: boolean, ...args: [...BandFactors, pivots: Int32Array, count: number, b: Data]): void;
  bandInverseBound(...args: [...BandFactors, pivots: Int32Array]): number;
  bandCholesky(n: number, width: number, lower: Data): number;
  bandCholeskySolve(n: number, width: number, lower: Data, count: number, b: Data): void;
  bandCholeskyBound(n: number, width: number, lower: Data): number;
  hbtrd(n: number, width: number, lower: Data, diagonal: Data, offDiagonal: Data): void;
  solveTridiagonal(n: number, lower: Data, diagonal: Data, upper: Data, b: Data, x: Data): 0 | 1;

  hetrf(n: number, a: Data, subdiagonal: Data, pivots: Int32Array): number;
  hetrs(n: number, count: number, a: Data, subdiagonal: Data, pivots: Int32Array, b: Data): void;
  /** Row-major. */
  semidefinite(pivot: boolean, n: number, floor: number, a: Data, lower: Data, order: Int32Array): number;
  /** Row-major. */
  reviseCholesky(subtract: boolean, n: number, lower: Data, x: Data): number;
  /** Row-major. */
  rotateRows(cols: number, first: number, second: number, a: Data, c: number, sRe: number, sIm: number): void;
  levinson(n: number, diagonals: Data, first: Data, last: Data, pivots: Data): number;
}

export const structured = scalarRoutines<StructuredRoutines>();

export const tridiagonal = nativeRoutines<{
  eigenpairs(n: number, first: number, last: number, d: Data, e: Data, values: Data, vectors: Data | undefined): 0 | 1;
}>('tridiagonal');
