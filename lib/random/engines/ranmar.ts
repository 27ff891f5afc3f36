// RANMAR: the lagged Fibonacci recurrence xₙ = xₙ₋₉₇ − xₙ₋₃₃ (mod 2²⁴), less an arithmetic sequence. G. Marsaglia,
// A. Zaman and W. W. Tsang, Stat. Probab. Lett. 9 (1990) 35; one seed as in F. James, Comput. Phys. Commun. 60 (1990) 329.
import { NarrowEngine, power } from './engine.js';

const LONG_LAG = 97;
const SHORT_LAG = 33;
const BASE = 0x1000000;
const MASK = BASE - 1;
const OFFSET_START = 362436;
const OFFSET_STEP = 7654321;
const OFFSET_MODULUS = 16777213;

export const MAX_RANMAR_SEED = 900_000_000;

/** A state is the last 97 numbers, oldest first, then the term of the arithmetic sequence. */
export const RANMAR_LIMITS = [...Array<number>(LONG_LAG).fill(BASE), OFFSET_MODULUS];

/** The table is filled bit by bit from a three-lag product modulo 179 and a congruential sequence modulo 169. */
export function seedRanmar(seed: number): number[] {
  const [first, second] = [Math.floor(seed / 30082), seed % 30082];
  let lags = [(Math.floor(first / 177) % 177) + 2, (first % 177) + 2, (Math.floor(second / 169) % 178) + 1];
  let linear = second % 169;
  const history: number[] = [];
  while (history.length < LONG_LAG) {
    let x = 0;
    for (let bit = 0; bit < 24; bit++) {
      lags = [lags[1], lags[2], (lags[0] * lags[1] * lags[2]) % 179];
      linear = (53 * linear + 1) % 169;
      x = 2 * x + (((linear * lags[2]) >> 5) & 1);
    }
    history.unshift(x);
  }
  return [...history, OFFSET_START];
}

/** The product of two polynomials in the shift operator t, reduced by the recurrence t⁹⁷ = 1 − t⁶⁴. */
function multiplyShifts(a: Int32Array, b: Int32Array): Int32Array {
  const product = new Int32Array(2 * LONG_LAG);
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) product[i + j] += Math.imul(a[i], b[j]);
  for (let k = product.length - 1; k >= LONG_LAG; k--) {
    product[k - LONG_LAG] += product[k];
    product[k - SHORT_LAG] -= product[k];
  }
  return product.subarray(0, LONG_LAG);
}

export class Ranmar extends NarrowEngine {
  readonly #ring: Int32Array;
  #oldest = 0;
  #offset: number;

  constructor(state: readonly number[]) {
    super();
    this.#ring = new Int32Array(state.slice(0, LONG_LAG));
    this.#offset = state[LONG_LAG];
  }

  uniform(): number {
    const ring = this.#ring;
    const i = this.#oldest;
    ring[i] = (ring[i] - ring[(i + LONG_LAG - SHORT_LAG) % LONG_LAG]) & MASK;
    this.#oldest = (i + 1) % LONG_LAG;
    this.#offset = (this.#offset + OFFSET_MODULUS - OFFSET_STEP) % OFFSET_MODULUS;
    // An exact zero becomes 2⁻⁴⁸, which keeps the stream aligned with the published one.
    return ((ring[i] - this.#offset) & MASK || 1 / BASE) / BASE;
  }

  skip(count: bigint): void {
    const history = this.save();
    const shift: Int32Array = Int32Array.of(0, 1);
    let jump = power(shift, count, Int32Array.of(1), multiplyShifts);
    for (let i = 0; i < LONG_LAG; i++) {
      this.#ring[i] = jump.reduce((sum, c, k) => (sum + Math.imul(c, history[k])) & MASK, 0);
      jump = multiplyShifts(jump, shift);
    }
    this.#oldest = 0;
    const steps = Number(count % BigInt(OFFSET_MODULUS));
    this.#offset = (this.#offset + steps * (OFFSET_MODULUS - OFFSET_STEP)) % OFFSET_MODULUS;
  }

  save(): number[] {
    return [...this.#ring.subarray(this.#oldest), ...this.#ring.subarray(0, this.#oldest), this.#offset];
  }
}
