// Complex floating-point numbers of any length on BigInt, each with an estimate of its absolute error. A formula
// written in them reports what it has lost to cancellation, so that `evaluate` can repeat it with more bits.
import { Complex, type ComplexLike, hypot } from '../../core/complex.js';
import { exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { NOT_A_NUMBER } from '../complex/support.js';

const FIRST_BITS = 128;
const MAX_BITS = 3072;
/** The correct bits asked of a result: 53, and a margin, since errors are combined by maximum and not by sum. */
const TARGET_BITS = 72;
/** A result whose error is below 2 to this power needs no relative accuracy: it underflows. */
const UNDERFLOW = -1140;
/** The work allowed for one result, in operations on short numbers. */
const BUDGET = 180_000;
const LONG_PRODUCT = 2e5;
const LONG_OPERAND = 1000;

/** The state of the evaluation in progress. No caller's code runs during one. */
const context = { bits: FIRST_BITS, work: 0, isHopeless: false };

/** The length of the numbers in use. */
export const workingBits = (): number => context.bits;

/** Whether the evaluation in progress may go on. Every loop over these numbers asks. */
export const hasBudget = (): boolean => context.work < BUDGET;

/** The bits to drop from re + i·im before it converts to doubles. */
function excessBits(re: bigint, im: bigint): number {
  let excess = 0;
  while (Math.abs(Number(re >> BigInt(excess))) + Math.abs(Number(im >> BigInt(excess))) > 1e300) excess += 900;
  return excess;
}

function log2Modulus(re: bigint, im: bigint): number {
  const size = hypot(Number(re), Number(im));
  if (size < 1e299) return Math.log2(size);
  const excess = excessBits(re, im);
  return excess + Math.log2(hypot(Number(re >> BigInt(excess)), Number(im >> BigInt(excess))));
}

/** The number (re + i·im) · 2^exponent. Immutable. */
export class Wide {
  declare readonly re: bigint;
  declare readonly im: bigint;
  declare readonly exponent: number;
  /** log₂ of the modulus. */
  declare readonly size: number;
  /** log₂ of the error: −Infinity for an exact number, Infinity for an unknown one. */
  declare readonly noise: number;

  constructor(re: bigint, im: bigint, exponent: number, noise = -Infinity, length = log2Modulus(re, im)) {
    const excess = Math.max(0, Math.floor(length) - context.bits);
    this.re = excess > 0 ? re >> BigInt(excess) : re;
    this.im = excess > 0 ? im >> BigInt(excess) : im;
    this.exponent = exponent + excess;
    this.size = exponent + length;
    this.noise = Number.isNaN(noise) ? Infinity : excess > 0 ? Math.max(noise, this.exponent) : noise;
    context.work += 1 + Math.max(0, length) / LONG_OPERAND;
  }

  /** A double or a pair of doubles, exactly if the length allows. */
  static from(x: Wide | number | ComplexLike): Wide {
    if (x instanceof Wide) return x;
    if (typeof x !== 'number') return Wide.from(x.re).add(Wide.from(x.im).timesI());
    if (Number.isSafeInteger(x)) return new Wide(BigInt(x), 0n, 0, -Infinity, Math.log2(Math.abs(x)));
    if (!Number.isFinite(x)) return Wide.unknown();
    const exponent = exponentOf(x) - 52;
    return new Wide(BigInt(scaleByPowerOfTwo(x, -exponent)), 0n, exponent);
  }

  static unknown(): Wide {
    return new Wide(0n, 0n, 0, Infinity);
  }

  /** An unknown number that more bits would not make known. */
  static unreachable(): Wide {
    context.isHopeless = true;
    return Wide.unknown();
  }

  /** The bits of the mantissa. */
  private get length(): number {
    return this.size - this.exponent;
  }

  isZero(): boolean {
    return this.size === -Infinity && this.noise === -Infinity;
  }

  /** Whether this is exactly an integer. */
  isInteger(): boolean {
    if (this.noise > -Infinity || this.im !== 0n) return false;
    return this.exponent >= 0 || this.re === 0n || (this.size > -1 && BigInt.asUintN(-this.exponent, this.re) === 0n);
  }

  /** Whether this is exactly 0, −1, −2, … */
  isPole(): boolean {
    return this.re <= 0n && this.isInteger();
  }

  /** The same number, with an error of at least 2^noise. */
  blur(noise: number): Wide {
    return new Wide(this.re, this.im, this.exponent, Math.max(this.noise, noise), this.length);
  }

  /** this · 2ⁿ. */
  scale(n: number): Wide {
    return new Wide(this.re, this.im, this.exponent + n, this.noise + n, this.length);
  }

  negate(): Wide {
    return new Wide(-this.re, -this.im, this.exponent, this.noise, this.length);
  }

  timesI(): Wide {
    return new Wide(-this.im, this.re, this.exponent, this.noise, this.length);
  }

  add(other: Wide | number): Wide {
    const b = Wide.from(other);
    if (b.size < this.size - context.bits || b.size === -Infinity) return this.blur(Math.max(b.size, b.noise));
    if (this.size < b.size - context.bits) return b.blur(Math.max(this.size, this.noise));
    const high = this.exponent > b.exponent ? this : b;
    const low = high === b ? this : b;
    const gap = BigInt(high.exponent - low.exponent);
    return new Wide((high.re << gap) + low.re, (high.im << gap) + low.im, low.exponent, Math.max(this.noise, b.noise));
  }

  subtract(other: Wide | number): Wide {
    return this.add(typeof other === 'number' ? -other : other.negate());
  }

  multiply(other: Wide | number): Wide {
    const b = Wide.from(other);
    if (this.isZero() || b.isZero()) return Wide.from(0);
    const noise = Math.max(this.noise + Math.max(b.size, b.noise), b.noise + this.size);
    const re = b.im === 0n ? this.re * b.re : this.re * b.re - this.im * b.im;
    const im = b.im === 0n ? this.im * b.re : this.re * b.im + this.im * b.re;
    context.work += (Math.max(0, this.length) * Math.max(0, b.length)) / LONG_PRODUCT;
    return new Wide(re, im, this.exponent + b.exponent, noise, this.length + b.length);
  }

  divide(other: Wide | number): Wide {
    const b = Wide.from(other);
    if (!(b.noise < b.size - 4)) return Wide.unknown();
    if (this.size === -Infinity) return new Wide(0n, 0n, 0, this.noise - b.size);
    const isReal = b.im === 0n;
    const norm = isReal ? b.re : b.re * b.re + b.im * b.im;
    const re = isReal ? this.re : this.re * b.re + this.im * b.im;
    const im = isReal ? this.im : this.im * b.re - this.re * b.im;
    const shift = Math.max(0, Math.floor(context.bits + b.length - this.length));
    const exponent = this.exponent - b.exponent - shift;
    const noise = Math.max(this.noise - b.size, b.noise + this.size - 2 * b.size, exponent);
    context.work += (3 * context.bits * b.length) / LONG_PRODUCT;
    const length = this.length + shift - b.length;
    return new Wide((re << BigInt(shift)) / norm, (im << BigInt(shift)) / norm, exponent, noise, length);
  }

  /** The argument, to double precision. */
  arg(): number {
    const excess = BigInt(excessBits(this.re, this.im));
    return Math.atan2(Number(this.im >> excess), Number(this.re >> excess));
  }

  /** The nearest pair of doubles. */
  round(): Complex {
    const excess = excessBits(this.re, this.im);
    const part = (x: bigint): number => scaleByPowerOfTwo(Number(x >> BigInt(excess)), this.exponent + excess);
    return new Complex(part(this.re), part(this.im));
  }
}

/** The value of a formula to double precision, or NaN if the longest numbers or the budget do not suffice. */
export function evaluate(formula: () => Wide): Complex {
  context.work = 0;
  context.isHopeless = false;
  context.bits = FIRST_BITS;
  while (hasBudget()) {
    const value = formula();
    const correct = value.size - value.noise;
    if (correct >= TARGET_BITS || value.noise < UNDERFLOW) return value.round();
    if (context.bits === MAX_BITS || context.isHopeless) break;
    const wanted = correct > 16 ? context.bits + TARGET_BITS - correct + 8 : 2 * context.bits;
    context.bits = Math.min(MAX_BITS, 64 * Math.ceil(wanted / 64));
  }
  return NOT_A_NUMBER;
}
