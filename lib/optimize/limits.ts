// Bounds and linear constraints as arguments, and the multipliers and active set as results.
import { invalid } from '../core/check.js';
import { checkShape } from '../core/grid.js';
import { Matrix, type MatrixLike, toFiniteMatrix } from '../core/matrix.js';
import { allocate } from '../core/memory.js';
import { type Checked, type OptionChecks, objectOf } from '../core/options.js';
import { checkNumbers, spread } from '../core/per-variable.js';
import type { VectorLike } from '../core/vector-input.js';

/** The constraints lower ≤ matrix · x ≤ upper. A missing limit is infinite, and lower = upper is an equality. */
export interface LinearConstraints {
  /** A row for each constraint. */
  matrix: MatrixLike;
  /** A limit for each row, or one for all. */
  lower?: number | VectorLike;
  /** A limit for each row, or one for all. */
  upper?: number | VectorLike;
}

/** The options that confine x. */
export interface RegionOptions {
  /** A lower bound for each variable, or one for all. */
  lower?: number | VectorLike;
  /** An upper bound for each variable, or one for all. Equal bounds fix a variable. */
  upper?: number | VectorLike;
  /** Linear constraints. */
  linear?: LinearConstraints;
}

/** Something for each kind of constraint. */
export interface ByConstraint<T> {
  /** For the variables' bounds. */
  bounds: T;
  /** For the rows of `linear`. */
  linear: T;
  /** For the entries of `constraints`. */
  constraints: T;
}

export const REGION_OPTIONS = {
  lower: checkNumbers,
  upper: checkNumbers,
  linear: objectOf({ matrix: toFiniteMatrix, lower: checkNumbers, upper: checkNumbers }, ['matrix']),
} satisfies OptionChecks<RegionOptions>;

export interface Limits {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Refuses a pair of limits that no number lies between. `label` gives the name of each in a message. */
export function checkLimitPair(where: string, label: (name: string) => string, lower: number, upper: number): void {
  if (!(lower < Infinity)) throw invalid(where, label('lower'), 'a number below Infinity', lower);
  if (!(upper > -Infinity)) throw invalid(where, label('upper'), 'a number above -Infinity', upper);
  if (lower > upper) throw invalid(where, label('upper'), `at least ${label('lower')} = ${lower}`, upper);
}

/** Copies of `count` pairs of limits, with infinities for those left out. */
export function toLimits(
  where: string,
  prefix: string,
  given: { readonly lower?: number | Float64Array; readonly upper?: number | Float64Array },
  count: number,
): Limits {
  const lower = spread(where, `${prefix}lower`, given.lower ?? -Infinity, allocate(where, count));
  const upper = spread(where, `${prefix}upper`, given.upper ?? Infinity, allocate(where, count));
  for (let i = 0; i < count; i++) {
    if (!(lower[i] < upper[i])) checkLimitPair(where, (name) => `${prefix}${name}[${i}]`, lower[i], upper[i]);
  }
  return { lower, upper };
}

/** A copy of the linear constraints on n variables; no rows if there are none. */
export function toRows(
  where: string,
  linear: Checked<typeof REGION_OPTIONS>['linear'],
  n: number,
): Limits & { matrix: Matrix } {
  const matrix = linear && linear.matrix.rows > 0 ? linear.matrix.clone() : new Matrix(0, n);
  checkShape(where, 'linear.matrix', matrix, matrix.rows, n);
  return { matrix, ...toLimits(where, 'linear.', linear ?? {}, matrix.rows) };
}

/** Splits multipliers, listed for n bounds, then `rows` linear constraints, then the rest, and lists the active. */
export function reportConstraints(
  multipliers: Float64Array,
  n: number,
  rows: number,
  isActive: (k: number) => boolean,
): { multipliers: ByConstraint<Float64Array>; active: ByConstraint<number[]> } {
  const split = <T>(part: (from: number, to: number) => T): ByConstraint<T> => {
    return { bounds: part(0, n), linear: part(n, n + rows), constraints: part(n + rows, multipliers.length) };
  };
  const activeIn = (from: number, to: number): number[] => {
    const indices = [];
    for (let k = from; k < to; k++) if (isActive(k)) indices.push(k - from);
    return indices;
  };
  return { multipliers: split((from, to) => multipliers.slice(from, to)), active: split(activeIn) };
}
