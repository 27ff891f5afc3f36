import { argsort, dot, sum } from 'householder/arrays';
import { python } from '../peers.mjs';

const N = 1_000_000;
const random = () => new Float64Array(N).map(() => Math.random() - 0.5);
const setup = `x = np.random.rand(${N}) - 0.5; y = np.random.rand(${N}) - 0.5; items = x.tolist()`;

const workload = (name, label, run, ours) => ({
  name: `${name}, 10⁶ entries`,
  peers: [python({ label, setup, run })],
  setup() {
    const [x, y] = [random(), random()];
    return () => ours(x, y);
  },
});

export default [
  workload('stable argsort', 'NumPy', "np.argsort(x, kind='stable')", (x) => argsort(x)),
  workload('pairwise sum', 'NumPy', 'x.sum()', (x) => sum(x, { method: 'pairwise' })),
  workload('compensated sum', 'NumPy, long double', 'x.sum(dtype=np.longdouble)', (x) => sum(x)),
  workload('exact sum', 'math.fsum', 'math.fsum(items)', (x) => sum(x, { method: 'exact' })),
  workload('compensated dot', 'NumPy, long double', "np.einsum('i,i', x, y, dtype=np.longdouble)", (x, y) => dot(x, y)),
];
