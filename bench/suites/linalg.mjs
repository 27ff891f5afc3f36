import { Matrix } from 'householder';
import * as linalg from 'householder/linalg';
import * as ml from 'ml-matrix';
import { compiled, javascript, python } from '../peers.mjs';

const random = (rows, cols) => Matrix.fromFunction(rows, cols, () => Math.random() - 0.5);

/** The operands that both sides make: a is m × n, s is positive definite, and b has m entries. */
function operands(m, n) {
  const a = random(m, n);
  return {
    a,
    c: random(n, n),
    s: linalg.matmul(a, a, { transposeA: true }).add(Matrix.identity(n)),
    b: random(m, 1).data,
    out: new Matrix(m, n),
  };
}
const pythonOperands = (m, n) => `
  a = np.random.rand(${m}, ${n}) - 0.5; c = np.random.rand(${n}, ${n}) - 0.5
  s = a.T @ a + np.eye(${n}); b = np.random.rand(${m}) - 0.5; out = np.zeros((${m}, ${n}))`;

/** `ours` and `theirs` take the operands and give the function to time. */
function workload(name, [m, n = m], { group, target, ours, numpy, theirs }) {
  const peers = [python({ label: 'NumPy', target, blas: true, setup: pythonOperands(m, n), run: numpy })];
  const convert = ({ a, c, s, b }) => ({
    a: new ml.Matrix(a.toArray()),
    c: new ml.Matrix(c.toArray()),
    s: new ml.Matrix(s.toArray()),
    b: ml.Matrix.columnVector([...b]),
  });
  if (theirs) peers.push(javascript({ label: 'ml-matrix', setup: () => theirs(convert(operands(m, n))) }));
  return { name: `${name} ${m === n ? n : `${m}×${n}`}`, group, peers, setup: () => ours(operands(m, n)) };
}

const MATMUL = {
  ours:
    ({ a, c }) =>
    () =>
      linalg.matmul(a, c),
  numpy: 'a @ c',
};
const SOLVE = {
  ours:
    ({ a, b }) =>
    () =>
      linalg.solve(a, b),
  numpy: 'np.linalg.solve(a, b)',
};
const EIGH = {
  ours:
    ({ s }) =>
    () =>
      linalg.eigh(s),
  numpy: 'np.linalg.eigh(s)',
};
const SVD = {
  ours:
    ({ a }) =>
    () =>
      linalg.svd(a),
  numpy: 'np.linalg.svd(a, full_matrices=False)',
};
const mlSolve =
  ({ a, b }) =>
  () =>
    ml.solve(a, b);
const large = { group: 'Large dense', target: 0.9 };
const small = { group: 'Small dense', target: 2 };
const SYSTEMS = 50_000;

export default [
  workload('matmul', [1000], { ...large, ...MATMUL }),
  workload('solve', [1000], { ...large, ...SOLVE, theirs: mlSolve }),
  workload('cholesky', [1000], {
    ...large,
    ours:
      ({ s }) =>
      () =>
        linalg.cholesky(s),
    numpy: 'np.linalg.cholesky(s)',
  }),
  workload('qr', [800], {
    ...large,
    ours:
      ({ a }) =>
      () =>
        linalg.qr(a),
    numpy: 'np.linalg.qr(a)',
  }),
  workload('eigh', [800], { ...large, ...EIGH }),
  workload('svd', [500], { ...large, ...SVD }),
  workload('eig', [500], {
    ...large,
    ours:
      ({ a }) =>
      () =>
        linalg.eig(a),
    numpy: 'np.linalg.eig(a)',
  }),
  workload('lstsq', [5000, 200], {
    ...large,
    ours:
      ({ a, b }) =>
      () =>
        linalg.lstsq(a, b),
    numpy: 'np.linalg.lstsq(a, b)',
  }),
  workload('matmul with out', [4], {
    ...small,
    ours:
      ({ a, c, out }) =>
      () =>
        linalg.matmul(a, c, { out }),
    numpy: 'np.matmul(a, c, out=out)',
  }),
  workload('solve', [4], { ...small, ...SOLVE, target: 8, theirs: mlSolve }),
  workload('solve', [16], { ...small, ...SOLVE }),
  workload('eigh', [3], { ...small, ...EIGH }),
  {
    name: 'solveBatch 50,000 of 4',
    group: small.group,
    setup() {
      const [a, b] = [random(SYSTEMS, 16).data, random(SYSTEMS, 4).data];
      return () => linalg.solveBatch(4, a, b);
    },
    peers: [
      python({
        label: 'NumPy',
        target: 4,
        blas: true,
        setup: `a = np.random.rand(${SYSTEMS}, 4, 4) - 0.5; b = np.random.rand(${SYSTEMS}, 4, 1)`,
        run: 'np.linalg.solve(a, b)',
      }),
    ],
  },
  {
    name: 'matmul 2000 against the peak',
    setup: () => MATMUL.ours({ a: random(2000, 2000), c: random(2000, 2000) }),
    peers: [compiled({ label: 'bare FMAs', target: 0.85, name: 'fma-peak', flags: ['-march=native', '-fopenmp'] })],
  },
  workload('solve', [100], { ...SOLVE, theirs: mlSolve }),
  workload('eigh', [30], EIGH),
  workload('matmul', [200], {
    ...MATMUL,
    theirs:
      ({ a, c }) =>
      () =>
        a.mmul(c),
  }),
  workload('svd', [200], {
    ...SVD,
    theirs:
      ({ a }) =>
      () =>
        new ml.SVD(a),
  }),
];
