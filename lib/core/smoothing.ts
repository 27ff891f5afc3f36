// The option `smoothing` of every solver that minimises chi-square + λ · roughness.
import { checkNonNegative, invalid, isObject } from './check.js';
import { objectOf } from './options.js';

/** The weight λ of the roughness; `'gcv'` to choose it by cross-validation; or the chi-square that it should give. */
export type Smoothing = number | 'gcv' | { chiSquare: number };

export function checkSmoothing(where: string, name: string, value: unknown): Smoothing {
  if (isObject(value)) return objectOf({ chiSquare: checkNonNegative }, ['chiSquare'])(where, name, value);
  if (typeof value === 'number') return checkNonNegative(where, name, value);
  if (value !== 'gcv') throw invalid(where, name, "a number, 'gcv' or { chiSquare }", value);
  return value;
}
