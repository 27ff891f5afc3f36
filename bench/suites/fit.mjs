import { curveFit, polynomialFit, smoothingSpline } from 'householder/fit';
import { afterManyCallbacks } from '../callbacks.mjs';
import { python } from '../peers.mjs';

const peak = (x, p) => p[0] * Math.exp(-0.5 * ((x - p[1]) / p[2]) * ((x - p[1]) / p[2])) + p[3];

/** Both sides fit n noisy points of one peak. */
function workload(name, n, ours, run) {
  const setup = `from scipy.optimize import curve_fit
from scipy.interpolate import make_smoothing_spline
peak = lambda x, a, m, s, b: a * np.exp(-0.5 * ((x - m) / s) ** 2) + b
i = np.arange(${n}.0); x = 10 * i / ${n}; y = peak(x, 3, 5, 1, 1) + 0.1 * np.sin(i * i)`;
  return {
    name: `${name}, ${n} points`,
    setup() {
      const x = Float64Array.from({ length: n }, (_, i) => (10 * i) / n);
      const y = x.map((value, i) => peak(value, [3, 5, 1, 1]) + 0.1 * Math.sin(i * i));
      return () => ours(x, y);
    },
    peers: [python({ setup, run })],
  };
}

const workloads = [
  ...[50, 10000].map((n) =>
    workload(
      'curveFit of a peak',
      n,
      (x, y) => curveFit(peak, x, y, [2, 4.5, 1.5, 0]),
      'curve_fit(peak, x, y, [2, 4.5, 1.5, 0])',
    ),
  ),
  workload('polynomialFit of degree 5', 10000, (x, y) => polynomialFit(x, y, 5), 'np.polyfit(x, y, 5, cov=True)'),
  workload('smoothingSpline, cross-validated', 500, smoothingSpline, 'make_smoothing_spline(x, y)'),
];

export default [
  ...workloads,
  afterManyCallbacks(workloads[1], { line: (x, p) => p[0] + p[1] * x }, ({ line }, k) =>
    curveFit(line, [0, 1, 2, 3], [1, 3, 4, 7 + k], [1, 1]),
  ),
];
