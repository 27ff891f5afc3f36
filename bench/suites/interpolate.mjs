import { Matrix } from 'householder';
import { bSpline, cubicSpline, gridInterpolant, scatteredInterpolant } from 'householder/interpolate';
import { python } from '../peers.mjs';

const random = (length) => Float64Array.from({ length }, Math.random);
/** Unevenly spaced from 0 to 1. */
const sites = (n) => random(n).fill(0, 0, 1).fill(1, -1).sort();
const SETUP = `from scipy.interpolate import *
def sites(n): return np.sort(np.r_[0, np.random.rand(n - 2), 1])
`;

const evaluation = (build) => () => {
  const x = sites(1000);
  const [spline, points] = [build(x, x.map(Math.sin)), random(200_000)];
  return () => spline.evaluate(points);
};
const theirEvaluation = (build, target) =>
  python({ target, setup: `${SETUP}x = sites(1000); s = ${build}; p = np.random.rand(200000)`, run: 's(p)' });

export default [
  {
    name: '1000-knot spline at 200000 unsorted points',
    group: 'Arrays',
    setup: evaluation(cubicSpline),
    peers: [theirEvaluation('CubicSpline(x, np.sin(x))', 2)],
  },
  {
    name: 'quintic B-spline at 200000 unsorted points',
    setup: evaluation((x, y) => bSpline(x, y, { degree: 5 })),
    peers: [theirEvaluation('make_interp_spline(x, np.sin(x), 5)')],
  },
  {
    name: 'build a cubic spline on 100000 points',
    setup() {
      const x = sites(100_000);
      const y = x.map(Math.sin);
      return () => cubicSpline(x, y);
    },
    peers: [python({ setup: `${SETUP}x = sites(100000); y = np.sin(x)`, run: 'CubicSpline(x, y)' })],
  },
  {
    name: 'trilinear table at 100000 points',
    setup() {
      const table = gridInterpolant([sites(40), sites(40), sites(40)], random(40 ** 3));
      const points = new Matrix(100_000, 3, random(300_000));
      return () => table.evaluate(points);
    },
    peers: [
      python({
        setup: `${SETUP}g = RegularGridInterpolator([sites(40)] * 3, np.random.rand(40, 40, 40)); p = np.random.rand(100000, 3)`,
        run: 'g(p)',
      }),
    ],
  },
  {
    name: 'build on 20000 scattered points',
    setup() {
      const [points, values] = [new Matrix(20_000, 2, random(40_000)), random(20_000)];
      return () => scatteredInterpolant(points, values);
    },
    peers: [
      python({
        setup: `${SETUP}p = np.random.rand(20000, 2); v = np.random.rand(20000)`,
        run: 'CloughTocher2DInterpolator(p, v)',
      }),
    ],
  },
];
