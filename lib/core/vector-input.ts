// Real vectors as arguments: any `ArrayLike<number>` becomes a `Float64Array`.
import { types } from 'node:util';
import { invalid, isObject } from './check.js';
import { ArgumentError } from './errors.js';
import { allocate } from './memory.js';

/** A real vector: an array, a typed array, or anything else with a length and numbered entries. */
export type VectorLike = ArrayLike<number>;

/** Also true of a `Float64Array` from another realm. */
export function isFloat64Array(value: unknown): value is Float64Array {
  return value instanceof Float64Array || (ArrayBuffer.isView(value) && types.isFloat64Array(value));
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return isObject(value) && Number.isSafeInteger(value.length) && (value.length as number) >= 0;
}

/** Copies `source` to `target` from `offset` on, refusing entries that are not numbers. */
export function copyNumbers(
  where: string,
  name: string,
  source: ArrayLike<unknown>,
  target: Float64Array,
  offset: number,
): void {
  const { length } = source;
  for (let i = 0; i < length; i++) {
    const entry = source[i];
    if (typeof entry !== 'number') throw invalid(where, `${name}[${i}]`, 'a real number', entry);
    target[offset + i] = entry;
  }
}

/** Any real vector. A `Float64Array` is returned as it is: do not change it or keep it. */
export function toVector(where: string, name: string, value: unknown): Float64Array {
  if (isFloat64Array(value)) return value;
  if (!isArrayLike(value) || 'complex' in value) throw invalid(where, name, 'an array of real numbers', value);
  const vector = allocate(where, value.length);
  copyNumbers(where, name, value, vector, 0);
  return vector;
}

/** The index of the first NaN or infinity, or −1. */
export function findNonFinite(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (values[i] - values[i] !== 0) return i;
  return -1;
}

/** As {@link toVector}, with every entry finite. */
export function toFiniteVector(where: string, name: string, value: unknown): Float64Array {
  const vector = toVector(where, name, value);
  const bad = findNonFinite(vector);
  if (bad >= 0) throw invalid(where, `${name}[${bad}]`, 'finite', vector[bad]);
  return vector;
}

/** As {@link toFiniteVector}, but always a new array, which the caller may change and keep. */
export function copyFiniteVector(where: string, name: string, value: unknown): Float64Array {
  const vector = toFiniteVector(where, name, value);
  return vector === value ? new Float64Array(vector) : vector;
}

export function checkLength(where: string, name: string, vector: { readonly length: number }, length: number): void {
  if (vector.length !== length) {
    throw new ArgumentError(`${where}: ${name} must have length ${length}, got ${vector.length}`);
  }
}

/** A `Float64Array` itself, as an `out` argument must be. */
export function checkFloat64Array(where: string, name: string, value: unknown): Float64Array {
  if (!isFloat64Array(value)) throw invalid(where, name, 'a Float64Array', value);
  return value;
}

/** The caller's `out` if there is one, which must have the given length; otherwise a new array. */
export function outputVector(where: string, out: unknown, length: number): Float64Array {
  if (out === undefined) return allocate(where, length);
  const vector = checkFloat64Array(where, 'out', out);
  checkLength(where, 'out', vector, length);
  return vector;
}

/** Two numbers in either order, which may be infinite but not NaN. */
export function toPair(where: string, name: string, value: unknown): [number, number] {
  const pair = toVector(where, name, value);
  checkLength(where, name, pair, 2);
  for (let i = 0; i < 2; i++) if (Number.isNaN(pair[i])) throw invalid(where, `${name}[${i}]`, 'a number', NaN);
  return [pair[0], pair[1]];
}

/** Two finite numbers in either order. */
export function toFinitePair(where: string, name: string, value: unknown): [number, number] {
  return toPair(where, name, toFiniteVector(where, name, value));
}

/** Finite numbers, each above the one before. Like {@link toVector}, it may return its argument. */
export function toIncreasingVector(where: string, name: string, value: unknown): Float64Array {
  const vector = toFiniteVector(where, name, value);
  for (let i = 1; i < vector.length; i++) {
    if (vector[i] <= vector[i - 1]) {
      throw invalid(where, `${name}[${i}]`, `above ${name}[${i - 1}] = ${vector[i - 1]}`, vector[i]);
    }
  }
  return vector;
}
