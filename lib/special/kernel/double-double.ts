// Numbers held as the unevaluated sum of two doubles (Dekker, 1971), for the few steps where a double is too short:
// mostly exponents, whose absolute error becomes the relative error of a result.
import { productError, sumError } from '../../core/error-free.js';
import { powerOfTwo } from '../../core/float.js';
import { LOG_TABLE } from './coefficients.js';
import { EXP_LIMIT, LN2_HEAD, LN2_TAIL, biasedPowerOfTwo, expOfSum } from './exp.js';

const LOG_TABLE_STEPS = 128;
const LOG_TABLE_FIRST = 90;
/** The leading word of 1/√2. */
const SQRT_HALF_BITS = 0x3fe6a09e;
const TINY = 2 ** -1000;
const RESCALE_BITS = 200;

const bits = new DataView(new ArrayBuffer(8));

/** x rounded to 26 bits (Veltkamp), so that the product of two such numbers is exact. */
function leadingBits(x: number): number {
  const spread = 134217729 * x;
  return spread - (spread - x);
}

/** (ln(1 + r) − r + r²/2)/r³ for |r| < 1/180. */
function logTail(r: number): number {
  const r2 = r * r;
  return 1 / 3 - r / 4 + r2 * (1 / 5 - r * (1 / 6)) + r2 * r2 * (1 / 7 - r / 8 + r2 * (1 / 9 - r * 0.1));
}

/**
 * A mutable accumulator of about 32 digits. Methods change it in place and return it, so a kernel keeps one at module
 * level and allocates nothing. An operand is given as its two parts. Above 2⁹⁹⁶ only 16 digits are kept.
 */
export class DoubleDouble {
  declare hi: number;
  declare lo: number;

  constructor() {
    // Not 0, so that V8 stores the fields as doubles from the start.
    this.hi = NaN;
    this.lo = NaN;
  }

  set(hi: number, lo = 0): this {
    this.hi = hi;
    this.lo = lo;
    return this;
  }

  /** Sets this to the exact sum a + b. */
  setSum(a: number, b: number): this {
    this.hi = a + b;
    const lost = sumError(a, b, this.hi);
    this.lo = Math.abs(lost) < Infinity ? lost : 0;
    return this;
  }

  private normalize(large: number, small: number): this {
    // Near overflow the rounding error cannot be computed, and the arithmetic falls back to plain doubles.
    const correction = Math.abs(small) < Infinity ? small : 0;
    this.hi = large + correction;
    this.lo = correction - (this.hi - large);
    return this;
  }

  add(hi: number, lo = 0): this {
    const sum = this.hi + hi;
    return this.normalize(sum, sumError(this.hi, hi, sum) + (this.lo + lo));
  }

  multiply(hi: number, lo = 0): this {
    const product = this.hi * hi;
    return this.normalize(product, productError(this.hi, hi, product) + (this.hi * lo + this.lo * hi));
  }

  /** Adds the exact product a·b. */
  addProduct(a: number, b: number): this {
    const product = a * b;
    return this.add(product, productError(a, b, product));
  }

  divide(hi: number, lo = 0): this {
    const quotient = this.hi / hi;
    const product = quotient * hi;
    const remainder = this.hi - product - productError(quotient, hi, product) + (this.lo - quotient * lo);
    return this.normalize(quotient, remainder / hi);
  }

  negate(): this {
    return this.set(-this.hi, -this.lo);
  }

  sqrt(): this {
    if (this.hi === 0) return this;
    const root = Math.sqrt(this.hi);
    const square = root * root;
    return this.normalize(root, (this.hi - square - productError(root, root, square) + this.lo) / (2 * root));
  }

  /** The logarithm of a positive number, with an absolute error of about 10⁻²³ and a relative one of 10⁻²⁰. */
  log(): this {
    if (!(this.hi > TINY && this.hi < 1 / TINY)) return this.logOfExtreme();
    // hi = 2^exponent · mantissa with the mantissa in about [1/√2, √2), read off the leading bits.
    bits.setFloat64(0, this.hi);
    const exponent = (bits.getInt32(0) - SQRT_HALF_BITS) >> 20;
    const scale = biasedPowerOfTwo(1022 - exponent);
    const mantissa = this.hi * scale;
    const cell = (mantissa * LOG_TABLE_STEPS + 0.5) | 0;
    const node = cell / LOG_TABLE_STEPS;
    const i = 3 * (cell - LOG_TABLE_FIRST);
    const inverse = LOG_TABLE[i + 2];
    // r = mantissa/node − 1. Its head has 26 bits and the node 8, so the products below are exact.
    const offset = mantissa - node;
    const low = this.lo * scale;
    const r = (offset + low) * inverse;
    const head = leadingBits(r);
    const tail = (offset - head * node + low) * inverse;
    const small = tail - tail * (head + tail / 2) + (exponent * LN2_TAIL + LOG_TABLE[i + 1]);
    const whole = exponent * LN2_HEAD;
    const coarse = whole + LOG_TABLE[i];
    const halfSquare = (head * head) / 2;
    const fine = head - halfSquare;
    const sum = coarse + fine;
    const lost = LOG_TABLE[i] - (coarse - whole) + (head - fine - halfSquare) + sumError(coarse, fine, sum);
    return this.normalize(sum, small + lost + r * r * r * logTail(r));
  }

  private logOfExtreme(): this {
    if (!(this.hi > 0 && this.hi < Infinity)) return this.set(Math.log(this.hi));
    const shift = this.hi < 1 ? RESCALE_BITS : -RESCALE_BITS;
    const scale = powerOfTwo(shift);
    return this.set(this.hi * scale, this.lo * scale)
      .log()
      .add(-shift * LN2_HEAD, -shift * LN2_TAIL);
  }

  /** ln(1 + x) − x for x > −1, with a relative error of about 10⁻¹⁸. */
  log1pMinusX(): this {
    const { hi, lo } = this;
    if (Math.abs(hi) > 1 / 180) return this.add(1).log().add(-hi, -lo);
    const square = hi * hi;
    return this.normalize(-square / 2, square * hi * logTail(hi) - productError(hi, hi, square) / 2 - hi * lo);
  }

  /** factor · e^this as a double, which overflows or underflows only if the product does. */
  expTimes(factor: number): number {
    return Math.abs(this.hi) < EXP_LIMIT ? factor * expOfSum(this.hi, this.lo) : this.extremeExpTimes(factor);
  }

  private extremeExpTimes(factor: number): number {
    const { hi, lo } = this;
    if (factor === 0 && !Number.isNaN(hi)) return factor;
    if (!(Math.abs(hi) < 1500)) return factor * Math.exp(hi);
    if (Math.abs(hi) < 2 * EXP_LIMIT) return factor * expOfSum(hi / 2, lo) * expOfSum(hi / 2, 0);
    const root = expOfSum(hi / 4, lo / 4);
    return factor * root * root * root * root;
  }
}
