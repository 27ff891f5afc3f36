// Wigner's small d-matrix as a Jacobi polynomial, whose recurrence is stable where the explicit sum cancels.
import { extendedLogGamma } from '../gamma/gamma.js';
import { LN2_LOW } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { MAX_DEGREE, scaledJacobi } from '../orthogonal.js';

const exponent = new DoubleDouble();
const term = new DoubleDouble();

function addHalfLogFactorial(sign: number, n: number): void {
  extendedLogGamma(n + 1, term);
  exponent.add((sign * term.hi) / 2, (sign * term.lo) / 2);
}

/** Adds ln |x|ⁿ to the exponent, and returns the sign of xⁿ. */
function addLogPower(x: number, n: number): number {
  if (n > 0) exponent.add(term.set(Math.abs(x)).log().multiply(n).hi, term.lo);
  return x < 0 && n % 2 === 1 ? -1 : 1;
}

/** The same for the larger of a sine and a cosine. It is found from the smaller, as a high power magnifies rounding. */
function addLogPowerOfLarger(larger: number, smaller: number, n: number): number {
  term
    .set(smaller)
    .multiply(-smaller)
    .add(1)
    .log()
    .multiply(n / 2);
  exponent.add(term.hi, term.lo);
  return larger < 0 && n % 2 === 1 ? -1 : 1;
}

/**
 * The element dʲ_{m′m}(β) = ⟨j m′| exp(−iβ J_y) |j m⟩ of Wigner's small d-matrix, with β in radians. It is NaN unless
 * j ≤ 10⁶, m′ and m are all integers or all half-integers, and 0 if |m′| or |m| exceeds j. The error is about that of a
 * change of β in its last place, plus a few units.
 *
 * @example
 * wignerSmallD(1, 1, 0, 0.3); // −sin(0.3)/√2
 */
export function wignerSmallD(j: number, mPrime: number, m: number, beta: number): number {
  const areSpins = Number.isInteger(2 * j) && Number.isInteger(j + mPrime) && Number.isInteger(j + m);
  if (!(areSpins && j >= 0 && j <= MAX_DEGREE && Number.isFinite(beta))) return NaN;
  const n = j - Math.max(Math.abs(m), Math.abs(mPrime));
  if (n < 0) return 0;
  const a = Math.abs(mPrime - m);
  const b = Math.abs(mPrime + m);
  const sine = Math.sin(beta / 2);
  const cosine = Math.cos(beta / 2);
  if (sine === 0) return a === 0 ? 1 : 0;
  const isNearOne = Math.abs(sine) <= Math.abs(cosine);
  const jacobi = isNearOne ? scaledJacobi(n, a, b, -2 * sine * sine) : scaledJacobi(n, b, a, -2 * cosine * cosine);
  exponent.set(Math.LN2, LN2_LOW).multiply(jacobi.exponent);
  addHalfLogFactorial(1, n);
  addHalfLogFactorial(-1, n + a);
  addHalfLogFactorial(1, n + a + b);
  addHalfLogFactorial(-1, n + b);
  const flips = (mPrime > m ? a : 0) + (isNearOne ? 0 : n);
  const sign = isNearOne
    ? addLogPower(sine, a) * addLogPowerOfLarger(cosine, sine, b)
    : addLogPower(cosine, b) * addLogPowerOfLarger(sine, cosine, a);
  return exponent.expTimes((flips % 2 === 0 ? sign : -sign) * jacobi.value);
}
