import { solveBvp, solveIvp } from 'householder/ode';
import { afterManyCallbacks } from '../callbacks.mjs';
import { gsl, python } from '../peers.mjs';

const errorNote = (error) => `error ${error.toExponential(1)}`;

const MOON = 0.012277471;
const PERIOD = 17.065216560157964;
const START = [0.994, 0, 0, -2.0015851063790824];

function arenstorf(t, y, d) {
  const earth = 1 - MOON;
  const p = y[0] + MOON;
  const q = y[0] - earth;
  const r = p * p + y[1] * y[1];
  const s = q * q + y[1] * y[1];
  const a = earth / (r * Math.sqrt(r));
  const b = MOON / (s * Math.sqrt(s));
  d[0] = y[2];
  d[1] = y[3];
  d[2] = y[0] + 2 * y[3] - a * p - b * q;
  d[3] = y[1] - 2 * y[2] - (a + b) * y[1];
}

function robertson(t, y, d) {
  d[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
  d[2] = 3e7 * y[1] * y[1];
  d[1] = -d[0] - d[2];
}

/** The first component at t = 1e11, from the Test Set for IVP Solvers (Mazzia and Magherini). */
const ROBERTSON_END = 2.083340149701255e-8;

function robertsonWorkload(name, rtol, theirRtol, group) {
  return {
    name,
    group,
    setup() {
      const run = () => solveIvp(robertson, [0, 1e11], [1, 0, 0], { rtol, atol: 1e-8 * rtol });
      return { run, note: errorNote(Math.abs(run().final[0] / ROBERTSON_END - 1)) };
    },
    peers: [
      python({
        label: 'SciPy LSODA',
        target: 10,
        setup: `
          from scipy.integrate import solve_ivp
          def f(t, y):
              a = -0.04 * y[0] + 1e4 * y[1] * y[2]
              c = 3e7 * y[1] * y[1]
              return [a, -a - c, c]
          run = lambda: solve_ivp(f, [0, 1e11], [1, 0, 0], method='LSODA', rtol=${theirRtol}, atol=${1e-8 * theirRtol})`,
        run: 'run()',
        note: `'error %.1e' % abs(run().y[0, -1] / ${ROBERTSON_END} - 1)`,
      }),
    ],
  };
}

const orbit = {
  name: 'Arenstorf orbit, dop853 at 1e-10',
  group: 'Solvers',
  setup() {
    const run = () => solveIvp(arenstorf, [0, PERIOD], START, { method: 'dop853', rtol: 1e-10, atol: 1e-10 });
    return { run, note: errorNote(Math.max(...run().final.map((value, i) => Math.abs(value - START[i])))) };
  },
  peers: [
    python({
      target: 80,
      setup: `
          from scipy.integrate import solve_ivp
          def f(t, y):
              x, z, u, v = y
              p, q = x + ${MOON}, x - ${1 - MOON}
              r, s = p * p + z * z, q * q + z * z
              a, b = ${1 - MOON} / (r * math.sqrt(r)), ${MOON} / (s * math.sqrt(s))
              return [u, v, x + 2 * v - a * p - b * q, z - 2 * u - (a + b) * z]
          start = np.array([${START}])
          run = lambda: solve_ivp(f, [0, ${PERIOD}], start, method='DOP853', rtol=1e-10, atol=1e-10)`,
      run: 'run()',
      note: `'error %.1e' % abs(run().y[:, -1] - start).max()`,
    }),
    gsl({ label: 'GSL rk8pd (C)', target: 0.5, name: 'arenstorf' }),
  ],
};

const METHODS = ['auto', 'rk23', 'rk45', 'dop853', 'adams', 'extrapolation', 'bdf', 'radau', 'rosenbrock'];

const OSCILLATORS = {
  fills: (t, y, d) => ((d[0] = y[1]), (d[1] = -y[0])),
  returns: (t, y) => [y[1], -y[0]],
  fn: (t, y) => y[0],
};

/** The workload after other problems, by every method and with every kind of output. */
const seasoned = (workload) =>
  afterManyCallbacks(workload, OSCILLATORS, ({ fills, returns, fn }, k) => {
    for (const output of [{}, { dense: true }, { events: [{ fn }] }]) {
      solveIvp(k % 3 ? fills : returns, [0, 3], [1, 0], { method: METHODS[k % METHODS.length], ...output });
    }
  });

const reactions = robertsonWorkload('Robertson to 1e11, auto, equal tolerance', 1e-6, 1e-6);

export default [
  orbit,
  robertsonWorkload('Robertson to 1e11, auto, equal error', 1e-6, 1e-10, 'Solvers'),
  reactions,
  {
    name: 'boundary layer of width 1e-4',
    setup() {
      const f = (x, y, d) => {
        d[0] = y[1];
        d[1] = -1e4 * y[1];
      };
      const mesh = Array.from({ length: 11 }, (_, i) => i / 10);
      const run = () => solveBvp(f, (ya, yb) => [ya[0], yb[0] - 1], mesh, [0, 0]);
      return { run, note: errorNote(Math.abs(run().at(1e-4)[0] + Math.expm1(-1))) };
    },
    peers: [
      python({
        setup: `
          from scipy.integrate import solve_bvp
          f = lambda x, y: np.vstack([y[1], -1e4 * y[1]])
          bc = lambda ya, yb: np.array([ya[0], yb[0] - 1])
          run = lambda: solve_bvp(f, bc, np.linspace(0, 1, 11), np.zeros((2, 11)), tol=1e-6, max_nodes=100000)`,
        run: 'run()',
        note: `'error %.1e' % abs(run().sol(1e-4)[0] + math.expm1(-1))`,
      }),
    ],
  },
  seasoned(orbit),
  seasoned(reactions),
];
