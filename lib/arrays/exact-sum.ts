// Sums without any rounding, by a superaccumulator with a bin for each exponent (Neal, "Fast exact summation using
// small and large superaccumulators", 2015). The bins are emptied into one long integer before they can round.
import { productError } from '../core/error-free.js';
import { LEAST_EXPONENT, nearestDouble, toFixedPoint } from './rational.js';

const EXPONENTS = 2048;
/** A bin adds halves of significands, which are below 2³², so this many cannot reach 2⁵³. */
const CAPACITY = 2 ** 21;
const SHIFT = BigInt(-LEAST_EXPONENT);
// Where Dekker's product is exact, with a margin.
const LARGEST_FACTOR = 2 ** 995;
const LEAST_PRODUCT = 2 ** -960;

const bits = new DataView(new ArrayBuffer(8));

export class ExactSum {
  /** For each exponent, the sums of the upper and of the lower words of the significands. */
  readonly #bins = new Float64Array(2 * EXPONENTS);
  #pending = 0;
  /** In units of 2⁻²¹⁴⁸, the last bit of the least product. */
  #total = 0n;
  /** The sum of the terms that are not finite. */
  #special = 0;

  add(x: number): void {
    bits.setFloat64(0, x, true);
    const upper = bits.getInt32(4, true);
    const exponent = (upper >>> 20) & 0x7ff;
    if (exponent === EXPONENTS - 1) {
      this.#special += x;
      return;
    }
    const sign = (upper >> 31) | 1;
    // Subnormal numbers lack the leading bit, and share the unit of the first normal exponent.
    const bin = 2 * (exponent || 1);
    this.#bins[bin] += sign * ((upper & 0xfffff) | (exponent ? 0x100000 : 0));
    this.#bins[bin + 1] += sign * bits.getUint32(0, true);
    if (++this.#pending === CAPACITY) this.#empty();
  }

  addProduct(a: number, b: number): void {
    const product = a * b;
    const size = Math.abs(product);
    if (size > LEAST_PRODUCT && Math.max(size, Math.abs(a), Math.abs(b)) < LARGEST_FACTOR) {
      this.add(product);
      this.add(productError(a, b, product));
    } else if (!Number.isFinite(a) || !Number.isFinite(b)) this.#special += product;
    else if (a !== 0 && b !== 0) this.#total += toFixedPoint(a) * toFixedPoint(b);
  }

  /** The sum, rounded once. */
  value(): number {
    this.#empty();
    return this.#special === 0 ? nearestDouble(this.#total, 1n << (2n * SHIFT)) : this.#special;
  }

  #empty(): void {
    const bins = this.#bins;
    for (let exponent = 1; exponent < EXPONENTS; exponent++) {
      const upper = bins[2 * exponent];
      const lower = bins[2 * exponent + 1];
      if (upper !== 0 || lower !== 0) {
        this.#total += ((BigInt(upper) << 32n) + BigInt(lower)) << (BigInt(exponent - 1) + SHIFT);
      }
    }
    bins.fill(0);
    this.#pending = 0;
  }
}
