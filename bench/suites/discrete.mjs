import { shortestPaths, solveAssignment } from 'householder/discrete';
import { python } from '../peers.mjs';

/** Numbers in [0, 1) with no pattern, which Python computes alike. */
const scattered = (length) => Float64Array.from({ length }, (_, k) => (1e4 * (Math.sin(k) + 1)) % 1);
const SCATTERED = 'scattered = lambda n: 1e4 * (np.sin(np.arange(n)) + 1) % 1';

export default [
  {
    name: 'Assignment, 500×500',
    setup() {
      const costs = { rows: 500, cols: 500, data: scattered(250_000) };
      const run = () => solveAssignment(costs);
      return { run, note: `total ${run().value.toFixed(6)}` };
    },
    peers: [
      python({
        label: 'SciPy linear_sum_assignment',
        setup: `from scipy.optimize import linear_sum_assignment
${SCATTERED}
costs = scattered(250000).reshape(500, 500)`,
        run: 'linear_sum_assignment(costs)',
        note: 'f"total {costs[linear_sum_assignment(costs)].sum():.6f}"',
      }),
    ],
  },
  {
    name: 'Shortest paths from a list of 200,000 edges',
    setup() {
      const n = 100_000;
      const from = Float64Array.from({ length: 2 * n }, (_, k) => k % n);
      const to = from.map((vertex, k) => (vertex + (k < n ? 1 : 317)) % n);
      const graph = { from, to, weights: scattered(2 * n).map((x) => x + 1) };
      const run = () => shortestPaths(graph, 0);
      return { run, note: `halfway at ${run().distances[n / 2].toFixed(6)}` };
    },
    peers: [
      python({
        label: 'SciPy dijkstra',
        setup: `from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
${SCATTERED}
n = 100000
tails = np.arange(2 * n) % n
heads = (tails + np.repeat([1, 317], n)) % n
weights = scattered(2 * n) + 1
solve = lambda: dijkstra(csr_matrix((weights, (tails, heads))), directed=False, indices=0, return_predecessors=True)`,
        run: 'solve()',
        note: 'f"halfway at {solve()[0][n // 2]:.6f}"',
      }),
    ],
  },
];
