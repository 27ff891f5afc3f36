import { SparseMatrix, cg, eigsh, solve } from 'householder/sparse';
import { python } from '../peers.mjs';

/** Five-point diffusion on an m × m grid, with convection along one axis. */
function grid(m, wind = 0) {
  const [i, j, values] = [[], [], []];
  const put = (row, col, value) => (i.push(row), j.push(col), values.push(value));
  for (let k = 0; k < m * m; k++) {
    put(k, k, 4);
    if (k % m > 0) (put(k, k - 1, -1 - wind), put(k - 1, k, -1 + wind));
    if (k >= m) (put(k, k - m, -1), put(k - m, k, -1));
  }
  return SparseMatrix.fromTriplets(m * m, m * m, i, j, values);
}

const pythonGrid = (m, wind, format) => `
  import scipy.sparse as sp, scipy.sparse.linalg as sl
  line = lambda w: sp.diags([-1.0 - w, 2.0, -1.0 + w], [-1, 0, 1], shape=(${m}, ${m}))
  a = sp.kronsum(line(${wind}), line(0), format='${format}'); b = np.ones(${m * m})`;

function workload(name, { m, wind = 0, format = 'csr', target }, ours, run) {
  const setup = () => {
    const [a, b] = [grid(m, wind), new Float64Array(m * m).fill(1)];
    return () => ours(a, b);
  };
  return { name, setup, peers: [python({ target, setup: pythonGrid(m, wind, format), run })] };
}

export default [
  workload('solve Poisson, 250,000 unknowns', { m: 500, format: 'csc', target: 0.8 }, solve, 'sl.spsolve(a, b)'),
  workload('solve convection-diffusion, 90,000', { m: 300, wind: 0.5, format: 'csc' }, solve, 'sl.spsolve(a, b)'),
  workload('cg Poisson, 40,000', { m: 200 }, cg, 'sl.cg(a, b, rtol=1e-8)'),
  workload(
    'eigsh, 6 smallest of 40,000',
    { m: 200, format: 'csc' },
    (a) => eigsh(a, { shift: 0 }),
    'sl.eigsh(a, 6, sigma=0, tol=1e-12)',
  ),
];
