// All the roots of a polynomial at once, by the Ehrlich-Aberth iteration from circles given by the Newton polygon.
// D. A. Bini, Numerical Algorithms 13 (1996) 179-200. Nothing is deflated, so no root inherits another's error.
import { Complex, hypot } from '../../core/complex.js';
import { LimitError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import type { Evaluator } from './evaluator.js';

/** Roots must lie between 10^±290, where their products with the running values cannot leave the doubles. */
const LOG_RANGE = 290 * Math.LN10;

/** Turns the starting circles, so that no start is real or mirrors another. */
const TWIST = 0.7;

/** Interleaved starting points: an edge of the upper hull of (k, ln |c[k]|) gives the size of as many roots as it spans. */
export function startingPoints(where: string, polynomial: Evaluator): Float64Array {
  const { degree } = polynomial;
  const slope = (from: number, to: number): number =>
    (polynomial.logModulus(to) - polynomial.logModulus(from)) / (to - from);
  if (Math.min(polynomial.logModulus(0), polynomial.logModulus(degree)) < -LOG_RANGE) {
    throw new LimitError(`${where}: the coefficients span more than 1e530 in size; rescale the variable`);
  }
  const hull = [0];
  for (let k = 1; k <= degree; k++) {
    if (polynomial.logModulus(k) === -Infinity && k < degree) continue;
    while (hull.length > 1 && slope(hull[hull.length - 2], hull[hull.length - 1]) <= slope(hull[hull.length - 1], k))
      hull.pop();
    hull.push(k);
  }
  const points = new Float64Array(2 * degree);
  for (let edge = 1; edge < hull.length; edge++) {
    const [from, to] = [hull[edge - 1], hull[edge]];
    const logRadius = -slope(from, to);
    if (!(Math.abs(logRadius) < LOG_RANGE)) {
      throw new LimitError(`${where}: a root lies outside 1e-290 to 1e290 in size; rescale the variable`);
    }
    for (let k = from; k < to; k++) {
      const angle = 2 * Math.PI * ((k - from) / (to - from) + from / degree) + TWIST;
      points[2 * k] = Math.exp(logRadius) * Math.cos(angle);
      points[2 * k + 1] = Math.exp(logRadius) * Math.sin(angle);
    }
  }
  return points;
}

/** Σ 1 / (z[i] − z[j]) over the other roots. */
function repulsion(roots: Float64Array, i: number): Complex {
  let re = 0;
  let im = 0;
  for (let j = 0; j < roots.length; j += 2) {
    const dx = roots[2 * i] - roots[j];
    const dy = roots[2 * i + 1] - roots[j + 1];
    const squares = dx * dx + dy * dy;
    if (squares > 1e-290 && squares < 1e290) {
      re += dx / squares;
      im -= dy / squares;
    } else if (dx !== 0 || dy !== 0) {
      const distance = hypot(dx, dy);
      re += dx / distance / distance;
      im -= dy / distance / distance;
    }
  }
  return new Complex(re, im);
}

/** Improves the interleaved `roots` until each is as good as the precision allows. False if the sweeps run out. */
export function aberth(polynomial: Evaluator, roots: Float64Array, isCompensated: boolean, maxSweeps: number): boolean {
  const improve = (i: number): boolean => {
    const [re, im] = [roots[2 * i], roots[2 * i + 1]];
    if (polynomial.evaluate(re, im, isCompensated).vanishes) return false;
    const { correction } = polynomial;
    const push = repulsion(roots, i);
    let step = correction.divide(correction.multiply(push).negate().add(1));
    // At a stationary point of p only the other roots say where to go.
    if (!(step.abs() < Infinity)) step = push.reciprocal().negate();
    if (!(step.abs() < Infinity)) step = new Complex(im || 1, -re).multiply(0.01);
    roots[2 * i] -= step.re;
    roots[2 * i + 1] -= step.im;
    return !(Math.max(step.abs(), correction.abs()) <= 2 * EPSILON * hypot(re, im));
  };
  let moving = Array.from({ length: polynomial.degree }, (_, i) => i);
  for (let sweep = 0; sweep < maxSweeps && moving.length > 0; sweep++) moving = moving.filter(improve);
  return moving.length === 0;
}
