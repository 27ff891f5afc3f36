// Checks of scalar arguments. All share one signature, so each also serves as an entry of an option table.
import { ArgumentError } from './errors.js';

/** Returns `value`, narrowed or converted, or throws an `ArgumentError` about argument `name` of function `where`. */
export type Check<T> = (where: string, name: string, value: unknown) => T;

const LONGEST_QUOTE = 40;

/** A short description of any value, for an error message. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
    case 'bigint':
      return `${value}n`;
    case 'function':
      return 'a function';
    case 'object':
      return value === null ? 'null' : describeObject(value);
    default:
      return String(value);
  }
}

function describeObject({ rows, cols, length }: { rows?: unknown; cols?: unknown; length?: unknown }): string {
  if (typeof rows === 'number' && typeof cols === 'number') return `a ${rows}×${cols} matrix`;
  return typeof length === 'number' ? `an array of length ${length}` : 'an object';
}

/** The error "`where`: `name` must be `expected`, got `value`". */
export function invalid(where: string, name: string, expected: string, value: unknown): ArgumentError {
  return new ArgumentError(`${where}: ${name} must be ${expected}, got ${describe(value)}`);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** Any number but NaN. */
export function checkNumber(where: string, name: string, value: unknown): number {
  if (typeof value !== 'number' || Number.isNaN(value)) throw invalid(where, name, 'a number', value);
  return value;
}

export function checkFinite(where: string, name: string, value: unknown): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw invalid(where, name, 'a finite number', value);
  return value;
}

/** Finite and above zero. */
export function checkPositive(where: string, name: string, value: unknown): number {
  if (typeof value !== 'number' || !(value > 0 && value < Infinity)) {
    throw invalid(where, name, 'a finite number above 0', value);
  }
  return value;
}

/** Above zero, where Infinity means no limit. */
export function checkLimit(where: string, name: string, value: unknown): number {
  if (typeof value !== 'number' || !(value > 0)) throw invalid(where, name, 'a number above 0', value);
  return value;
}

/** Finite and not below zero. */
export function checkNonNegative(where: string, name: string, value: unknown): number {
  if (typeof value !== 'number' || !(value >= 0 && value < Infinity)) {
    throw invalid(where, name, 'a finite number, 0 or more', value);
  }
  return value;
}

/** An integer from `min` to `max`, both included. */
export function checkInteger(where: string, name: string, value: unknown, min = -Infinity, max = Infinity): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= min && value <= max) return value;
  const range = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? `, ${min} or more` : '';
  throw invalid(where, name, `an integer${range}`, value);
}

/** An integer, 0 or more. */
export function checkSize(where: string, name: string, value: unknown): number {
  return checkInteger(where, name, value, 0);
}

/** An integer, 1 or more. */
export function checkCount(where: string, name: string, value: unknown): number {
  return checkInteger(where, name, value, 1);
}

export function checkBoolean(where: string, name: string, value: unknown): boolean {
  if (typeof value !== 'boolean') throw invalid(where, name, 'true or false', value);
  return value;
}

export function checkString(where: string, name: string, value: unknown): string {
  if (typeof value !== 'string') throw invalid(where, name, 'a string', value);
  return value;
}

/** Only callability can be checked: the signature `F` is taken on trust. In a table, write `checkFunction<F>`. */
export function checkFunction<F extends (...args: never[]) => unknown>(where: string, name: string, value: unknown): F {
  if (typeof value !== 'function') throw invalid(where, name, 'a function', value);
  return value as F;
}

export function checkSignal(where: string, name: string, value: unknown): AbortSignal {
  if (!isObject(value) || typeof value.aborted !== 'boolean' || typeof value.addEventListener !== 'function') {
    throw invalid(where, name, 'an AbortSignal', value);
  }
  return value as unknown as AbortSignal;
}

/** Makes the check for an integer from `min` to `max`. */
export function integerIn(min: number, max: number): Check<number> {
  return (where, name, value) => checkInteger(where, name, value, min, max);
}

/** Makes the check for one of a fixed set of values. */
export function oneOf<const T extends readonly (string | number | boolean)[]>(...choices: T): Check<T[number]> {
  return (where, name, value) => {
    if ((choices as readonly unknown[]).includes(value)) return value as T[number];
    throw invalid(where, name, `one of ${choices.map(describe).join(', ')}`, value);
  };
}

/** Makes the check for an array whose every item passes `check`. */
export function arrayOf<T>(check: Check<T>): Check<T[]> {
  return (where, name, value) => {
    if (!Array.isArray(value)) throw invalid(where, name, 'an array', value);
    return Array.from(value, (item: unknown, i) => check(where, `${name}[${i}]`, item));
  };
}
