// What a source of uniform variates must do, and the pieces that several share.
import { checkInteger, invalid } from '../../core/check.js';

export interface Engine {
  /** The next variate, strictly between 0 and 1. */
  uniform(): number;
  /** 32 random bits, as a signed integer. */
  word(): number;
  /** Advances by `count` calls of `uniform`, in O(log count) time. */
  skip(count: bigint): void;
  /** The whole state, as integers from 0 to 2³² − 1. */
  save(): number[];
}

/** The midpoint of one of 2⁵² equal cells of (0, 1), so that neither end occurs and 1 − u is exact. */
export const unitFraction = (high: number, low: number): number =>
  ((high >>> 12) * 2 ** 32 + (low >>> 0) + 0.5) * 2 ** -52;

/** The same in (−1, 1), with one more bit. The low 11 bits of `high` are left for other uses. */
export const signedFraction = (high: number, low: number): number =>
  ((high >> 11) * 2 ** 32 + (low >>> 0) + 0.5) * 2 ** -52;

/** An engine whose variates hold fewer than 32 bits, so that a word takes the leading 16 bits of each of two. */
export abstract class NarrowEngine implements Engine {
  abstract uniform(): number;
  abstract skip(count: bigint): void;
  abstract save(): number[];

  word(): number {
    return ((this.uniform() * 0x10000) << 16) | (this.uniform() * 0x10000);
  }
}

/** baseⁿ by repeated squaring, in any monoid. */
export function power<T>(base: T, n: bigint, one: T, multiply: (a: T, b: T) => T): T {
  let result = one;
  for (const bit of n.toString(2)) {
    result = multiply(result, result);
    if (bit === '1') result = multiply(result, base);
  }
  return result;
}

/** x · baseⁿ mod m */
export function advanceModulo(x: bigint, base: bigint, n: bigint, m: bigint): bigint {
  return (x * power(base, n, 1n, (a, b) => (a * b) % m)) % m;
}

/** Checks a saved state: entry i is an integer from `least` to `limits[i]` − 1. */
export function checkState(where: string, state: unknown, limits: readonly number[], least = 0): number[] {
  if (!Array.isArray(state) || state.length !== limits.length) {
    throw invalid(where, 'state', `an array of ${limits.length} integers`, state);
  }
  return limits.map((limit, i) => checkInteger(where, `state[${i}]`, state[i], least, limit - 1));
}
