// Stable index sorts and ranks, by merge sort, and the positions of extremes.
import { takeNumber } from '../core/callback.js';
import { checkBoolean, checkFunction, checkInteger, invalid, oneOf } from '../core/check.js';
import { type ComplexVectorLike, isComplexVectorLike, toComplexVector } from '../core/complex-vector.js';
import { ArgumentError } from '../core/errors.js';
import { Matrix, type MatrixLike, toMatrix } from '../core/matrix.js';
import { type Checked, type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, copyFiniteVector, isArrayLike, toVector } from '../core/vector-input.js';
import { identityIndices, sortByKeys } from './merge-sort.js';
import { checkItems, inverseOf, takeLines } from './permutation.js';

/** Options of {@link argmax} and {@link argmin}. */
export interface KeyOptions {
  /** Compares signed values, as is the default, or magnitudes, as complex entries need. */
  by?: 'value' | 'magnitude';
}

/** Options of {@link ranks}. */
export interface RankingOptions<T = number> extends KeyOptions {
  /** Puts the largest first. Ties still keep their order, and NaN still comes last. */
  descending?: boolean;
  /** Orders items of any kind, as the argument of `Array.prototype.sort` does. */
  compare?: (a: T, b: T) => number;
}

/** Options of {@link argsort}. */
export interface ArgsortOptions<T = number> extends RankingOptions<T> {
  /** Sorts only these indices, with ties in the order given. */
  indices?: VectorLike;
}

/** Options of {@link sortRows} and {@link argsortRows}. */
export interface RowOrderOptions {
  /** The columns to compare, the most significant first; by default all, from the left. */
  columns?: VectorLike;
  /** Puts the largest first. Ties still keep their order, and NaN still comes last. */
  descending?: boolean;
}

const KEY_OPTIONS = { by: oneOf('value', 'magnitude') } satisfies OptionChecks<KeyOptions>;
const RANKING_OPTIONS = {
  ...KEY_OPTIONS,
  descending: checkBoolean,
  compare: checkFunction<(a: unknown, b: unknown) => unknown>,
} satisfies OptionChecks<RankingOptions>;
const ARGSORT_OPTIONS = { ...RANKING_OPTIONS, indices: copyFiniteVector } satisfies OptionChecks<ArgsortOptions>;
const ROW_OPTIONS = { columns: copyFiniteVector, descending: checkBoolean } satisfies OptionChecks<RowOrderOptions>;

function keysOf(where: string, values: unknown, by: KeyOptions['by']): Float64Array {
  if (isComplexVectorLike(values)) {
    if (by !== 'magnitude') throw new ArgumentError(`${where}: complex values have no order; give by: 'magnitude'`);
    return toComplexVector(where, 'values', values).abs();
  }
  const keys = toVector(where, 'values', values);
  return by === 'magnitude' ? keys.map(Math.abs) : keys;
}

function toIndices(where: string, name: string, given: Float64Array | undefined, length: number): Int32Array {
  if (!given) return identityIndices(where, length);
  return Int32Array.from(given, (index, k) => checkInteger(where, `${name}[${k}]`, index, 0, length - 1));
}

/** The comparison of items that are not numbers, or undefined for numbers. */
function comparisonOf(
  where: string,
  items: ArrayLike<unknown>,
  settings: Checked<typeof RANKING_OPTIONS>,
): ((i: number, j: number) => number) | undefined {
  const { compare, by } = settings;
  if (!compare && typeof items[0] !== 'string') return undefined;
  if (by) throw new ArgumentError(`${where}: by applies only to numbers, without compare`);
  const copy = Array.from(checkItems(where, 'values', items));
  if (compare) {
    return (i, j) => {
      const order = takeNumber(where, 'compare', compare(copy[i], copy[j]));
      if (Number.isNaN(order)) throw invalid(where, `the result of compare for items ${i} and ${j}`, 'a number', NaN);
      return order;
    };
  }
  const bad = copy.findIndex((item) => typeof item !== 'string');
  if (bad >= 0) throw invalid(where, `values[${bad}]`, 'a string, as values[0] is', copy[bad]);
  const words = copy as string[];
  return (i, j) => (words[i] < words[j] ? -1 : words[i] > words[j] ? 1 : 0);
}

