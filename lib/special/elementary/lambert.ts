// The two real branches of Lambert's W: a polynomial in √(ex + 1) near the branch point, and elsewhere the
// fourth-order iteration of Fritsch, Shafer and Crowley (1973).
import { polynomial } from '../kernel/polynomial.js';
import { INVERSE_E, LAMBERT_NEAR_BRANCH } from './coefficients.js';

const MAX_STEPS = 5;
/** The error after a step is the fourth power of its size. */
const LAST_STEP = 1e-5;

function refine(x: number, guess: number): number {
  let w = guess;
  for (let k = 0; k < MAX_STEPS; k++) {
    const residual = (Math.abs(x) > 1e-300 ? Math.log(x / w) : Math.log(-x) - Math.log(-w)) - w;
    const q = 2 * (1 + w) * (1 + w + (2 / 3) * residual);
    const step = (residual * (q - residual)) / ((1 + w) * (q - 2 * residual));
    w += w * step;
    if (Math.abs(step) < LAST_STEP) break;
  }
  return w;
}

/** W for −1/e ≤ x < −¼, on the upper branch (side 1) or the lower (side −1). */
function nearBranchPoint(x: number, side: number): number {
  // The double nearest −1/e lies just outside the domain, but is surely meant as its end.
  if (x === -INVERSE_E[0]) return -1;
  const p = side * Math.sqrt(2 * Math.E * (x + INVERSE_E[0] + INVERSE_E[1]));
  const w = p * polynomial(LAMBERT_NEAR_BRANCH, p) - 1;
  return Math.abs(p) > 0.5 ? refine(x, w) : w;
}

/**
 * The principal branch of Lambert's W: the w ≥ −1 with w eʷ = x, for x ≥ −1/e. Good to about two units in the last
 * place, also at the branch point.
 *
 * @example
 * lambertW(1); // 0.5671432904097838
 */
export function lambertW(x: number): number {
  if (x < -0.25) return nearBranchPoint(x, 1);
  if (Math.abs(x) < 1e-6) return x - x * x * (1 - 1.5 * x);
  if (!(x < Infinity)) return x;
  const log = Math.log1p(x);
  return refine(x, log * (1 - Math.log1p(log) / (2 + log)));
}

/**
 * The lower branch W₋₁ of Lambert's W: the w ≤ −1 with w eʷ = x, for −1/e ≤ x ≤ 0. Good to about two units in the last
 * place.
 *
 * @example
 * lambertWMinusOne(-0.1); // -3.577152063957297
 */
export function lambertWMinusOne(x: number): number {
  if (x < -0.25) return nearBranchPoint(x, -1);
  if (!(x < 0)) return x === 0 ? -Infinity : NaN;
  const log = Math.log(-x);
  return refine(x, log - Math.log(-log) * (1 - 1 / log));
}
