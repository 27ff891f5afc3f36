// Each solver at ten times a usual size, beside ten calls at the usual size. A ratio near 1 means linear growth.
import { fit, interpolate, ode, optimize, sparse } from 'householder';
import { javascript } from '../peers.mjs';

const ramp = (n) => Float64Array.from({ length: n }, (_, i) => i / (n - 1));

function tenfold(name, size, setup) {
  const tenCalls = () => {
    const run = setup(size);
    return () => Array.from({ length: 10 }, run);
  };
  return {
    name: `${name} ${10 * size}`,
    setup: () => setup(10 * size),
    peers: [javascript({ label: `10 × ${size}`, setup: tenCalls })],
  };
}

export default [
  tenfold('banded BDF, equations', 1000, (n) => {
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
  tenfold(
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
  tenfold('L-BFGS, variables', 2000, (n) => {
    const weights = ramp(n).map((x) => 1 + 9 * x);
    const f = (x) => x.reduce((sum, value, i) => sum + weights[i] * Math.cosh(value - 1), 0);
    const gradient = (x, out) => out.forEach((_, i) => (out[i] = weights[i] * Math.sinh(x[i] - 1)));
    return () => optimize.minimize(f, new Float64Array(n), { method: 'lbfgs', gradient });
  }),
  tenfold('curveFit, points', 10_000, (n) => {
    const xs = ramp(n);
    const ys = xs.map((x, i) => 2 * Math.exp(-3 * x) + 0.01 * Math.sin(i * i));
    return () => fit.curveFit((x, p) => p[0] * Math.exp(-p[1] * x), xs, ys, [1, 1]);
  }),
  tenfold('cubicSpline, knots', 100_000, (n) => {
    const x = ramp(n);
    return () => interpolate.cubicSpline(x, x);
  }),
  tenfold('sparse solve of a chain, unknowns', 20_000, (n) => {
    const beside = new Float64Array(n - 1).fill(-1);
    const { SparseMatrix } = sparse;
    const a = SparseMatrix.identity(n)
      .scale(4)
      .add(SparseMatrix.diagonal(beside, 1))
      .add(SparseMatrix.diagonal(beside, -1));
    const b = ramp(n);
    return () => sparse.solve(a, b);
  }),
];
