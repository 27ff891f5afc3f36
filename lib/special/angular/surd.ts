// Exact numbers of the form n √(∏ pᵉ), which every coupling coefficient has. Factorials are kept as exponents of
// primes, so only the alternating sum itself needs big integers (as in Johansson and Forssén, 2016).
import { exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { DoubleDouble } from '../kernel/double-double.js';

const primes = [2, 3];
const product = new DoubleDouble();

/** The number of primes up to `limit`, after making sure that they are all in the list. */
function countPrimes(limit: number): number {
  for (let n = primes[primes.length - 1] + 2; primes[primes.length - 1] <= limit; n += 2) {
    if (primes.every((p) => n % p !== 0)) primes.push(n);
  }
  return primes.findIndex((p) => p > limit);
}

export class Surd {
  integer = 1n;
  /** The power of each prime under the root. */
  readonly exponents: number[];
  private readonly limit: number;

  /** The number 1, with room for the factorials up to `limit`. */
  constructor(limit: number) {
    this.limit = limit;
    this.exponents = new Array<number>(countPrimes(limit)).fill(0);
  }

  /** Multiplies by √(n!) to the given power, for each n listed (Legendre's formula). */
  timesRootFactorials(power: number, list: readonly number[]): this {
    for (const n of list) {
      for (let i = 0; primes[i] <= n; i++) {
        for (let rest = (n / primes[i]) | 0; rest > 0; rest = (rest / primes[i]) | 0) this.exponents[i] += power * rest;
      }
    }
    return this;
  }

  /** Multiplies by √n to the given power. */
  timesRoot(power: number, n: number): this {
    return this.timesRootFactorials(power, [n]).timesRootFactorials(-power, [n - 1]);
  }

  /** Multiplies by (−1)ⁿ. */
  timesPhase(n: number): this {
    if (n % 2 !== 0) this.integer = -this.integer;
    return this;
  }

  /** Multiplies by Racah's sum Σ (−1)ᵏ/(∏ (k − α)! ∏ (β − k)!), with a further (k + 1)! above if `isRising`. */
  timesRacahSum(alphas: readonly number[], betas: readonly number[], isRising: boolean): this {
    const first = Math.max(...alphas);
    const last = Math.min(...betas);
    // Horner's rule on the ratios of successive terms, over a common denominator.
    let numerator = 1n;
    let denominator = 1n;
    for (let k = last - 1; k >= first; k--) {
      let above = isRising ? k + 2 : 1;
      let below = 1;
      for (const beta of betas) above *= beta - k;
      for (const alpha of alphas) below *= k + 1 - alpha;
      denominator *= BigInt(below);
      numerator = denominator - BigInt(above) * numerator;
    }
    this.integer *= numerator;
    this.timesRootFactorials(-2, [...alphas.map((alpha) => last - alpha), ...betas.map((beta) => beta - first)]);
    return this.timesRootFactorials(2, isRising ? [first + 1] : []).timesPhase(first);
  }

  /** The sum of numbers whose ratios are rational. */
  static sum(terms: readonly Surd[]): Surd {
    const total = new Surd(terms[0].limit);
    const common = total.exponents;
    common.forEach((_, i) => (common[i] = Math.min(...terms.map((term) => term.exponents[i]))));
    total.integer = 0n;
    for (const { integer, exponents } of terms) {
      total.integer += integer * powerProduct(exponents.map((e, i) => [primes[i], (e - common[i]) / 2]));
    }
    return total;
  }

  /** Moves the listed primes out of `integer`, and returns those with a power under the root, as [prime, power]. */
  factorize(): [number, number][] {
    const factors = this.exponents.map((exponent, i): [number, number] => {
      // Large powers first, because each division runs through the whole integer.
      for (const count of [64, 8, 1]) {
        const power = BigInt(primes[i]) ** BigInt(count);
        for (; this.integer !== 0n && this.integer % power === 0n; this.integer /= power) exponent += 2 * count;
      }
      return [primes[i], (this.exponents[i] = exponent)];
    });
    return factors.filter(([, power]) => power !== 0);
  }

  /** The nearest double, but for a rare last bit. */
  toNumber(): number {
    if (this.integer === 0n) return 0;
    let scale = 0;
    product.set(1);
    this.exponents.forEach((exponent, i) => {
      // Several factors at a time, as long as their product is exact.
      for (let left = Math.abs(exponent); left > 0;) {
        let factor = 1;
        for (; left > 0 && factor * primes[i] <= Number.MAX_SAFE_INTEGER; left--) factor *= primes[i];
        if (exponent > 0) product.multiply(factor);
        else product.divide(factor);
        const half = exponentOf(product.hi) >> 1;
        product.set(scaleByPowerOfTwo(product.hi, -2 * half), scaleByPowerOfTwo(product.lo, -2 * half));
        scale += half;
      }
    });
    const shift = Math.abs(Number(this.integer)) < 1e200 ? 0 : 4 * this.integer.toString(16).length - 128;
    const head = this.integer >> BigInt(shift);
    const hi = Number(head);
    return scaleByPowerOfTwo(product.sqrt().multiply(hi, Number(head - BigInt(hi))).hi, scale + shift);
  }
}

/** ∏ pᵉ over the pairs [p, e] with e > 0. */
export function powerProduct(factors: readonly (readonly [number, number])[]): bigint {
  return factors.reduce((total, [prime, power]) => (power > 0 ? total * BigInt(prime) ** BigInt(power) : total), 1n);
}
