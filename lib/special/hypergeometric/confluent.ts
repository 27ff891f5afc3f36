// Confluent hypergeometric and Whittaker functions of real arguments. M is its series or its asymptotic expansion; U is
// continued inwards from where its expansion holds, the stable direction. What these cannot do goes to wide numbers.
import { sumError } from '../../core/error-free.js';
import { besselIScaled } from '../bessel/modified.js';
import { besselJ } from '../bessel/ordinary.js';
import { digamma } from '../gamma/digamma.js';
import { gamma, gammaSign, isGammaPole, logGamma } from '../gamma/gamma.js';
import { isNumber } from '../kernel/argument.js';
import { exp, gammaRatio, log } from '../wide/functions.js';
import { kummer, series, tricomi } from '../wide/hypergeometric.js';
import { Wide, evaluate } from '../wide/number.js';
import { sumAsymptotic, sumKummer } from './series.js';
import {
  TOLERANCE,
  continueSolution,
  scaleByGamma,
  scaleByPower,
  setEquation,
  setPotential,
  solution,
  solutionValue,
} from './solution.js';

const ASYMPTOTIC_FROM = 100;
/** ln of the factor by which the neglected exponential must be smaller. */
const RECESSIVE_MARGIN = 42;
/** The range of x in which U is continued. */
const NEAREST = 1e-30;
const FARTHEST = 2e4;

/** Whether the series with upper parameter a reaches the pole of its lower parameter c before it ends. */
export function meetsPole(a: number, c: number): boolean {
  return isGammaPole(c) && !(isGammaPole(a) && a >= c);
}

/** Sets `solution` to e^−x M(a, b, x) for large x > 0, where rest = b − a and each has a low part (DLMF 13.7.1). */
function expandKummer(a: number, aLow: number, b: number, rest: number, restLow: number, x: number): boolean {
  if (isGammaPole(a) || isGammaPole(b)) return false;
  const recessive = logGamma(a) - logGamma(rest) + (rest - a) * Math.log(x) - x;
  if (!(recessive + Math.abs(a * (1 - rest)) / x < -RECESSIVE_MARGIN && sumAsymptotic(rest, 1 - a, x))) return false;
  if (aLow !== 0) solution.logScale.add(-aLow * digamma(a));
  scaleByPower(x, 0, -rest, -restLow);
  scaleByGamma(b, 1);
  scaleByGamma(a, -1);
  return true;
}

/** Multiplies the solution by e^x. */
function scaleByExp(x: number): true {
  solution.logScale.add(x);
  return true;
}

/** Sets `solution.value` to e^(rate·x) M(a, b, x). */
function solveKummer(a: number, b: number, x: number, rate: number): boolean {
  const rest = b - a;
  const restLow = sumError(b, -a, rest);
  if (x > ASYMPTOTIC_FROM && expandKummer(a, 0, b, rest, restLow, x)) return scaleByExp((rate + 1) * x);
  // Near a pole of Γ(b − a), the rounding of b − a would show.
  const isRestSound = restLow === 0 || rest > 0 || Math.abs(rest - Math.round(rest)) > 1e-3;
  if (x < -ASYMPTOTIC_FROM && isRestSound && expandKummer(rest, restLow, b, a, 0, -x)) return scaleByExp(rate * x);
  // Kummer's transformation turns an alternating series into a positive one, but fails at a pole of b.
  const canTransform = !isGammaPole(b);
  const prefersTransform = canTransform && x < -2 && !isGammaPole(a);
  if (prefersTransform && sumKummer(rest, restLow, b, -x)) return scaleByExp((rate + 1) * x);
  if (sumKummer(a, 0, b, x)) return scaleByExp(rate * x);
  return canTransform && !prefersTransform && sumKummer(rest, restLow, b, -x) && scaleByExp((rate + 1) * x);
}

/** Sets `solution.value` to U(a, b, x) for x > 0. */
export function solveTricomi(a: number, b: number, x: number): boolean {
  const dual = a - b + 1;
  let start = x;
  if (!sumAsymptotic(a, dual, -x)) {
    start = Math.max(x, 45 + Math.abs(a * dual) + 2 * (Math.abs(a) + Math.abs(dual)));
    if (x < NEAREST || start > FARTHEST || !sumAsymptotic(a, dual, -start)) return false;
  }
  solution.slope = -solution.slope - (a * solution.value) / start;
  scaleByPower(start, 0, -a);
  if (start === x) return Number.isFinite(solution.logScale.hi);
  setEquation(0, 1, 0, b, -1);
  setPotential(-a, 0, 0);
  return continueSolution(start, x) < TOLERANCE;
}

