// Sparse test matrices, and arithmetic on them that owes nothing to the code under test.
import { ComplexVector } from '../../lib/core/index.js';
import { ComplexSparseMatrix, SparseMatrix } from '../../lib/sparse/index.js';
import { sampleVector } from '../support/sample.js';

/** The matrix of the entries that `fill` puts, which is complex if any has an imaginary part. */
export function build(n, fill) {
  const [i, j, values] = [[], [], []];
  fill((row, col, re, im = 0) => (i.push(row), j.push(col), values.push({ re, im })));
  if (values.some(({ im }) => im !== 0)) return ComplexSparseMatrix.fromTriplets(n, n, i, j, values);
  return SparseMatrix.fromTriplets(
    n,
    n,
    i,
    j,
    values.map(({ re }) => re),
  );
}

/** Five-point diffusion on an m × m grid. `wind` makes it unsymmetric, and a `phase` complex but Hermitian. */
export function grid(m, { wind = 0, phase = 0, shift = [0, 0] } = {}) {
  return build(m * m, (put) => {
    for (let k = 0; k < m * m; k++) {
      put(k, k, 4 + shift[0], shift[1]);
      if (k % m > 0) put(k, k - 1, -Math.cos(phase) - wind, Math.sin(phase));
      if (k % m < m - 1) put(k, k + 1, -Math.cos(phase) + wind, -Math.sin(phase));
      if (k >= m) put(k, k - m, -1);
      if (k < m * m - m) put(k, k + m, -1);
    }
  });
}

/** The eigenvalues of `grid(m, { wind, phase })` for |wind| < 1, ascending. */
export function gridSpectrum(m, wind = 0) {
  const cosines = Array.from({ length: m }, (_, k) => 2 * Math.cos(((k + 1) * Math.PI) / (m + 1)));
  return cosines.flatMap((x) => cosines.map((y) => 4 - Math.sqrt(1 - wind * wind) * x - y)).sort((a, b) => a - b);
}

export function vectorFor(a) {
  return a.complex ? new ComplexVector(a.cols, sampleVector(2 * a.cols)) : sampleVector(a.cols);
}

export function distance(x, y) {
  const [u, v] = [x.data ?? x, y.data ?? y];
  return Math.sqrt(u.reduce((sum, entry, k) => sum + (entry - v[k]) ** 2, 0));
}
