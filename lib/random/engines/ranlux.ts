// RANLUX: the subtract-with-borrow recurrence xₙ = xₙ₋₁₀ − xₙ₋₂₄ − borrow (mod 2²⁴), of which 24 numbers in every p are
// used. M. Lüscher, Comput. Phys. Commun. 79 (1994) 100; seeding and output as in F. James, ibid. 111.
import { RANECU_MODULI, RANECU_MULTIPLIERS } from './congruential.js';
import { NarrowEngine, advanceModulo } from './engine.js';

const LONG_LAG = 24;
const SHORT_LAG = 10;
const BASE = 0x1000000;
const BITS = 24n;
/** A number with fewer than 12 significant bits is padded with further ones. */
const PADDED_BELOW = 0x1000;

/** The block length p of each luxury level. */
export const LUXURY_LEVELS = [24, 48, 97, 223, 389];

/** A state is the last 24 numbers, oldest first, then the borrow, then how many of the current block are used. */
export const RANLUX_LIMITS = [...Array<number>(LONG_LAG).fill(BASE), 2, LONG_LAG];

export function seedRanlux(seed: number): number[] {
  const history: number[] = [];
  for (let i = 0, x = seed; i < LONG_LAG; i++) {
    x = (x * RANECU_MULTIPLIERS[0]) % RANECU_MODULI[0];
    history.unshift(x % BASE);
  }
  return [...history, history[0] === 0 ? 1 : 0, 0];
}

export class Ranlux extends NarrowEngine {
  readonly #blockLength: number;
  readonly #ring: Int32Array;
  #oldest = 0;
  #borrow: number;
  #used: number;

  constructor(state: readonly number[], blockLength: number) {
    super();
    this.#blockLength = blockLength;
    this.#ring = new Int32Array(state.slice(0, LONG_LAG));
    this.#borrow = state[LONG_LAG];
    this.#used = state[LONG_LAG + 1];
  }

  uniform(): number {
    let x = this.#step(1);
    if (x < PADDED_BELOW) {
      const padding = this.#ring[(this.#oldest + LONG_LAG - SHORT_LAG) % LONG_LAG];
      x = Math.fround(x + padding / BASE) || 1 / BASE;
    }
    if (++this.#used === LONG_LAG) {
      this.#used = 0;
      this.#step(this.#blockLength - LONG_LAG);
    }
    return x / BASE;
  }

  /** Takes `count` steps of the recurrence, and returns the last number. */
  #step(count: number): number {
    const ring = this.#ring;
    let i = this.#oldest;
    let borrow = this.#borrow;
    let x = 0;
    for (let k = 0; k < count; k++) {
      x = ring[i < SHORT_LAG ? i + LONG_LAG - SHORT_LAG : i - SHORT_LAG] - ring[i] - borrow;
      borrow = x >>> 31;
      ring[i] = x &= BASE - 1;
      if (++i === LONG_LAG) i = 0;
    }
    this.#oldest = i;
    this.#borrow = borrow;
    return x;
  }

  /** The recurrence is a congruential generator modulo m = b²⁴ − b¹⁰ + 1 with multiplier 1/b, where b = 2²⁴. */
  skip(count: bigint): void {
    const [long, short] = [BigInt(LONG_LAG), BigInt(SHORT_LAG)];
    const position = BigInt(this.#used) + count;
    const steps = count + (position / long) * BigInt(this.#blockLength - LONG_LAG);
    this.#used = Number(position % long);
    if (steps < long) return void this.#step(Number(steps));

    const modulus = (1n << (BITS * long)) - (1n << (BITS * short)) + 1n;
    const residueOf = (digits: bigint): bigint => digits - (digits >> (BITS * (long - short)));
    const history = this.save().slice(0, LONG_LAG);
    const start = residueOf(history.reduceRight((sum, x) => (sum << BITS) + BigInt(x), 0n)) + BigInt(this.#borrow);
    const residue = advanceModulo(start, modulus - ((modulus - 1n) >> BITS), steps, modulus);
    const digits = (residue << (BITS * long)) / modulus;
    for (let i = 0; i < LONG_LAG; i++) this.#ring[i] = Number(BigInt.asUintN(24, digits >> (BITS * BigInt(i))));
    this.#oldest = 0;
    this.#borrow = Number(residue - residueOf(digits));
  }

  save(): number[] {
    return [...this.#ring.subarray(this.#oldest), ...this.#ring.subarray(0, this.#oldest), this.#borrow, this.#used];
  }
}
