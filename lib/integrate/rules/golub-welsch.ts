// A Gauss rule from its Jacobi matrix (Golub and Welsch, 1969), in O(n²). The eigenvalues are then polished by Newton's
// method, and the weights recomputed as Christoffel numbers, so that tiny weights keep their relative accuracy.
import { hypot } from '../../core/complex.js';
import { ConvergenceError, LimitError } from '../../core/errors.js';
import { EPSILON, scaleByPowerOfTwo } from '../../core/float.js';
import type { QuadratureRule } from './rule.js';

/** The most nodes of a rule that costs O(n²): about ten seconds' work. */
const MAX_NODES = 20_000;
const MAX_SWEEPS = 60;
/** Orthonormal polynomials are rescaled by this power of two before their squares can overflow. */
const RESCALE_EXPONENT = 256;
const RESCALE = 2 ** RESCALE_EXPONENT;

export function checkRuleSize(where: string, n: number): void {
  if (n > MAX_NODES) throw new LimitError(`${where}: the limit is ${MAX_NODES} nodes, got ${n}`);
}

/** One implicit QR step with Wilkinson's shift on rows `top` to `bottom`. `first` is the first row of eigenvectors. */
function sweep(diagonal: Float64Array, off: Float64Array, first: Float64Array, top: number, bottom: number): void {
  const gap = (diagonal[bottom - 1] - diagonal[bottom]) / 2;
  const corner = off[bottom - 1];
  const shift = diagonal[bottom] - corner * (corner / (gap + (gap < 0 ? -1 : 1) * hypot(gap, corner)));
  let x = diagonal[top] - shift;
  let bulge = off[top];
  for (let k = top; k < bottom; k++) {
    const r = hypot(x, bulge);
    const c = r === 0 ? 1 : x / r;
    const s = r === 0 ? 0 : bulge / r;
    if (k > top) off[k - 1] = r;
    const mixed = s * (diagonal[k + 1] - diagonal[k]) + 2 * c * off[k];
    diagonal[k] += s * mixed;
    diagonal[k + 1] -= s * mixed;
    x = off[k] = c * mixed - off[k];
    if (k + 1 < bottom) {
      bulge = s * off[k + 1];
      off[k + 1] *= c;
    }
    const z = first[k];
    first[k] = c * z + s * first[k + 1];
    first[k + 1] = c * first[k + 1] - s * z;
  }
}

/** Turns `diagonal` into the eigenvalues, and returns the first component of each eigenvector. */
function diagonalize(where: string, diagonal: Float64Array, off: Float64Array): Float64Array {
  const first = new Float64Array(diagonal.length);
  first[0] = 1;
  const isCoupled = (k: number): boolean =>
    Math.abs(off[k]) > (EPSILON / 2) * (Math.abs(diagonal[k]) + Math.abs(diagonal[k + 1]));
  for (let bottom = diagonal.length - 1; bottom > 0; bottom--) {
    for (let sweeps = 0; isCoupled(bottom - 1); sweeps++) {
      if (sweeps === MAX_SWEEPS) throw new ConvergenceError(`${where}: the nodes did not converge`, undefined);
      let top = bottom - 1;
      while (top > 0 && isCoupled(top - 1)) top--;
      sweep(diagonal, off, first, top, bottom);
    }
  }
  return first;
}

/** Newton's step towards the zero of pₙ next to x, and the Christoffel number at that zero. `root` holds √b. */
function polish(a: Float64Array, root: Float64Array, mass: number, x: number): { step: number; weight: number } {
  const n = a.length;
  let p = 1;
  let slope = 0;
  let pBefore = 0;
  let slopeBefore = 0;
  let squares = 0;
  let squaresSlope = 0;
  let exponent = 0;
  for (let k = 0; k < n; k++) {
    squares += p * p;
    squaresSlope += 2 * p * slope;
    const divisor = k + 1 < n ? root[k + 1] : 1;
    const next = ((x - a[k]) * p - root[k] * pBefore) / divisor;
    const slopeNext = (p + (x - a[k]) * slope - root[k] * slopeBefore) / divisor;
    const scale = Math.abs(next) > RESCALE ? 1 / RESCALE : 1;
    pBefore = scale * p;
    slopeBefore = scale * slope;
    p = scale * next;
    slope = scale * slopeNext;
    squares *= scale * scale;
    squaresSlope *= scale * scale;
    if (scale < 1) exponent -= 2 * RESCALE_EXPONENT;
  }
  const step = -p / slope;
  return { step, weight: scaleByPowerOfTwo(mass / (squares + step * squaresSlope), exponent) };
}

/** The Gauss rule of the monic recurrence pₖ₊₁ = (x − aₖ)pₖ − bₖpₖ₋₁, where b₀ is the integral of the weight. */
export function golubWelsch(where: string, a: Float64Array, b: Float64Array): QuadratureRule {
  const n = a.length;
  checkRuleSize(where, n);
  const root = b.map(Math.sqrt);
  const values = a.slice();
  const first = diagonalize(where, values, root.slice(1));
  const order = Array.from(values.keys()).sort((i, j) => values[i] - values[j]);
  const nodes = Float64Array.from(order, (i) => values[i]);
  const weights = Float64Array.from(order, (i) => b[0] * first[i] * first[i]);
  const slack = 8 * (n + 8) * EPSILON;
  const extent = Math.max(-nodes[0], nodes[n - 1]);
  for (let i = 0; i < n; i++) {
    // The recurrence is unstable at an isolated mass point; the eigenvector then stands.
    const { step, weight } = polish(a, root, b[0], nodes[i]);
    if (Math.abs(step) <= slack * extent) nodes[i] += step;
    if (Math.abs(weight - weights[i]) <= slack * (b[0] + n * weights[i])) weights[i] = weight;
  }
  if (a.every((entry) => entry === 0)) {
    for (let i = 0, j = n - 1; i <= j; i++, j--) {
      nodes[i] = i === j ? 0 : -nodes[j];
      weights[i] = weights[j];
    }
  }
  return { nodes, weights };
}
