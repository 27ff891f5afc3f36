// Immutable complex numbers. Functions beyond arithmetic, `sqrt`, `exp` and `log` are in `special/complex`.
import { invalid, isObject } from './check.js';
import { productError, sumError } from './error-free.js';
import { INSPECT } from './inspect.js';
import { type JsonNumber, checkStored, decodeNumber, encodeNumber, isStored } from './json.js';

/** A complex number as an argument. */
export interface ComplexLike {
  readonly re: number;
  readonly im: number;
}

/** The JSON form of a {@link Complex}. */
export interface ComplexJson {
  format: 'householder.Complex';
  version: 1;
  re: JsonNumber;
  im: JsonNumber;
}

const HUGE = 2 ** 500;
const TINY = 2 ** -500;
const RESCALE = 2 ** 600;

/** √(x² + y²) without overflow or underflow; several times faster than `Math.hypot`. */
export function hypot(x: number, y: number): number {
  const squares = x * x + y * y;
  if (squares > 1e-290 && squares < 1e290) return Math.sqrt(squares);
  return x === 0 && y === 0 ? 0 : Math.hypot(x, y);
}

/** A power of two that brings x and y near enough to 1 for their squares to be normal numbers. */
function safeScale(x: number, y: number): number {
  const size = Math.max(Math.abs(x), Math.abs(y));
  return size > HUGE ? 1 / RESCALE : size < TINY ? RESCALE : 1;
}

const isNegative = (x: number): boolean => x < 0 || Object.is(x, -0);

/**
 * A complex number. Methods return a new number, and take a real one wherever they take a complex one.
 *
 * @example
 * new Complex(3, 4).multiply({ re: 0, im: 1 }).abs(); // 5
 */
export class Complex implements ComplexLike {
  // `declare` keeps the fields from starting as undefined, which would stop V8 from treating them as doubles.
  declare readonly re: number;
  declare readonly im: number;

  constructor(re: number, im = 0) {
    if (typeof re !== 'number') throw invalid('Complex', 're', 'a number', re);
    if (typeof im !== 'number') throw invalid('Complex', 'im', 'a number', im);
    this.re = re;
    this.im = im;
  }

  /** From a real number, any `{ re, im }`, or the JSON form. */
  static from(value: number | ComplexLike | ComplexJson): Complex {
    if (!isStored(value)) return toComplex('Complex.from', 'value', value);
    const { re, im } = checkStored('Complex.from', value, 'householder.Complex', 1);
    return new Complex(decodeNumber('Complex.from', 're', re), decodeNumber('Complex.from', 'im', im));
  }

  /** The number modulus · e^(i · angle). */
  static fromPolar(modulus: number, angle: number): Complex {
    return new Complex(modulus * Math.cos(angle), angle === 0 ? angle : modulus * Math.sin(angle));
  }

  add(z: number | ComplexLike): Complex {
    return typeof z === 'number' ? new Complex(this.re + z, this.im) : new Complex(this.re + z.re, this.im + z.im);
  }

  subtract(z: number | ComplexLike): Complex {
    return typeof z === 'number' ? new Complex(this.re - z, this.im) : new Complex(this.re - z.re, this.im - z.im);
  }

  multiply(z: number | ComplexLike): Complex {
    const { re, im } = this;
    if (typeof z === 'number') return new Complex(re * z, im * z);
    return new Complex(re * z.re - im * z.im, re * z.im + im * z.re);
  }

  /** The quotient, by Smith's method on operands scaled away from overflow and underflow. */
  divide(z: number | ComplexLike): Complex {
    if (typeof z === 'number') return new Complex(this.re / z, this.im / z);
    if (z.im === 0) return new Complex(this.re / z.re, this.im / z.re);
    const top = safeScale(this.re, this.im);
    const bottom = safeScale(z.re, z.im);
    const a = this.re * top;
    const b = this.im * top;
    const c = z.re * bottom;
    const d = z.im * bottom;
    const isFlat = Math.abs(c) >= Math.abs(d);
    const ratio = isFlat ? d / c : c / d;
    const denominator = isFlat ? c + d * ratio : c * ratio + d;
    const re = (isFlat ? a + b * ratio : a * ratio + b) / denominator;
    const im = (isFlat ? b - a * ratio : b * ratio - a) / denominator;
    return top === bottom ? new Complex(re, im) : new Complex((re * bottom) / top, (im * bottom) / top);
  }

