// The signatures of native/linalg/schur.cpp and reductions.cpp. Matrices are contiguous and column-major.
import { nativeRoutines, scalarRoutines } from '../../core/addon.js';

type Data = Float64Array;

interface SchurRoutines {
  trsen(n: number, select: Int32Array, t: Data, q: Data, conditions: Data | undefined): number;
  trexc(n: number, from: number, to: number, t: Data, q: Data): number;
  gges(n: number, a: Data, b: Data, q: Data, z: Data, alpha: Data, beta: Data): number;
  tgsen(n: number, select: Int32Array, s: Data, t: Data, q: Data, z: Data, alpha: Data, beta: Data): number;
  trsyl(adjoint: boolean, m: number, n: number, a: Data, b: Data, c: Data): number;

  gebal(job: 'N' | 'P' | 'S' | 'B', n: number, a: Data, record: Data, range: Int32Array): void;
  hessenberg(n: number, a: Data, q: Data): void;
  tridiagonalize(n: number, a: Data, diagonal: Data, offDiagonal: Data): void;
  ggsvd(
    m: number,
    n: number,
    p: number,
    a: Data,
    b: Data,
    alpha: Data,
    beta: Data,
    u: Data,
    v: Data,
    q: Data,
    sizes: Int32Array,
  ): number;
}

export const forms = scalarRoutines<SchurRoutines>();

/** For complex upper triangular matrices. */
export const triangular = nativeRoutines<{
  stein(n: number, t: Data, c: Data): void;
  squareRoot(n: number, t: Data): void;
}>('triangular');
