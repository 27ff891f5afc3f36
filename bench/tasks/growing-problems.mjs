// Problems whose cost should be linear in a size. `setup(size)` gives the function that solves one.
import { Matrix, fit, interpolate, linalg, ode, optimize, pde, roots, sparse } from 'householder';

const ramp = (n) => Float64Array.from({ length: n }, (_, i) => i / (n - 1));
const problem = (name, size, setup) => ({ name, size, setup });

export default [
  problem('banded BDF, equations', 1000, (n) => {
    const diffuse = (t, y, dydt) => {
      for (let i = 0; i < n; i++)
        dydt[i] = n * n * ((i > 0 ? y[i - 1] : 0) - 2 * y[i] + (i + 1 < n ? y[i + 1] : 0)) - y[i] * y[i];
    };
    const start = ramp(n + 2)
      .map((x) => Math.sin(Math.PI * x))
      .slice(1, -1);
    return () =>
      ode.solveIvp(diffuse, [0, 0.1], start, { method: 'bdf', bandwidth: { lower: 1, upper: 1 }, times: [0.1] });
  }),
  problem(
    'solveBvp, mesh points',
    200,
    (n) => () =>
      ode.solveBvp(
        (x, y, dydx) => ((dydx[0] = y[1]), (dydx[1] = -Math.exp(y[0]))),
        (ya, yb) => [ya[0], yb[0]],
        ramp(n),
        [0, 0],
      ),
  ),
  problem('L-BFGS, variables', 2000, (n) => {
    const weights = ramp(n).map((x) => 1 + 9 * x);
    const f = (x) => x.reduce((sum, value, i) => sum + weights[i] * Math.cosh(value - 1), 0);
    const gradient = (x, out) => out.forEach((_, i) => (out[i] = weights[i] * Math.sinh(x[i] - 1)));
    return () => optimize.minimize(f, new Float64Array(n), { method: 'lbfgs', gradient });
  }),
  problem('curveFit, points', 10_000, (n) => {
    const xs = ramp(n);
    const ys = xs.map((x, i) => 2 * Math.exp(-3 * x) + 0.01 * Math.sin(i * i));
    return () => fit.curveFit((x, p) => p[0] * Math.exp(-p[1] * x), xs, ys, [1, 1]);
  }),
  problem('cubicSpline, knots', 100_000, (n) => {
    const x = ramp(n);
    return () => interpolate.cubicSpline(x, x);
  }),
  problem('sparse solve of a chain, unknowns', 20_000, (n) => {
    const beside = new Float64Array(n - 1).fill(-1);
    const { SparseMatrix } = sparse;
    const a = SparseMatrix.identity(n)
      .scale(4)
      .add(SparseMatrix.diagonal(beside, 1))
      .add(SparseMatrix.diagonal(beside, -1));
    const b = ramp(n);
    return () => sparse.solve(a, b);
  }),
  problem('banded solveNonlinear, unknowns', 10_000, (n) => {
    const f = (x, out) => {
      for (let i = 0; i < n; i++)
        out[i] = (3 - 2 * x[i]) * x[i] - (i > 0 ? x[i - 1] : 0) - 2 * (i + 1 < n ? x[i + 1] : 0) + 1;
    };
    return () => roots.solveNonlinear(f, new Float64Array(n).fill(-1), { bandwidth: { lower: 1, upper: 1 } });
  }),
  problem(
    'dop853, periods of an oscillator',
    1000,
    (n) => () =>
      ode.solveIvp((t, y, dydt) => ((dydt[0] = y[1]), (dydt[1] = -y[0])), [0, 2 * Math.PI * n], [1, 0], {
        method: 'dop853',
      }),
  ),
  problem('lstsq of 50 columns, rows', 20_000, (n) => {
    const a = Matrix.fromFunction(n, 50, () => Math.random() - 0.5);
    const b = ramp(n);
    return () => linalg.lstsq(a, b);
  }),
  problem('solveParabolic1d, points', 1000, (n) => {
    const held = (t, u, ux, out) => ((out.beta[0] = 0), (out.gamma[0] = u[0]));
    const equation = (x, t, u, ux, out) => ((out.flux[0] = ux[0]), (out.source[0] = -u[0] * u[0]));
    const initial = (x, out) => (out[0] = Math.sin(Math.PI * x));
    return () =>
      pde.solveParabolic1d({
        components: 1,
        mesh: ramp(n),
        times: [0, 0.1],
        equation,
        left: held,
        right: held,
        initial,
      });
  }),
  problem('solveElliptic2d, points', 25_000, (n) => {
    const side = Math.round(Math.sqrt(n));
    const coefficients = (x, y, out) => ((out.uxx = 1 + x * y), (out.uyy = 1), (out.source = 1));
    const boundary = (x, y, out) => (out.a = 1);
    return () => pde.solveElliptic2d({ x: [0, 1], y: [0, 1], grid: [side, side], coefficients, boundary });
  }),
];