  reciprocal(): Complex {
    return new Complex(1).divide(this);
  }

  negate(): Complex {
    return new Complex(-this.re, -this.im);
  }

  conjugate(): Complex {
    return new Complex(this.re, -this.im);
  }

  /** The modulus. */
  abs(): number {
    return hypot(this.re, this.im);
  }

  /** The argument, from −π to π. */
  arg(): number {
    return Math.atan2(this.im, this.re);
  }

  /** The principal square root. On the negative real axis, the sign of the zero in `im` picks the side of the cut. */
  sqrt(): Complex {
    const { re, im } = this;
    if (Math.abs(im) === Infinity) return new Complex(Infinity, im);
    if (re === 0 && im === 0) return new Complex(0, im);
    const scale = safeScale(re, im);
    const larger = Math.sqrt((Math.abs(re * scale) + hypot(re * scale, im * scale)) / 2) / Math.sqrt(scale);
    const smaller = im / (2 * larger);
    return re >= 0 ? new Complex(larger, smaller) : new Complex(Math.abs(smaller), isNegative(im) ? -larger : larger);
  }

  exp(): Complex {
    const { re, im } = this;
    if (re === -Infinity && !Number.isFinite(im)) return new Complex(0, 0);
    if (re < 709 || im === 0) return Complex.fromPolar(Math.exp(re), im);
    // e^re may overflow where its product with the cosine or the sine does not.
    const root = Math.exp(re / 2);
    return new Complex(root * Math.cos(im) * root, root * Math.sin(im) * root);
  }

  /** The principal logarithm. Its real part keeps its relative accuracy near the unit circle. */
  log(): Complex {
    const { re, im } = this;
    const squares = re * re + im * im;
    if (squares > 0.5 && squares < 2) {
      const lost = productError(re, re, re * re) + productError(im, im, im * im) + sumError(re * re, im * im, squares);
      return new Complex(Math.log1p(squares - 1 + lost) / 2, this.arg());
    }
    const scale = safeScale(re, im);
    return new Complex(Math.log(hypot(re * scale, im * scale)) - Math.log(scale), this.arg());
  }

  /** Exact equality of both parts. */
  equals(z: number | ComplexLike): boolean {
    return typeof z === 'number' ? this.re === z && this.im === 0 : this.re === z.re && this.im === z.im;
  }

  /** Such as `3 - 4i`. */
  toString(): string {
    return `${this.re} ${isNegative(this.im) ? '-' : '+'} ${Math.abs(this.im)}i`;
  }

  toJSON(): ComplexJson {
    return { format: 'householder.Complex', version: 1, re: encodeNumber(this.re), im: encodeNumber(this.im) };
  }

  /** @internal */
  [INSPECT](): string {
    return `Complex(${this.toString()})`;
  }
}

export function isComplexLike(value: unknown): value is ComplexLike {
  return isObject(value) && typeof value.re === 'number' && typeof value.im === 'number';
}

/** A real number or any `{ re, im }`. */
export function toComplex(where: string, name: string, value: unknown): Complex {
  if (value instanceof Complex) return value;
  if (typeof value === 'number') return new Complex(value, 0);
  if (isComplexLike(value)) return new Complex(value.re, value.im);
  throw invalid(where, name, 'a number or { re, im }', value);
}

/** As {@link toComplex}, with both parts finite. */
export function toFiniteComplex(where: string, name: string, value: unknown): Complex {
  const z = toComplex(where, name, value);
  if (!Number.isFinite(z.re)) throw invalid(where, name, 'finite', z.re);
  if (!Number.isFinite(z.im)) throw invalid(where, `${name}.im`, 'finite', z.im);
  return z;
}
