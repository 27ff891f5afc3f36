import { solveLinearProgram } from 'householder/optimize';
import { python } from '../peers.mjs';

/** Maximises a positive objective under dense packing constraints, with 0 ≤ x ≤ 1. */
function packing(name, m, n, integer) {
  return {
    name,
    async setup() {
      const weights = (length, start) =>
        Float64Array.from({ length }, (_, k) => 1 + Math.floor((1e6 * (Math.sin(start + k) + 1)) % 99));
      const matrix = { rows: m, cols: n, data: weights(m * n, n) };
      const model = { sense: 'maximize', objective: weights(n, 0), matrix, rowUpper: 15 * n, upper: 1, integer };
      const run = () => solveLinearProgram(model);
      return { run, note: `value ${(await run()).value.toFixed(6)}` };
    },
    peers: [
      python({
        label: 'SciPy milp',
        setup: `from scipy.optimize import milp
w = 1 + np.floor(1e6 * (np.sin(np.arange(${(m + 1) * n})) + 1) % 99).reshape(-1, ${n})
solve = lambda: milp(-w[0], constraints=(w[1:], -np.inf, ${15 * n}), bounds=(0, 1), integrality=${Number(integer)}, options={'mip_rel_gap': 1e-6})`,
        run: 'solve()',
        note: 'f"value {-solve().fun:.6f}"',
      }),
    ],
  };
}

export default [
  packing('Linear program, 5×10', 5, 10, false),
  packing('Linear program, 150×300', 150, 300, false),
  packing('Knapsack, 3 rows and 40 items', 3, 40, true),
];
