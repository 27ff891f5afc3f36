// The JSON form of our types: an object tagged with `format` and `version`. JSON has no NaN, infinities or negative
// zero, so those four are written as strings.
import { describe, invalid, isObject } from './check.js';
import { ArgumentError } from './errors.js';

/** A number as it is stored in JSON. */
export type JsonNumber = number | 'NaN' | 'Infinity' | '-Infinity' | '-0';

export function encodeNumber(x: number): JsonNumber {
  if (Object.is(x, -0)) return '-0';
  return Number.isFinite(x) ? x : (String(x) as JsonNumber);
}

export function encodeNumbers(values: ArrayLike<number>): JsonNumber[] {
  return Array.from(values, encodeNumber);
}

export function decodeNumber(where: string, name: string, value: unknown): number {
  if (typeof value === 'number') return value;
  if (value === 'NaN' || value === 'Infinity' || value === '-Infinity' || value === '-0') return Number(value);
  throw invalid(where, name, 'a number', value);
}

export function decodeNumbers(where: string, name: string, values: unknown): Float64Array {
  if (!Array.isArray(values)) throw invalid(where, name, 'an array of numbers', values);
  return Float64Array.from(values, (value: unknown, i) =>
    typeof value === 'number' ? value : decodeNumber(where, `${name}[${i}]`, value),
  );
}

/** Whether `value` claims to be the JSON form of one of our types. */
export function isStored(value: unknown): value is Record<string, unknown> & { format: string } {
  return isObject(value) && typeof value.format === 'string' && value.format.startsWith('householder.');
}

/** Checks that `value` is stored in `format`, in a version from 1 to `newest`, and returns its fields. */
export function checkStored(where: string, value: unknown, format: string, newest: number): Record<string, unknown> {
  if (!isObject(value)) throw invalid(where, 'the stored value', `an object of format "${format}"`, value);
  if (value.format !== format) throw invalid(where, 'format', `"${format}"`, value.format);
  const { version } = value;
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1 || version > newest) {
    throw new ArgumentError(
      `${where}: this release reads ${format} up to version ${newest}, got version ${describe(version)}`,
    );
  }
  return value;
}
