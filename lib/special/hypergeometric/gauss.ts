// Gauss's hypergeometric function of real arguments.
import { gammaSign, isGammaPole } from '../gamma/gamma.js';
import { isNumber } from '../kernel/argument.js';
import { gauss } from '../wide/hypergeometric.js';
import { Wide, evaluate } from '../wide/number.js';
import { meetsPole } from './confluent.js';
import { solveGauss } from './series.js';
import { solutionValue } from './solution.js';

function wideGauss(a: number, b: number, c: number, x: number): number {
  return evaluate(() => gauss(Wide.from(a), Wide.from(b), Wide.from(c), Wide.from(x))).re;
}

/** The limit at −∞, from the leading power (−x)^−a, a ≤ b, of DLMF 15.8.2. */
function atMinusInfinity(a: number, b: number, c: number): number {
  if (a > 0) return 0;
  if (isGammaPole(c - a) && b > 0) return 0;
  return gammaSign(b) * gammaSign(c) * gammaSign(c - a) * Infinity;
}

/** The limit of a polynomial of degree n at an infinite x, from the sign of its leading coefficient. */
function polynomialLimit(n: number, b: number, c: number, x: number): number {
  const negativeFactors = (p: number): number => Math.min(n, Math.max(0, Math.ceil(-p)));
  return (-Math.sign(x)) ** n * (-1) ** (negativeFactors(b) + negativeFactors(c)) * Infinity;
}

/**
 * Gauss's hypergeometric function 2F1(a, b; c; x) for x ≤ 1, to a few units in the last place times the condition
 * number, integer c − a − b and a − b included. For x > 1 it is NaN unless it is a rational function. It is Infinity
 * where c is 0, −1, −2, …, unless the series ends first, and may be NaN when a parameter is past a few hundred.
 *
 * @example
 * hypergeometric2F1(1, 1, 2, 0.5); // 2 ln 2
 */
export function hypergeometric2F1(a: number, b: number, c: number, x: number): number {
  if (!(Number.isFinite(a) && Number.isFinite(b) && Number.isFinite(c)) || !isNumber(x)) return NaN;
  if (meetsPole(a, c) && meetsPole(b, c)) return Infinity;
  if (a === 0 || b === 0 || x === 0) return 1;
  const isPolynomial = isGammaPole(a) || isGammaPole(b);
  if (isPolynomial && !Number.isFinite(x)) {
    return isGammaPole(a) && !(isGammaPole(b) && b > a) ? polynomialLimit(-a, b, c, x) : polynomialLimit(-b, a, c, x);
  }
  if (x === -Infinity) return atMinusInfinity(Math.min(a, b), Math.max(a, b), c);
  if (!isPolynomial && x === 1 && c - a - b <= 0) return gammaSign(a) * gammaSign(b) * gammaSign(c) * Infinity;
  const isRational = (isGammaPole(c - a) && Number.isInteger(b)) || (isGammaPole(c - b) && Number.isInteger(a));
  if (x > 1 && !isPolynomial && !isRational) return NaN;
  return solveGauss(a, b, 0, c, x, isPolynomial) ? solutionValue() : wideGauss(a, b, c, x);
}
