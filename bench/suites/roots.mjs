import { findRoot, polynomialRoots, solveNonlinear } from 'householder/roots';
import { afterManyCallbacks } from '../callbacks.mjs';
import { python } from '../peers.mjs';

function tridiagonal(x, out) {
  const last = x.length - 1;
  for (let i = 0; i <= last; i++)
    out[i] = (3 - 2 * x[i]) * x[i] - (i > 0 ? x[i - 1] : 0) - 2 * (i < last ? x[i + 1] : 0) + 1;
}

const workloads = [
  {
    name: 'findRoot, cos x = x',
    group: 'Solvers',
    setup() {
      const f = (x) => Math.cos(x) - x;
      const run = () => findRoot(f, [0, 1]);
      return { run, note: `${run().evaluations} evaluations` };
    },
    peers: [
      python({
        label: 'SciPy brentq',
        target: 15,
        setup: 'from scipy.optimize import brentq; f = lambda x: math.cos(x) - x',
        run: 'brentq(f, 0, 1)',
        note: 'f"{brentq(f, 0, 1, full_output=True)[1].function_calls} evaluations"',
      }),
    ],
  },
  {
    name: 'solveNonlinear, Broyden tridiagonal 10',
    setup() {
      const start = new Float64Array(10).fill(-1);
      const run = () => solveNonlinear(tridiagonal, start);
      return { run, note: `${run().evaluations} evaluations` };
    },
    peers: [
      python({
        label: 'SciPy hybr',
        setup: `from scipy.optimize import root
def f(x):
    r = (3 - 2 * x) * x + 1
    r[1:] -= x[:-1]
    r[:-1] -= 2 * x[1:]
    return r
start = -np.ones(10)`,
        run: 'root(f, start, tol=1e-10)',
        note: 'f"{root(f, start, tol=1e-10).nfev} evaluations"',
      }),
    ],
  },
  {
    name: 'polynomialRoots, degree 200',
    setup() {
      const coefficients = Float64Array.from({ length: 201 }, (_, k) => Math.sin(k * k + 1));
      return () => polynomialRoots(coefficients);
    },
    peers: [
      python({ label: 'NumPy', blas: true, setup: 'c = np.sin(np.arange(201.0) ** 2 + 1)[::-1]', run: 'np.roots(c)' }),
    ],
  },
];

export default [
  ...workloads,
  afterManyCallbacks(workloads[0], { f: (x) => x * x * x - 2 }, ({ f }, k) =>
    findRoot(f, k % 3 ? [0, 2 + k] : 1, k % 2 ? { rtol: 1e-8 } : undefined),
  ),
];
