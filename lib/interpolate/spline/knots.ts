// Knot vectors for interpolation at given sites (de Boor, A Practical Guide to Splines, ch. XIII).
import { oneOf } from '../../core/check.js';
import { ConvergenceError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { BandLu } from '../../linalg/kernels/band-lu.js';
import { readSites } from '../samples.js';
import { BSplineBasis } from './basis.js';
import { checkDegree } from './spline.js';

/**
 * How knots are placed for given sites: at the sites (odd degree) or midway between them (even degree), leaving out
 * those nearest the ends (`'not-a-knot'`); at running means of the sites, which suits very uneven ones (`'averaged'`);
 * or so as to give the least error bound among all methods of recovery from those sites (`'optimal'`).
 */
export type KnotRule = 'not-a-knot' | 'averaged' | 'optimal';

export const checkKnotRule = oneOf('not-a-knot', 'averaged', 'optimal');

const MAX_NEWTON_STEPS = 200;

/** A knot moves at most this share of the way to a neighbour or a limit in one step. */
const LARGEST_MOVE = 0.45;

/** Steps below this share of the gap between knots leave an error at rounding level, as convergence is quadratic. */
const STEP_TOLERANCE = 1e-9;

/** `inner`, with each end of `x` repeated `count` times around it. */
export function padKnots(x: Float64Array, inner: Float64Array, count: number): Float64Array {
  const knots = new Float64Array(inner.length + 2 * count).fill(x[0]).fill(x[x.length - 1], count);
  knots.set(inner, count);
  return knots;
}

/** The mean of `count` sites from `first` on. */
function meanOf(x: Float64Array, first: number, count: number): number {
  let sum = 0;
  for (let i = 1; i < count; i++) sum += x[first + i] - x[first];
  return x[first] + sum / count;
}

/**
 * Newton's correction to the points where a function h = ±1 changes sign, towards making it orthogonal to every
 * B-spline whose knots are the sites (Micchelli, Rivlin and Winograd, Numer. Math. 26, 1976).
 */
function optimalKnotStep(basis: BSplineBasis, inner: Float64Array): Float64Array | undefined {
  const { degree, knots } = basis;
  const count = inner.length;
  const [lower, upper] = basis.domain;
  const step = new Float64Array(count);
  for (let j = 0; j <= count; j++) {
    basis.visitIntegrals(j > 0 ? inner[j - 1] : lower, j < count ? inner[j] : upper, (index, area) => {
      if (index >= degree && index < degree + count) step[index - degree] += j % 2 === 0 ? -area : area;
    });
  }
  const jacobian = new BandLu(count, degree, degree);
  const values = new Float64Array(degree + 1);
  for (let j = 0; j < count; j++) {
    if (!(inner[j] > knots[j + degree] && inner[j] < knots[j + 2 * degree + 1])) return undefined;
    const first = basis.fill(inner[j], 0, values) - degree;
    for (let i = Math.max(first, 0); i <= Math.min(first + degree, count - 1); i++) {
      jacobian.data[jacobian.indexOf(i, j)] = (j % 2 === 0 ? 2 : -2) * values[i - first];
    }
  }
  if (!jacobian.factor()) return undefined;
  jacobian.solve(step);
  return step;
}

/** Moves `inner` from the running means to the optimal knots. */
function optimize(where: string, x: Float64Array, degree: number, inner: Float64Array): void {
  const basis = new BSplineBasis(padKnots(x, x, degree), degree);
  for (let iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
    const step = optimalKnotStep(basis, inner);
    if (step === undefined) break;
    let isSettled = true;
    const moved = inner.map((knot, j) => {
      const below = knot - Math.max(x[j], j > 0 ? inner[j - 1] : -Infinity);
      const above = Math.min(x[j + degree + 1], j + 1 < inner.length ? inner[j + 1] : Infinity) - knot;
      isSettled &&= Math.abs(step[j]) <= STEP_TOLERANCE * Math.min(below, above) + 64 * EPSILON * Math.abs(knot);
      return knot + Math.min(Math.max(step[j], -LARGEST_MOVE * below), LARGEST_MOVE * above);
    });
    inner.set(moved);
    if (isSettled) return;
  }
  const message = `${where}: the optimal knots did not converge; use 'averaged' knots, or a lower degree`;
  throw new ConvergenceError(message, padKnots(x, inner, degree + 1));
}

/** The knots for more than `degree` ascending sites, and at least two. */
export function knotsFor(where: string, x: Float64Array, degree: number, rule: KnotRule): Float64Array {
  const isCentral = rule === 'not-a-knot' || degree === 0;
  const inner = new Float64Array(x.length - degree - 1).map((_, j) =>
    isCentral ? meanOf(x, j + ((degree + 1) >> 1), 2 - (degree % 2)) : meanOf(x, j + 1, degree),
  );
  if (rule === 'optimal' && degree > 0 && inner.length > 0) optimize(where, x, degree, inner);
  return padKnots(x, inner, degree + 1);
}

/** The options of {@link interpolationKnots}. */
export interface KnotOptions {
  /** The degree of the spline, from 0 to 50; 3 by default. */
  degree?: number;
  /** The rule; `'not-a-knot'` by default. */
  method?: KnotRule;
}

const OPTIONS = { degree: checkDegree, method: checkKnotRule } satisfies OptionChecks<KnotOptions>;

/**
 * The x.length + degree + 1 ascending knots of a spline that can interpolate at the sites `x`.
 *
 * @throws `ArgumentError` for too few sites, or ones that repeat, are out of order or are not finite;
 * `ConvergenceError` if the optimal knots are not found.
 * @example
 * interpolationKnots([0, 1, 2, 3, 4]); // Float64Array [0, 0, 0, 0, 2, 4, 4, 4, 4]
 */
export function interpolationKnots(x: VectorLike, options?: KnotOptions): Float64Array {
  const where = 'interpolationKnots';
  const { degree = 3, method = 'not-a-knot' } = checkOptions(where, options, OPTIONS);
  return knotsFor(where, readSites(where, 'x', x, Math.max(degree + 1, 2)).x, degree, method);
}
