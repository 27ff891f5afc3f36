// Integrals of interpolants that have no antiderivative of their own kind, by Fejér's first rule (Davis and Rabinowitz,
// Methods of Numerical Integration, §2.5.5).
import { ConvergenceError } from '../../core/errors.js';
import { findInterval } from '../../core/vector.js';

/** Gives `visit` each node of a rule on [a, b] with its weight. */
export type Rule = (a: number, b: number, visit: (x: number, weight: number) => void) => void;

/** The rule of `count` points, which is exact below that degree. Its weights are positive, and it avoids the ends. */
export function fejerRule(count: number): Rule {
  const angles = Float64Array.from({ length: count }, (_, i) => (Math.PI * (i + 0.5)) / count);
  const nodes = angles.map((angle) => (1 - Math.cos(angle)) / 2);
  const weights = angles.map((angle) => {
    let sum = 0;
    for (let j = count >> 1; j > 0; j--) sum += Math.cos(2 * j * angle) / (4 * j * j - 1);
    return (1 - 2 * sum) / count;
  });
  return (a, b, visit) => nodes.forEach((node, i) => visit(a + (b - a) * node, (b - a) * weights[i]));
}

/** Gives `visit` the pieces into which the inner nodes cut [a, b]. */
export function forEachPiece(
  nodes: Float64Array,
  a: number,
  b: number,
  visit: (from: number, to: number) => void,
): void {
  let from = a;
  for (let i = findInterval(nodes, a) + 1; i < nodes.length - 1 && nodes[i] < b; i++) {
    visit(from, nodes[i]);
    from = nodes[i];
  }
  visit(from, b);
}

const SMOOTH_POINTS = 16;
const MAX_BISECTIONS = 500;

/** Once a rule and its two halves agree this well, the halves are some 2¹⁶ times better. */
const AGREEMENT = 1e-10;

/** The integral of a function that is analytic on [a, b], by bisection on each piece between the nodes. */
export function integrateSmooth(f: (x: number) => number, nodes: Float64Array, a: number, b: number): number {
  const rule = fejerRule(SMOOTH_POINTS);
  let [total, largest] = [0, 0];
  const over = (from: number, to: number): number => {
    let sum = 0;
    rule(from, to, (x, weight) => {
      const value = f(x);
      largest = Math.max(largest, Math.abs(value));
      sum += weight * value;
    });
    return sum;
  };
  forEachPiece(nodes, a, b, (start, end) => {
    const pending = [[start, end, over(start, end)]];
    for (let piece = pending.pop(), count = 0; piece; piece = pending.pop(), count++) {
      if (count > MAX_BISECTIONS) {
        throw new ConvergenceError(`integrate: rounding swamps the interpolant from ${start} to ${end}`, undefined);
      }
      const [from, to, whole] = piece;
      const middle = from + (to - from) / 2;
      const [left, right] = [over(from, middle), over(middle, to)];
      if (Math.abs(left + right - whole) > AGREEMENT * largest * (end - start))
        pending.push([from, middle, left], [middle, to, right]);
      else total += left + right;
    }
  });
  return total;
}
