// Struve functions: a Bessel function plus an asymptotic series for large x (DLMF 11.6.1–2), and otherwise the power
// series (11.2.1–2), in double-double or, if that cancels too, in wide numbers. `sign` is −1 for H and 1 for L.
import { sumError } from '../../core/error-free.js';
import { digamma } from '../gamma/digamma.js';
import { isGammaPole, gammaSign } from '../gamma/gamma.js';
import { MAX_CANCELLATION } from '../hypergeometric/series.js';
import { scaleByGamma, scaleByPower, scaleByTwos, solution, solutionValue } from '../hypergeometric/solution.js';
import { isNumber } from '../kernel/argument.js';
import { HALF_PI, NEGLIGIBLE, ONE_OVER_SQRT_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { exp, gammaRatio, log } from '../wide/functions.js';
import { series } from '../wide/hypergeometric.js';
import { Wide, evaluate } from '../wide/number.js';
import { besselI } from './modified.js';
import { besselJ, besselY, parity } from './ordinary.js';

const MAX_TERMS = 5000;
const ASYMPTOTIC_FROM = 30;

const term = new DoubleDouble();
const sum = new DoubleDouble();
const divisor = new DoubleDouble();

/** total · (x/2)^(ν + power)/Γ(ν + shift), allowing for the rounding of both sums. */
function withPrefactor(total: number, nu: number, power: number, shift: number, x: number): number {
  const argument = nu + shift;
  const lost = sumError(nu, shift, argument);
  solution.value = lost === 0 ? total : total - total * lost * digamma(argument);
  solution.logScale.set(0);
  scaleByPower(x, 0, nu + power, sumError(nu, power, nu + power));
  scaleByTwos(-nu);
  scaleByTwos(-power);
  scaleByGamma(argument, -1);
  return solutionValue();
}

function byExpansion(sign: number, nu: number, x: number): number {
  let current = 1;
  let total = 1;
  for (let k = 0; Math.abs(current) > NEGLIGIBLE; k++) {
    const ratio = (-sign * (2 * k + 1) * ((2 * nu - 2 * k - 1) / x)) / x;
    if (Math.abs(ratio) > 1 || k === MAX_TERMS) return NaN;
    current *= ratio;
    total += current;
  }
  const algebraic = withPrefactor(total * ONE_OVER_SQRT_PI, nu, -1, 0.5, x);
  if (sign < 0) return besselY(nu, x) + algebraic;
  const bessel = besselI(nu, x);
  return Math.abs(bessel) >= 4 * Math.abs(algebraic) ? (bessel === Infinity ? bessel : bessel - algebraic) : NaN;
}

function bySeries(sign: number, nu: number, x: number): number {
  term.set(1);
  sum.set(1);
  let largest = 1;
  for (let k = 1.5; k < MAX_TERMS; k++) {
    divisor
      .set(nu)
      .add(k)
      .multiply(4 * sign * k);
    term.multiply(x).multiply(x).divide(divisor.hi, divisor.lo);
    sum.add(term.hi, term.lo);
    largest = Math.max(largest, Math.abs(term.hi));
    if (!(largest < 1e280)) break;
    const isFalling = (nu + k > 0 || x < 1e-9) && 2 * x * x < Math.abs(divisor.hi);
    if (isFalling && Math.abs(term.hi) < NEGLIGIBLE * Math.abs(sum.hi)) {
      return largest < MAX_CANCELLATION * Math.abs(sum.hi)
        ? withPrefactor(2 * ONE_OVER_SQRT_PI * sum.hi, nu, 1, 1.5, x)
        : NaN;
    }
  }
  return NaN;
}

function inWideNumbers(sign: number, nu: number, x: number): number {
  return evaluate(() => {
    const half = Wide.from(x).scale(-1);
    const lower = [Wide.from(1.5), Wide.from(nu).add(1.5)];
    const prefactor = exp(log(half).multiply(Wide.from(nu).add(1))).multiply(gammaRatio([], lower));
    return prefactor.multiply(series([Wide.from(1)], lower, half.multiply(half).multiply(sign)));
  }).re;
}

function struve(sign: number, nu: number, x: number): number {
  if (!Number.isFinite(nu) || !isNumber(x)) return NaN;
  if (x < 0) return -parity(nu) * struve(sign, nu, -x);
  if (isGammaPole(nu + 0.5) && !Number.isInteger(nu)) {
    return sign < 0 ? parity(nu + 0.5) * besselJ(-nu, x) : besselI(-nu, x);
  }
  if (x === 0) return nu > -1 ? 0 : nu === -1 ? 1 / HALF_PI : gammaSign(nu + 1.5) * Infinity;
  if (x === Infinity) return sign > 0 || nu > 1 ? Infinity : nu === 1 ? 1 / HALF_PI : 0;
  let value = x > ASYMPTOTIC_FROM ? byExpansion(sign, nu, x) : NaN;
  if (Number.isNaN(value)) value = bySeries(sign, nu, x);
  return Number.isNaN(value) ? inWideNumbers(sign, nu, x) : value;
}

/**
 * The Struve function H_ν(x) for any real order, to a few units in the last place. It is NaN for x < 0 unless ν is an
 * integer, and may be NaN for orders below −1000.
 *
 * @example
 * struveH(0, 1); // 0.568656627048…
 */
export function struveH(nu: number, x: number): number {
  return struve(-1, nu, x);
}

/**
 * The modified Struve function L_ν(x), with the domain and accuracy of {@link struveH}.
 *
 * @example
 * struveL(0, 1); // 0.710243185937…
 */
export function struveL(nu: number, x: number): number {
  return struve(1, nu, x);
}
