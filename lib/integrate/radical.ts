// Integrals of xᵏ / √(a + bx + cx²)ⁿ. Whether one exists is decided from the exponents at its singular points. Its value
// comes from quadrature, since the closed forms cancel badly wherever a coefficient or the discriminant is small.
import { checkInteger, checkNumber, invalid } from '../core/check.js';
import { giveUp } from '../core/convergence.js';
import { EPSILON } from '../core/float.js';
import { type VectorLike, checkLength, toFiniteVector } from '../core/vector-input.js';
import { explain, integrateAdaptively } from './quad.js';

/** The result of {@link radicalIntegral}. */
export interface RadicalIntegral {
  /** Whether the quadratic is positive between the limits and the integral converges. */
  exists: boolean;
  /** The integral, or NaN. */
  value: number;
  /** An estimate of its absolute error, or NaN. */
  error: number;
}

const MAX_POWER = 32;
const RTOL = 1e-13;

/** The Taylor coefficients of the quadratic about x; those that are zero but for rounding are made zero. */
function expandAbout([a, b, c]: Float64Array, x: number): number[] {
  const sum = (...terms: number[]): number => {
    const total = terms.reduce((s, term) => s + term);
    return Math.abs(total) <= 2 * EPSILON * terms.reduce((s, term) => s + Math.abs(term), 0) ? 0 : total;
  };
  return [sum(a, b * x, c * x * x), sum(b, 2 * c * x), c];
}

function exists(k: number, n: number, quadratic: Float64Array, lower: number, upper: number): boolean {
  const vertex = -quadratic[1] / (2 * quadratic[2]);
  if (vertex > lower && vertex < upper && expandAbout(quadratic, vertex)[0] <= 0) return false;
  if (lower < 0 && upper > 0 && k < -1) return false;
  return [lower, upper].every((end, side) => {
    const isFinite = Number.isFinite(end);
    const terms = isFinite ? expandAbout(quadratic, end) : Array.from(quadratic);
    // The term that dominates at this end must be positive on the inner side, and leave an integrable power.
    const degree = isFinite ? terms.findIndex((term) => term !== 0) : terms.findLastIndex((term) => term !== 0);
    const direction = isFinite ? 1 - 2 * side : Math.sign(end);
    const power = (isFinite && end !== 0 ? 0 : k) - (n * degree) / 2;
    return terms[degree] * direction ** degree > 0 && (isFinite ? power > -1 : power < -1);
  });
}

/**
 * The integral from u to v of xᵏ / √(a + bx + cx²)ⁿ, for `coefficients` [a, b, c] and integers |k| ≤ 32 and
 * 1 ≤ n ≤ 32. For k = −1 across 0 it is the principal value. The limits may be infinite, or zeros of the quadratic.
 * The error is about 1e-13 of the integral of the absolute value, or 1e-11 next to such a zero.
 *
 * @throws `ArgumentError` if all coefficients are zero; `ConvergenceError` if the integrand overflows.
 * @example
 * radicalIntegral(0, 1, [1, 0, -1], -1, 1).value; // π
 * radicalIntegral(0, 3, [1, 0, -1], -1, 1).exists; // false
 */
export function radicalIntegral(k: number, n: number, coefficients: VectorLike, u: number, v: number): RadicalIntegral {
  const where = 'radicalIntegral';
  checkInteger(where, 'k', k, -MAX_POWER, MAX_POWER);
  checkInteger(where, 'n', n, 1, MAX_POWER);
  const quadratic = toFiniteVector(where, 'coefficients', coefficients);
  checkLength(where, 'coefficients', quadratic, 3);
  if (quadratic.every((term) => term === 0)) throw invalid(where, 'coefficients', 'not all zero', coefficients);
  if (checkNumber(where, 'u', u) === checkNumber(where, 'v', v)) return { exists: true, value: 0, error: 0 };
  if (!exists(k, n, quadratic, Math.min(u, v), Math.max(u, v))) return { exists: false, value: NaN, error: NaN };

  const centers = [0, u, v].filter(Number.isFinite).map((x) => ({ x, terms: expandAbout(quadratic, x) }));
  const hasPole = k === -1 && Math.sign(u) * Math.sign(v) < 0;
  const f = (x: number): number => {
    const { x: center, terms } = centers.reduce((p, q) => (Math.abs(x - q.x) < Math.abs(x - p.x) ? q : p));
    const root = Math.sqrt(terms[0] + (x - center) * (terms[1] + (x - center) * terms[2]));
    return (hasPole ? 1 : x ** k) / root ** n;
  };
  const weight = hasPole ? ({ kind: 'cauchy', pole: 0 } as const) : undefined;
  const { result, trouble } = integrateAdaptively(where, f, u, v, { rtol: RTOL, weight });
  if (trouble && trouble.kind !== 'rounding' && trouble.kind !== 'singular')
    giveUp(where, explain(trouble, result.error), result, 'throw');
  return { exists: true, value: result.value, error: result.error };
}
