// Complex vectors, stored as LAPACK and FFTs want them: real and imaginary parts interleaved.
import { checkInteger, checkSize, invalid, isObject } from './check.js';
import { Complex, type ComplexLike, isComplexLike, toComplex } from './complex.js';
import { INSPECT, formatComplex, formatGrid } from './inspect.js';
import { type JsonNumber, checkStored, decodeNumbers, encodeNumbers, isStored } from './json.js';
import { allocate } from './memory.js';
import {
  type VectorLike,
  checkFloat64Array,
  checkLength,
  findNonFinite,
  isArrayLike,
  toVector,
} from './vector-input.js';

/** A complex vector as an argument: a {@link ComplexVector}, a structured clone of one, or an array of entries. */
export type ComplexVectorLike =
  | { readonly complex: true; readonly length: number; readonly data: ArrayLike<number> }
  | ArrayLike<number | ComplexLike>;

/** The JSON form of a {@link ComplexVector}. */
export interface ComplexVectorJson {
  format: 'householder.ComplexVector';
  version: 1;
  length: number;
  data: JsonNumber[];
}

/**
 * A vector of complex numbers.
 *
 * @example
 * const z = ComplexVector.from([1, { re: 0, im: 2 }]);
 * z.abs(); // Float64Array [1, 2]
 */
export class ComplexVector implements Iterable<Complex> {
  /** Marks `data` as interleaved, also in a structured clone, which loses the class. */
  readonly complex = true;
  readonly length: number;
  /** re, im, re, im, … */
  readonly data: Float64Array;

  /** Wraps `data` without copying it, or starts at zero. */
  constructor(length: number, data?: Float64Array) {
    this.length = checkSize('ComplexVector', 'length', length);
    this.data =
      data === undefined ? allocate('ComplexVector', 2 * length) : checkFloat64Array('ComplexVector', 'data', data);
    checkLength('ComplexVector', 'data', this.data, 2 * length);
  }

  /** A copy of any real or complex vector, of a structured clone, or of the JSON form. */
  static from(values: ComplexVectorLike | ComplexVectorJson): ComplexVector {
    const where = 'ComplexVector.from';
    if (!isStored(values)) return toComplexVector(where, 'values', values).clone();
    const { length, data } = checkStored(where, values, 'householder.ComplexVector', 1);
    return new ComplexVector(checkSize(where, 'length', length), decodeNumbers(where, 'data', data));
  }

  /** From separate real and imaginary parts. */
  static fromParts(real: VectorLike, imaginary: VectorLike): ComplexVector {
    const re = toVector('ComplexVector.fromParts', 'real', real);
    const im = toVector('ComplexVector.fromParts', 'imaginary', imaginary);
    checkLength('ComplexVector.fromParts', 'imaginary', im, re.length);
    return new ComplexVector(re.length, interleave(re, im));
  }

  get(i: number): Complex {
    checkInteger('ComplexVector.get', 'i', i, 0, this.length - 1);
    return new Complex(this.data[2 * i], this.data[2 * i + 1]);
  }

  set(i: number, value: number | ComplexLike): void {
    checkInteger('ComplexVector.set', 'i', i, 0, this.length - 1);
    const { re, im } = toComplex('ComplexVector.set', 'value', value);
    this.data[2 * i] = re;
    this.data[2 * i + 1] = im;
  }

  /** A copy of the real parts. */
  real(): Float64Array {
    return partOf(this.data, 0);
  }

  /** A copy of the imaginary parts. */
  imaginary(): Float64Array {
    return partOf(this.data, 1);
  }

  /** The moduli. */
  abs(): Float64Array {
    return Float64Array.from(this, (z) => z.abs());
  }

  /** The arguments, from −π to π. */
  arg(): Float64Array {
    return Float64Array.from(this, (z) => z.arg());
  }

  conjugate(): ComplexVector {
    return new ComplexVector(this.length, conjugateInPlace(this.data.slice()));
  }

  clone(): ComplexVector {
    return new ComplexVector(this.length, new Float64Array(this.data));
  }

  toArray(): Complex[] {
    return Array.from(this);
  }

  *[Symbol.iterator](): Iterator<Complex> {
    for (let i = 0; i < this.length; i++) yield new Complex(this.data[2 * i], this.data[2 * i + 1]);
  }

  toJSON(): ComplexVectorJson {
    return { format: 'householder.ComplexVector', version: 1, length: this.length, data: encodeNumbers(this.data) };
  }

  toString(): string {
    const { length, data } = this;
    return formatGrid(`ComplexVector(${length})`, length, 1, (i) => formatComplex(data[2 * i], data[2 * i + 1]));
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

/** re[0], im[0], re[1], …, with zeros where `im` is left out. */
export function interleave(re: Float64Array, im?: Float64Array): Float64Array {
  const data = allocate('complex conversion', 2 * re.length);
  for (let i = 0; i < re.length; i++) data[2 * i] = re[i];
  if (im) for (let i = 0; i < re.length; i++) data[2 * i + 1] = im[i];
  return data;
}

/** The real (0) or imaginary (1) parts of interleaved data. */
export function partOf(data: Float64Array, part: 0 | 1): Float64Array {
  const values = new Float64Array(data.length / 2);
  for (let i = 0; i < values.length; i++) values[i] = data[2 * i + part];
  return values;
}

/** Conjugates interleaved data, and returns it. */
export function conjugateInPlace(data: Float64Array): Float64Array {
  for (let i = 1; i < data.length; i += 2) data[i] = -data[i];
  return data;
}

/** Copies real or complex entries to interleaved `target`, from its number `offset` on. */
export function copyComplexes(
  where: string,
  name: string,
  source: ArrayLike<unknown>,
  target: Float64Array,
  offset: number,
): void {
  for (let i = 0; i < source.length; i++) {
    const entry = source[i];
    const isReal = typeof entry === 'number';
    if (!isReal && !isComplexLike(entry)) throw invalid(where, `${name}[${i}]`, 'a number or { re, im }', entry);
    target[offset + 2 * i] = isReal ? entry : entry.re;
    target[offset + 2 * i + 1] = isReal ? 0 : entry.im;
  }
}

/** Whether a vector argument is complex: marked so, or an array with a `{ re, im }` among its entries. */
export function isComplexVectorLike(value: unknown): boolean {
  return Array.isArray(value) ? value.some(isComplexLike) : isObject(value) && value.complex === true;
}

/** Any real or complex vector. The result may share the argument's data: do not change it or keep it. */
export function toComplexVector(where: string, name: string, value: unknown): ComplexVector {
  if (!isArrayLike(value)) throw invalid(where, name, 'a ComplexVector or an array of numbers', value);
  if ('complex' in value && 'data' in value) {
    const data = toVector(where, `${name}.data`, value.data);
    checkLength(where, `${name}.data`, data, 2 * value.length);
    return new ComplexVector(value.length, data);
  }
  const data = allocate(where, 2 * value.length);
  copyComplexes(where, name, value, data, 0);
  return new ComplexVector(value.length, data);
}

/** As {@link toComplexVector}, with every entry finite. */
export function toFiniteComplexVector(where: string, name: string, value: unknown): ComplexVector {
  const vector = toComplexVector(where, name, value);
  const bad = findNonFinite(vector.data);
  if (bad >= 0) throw invalid(where, `${name}[${bad >> 1}]`, 'finite', vector.data[bad]);
  return vector;
}
