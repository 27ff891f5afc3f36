// The exponential and logarithmic integrals (DLMF 6.2, 8.19): fits for Ei and E₁, and the incomplete gamma function
// for other orders.
import { gammaTail, gammaUpperScaled } from '../incomplete/gamma.js';
import { extendedLogGamma } from '../gamma/gamma.js';
import { toNumber } from '../kernel/argument.js';
import { EULER } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { polynomial } from '../kernel/polynomial.js';
import { piecewise } from '../kernel/table.js';
import { E1_SCALED, EIN, EI_NEAR_ROOT, EI_ROOT, EI_SCALED, EI_TAIL } from './coefficients.js';

const TABLE_END = 64;

const exponent = new DoubleDouble();
const logGamma = new DoubleDouble();

/** x e⁻ˣ Ei(x), for x ≥ 2 or x ≤ −½. */
function slowFactor(x: number): number {
  if (!(Math.abs(x) < TABLE_END)) return polynomial(EI_TAIL, 1 / x);
  return x > 0 ? piecewise(EI_SCALED, x) : piecewise(E1_SCALED, -x);
}

const isNearOrigin = (x: number): boolean => x > -0.5 && x < 2;

function eiNearOrigin(x: number): number {
  if (x <= 0) return Math.log(-x) + (EULER + x * polynomial(EIN, -x));
  const offset = x - EI_ROOT[0] - EI_ROOT[1];
  const log = x > 0.2 ? Math.log1p(offset / EI_ROOT[0]) : Math.log(x) - Math.log(EI_ROOT[0]);
  return log + offset * polynomial(EI_NEAR_ROOT, x);
}

/**
 * The exponential integral Ei(x), the principal value of ∫ eᵗ/t dt from −∞ to x; Ei(−x) = −E₁(x). Good to about two
 * units in the last place, also near its zero.
 *
 * @example
 * expIntegralEi(1); // 1.8951178163559368
 */
export function expIntegralEi(x: number): number {
  if (isNearOrigin(x)) return eiNearOrigin(x);
  if (x > 700) return x === Infinity ? x : exponent.set(x).expTimes(slowFactor(x) / x);
  return Math.exp(x) * (slowFactor(x) / x);
}

/**
 * e⁻ˣ Ei(x), which tends to 1/x in both directions. Good to about two units in the last place.
 *
 * @example
 * expIntegralEiScaled(1000); // 0.001001002006024121
 */
export function expIntegralEiScaled(x: number): number {
  return isNearOrigin(x) ? Math.exp(-x) * eiNearOrigin(x) : slowFactor(x) / x;
}

/**
 * The exponential integral E₁(x) = ∫ₓ^∞ e⁻ᵗ/t dt for x ≥ 0, to about two units in the last place.
 *
 * @example
 * expIntegralE1(1); // 0.21938393439552029
 */
export function expIntegralE1(x: number): number {
  return x >= 0 ? -expIntegralEi(-x) : NaN;
}

/**
 * The entire exponential integral Ein(x) = ∫₀ˣ (1 − e⁻ᵗ)/t dt, to a few units in the last place.
 *
 * @example
 * expIntegralEin(1); // 0.7965995992970531
 */
export function expIntegralEin(x: number): number {
  if (Math.abs(x) <= 0.5) return x * polynomial(EIN, x);
  return x === -Infinity ? x : EULER + Math.log(Math.abs(x)) - expIntegralEi(-x);
}

/**
 * eˣ Eₙ(x) for any finite order n and x ≥ 0, to a few units in the last place.
 *
 * @example
 * expIntegralEScaled(2, 1000); // 0.000998005976119285
 */
export function expIntegralEScaled(n: number, x: number): number {
  n = toNumber(n);
  x = toNumber(x);
  return n === 1 && x >= 0 ? -expIntegralEiScaled(-x) : gammaUpperScaled(1 - n, x);
}

/**
 * The generalised exponential integral Eₙ(x) = ∫₁^∞ e⁻ˣᵗ t⁻ⁿ dt, for any finite order n and x ≥ 0, to a few units in
 * the last place.
 *
 * @example
 * expIntegralE(2, 1); // 0.14849550677592205
 */
export function expIntegralE(n: number, x: number): number {
  n = toNumber(n);
  x = toNumber(x);
  if (n === 1) return expIntegralE1(x);
  if (n === 0 && x >= 0) return Math.exp(-x) / Math.abs(x);
  const scaled = gammaUpperScaled(1 - n, x);
  if (x === 0) return scaled;
  if (scaled !== Infinity) return exponent.set(-x).expTimes(scaled);
  // At a large negative order the scaled function overflows before this one does.
  extendedLogGamma(1 - n, logGamma);
  return exponent
    .set(x)
    .log()
    .multiply(n - 1)
    .add(logGamma.hi, logGamma.lo)
    .expTimes(gammaTail(1 - n, x).value(true));
}

/**
 * The logarithmic integral li(x) = Ei(ln x) for x ≥ 0, a principal value above 1. Good to about two units in the last
 * place.
 *
 * @example
 * logIntegral(1e6); // 78627.54915946218
 */
export function logIntegral(x: number): number {
  if (x === 0 || x === Infinity) return Math.abs(x);
  if (x === 1) return -Infinity;
  const { hi, lo } = exponent.set(x).log();
  return isNearOrigin(hi) ? eiNearOrigin(hi) + (lo * x) / hi : x * (slowFactor(hi) / hi);
}
