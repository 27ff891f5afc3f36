import * as linalg from 'householder/linalg';
import { Matrix } from 'householder';
import { python } from '../peers.mjs';

const random = (n, shift = 0) => Float64Array.from({ length: n }, () => Math.random() - 0.5 + shift);

/** A symmetric positive definite band, with this many diagonals on each side. */
function definiteBand(n, width) {
  const offsets = Array.from({ length: width + 1 }, (_, k) => k);
  const diagonals = offsets.map((k) => random(n - k, k === 0 ? width + 1 : 0));
  return linalg.BandMatrix.fromDiagonals(diagonals, offsets, { mirror: true });
}
const pythonBand = (n, rows, width) =>
  `ab = np.random.rand(${rows}, ${n}) - 0.5; ab[${width}] += ${width + 1}; b = np.random.rand(${n})`;

/** `operands` gives the arguments of `ours`. SciPy's calls check for NaN, but not for singularity. */
function workload(name, ours, operands, setup, run) {
  return {
    name,
    setup() {
      const args = operands();
      return () => ours(...args);
    },
    peers: [python({ label: 'SciPy', blas: true, setup: `import scipy.linalg as sl; ${setup}`, run })],
  };
}

const MILLION = 1_000_000;
const banded = (n, width) =>
  workload(
    `solveBanded ${n}, width ${width}`,
    linalg.solveBanded,
    () => [definiteBand(n, width), random(n)],
    pythonBand(n, 2 * width + 1, width),
    `sl.solve_banded((${width}, ${width}), ab, b)`,
  );
const tridiagonal = (kind, shift) =>
  workload(
    `solveTridiagonal ${MILLION}, ${kind}`,
    linalg.solveTridiagonal,
    () => [random(MILLION - 1, 1), random(MILLION, shift), random(MILLION - 1, 1), random(MILLION)],
    `ab = np.random.rand(3, ${MILLION}) + 0.5; ab[1] += ${shift - 1}; b = np.random.rand(${MILLION})`,
    'sl.solve_banded((1, 1), ab, b)',
  );

export default [
  tridiagonal('dominant', 4),
  tridiagonal('indefinite', 1),
  banded(200_000, 2),
  banded(10_000, 50),
  workload(
    'choleskyBanded and solve 100000, width 5',
    (a, b) => linalg.choleskyBanded(a).solve(b),
    () => [definiteBand(100_000, 5), random(100_000)],
    pythonBand(100_000, 6, 5),
    'sl.solveh_banded(ab, b)',
  ),
  workload(
    'solveToeplitz 4000',
    linalg.solveToeplitz,
    () => [{ column: random(4000).with(0, 100) }, random(4000)],
    'c = np.random.rand(4000) - 0.5; c[0] = 100; b = np.random.rand(4000)',
    'sl.solve_toeplitz(c, b)',
  ),
  workload(
    'solveCirculant 65536',
    linalg.solveCirculant,
    () => [random(65_536), random(65_536)],
    'c = np.random.rand(65536) - 0.5; b = np.random.rand(65536)',
    'sl.solve_circulant(c, b)',
  ),
  workload(
    'eighTridiagonal 20000, 10 pairs',
    linalg.eighTridiagonal,
    () => [random(20_000), random(19_999), { indices: [0, 9] }],
    'd = np.random.rand(20000) - 0.5; e = np.random.rand(19999) - 0.5',
    "sl.eigh_tridiagonal(d, e, select='i', select_range=(0, 9))",
  ),
  workload(
    'eighBanded 1000, width 4, 10 pairs',
    linalg.eighBanded,
    () => [definiteBand(1000, 4), { indices: [0, 9] }],
    pythonBand(1000, 5, 4),
    "sl.eig_banded(ab, select='i', select_range=(0, 9))",
  ),
  workload(
    'qrUpdate 500',
    linalg.qrUpdate,
    () => [linalg.qr(new Matrix(500, 500, random(250_000))), random(500), random(500)],
    'q, r = sl.qr(np.random.rand(500, 500)); u, v = np.random.rand(2, 500)',
    'sl.qr_update(q, r, u, v)',
  ),
];
