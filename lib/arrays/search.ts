// Binary searches. They read only O(log n) entries, so they check those, and take the rest of the order on trust.
import { checkBoolean, checkNumber, checkString, invalid, oneOf } from '../core/check.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, isArrayLike } from '../core/vector-input.js';

/** Options of {@link searchSorted}. */
export interface SearchOptions {
  /** Gives the place before any equal entries, as is the default, or after them. */
  side?: 'left' | 'right';
  /** The table descends. */
  descending?: boolean;
}

const OPTIONS = { side: oneOf('left', 'right'), descending: checkBoolean } satisfies OptionChecks<SearchOptions>;

function checkTable(where: string, table: unknown, least: number): ArrayLike<unknown> {
  if (isArrayLike(table) && table.length >= least) return table;
  throw invalid(where, 'table', least > 0 ? `an array of length ${least} or more` : 'an array', table);
}

function entryOf<T extends number | string>(where: string, table: ArrayLike<unknown>, i: number, like: T): T {
  const entry = table[i];
  if (typeof entry !== typeof like || Number.isNaN(entry))
    throw invalid(where, `table[${i}]`, `a ${typeof like}`, entry);
  return entry as T;
}

/** The number of entries that come before `value`, and with `pastEqual` of those equal to it too. */
function countBefore(
  where: string,
  table: ArrayLike<unknown>,
  value: number | string,
  descending: boolean,
  pastEqual: boolean,
): number {
  let low = 0;
  let high = table.length;
  while (low < high) {
    const middle = low + Math.floor((high - low) / 2);
    const entry = entryOf(where, table, middle, value);
    if (entry === value ? pastEqual : entry < value !== descending) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The place, from 0 to the length, at which `value` would be inserted into a sorted table of numbers or strings. It is
 * present if `table[place] === value`. Only the ends of the table are checked for order.
 *
 * @throws `ArgumentError` for NaN, or if the ends are in the wrong order.
 * @example
 * searchSorted([1, 3, 3, 7], 3); // 1
 * searchSorted([1, 3, 3, 7], 3, { side: 'right' }); // 3
 */
export function searchSorted(table: VectorLike, value: number, options?: SearchOptions): number;
export function searchSorted(table: ArrayLike<string>, value: string, options?: SearchOptions): number;
export function searchSorted(table: unknown, value: unknown, options?: SearchOptions): number {
  const where = 'searchSorted';
  const entries = checkTable(where, table, 0);
  const key = (typeof value === 'string' ? checkString : checkNumber)(where, 'value', value);
  const { side, descending = false } = checkOptions(where, options, OPTIONS);
  if (entries.length > 1) {
    const first = entryOf(where, entries, 0, key);
    const last = entryOf(where, entries, entries.length - 1, key);
    if (descending ? first < last : first > last) {
      throw invalid(where, 'table', descending ? 'descending' : 'ascending, unless descending is set', table);
    }
  }
  return countBefore(where, entries, key, descending, side === 'right');
}

function intervalOf(where: string, table: ArrayLike<unknown>, x: number): number {
  const descending = entryOf(where, table, 0, x) > entryOf(where, table, table.length - 1, x);
  return Math.max(0, Math.min(table.length - 2, countBefore(where, table, x, descending, true) - 1));
}

/**
 * The i for which x lies from `table[i]` up to but not including `table[i + 1]`, in an ascending or descending table.
 * Beyond either end it is the nearest interval, so it is always from 0 to length − 2.
 *
 * @throws `ArgumentError` for NaN, or fewer than two entries.
 * @example
 * findInterval([9, 6, 2, 0], 3); // 1
 */
export function findInterval(table: VectorLike, x: number): number {
  const where = 'findInterval';
  return intervalOf(where, checkTable(where, table, 2), checkNumber(where, 'x', x));
}

/**
 * The index of an entry nearest to x, in an ascending or descending table. Halfway between two it is the earlier.
 *
 * @throws `ArgumentError` for NaN, or an empty table.
 * @example
 * findNearest([0, 2, 6, 9], 5); // 2
 */
export function findNearest(table: VectorLike, x: number): number {
  const where = 'findNearest';
  const i = intervalOf(where, checkTable(where, table, 1), checkNumber(where, 'x', x));
  if (table.length === 1) return 0;
  const [here, next] = [entryOf(where, table, i, x), entryOf(where, table, i + 1, x)];
  // Far outside the table the two distances round to the same number.
  if (here < next ? x >= next : here > next && x <= next) return i + 1;
  return Math.abs(next - x) < Math.abs(here - x) ? i + 1 : i;
}
