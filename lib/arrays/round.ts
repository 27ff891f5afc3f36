// Rounding to a number of significant digits in any base, in exact integer arithmetic.
import { checkInteger, integerIn, invalid } from '../core/check.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { LEAST_EXPONENT, nearestDouble, roundQuotient, toFixedPoint } from './rational.js';

/** Options of {@link roundSignificant}. */
export interface RoundOptions {
  /** The base of the digits, 2 or more; 10 by default. */
  base?: number;
}

const OPTIONS = { base: integerIn(2, 2 ** 32) } satisfies OptionChecks<RoundOptions>;

/** With this many digits in any base, rounding moves a double by less than half its last place. */
const HARMLESS_DIGITS = 55;

/**
 * x rounded to `digits` significant digits in a base, to simulate arithmetic of low precision. The rounding is exact,
 * with ties to an even significand, and the result is the double nearest to it. Zeros, NaN and infinities pass through.
 *
 * @example
 * roundSignificant(Math.PI, 3); // 3.14
 * roundSignificant(Math.PI, 11, { base: 2 }); // 3.140625, as in half precision
 */
export function roundSignificant(x: number, digits: number, options?: RoundOptions): number {
  const where = 'roundSignificant';
  if (typeof x !== 'number') throw invalid(where, 'x', 'a number', x);
  checkInteger(where, 'digits', digits, 1);
  const { base = 10 } = checkOptions(where, options, OPTIONS);
  if (x === 0 || !Number.isFinite(x) || digits >= HARMLESS_DIGITS) return x;
  const radix = BigInt(base);
  const power = (k: number): bigint => radix ** BigInt(Math.max(0, k));
  const [whole, unit] = [toFixedPoint(Math.abs(x)), 1n << BigInt(-LEAST_EXPONENT)];
  const isBelow = (k: number): boolean => whole * power(-k) < unit * power(k);
  // The logarithm can miss the leading digit's place by one, next to a power of the base.
  const guess = Math.floor(Math.log(Math.abs(x)) / Math.log(base));
  const last = (isBelow(guess) ? guess - 1 : isBelow(guess + 1) ? guess : guess + 1) - digits + 1;
  const significand = roundQuotient(whole * power(-last), unit * power(last));
  return Math.sign(x) * nearestDouble(significand * power(last), power(-last));
}
