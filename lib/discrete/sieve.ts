// Lists of primes, by the sieve of Eratosthenes on the odd numbers, in segments that fit the cache.
import { checkInteger } from '../core/check.js';
import { allocate } from '../core/memory.js';

const SEGMENT = 2 ** 16;
const LARGEST_LIMIT = 2 ** 32;
/** The number of primes below 2³². */
const LARGEST_COUNT = 203_280_221;
const LARGEST_FACTORIAL = 1e7;

/** Fills `out` with the primes up to `limit`, or with as many as fit, and returns how many. */
function sieve(limit: number, out: Float64Array): number {
  if (limit < 2 || out.length === 0) return 0;
  out[0] = 2;
  let count = 1;
  const isComposite = new Uint8Array(Math.min(SEGMENT, limit));
  // A segment holds the odd numbers from `low` on. It ends below low², so the primes that strike it out are known.
  for (let low = 3; low <= limit && count < out.length;) {
    const length = Math.min(SEGMENT, (low * low - low) / 2, Math.floor((limit - low) / 2) + 1);
    const end = low + 2 * length;
    isComposite.fill(0, 0, length);
    for (let k = 1; k < count && out[k] * out[k] < end; k++) {
      const prime = out[k] | 0;
      const first = prime * Math.max(prime, Math.ceil(low / prime) | 1);
      for (let i = ((first - low) / 2) | 0; i < length; i += prime) isComposite[i] = 1;
    }
    for (let i = 0; i < length && count < out.length; i++) if (isComposite[i] === 0) out[count++] = low + 2 * i;
    low = end;
  }
  return count;
}

/**
 * The primes up to and including `limit`, in order.
 *
 * @throws `ArgumentError` unless `limit` is an integer from 0 to 2³².
 * @example
 * ```js
 * import { primesUpTo } from 'householder/discrete';
 * console.log(primesUpTo(13)); // 2, 3, 5, 7, 11, 13
 * ```
 */
export function primesUpTo(limit: number): Float64Array {
  checkInteger('primesUpTo', 'limit', limit, 0, LARGEST_LIMIT);
  // Rosser and Schoenfeld (1962): π(x) < 1.25506 x / ln x.
  const room = allocate('primesUpTo', limit < 2 ? 0 : Math.ceil((1.25506 * limit) / Math.log(limit)));
  return room.slice(0, sieve(limit, room));
}

/**
 * The first `count` primes, in order.
 *
 * @throws `ArgumentError` unless `count` is an integer from 0 to 203,280,221, the number of primes below 2³².
 * @example
 * ```js
 * import { firstPrimes } from 'householder/discrete';
 * console.log(firstPrimes(1000).at(-1)); // 7919
 * ```
 */
export function firstPrimes(count: number): Float64Array {
  const primes = allocate('firstPrimes', checkInteger('firstPrimes', 'count', count, 0, LARGEST_COUNT));
  sieve(LARGEST_LIMIT, primes);
  return primes;
}

/**
 * The pairs [p, e] of n! = ∏ pᵉ, for every prime up to n, by Legendre's formula. Subtracting exponents gives a ratio of
 * factorials exactly.
 *
 * @throws `ArgumentError` unless n is an integer from 0 to 10⁷.
 * @example
 * ```js
 * import { factorizeFactorial } from 'householder/discrete';
 * console.log(factorizeFactorial(6)); // 720 = 2⁴ · 3² · 5
 * ```
 */
export function factorizeFactorial(n: number): [prime: number, exponent: number][] {
  return Array.from(primesUpTo(checkInteger('factorizeFactorial', 'n', n, 0, LARGEST_FACTORIAL)), (prime) => {
    let exponent = 0;
    for (let power = prime; power <= n; power *= prime) exponent += Math.floor(n / power);
    return [prime, exponent];
  });
}
