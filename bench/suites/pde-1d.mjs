import { eulerFlux, solveConservation1d, solveParabolic1d } from 'householder/pde';
import { python } from '../peers.mjs';

const even = (n) => Array.from({ length: n }, (_, j) => j / (n - 1));
const held = (t, u, ux, out) => (out.gamma[0] = u[0]);

/** u_t = u_xx + 5u(1 − u). The two sizes show that a step costs time in proportion to the mesh. */
function fisher(n) {
  const problem = {
    components: 1,
    mesh: even(n),
    times: [0, 0.5],
    rtol: 1e-6,
    atol: 1e-8,
    equation(x, t, u, ux, out) {
      out.flux[0] = ux[0];
      out.source[0] = 5 * u[0] * (1 - u[0]);
    },
    left: held,
    right: held,
    initial: (x, out) => (out[0] = Math.sin(Math.PI * x)),
  };
  const setup = `
    from scipy.integrate import solve_ivp
    import scipy.sparse as sp
    x = np.linspace(0, 1, ${n})[1:-1]
    d = sp.diags([1.0, -2.0, 1.0], [-1, 0, 1], shape=(len(x), len(x)), format='csr') * ${(n - 1) ** 2}
    run = lambda: solve_ivp(lambda t, u: d @ u + 5 * u * (1 - u), [0, 0.5], np.sin(np.pi * x), 'BDF', t_eval=[0.5], rtol=1e-6, atol=1e-8, jac_sparsity=d)`;
  return {
    name: `Fisher's equation, ${n.toLocaleString('en')} points`,
    setup() {
      const run = () => solveParabolic1d(problem);
      const { stats, final } = run();
      return { run, note: `${stats.steps} steps, peak ${final.at(0.5)[0].toFixed(6)}` };
    },
    peers: [python({ label: 'SciPy BDF', setup, run: 'run()', note: '"peak %.6f" % run().y.max()' })],
  };
}

export default [
  fisher(1000),
  fisher(10_000),
  {
    name: "Sod's tube, 400 points",
    setup() {
      const numericalFlux = eulerFlux('hll');
      const initial = (x) => (x < 0.5 ? [1, 0, 2.5] : [0.125, 0, 0.25]);
      const ends = { left: 'outflow', right: 'outflow' };
      return () =>
        solveConservation1d({
          components: 3,
          mesh: even(400),
          times: [0, 0.2],
          rtol: 1e-4,
          atol: 1e-4,
          numericalFlux,
          initial,
          ...ends,
        });
    },
  },
];
