import { Histogram1d, gamma, landau, studentT } from 'householder/stats';
import { python } from '../peers.mjs';

const grid = (n) => Float64Array.from({ length: n }, (_, i) => (i + 0.5) / n);
const scipy = (n, run) => python({ setup: `from scipy import stats; u = (np.arange(${n}) + 0.5) / ${n}`, run });

const mapping = (n, make) => () => {
  const [u, f] = [grid(n), make()];
  return () => u.map(f);
};

export default [
  {
    name: "10,000 quantiles of Student's t",
    setup: mapping(1e4, () => studentT({ df: 7.5 }).quantile),
    peers: [scipy(1e4, 'stats.t.ppf(u, 7.5)')],
  },
  {
    name: '10,000 gamma tails',
    setup: mapping(1e4, () => gamma({ shape: 12, scale: 0.03 }).sf),
    peers: [scipy(1e4, 'stats.gamma.sf(u, 12, scale=0.03)')],
  },
  {
    name: '10,000 Landau densities',
    setup: mapping(1e4, () => landau().pdf),
    peers: [scipy(1e4, 'stats.landau.pdf(u, math.log(math.pi / 2), math.pi / 2)')],
  },
  {
    name: 'histogram of 100,000 values',
    setup() {
      const u = grid(1e5);
      return () => new Histogram1d({ bins: 100, lower: 0, upper: 1 }).fillAll(u);
    },
    peers: [scipy(1e5, 'np.histogram(u, 100, (0, 1))')],
  },
];
