// The digamma function: piecewise fits that factor out its positive zero, the asymptotic series, and the reflection
// formula (DLMF 5.5.4, 5.11.2).
import { cotPi } from '../elementary/trigonometric.js';
import { toNumber } from '../kernel/argument.js';
import { polynomial } from '../kernel/polynomial.js';
import { piecewise } from '../kernel/table.js';
import { DIGAMMA, DIGAMMA_ROOT, DIGAMMA_TAIL } from './coefficients.js';

const TABLE_END = 256;
/** Below this, the table has the zero divided out. */
const FACTORED_BELOW = 4;
const ASYMPTOTIC_FROM = 10;

function asymptoticTail(x: number): number {
  const inverse = 1 / x;
  return -inverse * (0.5 + inverse * polynomial(DIGAMMA_TAIL, inverse * inverse));
}

function digammaElsewhere(x: number): number {
  if (x > 1) return Math.log(x) + asymptoticTail(x);
  if (x > 0) return (x - (DIGAMMA_ROOT[0] - 1) - DIGAMMA_ROOT[1]) * piecewise(DIGAMMA, 1 + x) - 1 / x;
  if (x === 0) return -1 / x;
  return x < 0 ? digamma(1 - x) - Math.PI * cotPi(x) : NaN;
}

/**
 * The digamma function ψ(x) = Γ′(x)/Γ(x), to about one unit in the last place for x > 0. Near its negative zeros the
 * error is absolute. It is infinite at 0, −1, −2, …
 *
 * @example
 * digamma(1); // -0.5772156649015329
 */
export function digamma(x: number): number {
  x = toNumber(x);
  if (!(x >= 1 && x < TABLE_END)) return digammaElsewhere(x);
  const fit = piecewise(DIGAMMA, x);
  return x < FACTORED_BELOW ? (x - DIGAMMA_ROOT[0] - DIGAMMA_ROOT[1]) * fit : fit;
}

/**
 * ψ(x) − ln x for x ≥ 0, without the cancellation of the subtraction; good to a few units in the last place.
 *
 * @example
 * digammaMinusLog(1e20); // -5e-21
 */
export function digammaMinusLog(x: number): number {
  x = toNumber(x);
  if (x >= ASYMPTOTIC_FROM) return asymptoticTail(x);
  if (x === 0) return -Infinity;
  if (!(x >= 1)) return digamma(x) - Math.log(x);
  // Each step up adds ln(1 + 1/y) − 1/y = 2 artanh s − 1/y with s = 1/(2y + 1), whose leading terms cancel exactly.
  const steps = Math.ceil(ASYMPTOTIC_FROM - x);
  let sum = asymptoticTail(x + steps);
  for (let k = steps - 1; k >= 0; k--) {
    const s = 1 / (2 * (x + k) + 1);
    let series = 0;
    for (let j = 35; j >= 3; j -= 2) series = s * s * (series + 2 / j);
    sum += s * (series - 1 / (x + k));
  }
  return sum;
}