function kummerAtInfinity(a: number, b: number, x: number): number {
  if (isGammaPole(a)) {
    const sign = isGammaPole(b) ? (-1) ** a : gammaSign(b) * gammaSign(b - a);
    return sign * (-Math.sign(x)) ** a * Infinity;
  }
  if (x > 0) return gammaSign(a) * gammaSign(b) * Infinity;
  return a > 0 || isGammaPole(b - a) ? 0 : gammaSign(b) * gammaSign(b - a) * Infinity;
}

/**
 * Kummer's confluent hypergeometric function M(a, b, x) = 1F1(a; b; x), to a few units in the last place, or some
 * twenty when the series is long. It is Infinity where b is 0, −1, −2, …, unless the series ends first, and may be NaN
 * when a parameter is past a few hundred.
 *
 * @example
 * hypergeometric1F1(1, 2, 1); // e − 1
 */
export function hypergeometric1F1(a: number, b: number, x: number): number {
  if (!(Number.isFinite(a) && Number.isFinite(b)) || !isNumber(x)) return NaN;
  if (meetsPole(a, b)) return Infinity;
  if (a === 0 || x === 0) return 1;
  if (a === b && !isGammaPole(a)) return Math.exp(x);
  if (!Number.isFinite(x)) return kummerAtInfinity(a, b, x);
  return solveKummer(a, b, x, 0) ? solutionValue() : wideKummer(a, b, x);
}

// The fallbacks are functions of their own because a closure would make every call of their callers allocate.
function wideKummer(a: number, b: number, x: number): number {
  return evaluate(() => kummer(Wide.from(a), Wide.from(b), Wide.from(x))).re;
}

function wideTricomi(a: number, b: number, x: number): number {
  return evaluate(() => tricomi(Wide.from(a), Wide.from(b), Wide.from(x), log(Wide.from(x)))).re;
}

/** U(a, b, 0), or the sign of its infinity (DLMF 13.2(iii)). */
function tricomiAtZero(a: number, b: number): number {
  if (b >= 1 && !isGammaPole(a)) return gammaSign(a) * Infinity;
  return evaluate(() => {
    const [p, q] = [Wide.from(a), Wide.from(b)];
    if (b < 1) return gammaRatio([q.negate().add(1)], [p.subtract(q).add(1)]);
    return gammaRatio([q.subtract(p)], [q]).multiply((-1) ** a);
  }).re;
}

/**
 * Tricomi's confluent hypergeometric function U(a, b, x) for x ≥ 0, to a few units in the last place times the
 * condition number. For x < 0 it is NaN unless it is a polynomial; it may also be NaN when a parameter is past a few
 * hundred.
 *
 * @example
 * hypergeometricU(1, 1, 1); // e·E₁(1) = 0.596347362323…
 */
export function hypergeometricU(a: number, b: number, x: number): number {
  if (!(Number.isFinite(a) && Number.isFinite(b)) || !isNumber(x) || (x < 0 && !isGammaPole(a))) return NaN;
  if (a === 0) return 1;
  if (x === 0) return tricomiAtZero(a, b);
  if (!Number.isFinite(x)) return x ** -a;
  return x > 0 && solveTricomi(a, b, x) ? solutionValue() : wideTricomi(a, b, x);
}

/**
 * The confluent hypergeometric limit function 0F1(; b; x), a Bessel function of order b − 1 in 2√|x|. Its error is a
 * few units in the last place, times √|x| for large x. It is Infinity where b is 0, −1, −2, …
 *
 * @example
 * hypergeometric0F1(0.5, -1); // cos 2
 */
export function hypergeometric0F1(b: number, x: number): number {
  if (!Number.isFinite(b) || !isNumber(x)) return NaN;
  if (isGammaPole(b)) return Infinity;
  if (x === 0) return 1;
  if (!Number.isFinite(x)) return x > 0 ? gammaSign(b) * x : b > 0.5 ? 0 : NaN;
  const root = Math.sqrt(Math.abs(x));
  const bessel = x > 0 ? besselIScaled(b - 1, 2 * root) : besselJ(b - 1, 2 * root);
  const isOrderSound = b >= 0.5 || sumError(b, -1, b - 1) === 0 || Math.abs(b - Math.round(b)) > 0.1;
  if (!isOrderSound || !(Math.abs(bessel) > 1e-290 && Math.abs(bessel) < Infinity)) return wideLimit(b, x);
  solution.value = bessel;
  solution.logScale.set(x > 0 ? 2 * root : 0);
  scaleByPower(root, 0, 1 - b);
  if (Math.abs(b) < 10) solution.value *= gamma(b);
  else scaleByGamma(b, 1);
  return solutionValue();
}

