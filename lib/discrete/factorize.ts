// Primality and factors: trial division, the strong test of Miller and Rabin, and Pollard's rho method with Brent's cycle
// search (BIT 20, 1980).
import { invalid } from '../core/check.js';
import { LimitError } from '../core/errors.js';

/** No composite below 3.3e24 passes the strong test to all these bases (Sorenson and Webster, Math. Comp. 86, 2017). */
const BASES = [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n, 41n];
const LIMIT = 2n ** 81n;

/** Below this, trial division in doubles beats arithmetic on bigints. */
const SMALL = 2n ** 32n;
const STEPS_PER_GCD = 128;
/** A factor below 2⁴¹ is expected within about 2²¹ steps, and nearly always from the first polynomial. */
const LONGEST_CYCLE = 2 ** 25;
const MOST_POLYNOMIALS = 64n;

function toBigInt(where: string, n: unknown): bigint {
  if (typeof n !== 'bigint' && !Number.isSafeInteger(n))
    throw invalid(where, 'n', 'an integer below 2^53, or a bigint', n);
  const big = BigInt(n as number | bigint);
  if (big >= LIMIT) throw new LimitError(`${where}: n must be below 2^81, where primality is certain`);
  return big;
}

function leastFactor(n: number): number {
  if (n % 2 === 0) return 2;
  for (let divisor = 3; divisor * divisor <= n; divisor += 2) if ((n >>> 0) % divisor === 0) return divisor;
  return n;
}

function powerModulo(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let power = 1n;
  for (; exponent > 0n; exponent >>= 1n, base = (base * base) % modulus)
    if (exponent & 1n) power = (power * base) % modulus;
  return power;
}

/** For n above every base. */
function passesStrongTests(n: bigint): boolean {
  let [odd, twos] = [n - 1n, 0];
  for (; (odd & 1n) === 0n; odd >>= 1n) twos++;
  return BASES.every((base) => {
    let power = powerModulo(base, odd, n);
    if (power === 1n) return true;
    for (let k = 0; k < twos; k++, power = (power * power) % n) if (power === n - 1n) return true;
    return false;
  });
}

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** A divisor of n from the cycle of y ↦ y² + c. It is 1 or n if this polynomial fails. */
function rho(n: bigint, c: bigint): bigint {
  let y = 2n;
  for (let length = 1; length <= LONGEST_CYCLE; length *= 2) {
    const anchor = y;
    for (let done = 0; done < length; done += STEPS_PER_GCD) {
      const steps = Math.min(STEPS_PER_GCD, length - done);
      let [again, product] = [y, 1n];
      for (let k = 0; k < steps; k++) {
        y = (y * y + c) % n;
        product = (product * (y - anchor)) % n;
      }
      if (gcd(product, n) === 1n) continue;
      // The batch may have caught every factor at once, so it is retraced a step at a time.
      for (let k = 0; k < steps; k++) {
        again = (again * again + c) % n;
        const divisor = gcd(again - anchor, n);
        if (divisor > 1n) return divisor;
      }
    }
  }
  return 1n;
}

/** A divisor above 1 of n > 1, which is n itself only if n is prime. */
function findDivisor(n: bigint): bigint {
  if (n < SMALL) return BigInt(leastFactor(Number(n)));
  const small = BASES.find((prime) => n % prime === 0n);
  if (small) return small;
  if (passesStrongTests(n)) return n;
  for (let c = 1n; c <= MOST_POLYNOMIALS; c++) {
    const divisor = rho(n, c);
    if (divisor > 1n && divisor < n) return divisor;
  }
  throw new LimitError(`factorize: found no factor of ${n}, though it is composite`);
}

/**
 * Whether n is prime. The answer is certain, not probable. Integers below 2 are not prime.
 *
 * @throws `ArgumentError` unless n is a safe integer or a bigint; `LimitError` from 2⁸¹ on.
 * @example
 * ```js
 * import { isPrime } from 'householder/discrete';
 * console.log(isPrime(561), isPrime(2n ** 61n - 1n)); // false, true
 * ```
 */
export function isPrime(n: number | bigint): boolean {
  const big = toBigInt('isPrime', n);
  return big < SMALL ? big > 1n && findDivisor(big) === big : passesStrongTests(big);
}

/**
 * The pairs [p, e] of n = ∏ pᵉ, with the primes ascending and of the same type as n. For 1 there are none.
 *
 * @throws `ArgumentError` unless n is a positive safe integer or bigint; `LimitError` from 2⁸¹ on.
 * @example
 * ```js
 * import { factorize } from 'householder/discrete';
 * console.log(factorize(360)); // [2, 3], [3, 2] and [5, 1]
 * ```
 */
export function factorize(n: number): [prime: number, exponent: number][];
export function factorize(n: bigint): [prime: bigint, exponent: number][];
export function factorize(n: number | bigint): [prime: number | bigint, exponent: number][] {
  const pending = [toBigInt('factorize', n)];
  if (n < 1) throw invalid('factorize', 'n', '1 or more', n);
  const exponents = new Map<bigint, number>();
  for (const part of pending) {
    if (part === 1n) continue;
    const divisor = findDivisor(part);
    if (divisor < part) pending.push(divisor, part / divisor);
    else exponents.set(part, (exponents.get(part) ?? 0) + 1);
  }
  return [...exponents]
    .sort(([p], [q]) => Number(p - q))
    .map(([prime, exponent]) => [typeof n === 'bigint' ? prime : Number(prime), exponent]);
}
