// Running sums in double-double arithmetic, for terms that arrive one at a time.
import { checkBoolean, invalid } from '../core/check.js';
import { Complex, type ComplexLike, toComplex } from '../core/complex.js';
import type { ComplexVectorLike } from '../core/complex-vector.js';
import { productError, sumError } from '../core/error-free.js';
import { type JsonNumber, checkStored, decodeNumbers, encodeNumbers } from '../core/json.js';
import { checkOptions } from '../core/options.js';
import { type VectorLike, checkLength, toVector } from '../core/vector-input.js';
import { ExactSum } from './exact-sum.js';
import { type DotOptions, realFormOfDot } from './sum.js';

/** The JSON form of an {@link Accumulator}. */
export interface AccumulatorJson {
  format: 'householder.Accumulator';
  version: 1;
  /** The value, then the remainder. */
  parts: JsonNumber[];
}

/** The JSON form of a {@link ComplexAccumulator}. */
export interface ComplexAccumulatorJson {
  format: 'householder.ComplexAccumulator';
  version: 1;
  re: AccumulatorJson;
  im: AccumulatorJson;
}

function checkReal(where: string, name: string, value: unknown): number {
  if (typeof value !== 'number') throw invalid(where, name, 'a number', value);
  return value;
}

/** What rounding took from a finite product, also where splitting a factor would overflow. */
function remainderOfProduct(a: number, b: number, product: number): number {
  const error = productError(a, b, product);
  if (Number.isFinite(error) || !Number.isFinite(product)) return error;
  const exact = new ExactSum();
  exact.addProduct(a, b);
  exact.add(-product);
  return exact.value();
}

/**
 * A running real sum of about 32 digits: each step errs by a few times 2⁻¹⁰⁶ of the larger of its operands. The range
 * is that of a double. Methods change the accumulator, and return it.
 *
 * @example
 * new Accumulator(1).addProduct(0.1, -10).value; // -5.551115123125783e-17
 */
export class Accumulator {
  /** The value and the remainder. */
  readonly #parts = new Float64Array(2);

  constructor(initial = 0) {
    this.#parts[0] = checkReal('Accumulator', 'initial', initial);
  }

  /** Restores the JSON form. */
  static from(stored: AccumulatorJson): Accumulator {
    const where = 'Accumulator.from';
    const parts = decodeNumbers(where, 'parts', checkStored(where, stored, 'householder.Accumulator', 1).parts);
    checkLength(where, 'parts', parts, 2);
    return new Accumulator(parts[0]).add(parts[1]);
  }

  /** The sum, rounded to a double. */
  get value(): number {
    return this.#parts[0];
  }

  /** The sum less `value`. */
  get remainder(): number {
    return this.#parts[1];
  }

  add(x: number): this {
    this.#include(checkReal('Accumulator.add', 'x', x), 0);
    return this;
  }

  /** Adds a · b without rounding the product. */
  addProduct(a: number, b: number): this {
    const product = checkReal('Accumulator.addProduct', 'a', a) * checkReal('Accumulator.addProduct', 'b', b);
    this.#include(product, remainderOfProduct(a, b, product));
    return this;
  }

  /** Adds Σ x[i] · y[i]. */
  addDot(x: VectorLike, y: VectorLike): this {
    const where = 'Accumulator.addDot';
    const [left, right] = [toVector(where, 'x', x), toVector(where, 'y', y)];
    checkLength(where, 'y', right, left.length);
    for (let i = 0; i < left.length; i++) this.addProduct(left[i], right[i]);
    return this;
  }

  toJSON(): AccumulatorJson {
    return { format: 'householder.Accumulator', version: 1, parts: encodeNumbers(this.#parts) };
  }

  #include(high: number, low: number): void {
    const parts = this.#parts;
    const rough = parts[0] + high;
    const rest = sumError(parts[0], high, rough) + (parts[1] + low);
    parts[0] = Number.isFinite(rest) ? rough + rest : rough;
    parts[1] = Number.isFinite(parts[0] + rest) ? sumError(rough, rest, parts[0]) : 0;
  }
}

/**
 * A running complex sum, with an {@link Accumulator} for each part.
 *
 * @example
 * new ComplexAccumulator({ re: 1, im: 0 }).addProduct({ re: 0, im: 1 }, { re: 2, im: 1 }).value; // 0 + 2i
 */
export class ComplexAccumulator {
  #re: Accumulator;
  #im: Accumulator;

  constructor(initial: number | ComplexLike = 0) {
    const { re, im } = toComplex('ComplexAccumulator', 'initial', initial);
    this.#re = new Accumulator(re);
    this.#im = new Accumulator(im);
  }

  /** Restores the JSON form. */
  static from(stored: ComplexAccumulatorJson): ComplexAccumulator {
    checkStored('ComplexAccumulator.from', stored, 'householder.ComplexAccumulator', 1);
    const restored = new ComplexAccumulator();
    restored.#re = Accumulator.from(stored.re);
    restored.#im = Accumulator.from(stored.im);
    return restored;
  }

  /** The sum, with each part rounded to a double. */
  get value(): Complex {
    return new Complex(this.#re.value, this.#im.value);
  }

  /** The sum less `value`. */
  get remainder(): Complex {
    return new Complex(this.#re.remainder, this.#im.remainder);
  }

  add(z: number | ComplexLike): this {
    const { re, im } = toComplex('ComplexAccumulator.add', 'z', z);
    this.#re.add(re);
    this.#im.add(im);
    return this;
  }

  /** Adds a · b without rounding the product. */
  addProduct(a: number | ComplexLike, b: number | ComplexLike): this {
    const u = toComplex('ComplexAccumulator.addProduct', 'a', a);
    const v = toComplex('ComplexAccumulator.addProduct', 'b', b);
    this.#re.addProduct(u.re, v.re).addProduct(-u.im, v.im);
    this.#im.addProduct(u.re, v.im).addProduct(u.im, v.re);
    return this;
  }

  /** Adds Σ x[i] · y[i], with x conjugated if the option says so. */
  addDot(x: ComplexVectorLike, y: ComplexVectorLike, options?: Pick<DotOptions, 'conjugate'>): this {
    const where = 'ComplexAccumulator.addDot';
    const { conjugate } = checkOptions(where, options, { conjugate: checkBoolean });
    const [left, forReal, forImaginary] = realFormOfDot(where, x, y, conjugate);
    this.#re.addDot(left, forReal);
    this.#im.addDot(left, forImaginary);
    return this;
  }

  toJSON(): ComplexAccumulatorJson {
    return { format: 'householder.ComplexAccumulator', version: 1, re: this.#re.toJSON(), im: this.#im.toJSON() };
  }
}
