// Real Airy functions with their derivatives: a Taylor step of y″ = xy from a tabulated node for |x| ≤ 10, and the
// asymptotic series beyond, with ζ = ⅔|x|^(3/2) in double-double (DLMF 9.7.5–12).
import { NEGLIGIBLE, ONE_OVER_SQRT_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { AI_GRID, BI_GRID } from './coefficients.js';

const GRID_END = 10;
const MAX_TERMS = 42;
/** Below this, double-double no longer fixes the phase. */
const PHASE_LOST = -1e16;

/** The result of the last call of {@link evaluateAiry}. */
export const airy = { value: NaN, slope: NaN };

/** The cosine and sine of the last phase given to {@link setPhase}. */
export const phase = { cos: NaN, sin: NaN };

const zeta = new DoubleDouble();

/** Sets {@link phase} from the angle θ − π/4. */
export function setPhase(theta: DoubleDouble): void {
  const cosHigh = Math.cos(theta.hi);
  const sinHigh = Math.sin(theta.hi);
  const cosLow = Math.cos(theta.lo);
  const sinLow = Math.sin(theta.lo);
  const cos = cosHigh * cosLow - sinHigh * sinLow;
  const sin = sinHigh * cosLow + cosHigh * sinLow;
  phase.cos = (cos + sin) * Math.SQRT1_2;
  phase.sin = (sin - cos) * Math.SQRT1_2;
}

function setZeta(size: number): DoubleDouble {
  return size > 1e150 ? zeta.set(Infinity) : zeta.set(size).sqrt().multiply(size).divide(1.5);
}

function stepFromGrid(grid: readonly number[], x: number): void {
  const cell = Math.round(2 * x);
  const node = cell / 2;
  const h = x - node;
  const y = grid[2 * (cell + 2 * GRID_END)];
  const slope = grid[2 * (cell + 2 * GRID_END) + 1];
  // With tₖ the Taylor terms, (k + 2)(k + 1) tₖ₊₂ = h² (node·tₖ + h·tₖ₋₁).
  let before = 0;
  let current = y;
  let next = slope * h;
  let valueTail = 0;
  let slopeTail = 0;
  for (let k = 0; k < 18; k++) {
    const rate = (node * current + h * before) * (h / (k + 1));
    before = current;
    current = next;
    next = rate * (h / (k + 2));
    slopeTail += rate;
    valueTail += next;
  }
  airy.value = y + (slope * h + valueTail);
  airy.slope = slope + slopeTail;
}

/** The even and odd parts of Σ uₖ/ζᵏ and Σ vₖ/ζᵏ; with `sign` −1, every other term of each part is negated. */
const sums = { evenU: NaN, oddU: NaN, evenV: NaN, oddV: NaN };

function sumAsymptotic(inverse: number, sign: number): void {
  sums.evenU = sums.oddU = sums.evenV = sums.oddV = 0;
  let term = 1;
  for (let k = 1; k < MAX_TERMS && Math.abs(term) > NEGLIGIBLE / 2; k += 2) {
    term *= (((6 * k - 5) * (6 * k - 1)) / (72 * k)) * inverse;
    sums.oddU += term;
    sums.oddV -= (term * (6 * k + 1)) / (6 * k - 1);
    term *= (((6 * k + 1) * (6 * k + 5)) / (72 * (k + 1))) * inverse * sign;
    sums.evenU += term;
    sums.evenV -= (term * (6 * k + 7)) / (6 * k + 5);
  }
}

function oscillating(isBi: boolean, x: number): void {
  const fourthRoot = Math.sqrt(Math.sqrt(-x));
  setPhase(setZeta(-x));
  sumAsymptotic(1 / zeta.hi, -1);
  // Bi is Ai a quarter of a period later.
  const cos = isBi ? -phase.sin : phase.cos;
  const sin = isBi ? phase.cos : phase.sin;
  airy.value = (cos + (cos * sums.evenU + sin * sums.oddU)) * (ONE_OVER_SQRT_PI / fourthRoot);
  airy.slope = (sin + (sin * sums.evenV - cos * sums.oddV)) * (ONE_OVER_SQRT_PI * fourthRoot);
}

function monotonic(isBi: boolean, x: number): void {
  const fourthRoot = Math.sqrt(Math.sqrt(x));
  const sign = isBi ? 1 : -1;
  const factor = isBi ? ONE_OVER_SQRT_PI : ONE_OVER_SQRT_PI / 2;
  sumAsymptotic(1.5 / (x * Math.sqrt(x)), 1);
  airy.value = (factor + factor * (sums.evenU + sign * sums.oddU)) / fourthRoot;
  airy.slope = (factor + factor * (sums.evenV + sign * sums.oddV)) * fourthRoot * sign;
}

/** Sets {@link airy} to Ai and Ai′, or Bi and Bi′; if `isScaled`, without their exponential factor for x > 0. */
export function evaluateAiry(isBi: boolean, x: number, isScaled: boolean): void {
  if (!(x >= PHASE_LOST)) {
    airy.value = x === -Infinity ? 0 : NaN;
    airy.slope = NaN;
    return;
  }
  if (x < -GRID_END) return oscillating(isBi, x);
  const isFar = x > GRID_END;
  if (isFar) monotonic(isBi, x);
  else stepFromGrid(isBi ? BI_GRID : AI_GRID, x);
  if (x <= 0 || isFar === isScaled) return;
  if (x === Infinity) {
    airy.value = isBi ? Infinity : 0;
    airy.slope = isBi ? Infinity : -0;
    return;
  }
  setZeta(x);
  if (isBi === isScaled) zeta.negate();
  airy.value = zeta.expTimes(airy.value);
  airy.slope = zeta.expTimes(airy.slope);
}
