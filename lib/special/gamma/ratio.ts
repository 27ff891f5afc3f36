// Logarithms of ratios of gamma functions, arranged so that the large terms of Stirling's series cancel analytically.
import { log1pMinusX } from '../elementary/exponential.js';
import { sinPi } from '../elementary/trigonometric.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { STIRLING } from './coefficients.js';
import { digamma } from './digamma.js';
import { STIRLING_FROM, extendedLogGamma, stirlingCorrection } from './gamma.js';

const term = new DoubleDouble();
const part = new DoubleDouble();
const difference = new DoubleDouble();
const mirroredTop = new DoubleDouble();
const mirroredBottom = new DoubleDouble();

/** sin πx, with its relative accuracy near the zeros. */
export function sinPiExtended({ hi, lo }: DoubleDouble): number {
  const nearest = Math.round(hi);
  return (nearest % 2 === 0 ? 1 : -1) * sinPi(hi - nearest + lo);
}

/** Adds power · ln |Γ(x)| to `out`, for power = ±1, and returns the sign of Γ(x), which is 0 at a pole. */
export function addLogGamma(out: DoubleDouble, power: number, x: DoubleDouble): number {
  const size = Math.abs(x.hi);
  extendedLogGamma(size, term);
  if (x.lo !== 0) term.add(Math.sign(x.hi) * x.lo * digamma(size));
  const sine = x.hi > 0 ? 1 : sinPiExtended(x);
  if (x.hi < 0) {
    // Γ(x) Γ(−x) = −π/(x sin πx), in two logarithms because that product can underflow.
    term.add(part.set(Math.abs(sine) / Math.PI).log().hi, part.lo);
    term.add(part.set(size).log().hi, part.lo).negate();
  }
  out.add(power * term.hi, power * term.lo);
  return Math.sign(sine);
}

/** Adds ln(Γ(top)/Γ(bottom)) to `out`, for arguments of 10 or more whose difference is in `difference`. */
function addLargeRatio(out: DoubleDouble, top: DoubleDouble, bottom: DoubleDouble): void {
  if (top.hi < bottom.hi / 2) term.set(top.hi, top.lo).divide(bottom.hi, bottom.lo);
  else term.set(difference.hi, difference.lo).divide(bottom.hi, bottom.lo).add(1);
  term.log().multiply(part.set(bottom.hi, bottom.lo).add(-0.5).hi, part.lo);
  part.set(top.hi, top.lo).log().add(-1).multiply(difference.hi, difference.lo);
  out
    .add(term.hi, term.lo)
    .add(part.hi, part.lo)
    .add(stirlingCorrection(top.hi) - stirlingCorrection(bottom.hi));
}

/** Adds ln |Γ(top)/Γ(bottom)| to `out`, and returns the sign of the ratio. Neither argument may be a pole. */
export function addLogGammaRatio(out: DoubleDouble, top: DoubleDouble, bottom: DoubleDouble): number {
  difference.set(top.hi, top.lo).add(-bottom.hi).add(-bottom.lo);
  if (Math.min(top.hi, bottom.hi) >= STIRLING_FROM) {
    addLargeRatio(out, top, bottom);
    return 1;
  }
  if (Math.max(top.hi, bottom.hi) > -STIRLING_FROM) return addLogGamma(out, 1, top) * addLogGamma(out, -1, bottom);
  mirroredTop.set(-bottom.hi, -bottom.lo).add(1);
  mirroredBottom.set(-top.hi, -top.lo).add(1);
  addLargeRatio(out, mirroredTop, mirroredBottom);
  const sines = sinPiExtended(bottom) / sinPiExtended(top);
  out.add(term.set(Math.abs(sines)).log().hi, term.lo);
  return Math.sign(sines);
}

/** The change of {@link stirlingCorrection} from x to x + h, by a divided difference. */
function stirlingIncrement(x: number, h: number): number {
  const u = 1 / x;
  const v = 1 / (x + h);
  let value = 0;
  let slope = 0;
  for (let k = STIRLING.length - 1; k >= 0; k--) {
    slope = slope * v * v + value;
    value = value * u * u + STIRLING[k];
  }
  return -h * u * v * (value + v * (u + v) * slope);
}

/** ln(scaleʰ Γ(x + h)/Γ(x)) for x > 0, x + h > 0 and |h| ≤ 1, with an error proportional to h. */
export function logGammaIncrement(x: number, h: number, scale: number): number {
  if (Math.abs(h) > x / 2) return logGammaIncrement(x + 1, h, scale) + Math.log(x / (x + h));
  // ∏ (1 + h/y) − 1 over the steps up to the range of Stirling's series.
  let excess = 0;
  let y = x;
  for (; y < STIRLING_FROM + 1; y++) excess += (h / y) * (1 + excess);
  const ratio = h / y;
  const stirling = y * log1pMinusX(ratio) + (h - 0.5) * Math.log1p(ratio) + stirlingIncrement(y, h);
  return h * Math.log(scale * y) - Math.log1p(excess) + stirling;
}
