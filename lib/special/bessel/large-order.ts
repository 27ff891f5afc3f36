// J and Y of large order, in a time that does not depend on it: Olver's Airy-type expansion around the turning point x
// = ν (DLMF 10.20.4–5) and Debye's on either side (10.19.3, 10.19.6). All rest on ξ, the integral of √|1 − ν²/t²| from
// ν to x, which is an exponent or a phase and so is computed in double-double.
import { airy, evaluateAiry, phase, setPhase } from '../airy/kernel.js';
import { HALF_PI, PI_LOW, TWO_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { polynomial } from '../kernel/polynomial.js';
import { parts, sumDebye } from './expansions.js';
import { OLVER_A, OLVER_B } from './olver-coefficients.js';

/** Debye's series reach rounding level from this ξ on. */
export const DEBYE_FROM = 30;
/** Beyond this phase, its error could pass 10⁻⁶. */
const PHASE_LOST = 1e24;
const ARCTANGENT_LOST = 1e16;
const SERIES_BELOW = 0.1;
const DEFECT_TAIL = [1 / 9, 1 / 11, 1 / 13, 1 / 15, 1 / 17, 1 / 19, 1 / 21, 1 / 23, 1 / 25];

/** s = √|1 − x²/ν²|. */
const s = new DoubleDouble();
const xi = new DoubleDouble();
const work = new DoubleDouble();
const angle = new DoubleDouble();

/** Sets `xi` to atanh t − t if `sign` is 1, or to t − atan t if it is −1, for 0 ≤ t ≤ 0.1. */
function inverseTangentDefect(t: DoubleDouble, sign: number): DoubleDouble {
  const { hi, lo } = work.set(t.hi, t.lo).multiply(sign * t.hi, sign * t.lo);
  xi.set(15 + 105 * hi * polynomial(DEFECT_TAIL, hi));
  xi.multiply(hi, lo).add(21).multiply(hi, lo).add(35).divide(105);
  return xi.multiply(sign * hi, sign * lo).multiply(t.hi, t.lo);
}

/** Sets `xi` to s − atan s, halving the angle until the series serves. */
function oscillatingDefect(): void {
  const isSteep = s.hi > 1;
  if (isSteep) angle.set(1).divide(s.hi, s.lo);
  else angle.set(s.hi, s.lo);
  let multiple = 1;
  for (; angle.hi > SERIES_BELOW; multiple *= 2) {
    work.set(angle.hi, angle.lo).multiply(angle.hi, angle.lo).add(1).sqrt().add(1);
    angle.divide(work.hi, work.lo);
  }
  inverseTangentDefect(angle, -1).add(-angle.hi, -angle.lo).multiply(multiple);
  if (isSteep) xi.negate().add(-HALF_PI, -PI_LOW / 2);
  xi.add(s.hi, s.lo);
}

/** Sets `s` and `xi`. */
function measureDistance(nu: number, x: number): void {
  const sign = x < nu ? 1 : -1;
  // Halving by a power of two keeps the double-double products in range.
  const shrink = nu > 1e290 ? 2 ** -64 : 1;
  const order = nu * shrink;
  const { hi, lo } = angle.set(x * shrink).divide(order);
  s.set(order)
    .add(-x * shrink)
    .divide(sign * order);
  work.set(hi, lo).add(1);
  s.multiply(work.hi, work.lo).sqrt();
  if (s.hi <= SERIES_BELOW) inverseTangentDefect(s, sign);
  else if (sign < 0) oscillatingDefect();
  else xi.set(s.hi, s.lo).add(1).divide(hi, lo).log().add(-s.hi, -s.lo);
  if (xi.hi * nu > 1e290) xi.set(xi.hi * nu);
  else xi.multiply(order).multiply(1 / shrink);
}

function sumOlver(table: readonly (readonly number[])[], zeta: number, inverseSquare: number): number {
  let sum = 0;
  for (let k = table.length - 1; k >= 0; k--) sum = sum * inverseSquare + polynomial(table[k], zeta);
  return sum;
}

function nearTurningPoint(isY: boolean, nu: number, x: number): number {
  const sign = x < nu ? 1 : -1;
  const orderRoot = Math.cbrt(nu);
  const root = Math.cbrt(1.5 * xi.hi);
  // The Airy argument is sign · t, with t³ = (3ξ/2)²; one Newton step finds what rounding t lost.
  const t = root * root;
  work.set(t).multiply(t).multiply(t);
  const residual = xi.multiply(xi.hi, xi.lo).multiply(2.25).add(-work.hi, -work.lo).hi;
  const lost = t === 0 ? 0 : (sign * residual) / (3 * t * t);
  evaluateAiry(isY, sign * t, false);
  const value = airy.value + lost * airy.slope;
  const slope = airy.slope + lost * sign * t * airy.value;
  const zeta = (sign * t) / (orderRoot * orderRoot);
  const inverseSquare = 1 / (nu * nu);
  const a = inverseSquare * sumOlver(OLVER_A, zeta, inverseSquare);
  const b = sumOlver(OLVER_B, zeta, inverseSquare) / (nu * orderRoot);
  const amplitude = t === 0 ? Math.cbrt(2 / nu) : Math.sqrt((2 * root) / (s.hi * nu));
  return (isY ? -amplitude : amplitude) * (value + (value * a + slope * b));
}

/** J or Y for ν ≥ 50 and 0 < x < ν²/2. */
export function largeOrder(isY: boolean, nu: number, x: number): number {
  if (x < 1e-10 * nu) return isY ? -Infinity : 0;
  if (x > 2 * nu && nu > ARCTANGENT_LOST) return NaN;
  measureDistance(nu, x);
  if (xi.hi < DEBYE_FROM) return nearTurningPoint(isY, nu, x);
  const step = 1 / (nu * s.hi);
  const sign = x < nu ? 1 : -1;
  sumDebye(sign / (s.hi * s.hi), step, sign);
  const { even, odd } = parts;
  if (x < nu) {
    const amplitude = Math.sqrt(step / TWO_PI);
    return isY
      ? xi.expTimes(-2 * amplitude * (1 + (even - odd)))
      : xi.negate().expTimes(amplitude * (1 + (even + odd)));
  }
  if (!(xi.hi < PHASE_LOST && Math.min(xi.hi, nu) <= ARCTANGENT_LOST)) return NaN;
  setPhase(xi);
  const cos = isY ? phase.sin : phase.cos;
  const sin = isY ? -phase.cos : phase.sin;
  return Math.sqrt(step / HALF_PI) * (cos + (cos * even + sin * odd));
}
