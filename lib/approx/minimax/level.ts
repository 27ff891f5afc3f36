// The first half of a Remez step: the ratio whose weighted error has one size and alternating signs on a reference of
// m + n + 2 points. Eliminating the numerator leaves a symmetric eigenproblem for the denominator, of whose solutions at
// most one has no pole (Powell, Approximation Theory and Methods, §10.2).
import { Matrix } from '../../core/matrix.js';
import { dot } from '../../core/vector.js';
import { findNonFinite } from '../../core/vector-input.js';
import { barycentricWeights } from '../../interpolate/table/barycentric.js';
import { eigh } from '../../linalg/eigh.js';
import { DenseLu } from '../../linalg/kernels/lu.js';
import { matmul } from '../../linalg/matmul.js';
import { qr } from '../../linalg/qr.js';
import { fillBasis } from '../chebyshev/transform.js';
import { clenshaw } from '../sums.js';
import { type Ratio, type Sample, normalized } from './problem.js';

/** Newton's method finds the numerator in one step, and the rest mend what the eigenproblem lost to rounding. */
const NEWTON_STEPS = 3;

const signAt = (i: number): number => 1 - 2 * (i % 2);

/** The denominator that keeps one sign on the reference, and the levelled error. */
function findDenominator(reference: readonly Sample[], n: number): [Float64Array, number] | undefined {
  const divided = barycentricWeights(Float64Array.from(reference, ({ t }) => t));
  const basis = Matrix.from(
    reference.map(({ t, weight }, i) => {
      const scale = Math.sqrt(Math.abs(divided[i]) / weight);
      return fillBasis(t, new Float64Array(n + 1)).map((value) => scale * value);
    }),
  );
  if (findNonFinite(basis.data) >= 0) return undefined;
  const { q: orthonormal, r } = qr(basis);
  const weighted = orthonormal.map((entry, i) => entry * signAt(i) * reference[i].weight * reference[i].value);
  const product = matmul(orthonormal.transpose(), weighted);
  const { values, vectors } = eigh(product.add(product.transpose()).scale(0.5));
  for (let k = 0; k <= n; k++) {
    const q = vectors.column(k);
    for (let i = n; i >= 0; i--) q[i] = (q[i] - dot(r.row(i).subarray(i + 1), q.subarray(i + 1))) / r.get(i, i);
    if (reference.every(({ t }) => clenshaw(q, t) * q[0] > 0)) return [q, values[k]];
  }
  return undefined;
}

/** The levelled ratio of degrees m and n, or undefined if every candidate has a pole among the reference points. */
export function level(reference: readonly Sample[], m: number, n: number): Ratio | undefined {
  if (reference.some(({ t }, i) => i > 0 && t <= reference[i - 1].t)) return undefined;
  const found = n === 0 ? ([Float64Array.of(1), 0] as const) : findDenominator(reference, n);
  if (!found) return undefined;
  const { p, q } = normalized({ p: new Float64Array(m + 1), q: found[0] });
  let height = found[1];
  const size = reference.length;
  const system = new DenseLu(size);
  const basis = new Float64Array(Math.max(m, n) + 1);
  for (let step = 0; step < (n === 0 ? 1 : NEWTON_STEPS); step++) {
    const change = Float64Array.from(reference, ({ t, value, weight }, i) => {
      const bottom = clenshaw(q, t);
      const target = value - (signAt(i) * height) / weight;
      fillBasis(t, basis);
      for (let k = 0; k <= m; k++) system.data[i * size + k] = (weight * basis[k]) / bottom;
      for (let k = 1; k <= n; k++) system.data[i * size + m + k] = (-weight * target * basis[k]) / bottom;
      system.data[i * size + size - 1] = signAt(i);
      return weight * (target - clenshaw(p, t) / bottom);
    });
    if (!system.factor()) return undefined;
    system.solve(change);
    for (let k = 0; k <= m; k++) p[k] += change[k];
    for (let k = 1; k <= n; k++) q[k] += change[m + k];
    height += change[size - 1];
  }
  return findNonFinite(p) < 0 && findNonFinite(q) < 0 ? { p, q } : undefined;
}
