// The signatures of the addon's dense routines; native/linalg/ says what each does. Matrices are contiguous and,
// unless noted, column-major. A returned `info` is LAPACK's: 0 for success.
import { nativeRoutines, scalarRoutines } from '../../core/addon.js';

/** As it is, transposed, or conjugated and transposed. */
export type Operation = 'N' | 'T' | 'C';

type Data = Float64Array;

interface DenseRoutines {
  transpose(rows: number, cols: number, from: Data, to: Data): void;
  hermitianPart(n: number, a: Data, lower: Data, tolerance: number, floor: number, norms: Data | undefined): number;

  /** Row-major. */
  gemm(
    opA: Operation,
    opB: Operation,
    m: number,
    n: number,
    k: number,
    alphaRe: number,
    alphaIm: number,
    a: Data,
    b: Data,
    betaRe: number,
    betaIm: number,
    c: Data,
  ): void;
  trsm(triangle: 'L' | 'U', op: Operation, unit: boolean, n: number, count: number, a: Data, b: Data): void;

  lineMaxima(ofRows: boolean, m: number, n: number, rowMajor: Data, scales: Data, maxima: Data): void;
  lineSums(ofRows: boolean, m: number, n: number, rowMajor: Data, scales: Data, sums: Data): void;
  scaledColumns(m: number, n: number, rowMajor: Data, rowScales: Data, columnScales: Data, out: Data): number;
  getrf(m: number, n: number, a: Data, pivots: Int32Array): number;
  completeLu(m: number, n: number, a: Data, rowPivots: Int32Array, columnPivots: Int32Array): number;
  getrs(op: Operation, n: number, count: number, a: Data, pivots: Int32Array, b: Data): void;
  gbtrf(n: number, lower: number, upper: number, band: Data, pivots: Int32Array): number;
  gbtrs(
    op: Operation,
    n: number,
    lower: number,
    upper: number,
    count: number,
    band: Data,
    pivots: Int32Array,
    b: Data,
  ): void;
  potrf(n: number, a: Data): number;

  /** Row-major. */
  qr(m: number, n: number, qCols: number, a: Data, q: Data, r: Data, order: Int32Array | undefined): void;
  leastSquaresQr(m: number, n: number, count: number, rowMajor: Data, b: Data, leastRcond: number): 0 | 1;
  gelsd(m: number, n: number, count: number, a: Data, b: Data, rtol: number): number;
  /** Row-major. */
  svd(job: 'N' | 'S' | 'A', m: number, n: number, a: Data, s: Data, u: Data, vt: Data): number;

  heevd(vectors: boolean, n: number, a: Data, values: Data): number;
  heevr(
    range: 'I' | 'V',
    n: number,
    first: number,
    last: number,
    low: number,
    high: number,
    a: Data,
    values: Data,
    vectors: Data | undefined,
  ): number;
  hegst(n: number, a: Data, u: Data): void;
  geev(n: number, a: Data, values: Data, left: Data | undefined, right: Data | undefined): number;
  ggev(n: number, a: Data, b: Data, alpha: Data, beta: Data, left: Data | undefined, right: Data | undefined): number;
  gees(n: number, a: Data, values: Data, q: Data): number;
}

/** `dense(complex).getrf(…)` */
export const dense = scalarRoutines<DenseRoutines>();

export const layout = nativeRoutines<{ largest(count: number, values: Data): number }>('layout');
