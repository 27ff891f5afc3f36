// The logarithm of the integral of a positive function with one maximum, given by its logarithm. Tail probabilities
// written in this form keep their relative accuracy however small they are.
import { EPSILON } from '../../core/float.js';
import { quad } from '../../integrate/quad.js';

/** A place where the integrand changes quickly, and over what distance. One of them must be near the maximum. */
export interface Feature {
  readonly at: number;
  readonly width: number;
}

/** The integrand is followed until its logarithm has fallen by this much. */
const DEPTH = 42;
const GROWTH = 3;
/** Below this level the width of the peak is lost in the rounding of the logarithm. */
const FLAT_BELOW = -1e14;

/** ln ∫ exp(logF) up to `upper`, or NaN if the quadrature fails. */
export function logPeakedIntegral(logF: (v: number) => number, features: Feature[], upper = Infinity): number {
  const levels = features.map(({ at }) => logF(at));
  const level = Math.max(...levels);
  if (!(level > FLAT_BELOW)) return level;
  const points: number[] = [];
  features.forEach(({ at, width }, i) => {
    if (levels[i] < level - 2 * DEPTH) return;
    points.push(at);
    for (const sign of [-1, 1]) {
      for (let distance = GROWTH * width; distance > 0 && distance < Infinity; distance *= GROWTH) {
        const v = Math.min(upper, at + sign * distance);
        points.push(v);
        if (v === upper || !(logF(v) > level - DEPTH)) break;
      }
    }
  });
  const rtol = 1e-13 + 16 * EPSILON * Math.abs(level);
  const options = { points, rtol, maxEvaluations: 20_000, onFailure: 'return' } as const;
  const { value, error } = quad((v) => Math.exp(logF(v) - level), Math.min(...points), Math.max(...points), options);
  return error <= 1e4 * rtol * value ? level + Math.log(value) : NaN;
}
