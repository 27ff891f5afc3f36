// Ferrers functions of integer degree and order. The recurrence runs on the Gegenbauer polynomial Rₗ that is 1 at x =
// 1, whose coefficients are integers (DLMF 14.3.21, 18.9.1); the weight in front is a double-double product. Both carry
// a binary exponent, so no degree overflows or underflows on the way.
import { exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { DoubleDouble } from '../kernel/double-double.js';

export const MAX_DEGREE = 1e6;
const RESCALE_TWOS = 300;
const RESCALE = 2 ** RESCALE_TWOS;

/** The point: x = cos θ, its distance from the nearer pole 1 − |x|, and sin θ. */
const point = { cosine: NaN, gap: NaN, sine: new DoubleDouble() };

const weight = new DoubleDouble();
const ratio = new DoubleDouble();
const exponent = { twos: 0 };

export function setCosine(x: number): void {
  point.cosine = x;
  point.gap = 1 - Math.abs(x);
  point.sine.set(1).addProduct(-x, x).sqrt();
}

/** Sets the point from the angle, which near the poles holds digits that its cosine has lost. */
export function setAngle(theta: number): void {
  const sine = Math.abs(Math.sin(theta));
  point.cosine = Math.cos(theta);
  point.gap = (sine * sine) / (1 + Math.abs(point.cosine));
  if (point.gap > 0.25) setCosine(point.cosine);
  else point.sine.set(sine);
}

/** Multiplies the weight by top/bottom, or by its square root. */
function reweigh(top: number, bottom: number, isRoot: boolean): void {
  ratio.set(top).divide(bottom);
  if (isRoot) ratio.sqrt();
  weight.multiply(ratio.hi, ratio.lo);
  if (weight.hi < RESCALE && weight.hi > 1 / RESCALE) return;
  const isLarge = weight.hi > 1;
  weight.multiply(isLarge ? 1 / RESCALE : RESCALE);
  exponent.twos += isLarge ? RESCALE_TWOS : -RESCALE_TWOS;
}

/** Sets the weight to (sin θ/2)^|m|/|m|! times (l + m)!/(l − m)! for m > 0, or times its root if normalised. */
function startWeight(l: number, m: number, isNormalized: boolean): void {
  const order = Math.abs(m);
  const twos = point.sine.hi < 1 / RESCALE && point.sine.hi > 0 ? exponentOf(point.sine.hi) : 0;
  const sine = scaleByPowerOfTwo(point.sine.hi, -twos);
  weight.set(1);
  exponent.twos = twos * order;
  for (let k = 1; k <= order; k++) {
    weight.multiply(sine, point.sine.lo);
    const top = m > 0 || isNormalized ? (l + k) * (l - k + 1) : 1;
    reweigh(top, isNormalized ? 4 * k * k : 2 * k, isNormalized);
  }
}

function weigh(r: number, l: number, m: number, isNormalized: boolean): number {
  const isOdd = (m & 1) === 1;
  const flips = (m > 0 && isOdd) !== (point.cosine < 0 && ((l + m) & 1) === 1);
  const value = weight.hi * (isNormalized ? r * Math.sqrt(l + 0.5) : r);
  // Adding 0 turns −0 into 0.
  return scaleByPowerOfTwo(flips ? -value : value, exponent.twos) + 0;
}

/** P_l^m at the point that was set, for |m| ≤ l. With `out`, the degrees |m| … l are stored there too. */
export function ferrers(l: number, m: number, isNormalized: boolean, out: Float64Array | null): number {
  const order = Math.abs(m);
  const x = Math.abs(point.cosine);
  const { gap } = point;
  startWeight(out ? order : l, m, isNormalized);
  let r = 1;
  // Near a pole, where neighbours are nearly equal, this is Rₙ − Rₙ₋₁ (Reinsch's device); elsewhere it is Rₙ₋₁.
  let other = 0;
  for (let n = order; n < l; n++) {
    if (out) {
      out[n] = weigh(r, n, m, isNormalized);
      if (m > 0 || (isNormalized && m < 0)) reweigh(n + 1 + order, n + 1 - order, isNormalized);
    }
    if (x > 0.5) {
      other = ((n - order) * other - (2 * n + 1) * gap * r) / (n + order + 1);
      r += other;
    } else {
      const next = ((2 * n + 1) * x * r - (n - order) * other) / (n + order + 1);
      other = r;
      r = next;
    }
    if (Math.abs(r) + Math.abs(other) < 1 / RESCALE) {
      r *= RESCALE;
      other *= RESCALE;
      exponent.twos -= RESCALE_TWOS;
    }
  }
  const value = weigh(r, l, m, isNormalized);
  if (out) out[l] = value;
  return value;
}

/** The normalised function at the point that was set; 0 for |m| > l, and NaN unless l ≥ 0 and m are integers. */
export function normalizedFerrers(l: number, m: number): number {
  if (!(Number.isInteger(l) && Number.isInteger(m) && l >= 0 && Math.abs(point.cosine) <= 1)) return NaN;
  if (Math.abs(m) > l) return 0;
  return l <= MAX_DEGREE ? ferrers(l, m, true, null) : NaN;
}
