import { minimize } from 'householder/optimize';
import { afterManyCallbacks } from '../callbacks.mjs';
import { python } from '../peers.mjs';

function rosenbrock(x) {
  let sum = 0;
  for (let i = 1; i < x.length; i++) {
    const wall = x[i] - x[i - 1] * x[i - 1];
    sum += 100 * wall * wall + (1 - x[i - 1]) * (1 - x[i - 1]);
  }
  return sum;
}

function gradient(x, out) {
  out[0] = 0;
  for (let i = 1; i < x.length; i++) {
    out[i] = 200 * (x[i] - x[i - 1] * x[i - 1]);
    out[i - 1] -= 2 * x[i - 1] * out[i] + 2 * (1 - x[i - 1]);
  }
}

const workloads = [
  {
    name: 'Rosenbrock, 10 variables, with a gradient',
    group: 'Solvers',
    setup() {
      const start = Float64Array.from({ length: 10 }, (_, i) => (i % 2 ? 1 : -1.2));
      const run = () => minimize(rosenbrock, start, { gradient });
      const { evaluations, gradientEvaluations, value } = run();
      return { run, note: `${evaluations} values, ${gradientEvaluations} gradients, f = ${value.toExponential(0)}` };
    },
    peers: [
      python({
        label: 'SciPy L-BFGS-B',
        target: 25,
        setup: `from scipy.optimize import minimize, rosen, rosen_der
start = np.tile([-1.2, 1], 5)
solve = lambda: minimize(rosen, start, jac=rosen_der, method='L-BFGS-B')`,
        run: 'solve()',
        note: 'f"{solve().nfev} values and gradients, f = {solve().fun:.0e}"',
      }),
    ],
  },
];

export default [
  ...workloads,
  afterManyCallbacks(workloads[0], { f: rosenbrock, gradient }, ({ f, gradient }, k) =>
    minimize(f, [-1, k / 10, 0], [{ gradient }, { gradient, upper: 0.5 }, {}][k % 3]),
  ),
];
