// The real roots of a Chebyshev series, as eigenvalues of its colleague matrix. A long series is split in two until
// the pieces are short, which costs O(n²) in place of O(n³) (Boyd, SIAM J. Numer. Anal. 40, 2002).
import { EPSILON } from '../../core/float.js';
import { Matrix } from '../../core/matrix.js';
import { maxAbs } from '../../core/vector.js';
import { eigvals } from '../../linalg/eig.js';
import { clenshaw } from '../sums.js';
import { type Interval, differentiate, fromUnit, sumOfSizes, toCoefficients, unitPoint } from './transform.js';

const LARGEST_MATRIX = 48;

/** Off centre, so that a root of a symmetric function does not fall on the cut. */
const CUT = -0.0048;

/** Halving shrinks the degree by √2 or more, so this is never reached. */
const MAX_DEPTH = 40;

/** Rounding moves a root of multiplicity k by ε^(1/k), so eigenvalues this near the interval are examined. */
const NEAR = 0.05;

const MAX_NEWTON_STEPS = 8;

function colleagueRoots(c: Float64Array): number[] {
  const n = c.length - 1;
  if (n < 1) return [];
  const colleague = Matrix.fromFunction(n, n, (i, j) => {
    const shift = i === 0 ? 1 : 0.5;
    return (Math.abs(i - j) === 1 ? shift : 0) - (i === n - 1 ? (shift * c[j]) / c[n] : 0);
  });
  return Array.from(eigvals(colleague))
    .filter(({ re, im }) => im >= 0 && im < NEAR && Math.abs(re) < 1 + NEAR)
    .map(({ re }) => Math.min(Math.max(re, -1), 1));
}

/** Points of [−1, 1] among which are all the roots. Coefficients at the end that are below `noise` are dropped. */
function candidates(full: Float64Array, noise: number, depth: number): number[] {
  const c = full.subarray(0, full.findLastIndex((value) => Math.abs(value) > noise) + 1);
  const n = c.length - 1;
  if (n < 1 || 2 * Math.abs(c[0]) - sumOfSizes(c) > 1e-8 * Math.abs(c[0]) + n * noise) return [];
  if (n <= LARGEST_MATRIX || depth === MAX_DEPTH) return colleagueRoots(c);
  const halves: Interval[] = [
    [-1, CUT],
    [CUT, 1],
  ];
  return halves.flatMap((half) => {
    const piece = toCoefficients(c.map((_, j) => clenshaw(c, fromUnit(half, unitPoint(j, n)))));
    // Rounding of the points leaves a floor in the new coefficients, which the last few of them show.
    const floor = Math.min(4 * maxAbs(piece.subarray(-4)), n * noise);
    return candidates(piece, Math.max(noise, floor), depth + 1).map((t) => fromUnit(half, t));
  });
}

/** The distinct roots in [−1, 1], ascending. `offset` is the size of a constant that was subtracted from c[0]. */
export function unitRoots(c: Float64Array, offset: number): number[] {
  const size = sumOfSizes(c) + offset;
  const slope = differentiate(c);
  const polish = (t: number): number => {
    for (let step = 0, value = clenshaw(c, t); step < MAX_NEWTON_STEPS && value !== 0; step++) {
      const next = Math.min(Math.max(t - value / clenshaw(slope, t), -1), 1);
      const nextValue = clenshaw(c, next);
      if (!(Math.abs(nextValue) < Math.abs(value))) break;
      [t, value] = [next, nextValue];
    }
    return t;
  };
  const isZero = (t: number): boolean =>
    Math.abs(clenshaw(c, t)) <= EPSILON * (4 * Math.sqrt(c.length) * size + 2 * Math.abs(clenshaw(slope, t)));
  const found = candidates(c, EPSILON * maxAbs(c), 0)
    .map(polish)
    .filter(isZero)
    .sort((a, b) => a - b);
  // Roots between which the series never rises above its rounding are one multiple root.
  const clusters: number[][] = [];
  found.forEach((t, i) => {
    const isSame = i > 0 && [0.382, 0.7].every((share) => isZero(t + share * (found[i - 1] - t)));
    if (isSame) clusters[clusters.length - 1].push(t);
    else clusters.push([t]);
  });
  return clusters.map((cluster) => (cluster[0] + cluster[cluster.length - 1]) / 2);
}