function wideLimit(b: number, x: number): number {
  return evaluate(() => {
    const [c, z] = [Wide.from(b), Wide.from(x)];
    if (Math.abs(x) < 1e5 * (1 + Math.abs(b)) || isGammaPole(2 * b - 1)) return series([], [c], z);
    const root = exp(log(z).scale(-1));
    return exp(root.scale(1).negate()).multiply(kummer(c.subtract(0.5), c.scale(1).subtract(1), root.scale(2)));
  }).re;
}

/** M or W of wide numbers, for Im z ≥ 0 (DLMF 13.14.2–3). */
export function wideWhittaker(isW: boolean, kappa: Wide, mu: Wide, z: Wide): Wide {
  const exponent = mu.add(0.5);
  const a = exponent.subtract(kappa);
  const b = exponent.scale(1);
  const logZ = log(z, 1);
  return exp(logZ.multiply(exponent).subtract(z.scale(-1))).multiply(isW ? tricomi(a, b, z, logZ) : kummer(a, b, z));
}

function whittaker(isW: boolean, kappa: number, mu: number, x: number): number {
  const exponent = mu + 0.5;
  const a = exponent - kappa;
  const exponentLow = sumError(mu, 0.5, exponent);
  // Near a polynomial case the function is very sensitive to the rounding of a.
  const isSound =
    (exponentLow === 0 && sumError(exponent, -kappa, a) === 0) || a > 0.1 || Math.abs(a - Math.round(a)) > 0.1;
  if (!isSound || !(isW ? solveTricomi(a, 2 * exponent, x) : solveKummer(a, 2 * exponent, x, -0.5))) {
    return realWideWhittaker(isW, kappa, mu, x);
  }
  if (isW) scaleByExp(-x / 2);
  scaleByPower(x, 0, exponent, isW ? 0 : exponentLow);
  return solutionValue();
}

function realWideWhittaker(isW: boolean, kappa: number, mu: number, x: number): number {
  return evaluate(() => wideWhittaker(isW, Wide.from(kappa), Wide.from(mu), Wide.from(x))).re;
}

/**
 * Whittaker's M_κ,μ(x) = e^(−x/2) x^(½ + μ) M(½ + μ − κ, 1 + 2μ, x) for x ≥ 0; NaN for x < 0. Poles and limits are
 * those of {@link hypergeometric1F1}, and the error is a few units in the last place times the condition number.
 *
 * @example
 * whittakerM(0, 0.5, 2); // 2 sinh 1
 */
export function whittakerM(kappa: number, mu: number, x: number): number {
  if (typeof x !== 'number') return NaN;
  if (!(Number.isFinite(kappa) && Number.isFinite(mu) && x >= 0)) return NaN;
  const a = mu + 0.5 - kappa;
  if (meetsPole(a, 1 + 2 * mu)) return Infinity;
  if (x === Infinity) return isGammaPole(a) ? 0 : kummerAtInfinity(a, 1 + 2 * mu, x);
  return x === 0 ? 0 ** (mu + 0.5) : whittaker(false, kappa, mu, x);
}

/**
 * Whittaker's W_κ,μ(x) = e^(−x/2) x^(½ + μ) U(½ + μ − κ, 1 + 2μ, x) for x ≥ 0; NaN for x < 0. As accurate as
 * {@link hypergeometricU}.
 *
 * @example
 * whittakerW(0, 0.5, 2); // 1/e
 */
export function whittakerW(kappa: number, mu: number, x: number): number {
  if (typeof x !== 'number') return NaN;
  if (!(Number.isFinite(kappa) && Number.isFinite(mu) && x >= 0)) return NaN;
  const order = Math.abs(mu);
  const a = order + 0.5 - kappa;
  if (x === Infinity || (x === 0 && (order < 0.5 || isGammaPole(a)))) return 0;
  if (x === 0) return order === 0.5 ? 1 / gamma(a) : gammaSign(a) * Infinity;
  return whittaker(true, kappa, order, x);
}