function orderOf(where: string, values: unknown, settings: Checked<typeof ARGSORT_OPTIONS>): Int32Array {
  if (!isArrayLike(values)) throw invalid(where, 'values', 'an array', values);
  const sign = settings.descending ? -1 : 1;
  const compare = comparisonOf(where, values, settings);
  if (compare) return toIndices(where, 'indices', settings.indices, values.length).sort((i, j) => sign * compare(i, j));
  const keys = keysOf(where, values, settings.by);
  return sortByKeys(toIndices(where, 'indices', settings.indices, keys.length), keys, sign);
}

/**
 * The indices that put `values` in order: `values[order[0]]` is the least. The sort is stable and takes O(n log n).
 * Numbers are compared by value with NaN last, strings by character code, and anything else by `compare`.
 *
 * @throws `ArgumentError` for items of mixed kinds without `compare`.
 * @example
 * argsort([30, -40, 10]); // Int32Array [1, 2, 0]
 * argsort([30, -40, 10], { by: 'magnitude' }); // Int32Array [2, 0, 1]
 */
export function argsort<T = number>(values: ArrayLike<T> | ComplexVectorLike, options?: ArgsortOptions<T>): Int32Array {
  return orderOf('argsort', values, checkOptions('argsort', options, ARGSORT_OPTIONS));
}

/**
 * The place of each item in sorted order, from 0: the inverse of {@link argsort}. Ties keep their order and are not
 * averaged.
 *
 * @example
 * ranks([30, 10, 30, 20]); // Int32Array [2, 0, 3, 1]
 */
export function ranks<T = number>(values: ArrayLike<T> | ComplexVectorLike, options?: RankingOptions<T>): Int32Array {
  return inverseOf(orderOf('ranks', values, checkOptions('ranks', options, RANKING_OPTIONS)));
}

function rowOrderOf(where: string, a: Matrix, options: unknown): Int32Array {
  const { columns, descending } = checkOptions(where, options, ROW_OPTIONS);
  let order = identityIndices(where, a.rows);
  // Stable passes from the least significant column give lexicographic order.
  for (const j of toIndices(where, 'columns', columns, a.cols).reverse()) {
    order = sortByKeys(order, a.column(j), descending ? -1 : 1);
  }
  return order;
}

/**
 * The indices that put the rows of a matrix in lexicographic order, stably. For columns, pass the transpose.
 *
 * @example
 * argsortRows([[2, 1], [1, 9], [2, 0]]); // Int32Array [1, 2, 0]
 */
export function argsortRows(matrix: MatrixLike, options?: RowOrderOptions): Int32Array {
  return rowOrderOf('argsortRows', toMatrix('argsortRows', 'matrix', matrix), options);
}

/**
 * A copy of a matrix with its rows in the order of {@link argsortRows}.
 *
 * @example
 * sortRows([[2, 1], [1, 9], [2, 0]], { columns: [1] }).toArray(); // [[2, 0], [2, 1], [1, 9]]
 */
export function sortRows(matrix: MatrixLike, options?: RowOrderOptions): Matrix {
  const a = toMatrix('sortRows', 'matrix', matrix);
  return new Matrix(a.rows, a.cols, takeLines(a, rowOrderOf('sortRows', a, options), undefined));
}

function findExtreme(where: string, values: unknown, options: unknown, sign: number): number {
  const keys = keysOf(where, values, checkOptions(where, options, KEY_OPTIONS).by);
  if (keys.length === 0) throw invalid(where, 'values', 'an array with at least one entry', values);
  let best = 0;
  let record = -Infinity;
  for (let i = 0; i < keys.length; i++) {
    const key = sign * keys[i];
    if (key <= record) continue;
    if (Number.isNaN(key)) return i;
    record = key;
    best = i;
  }
  return best;
}

/**
 * The index of the first largest entry, or of the first NaN if there is one, as `Math.max` would give NaN.
 *
 * @throws `ArgumentError` if there are no entries.
 * @example
 * argmax([1, -7, 5, 5]); // 2
 */
export function argmax(values: ComplexVectorLike, options?: KeyOptions): number {
  return findExtreme('argmax', values, options, 1);
}

/**
 * The index of the first smallest entry; otherwise as {@link argmax}.
 *
 * @example
 * argmin([3, -7, -1], { by: 'magnitude' }); // 2
 */
export function argmin(values: ComplexVectorLike, options?: KeyOptions): number {
  return findExtreme('argmin', values, options, -1);
}
