// Multiplicative congruential generators: Lehmer's modulo 2³¹ − 1, and RANECU, the combination of two in
// P. L'Ecuyer, "Efficient and portable combined random number generators", Comm. ACM 31 (1988) 742.
import { NarrowEngine, advanceModulo } from './engine.js';

export const LEHMER_MODULUS = 2147483647;
export const RANECU_MODULI = [2147483563, 2147483399] as const;
export const RANECU_MULTIPLIERS = [40014, 40692] as const;

const advance = (x: number, multiplier: number, count: bigint, modulus: number): number =>
  Number(advanceModulo(BigInt(x), BigInt(multiplier), count, BigInt(modulus)));

export class Lehmer extends NarrowEngine {
  readonly #multiplier: number;
  #x: number;

  constructor(x: number, multiplier: number) {
    super();
    this.#x = x;
    this.#multiplier = multiplier;
  }

  uniform(): number {
    // The multiplier is split in two so that every product stays below 2⁵³.
    const high = ((this.#multiplier >>> 16) * this.#x) % LEHMER_MODULUS;
    this.#x = (high * 0x10000 + (this.#multiplier & 0xffff) * this.#x) % LEHMER_MODULUS;
    return this.#x / LEHMER_MODULUS;
  }

  skip(count: bigint): void {
    this.#x = advance(this.#x, this.#multiplier, count, LEHMER_MODULUS);
  }

  save(): number[] {
    return [this.#x];
  }
}

export class Ranecu extends NarrowEngine {
  readonly #state: Int32Array;

  constructor(state: readonly number[]) {
    super();
    this.#state = new Int32Array(state);
  }

  uniform(): number {
    const state = this.#state;
    for (let i = 0; i < 2; i++) state[i] = (state[i] * RANECU_MULTIPLIERS[i]) % RANECU_MODULI[i];
    const difference = state[0] - state[1];
    return (difference < 1 ? difference + RANECU_MODULI[0] - 1 : difference) / RANECU_MODULI[0];
  }

  skip(count: bigint): void {
    this.#state.set(this.#state.map((x, i) => advance(x, RANECU_MULTIPLIERS[i], count, RANECU_MODULI[i])));
  }

  save(): number[] {
    return Array.from(this.#state);
  }
}
