// xoshiro128++: D. Blackman and S. Vigna, "Scrambled linear pseudorandom number generators", ACM TOMS 47 (2021) 36.
// Period 2¹²⁸ − 1. It needs only 32-bit additions, shifts and exclusive ors, which JavaScript does at full speed.
import { type Engine, power, signedFraction, unitFraction } from './engine.js';

/** The characteristic polynomial of the linear step, over GF(2): bit k is the coefficient of xᵏ. */
const CHARACTERISTIC = 0x1_00fc65a2_006254b1_1b489db6_de18fc01n;
const DEGREE = 128n;
/** How many uniform variates one call of `fill` makes. */
const RUN = 256;

function multiplyPolynomials(a: bigint, b: bigint): bigint {
  let product = 0n;
  for (let k = DEGREE - 1n; k >= 0n; k--) {
    product <<= 1n;
    if (product >> DEGREE) product ^= CHARACTERISTIC;
    if ((b >> k) & 1n) product ^= a;
  }
  return product;
}

export class Xoshiro implements Engine {
  /** The layer of the point at which `fill` stopped. */
  lastLayer = 0;
  // Plain fields, unlike the entries of a typed array, stay in registers from one inlined step to the next.
  declare private s0: number;
  declare private s1: number;
  declare private s2: number;
  declare private s3: number;

  /** From four words, not all zero. */
  constructor(state: ArrayLike<number>) {
    this.s0 = state[0] | 0;
    this.s1 = state[1] | 0;
    this.s2 = state[2] | 0;
    this.s3 = state[3] | 0;
  }

  word(): number {
    const { s0, s1, s3 } = this;
    const even = this.s2 ^ s0;
    const odd = s3 ^ s1;
    this.s0 = s0 ^ odd;
    this.s1 = s1 ^ even;
    this.s2 = even ^ (s1 << 9);
    this.s3 = (odd << 11) | (odd >>> 21);
    const sum = (s0 + s3) | 0;
    return (((sum << 7) | (sum >>> 25)) + s0) | 0;
  }

  uniform(): number {
    return unitFraction(this.word(), this.word());
  }

  /** Fills `out` with uniform variates. V8 compiles a loop that it enters often better than one that is under way. */
  fillUniform(out: Float64Array): void {
    for (let i = 0; i < out.length; i += RUN) this.fill(out, i, Math.min(i + RUN, out.length));
  }

  /**
   * Fills `out` from `start` to `end` with uniform variates, or with points of a ziggurat whose layers have these `widths`.
   * It stops after a point that overhangs the layer above, and returns its index. The two steps are written out so
   * that the state stays in registers, which halves the time.
   */
  fill(out: Float64Array, start: number, end: number, widths?: Float64Array): number {
    let { s0, s1, s2, s3 } = this;
    let layer = 0;
    let i = start;
    for (; i < end; i++) {
      const first = (s0 + s3) | 0;
      const high = (((first << 7) | (first >>> 25)) + s0) | 0;
      s2 ^= s0;
      s3 ^= s1;
      const t0 = s0 ^ s3;
      const t1 = s1 ^ s2;
      const t3 = (s3 << 11) | (s3 >>> 21);

      const second = (t0 + t3) | 0;
      const low = (((second << 7) | (second >>> 25)) + t0) | 0;
      s2 ^= (s1 << 9) ^ t0;
      s3 = t3 ^ t1;
      s0 = t0 ^ s3;
      s1 = t1 ^ s2;
      s2 ^= t1 << 9;
      s3 = (s3 << 11) | (s3 >>> 21);

      if (widths === undefined) {
        out[i] = unitFraction(high, low);
        continue;
      }
      layer = high & 0xff;
      const x = (out[i] = signedFraction(high, low) * widths[layer]);
      if (!(Math.abs(x) < widths[layer + 1])) break;
    }
    this.s0 = s0;
    this.s1 = s1;
    this.s2 = s2;
    this.s3 = s3;
    this.lastLayer = layer;
    return i;
  }

  /** By Cayley and Hamilton, the step's nth power is xⁿ modulo the characteristic polynomial, evaluated at the step. */
  skip(count: bigint): void {
    const sum = new Int32Array(4);
    for (let jump = power(2n, 2n * count, 1n, multiplyPolynomials); jump > 0n; jump >>= 1n) {
      if (jump & 1n) this.save().forEach((word, i) => (sum[i] ^= word));
      this.word();
    }
    [this.s0, this.s1, this.s2, this.s3] = sum;
  }

  save(): number[] {
    return [this.s0 >>> 0, this.s1 >>> 0, this.s2 >>> 0, this.s3 >>> 0];
  }
}
