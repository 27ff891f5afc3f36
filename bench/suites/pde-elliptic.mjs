import { solveElliptic2d, solveFiniteElement2d, solveHelmholtz, triangulatePolygons } from 'householder/pde';
import { python } from '../peers.mjs';

/** Both sides sample the source and the six faces, and solve the same seven-point equations. */
function helmholtz(n) {
  const exact = (p) => Math.sin(p[0] + 2 * p[1] - 3 * p[2]);
  const axes = [0, 1, 2].map(() => ({ range: [0, 1], points: n, boundary: ['dirichlet', 'dirichlet'] }));
  const setup = `
    from scipy.fft import dstn, idstn
    def run(n=${n}):
        t = np.linspace(0, 1, n)
        u = np.sin(t[:, None, None] + 2 * t[:, None] - 3 * t)
        f = -15 * u[1:-1, 1:-1, 1:-1]
        for axis in range(3):
            for end in (0, -1):
                np.moveaxis(f, axis, 0)[end] -= np.moveaxis(u, axis, 0)[end, 1:-1, 1:-1] * (n - 1) ** 2
        e = -(2 * (n - 1) * np.sin(np.pi * t[1:-1] / 2)) ** 2
        u[1:-1, 1:-1, 1:-1] = idstn(dstn(f, 1) / (e[:, None, None] + e[:, None] + e - 1), 1)
        return u`;
  return {
    name: `Helmholtz, ${n}³ points`,
    setup() {
      const run = () => solveHelmholtz({ axes, lambda: -1, source: (p) => -15 * exact(p), boundaryValue: exact });
      return { run, note: `u ${run().at([0.25, 0.5, 0.75]).toFixed(8)}` };
    },
    peers: [
      python({
        label: 'SciPy DST',
        setup,
        run: 'run()',
        note: `"u %.8f" % run()[${[1, 2, 3].map((k) => (k * (n - 1)) / 4)}]`,
      }),
    ],
  };
}

/** (1 + xy)·u_xx + (2 + sin 3x)·u_yy + 5y·u_x − u = −1. The notes show that the cycles do not grow with the grid. */
function multigrid(n) {
  const problem = {
    x: [0, 1],
    y: [0, 1],
    grid: [n, n],
    coefficients(x, y, out) {
      out.uxx = 1 + x * y;
      out.uyy = 2 + Math.sin(3 * x);
      out.ux = 5 * y;
      out.u = out.source = -1;
    },
    boundary: (x, y, out) => (out.a = 1),
  };
  const setup = `
    import scipy.sparse as sp
    from scipy.sparse.linalg import spsolve
    def run(m=${n - 2}):
        t = np.linspace(0, 1, m + 2)[1:-1]
        x, y = np.repeat(t, m), np.tile(t, m)
        second = sp.diags([1.0, -2.0, 1.0], [-1, 0, 1], shape=(m, m)) * (m + 1) ** 2
        first = sp.diags([-0.5, 0.5], [-1, 1], shape=(m, m)) * (m + 1)
        one = sp.eye(m)
        a = sp.diags(1 + x * y) @ sp.kron(second, one) + sp.diags(2 + np.sin(3 * x)) @ sp.kron(one, second)
        a = a + sp.diags(5 * y) @ sp.kron(first, one) - sp.eye(m * m)
        return spsolve(a.tocsc(), -np.ones(m * m), permc_spec='MMD_AT_PLUS_A')`;
  const peer = python({
    label: 'SciPy spsolve',
    setup,
    run: 'run()',
    note: `"u %.9f" % run()[${((n - 2) ** 2 - 1) / 2}]`,
  });
  return {
    name: `multigrid, ${n}² points`,
    setup() {
      const run = () => solveElliptic2d(problem);
      const { iterations, at } = run();
      return { run, note: `${iterations} cycles, u ${at(0.5, 0.5).toFixed(9)}` };
    },
    peers: n > 600 ? [] : [peer],
  };
}

export default [
  helmholtz(129),
  ...[129, 257, 513, 1025].map(multigrid),
  {
    name: 'mesh and finite elements, an L-shaped region',
    setup() {
      const outline = [
        [0, 0],
        [2, 0],
        [2, 1],
        [1, 1],
        [1, 2],
        [0, 2],
      ];
      const run = () =>
        solveFiniteElement2d({
          mesh: triangulatePolygons([outline], { spacing: 0.03 }),
          coefficients: (point, out) => (out.a = out.f = 1),
          boundary: (x, y, out) => (out.a = 1),
        });
      return { run, note: `${run().stats.unknowns} unknowns` };
    },
  },
];
