// Doubles as exact fractions, and fractions rounded to the nearest double.
import { exponentOf, scaleByPowerOfTwo } from '../core/float.js';

/** The last bit of the least double is 2⁻¹⁰⁷⁴. */
export const LEAST_EXPONENT = -1074;
const FRACTION_BITS = 52;

/** A finite x as the whole number x · 2¹⁰⁷⁴. */
export function toFixedPoint(x: number): bigint {
  if (x === 0) return 0n;
  const last = Math.max(LEAST_EXPONENT, exponentOf(x) - FRACTION_BITS);
  return BigInt(scaleByPowerOfTwo(x, -last)) << BigInt(last - LEAST_EXPONENT);
}

/** The whole number nearest to n/d, for n ≥ 0 and d > 0, with ties to even. */
export function roundQuotient(n: bigint, d: bigint): bigint {
  const quotient = n / d;
  const excess = 2n * (n - quotient * d) - d;
  return excess > 0n || (excess === 0n && (quotient & 1n) === 1n) ? quotient + 1n : quotient;
}

function bitLength(n: bigint): number {
  const hex = n.toString(16);
  return 4 * (hex.length - 1) + 32 - Math.clz32(parseInt(hex[0], 16));
}

/** n/d times 2^shift, as a fraction of whole numbers. */
const shifted = (n: bigint, d: bigint, shift: number): [bigint, bigint] =>
  shift >= 0 ? [n << BigInt(shift), d] : [n, d << BigInt(-shift)];

/** The double nearest to n/d, for d > 0, with ties to even. */
export function nearestDouble(n: bigint, d: bigint): number {
  if (n <= 0n) return n === 0n ? 0 : -nearestDouble(-n, d);
  const guess = bitLength(n) - bitLength(d);
  const [top, bottom] = shifted(n, d, -guess);
  const last = Math.max(LEAST_EXPONENT, (top < bottom ? guess - 1 : guess) - FRACTION_BITS);
  return scaleByPowerOfTwo(Number(roundQuotient(...shifted(n, d, -last))), last);
}
