// Permutations of a multiset, and combinations, in lexicographic order (Knuth, TAOCP 4A, 7.2.1.2 and 7.2.1.3).
import { checkSize, invalid } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { checkLength, isArrayLike } from '../core/vector-input.js';
import { checkListed } from './listed.js';

/** A rank takes time of the order of the square of the number of items. */
const MOST_RANKED = 10_000;

function toItems<Item>(where: string, name: string, items: ArrayLike<Item>, most?: number): Item[] {
  if (typeof items !== 'string' && !isArrayLike(items)) throw invalid(where, name, 'an array or a string', items);
  checkListed(where, items.length, most);
  return Array.from(items);
}

/** How often each distinct item occurs, in order of first appearance. */
function tally<Item>(items: Item[]): Map<Item, number> {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** The multinomial coefficient. */
function countPermutations(counts: Iterable<number>): bigint {
  let [total, placed] = [1n, 0];
  for (const count of counts) for (let k = 1; k <= count; k++) total = (total * BigInt(++placed)) / BigInt(k);
  return total;
}

function swap(order: number[], i: number, j: number): void {
  const held = order[i];
  order[i] = order[j];
  order[j] = held;
}

function* permute<Item>(counts: Map<Item, number>): Generator<Item[], void> {
  const distinct = [...counts.keys()];
  const order = [...counts.values()].flatMap((count, index) => new Array<number>(count).fill(index));
  const pick = (index: number): Item => distinct[index];
  const last = order.length - 1;
  for (;;) {
    yield order.map(pick);
    let rise = last - 1;
    while (rise >= 0 && order[rise] >= order[rise + 1]) rise--;
    if (rise < 0) return;
    let larger = last;
    while (order[larger] <= order[rise]) larger--;
    swap(order, rise, larger);
    for (let i = rise + 1, j = last; i < j; i++, j--) swap(order, i, j);
  }
}

/**
 * Yields each distinct ordering of `items` as a new array. Equal items, as a `Set` sees them, are not told apart. The order
 * is lexicographic, with the items ranked by first appearance; so sorted items give sorted permutations.
 *
 * @throws `ArgumentError` unless `items` is an array or a string.
 * @example
 * ```js
 * import { permutations } from 'householder/discrete';
 * console.log([...permutations([1, 1, 2])]); // [1, 1, 2], [1, 2, 1] and [2, 1, 1]
 * ```
 */
export function permutations<Item>(items: ArrayLike<Item>): IterableIterator<Item[]> {
  return permute(tally(toItems('permutations', 'items', items)));
}

/**
 * The ordering that {@link permutations} yields at index `rank`, counted from 0, without going through the others.
 *
 * @throws `ArgumentError` if there is no such rank; `LimitError` for more than 10,000 items.
 * @example
 * ```js
 * import { permutationAt } from 'householder/discrete';
 * console.log(permutationAt('0123456789', 999_999).join('')); // 2783915460
 * ```
 */
export function permutationAt<Item>(items: ArrayLike<Item>, rank: number | bigint): Item[] {
  const where = 'permutationAt';
  const all = toItems(where, 'items', items, MOST_RANKED);
  const counts = tally(all);
  let total = countPermutations(counts.values());
  let rest = typeof rank === 'bigint' ? rank : BigInt(checkSize(where, 'rank', rank));
  if (rest < 0n || rest >= total) throw invalid(where, 'rank', `from 0 to ${total - 1n}`, rank);
  const ordering: Item[] = [];
  // Of the `total` orderings of the items that are left, each item leads a share in proportion to its count.
  for (let left = BigInt(all.length); left > 0n; left--) {
    const place = Number((rest * left) / total);
    let before = 0;
    for (const [item, count] of counts) {
      if (before + count > place) {
        rest -= (total * BigInt(before)) / left;
        total = (total * BigInt(count)) / left;
        counts.set(item, count - 1);
        ordering.push(item);
        break;
      }
      before += count;
    }
  }
  return ordering;
}

/**
 * The index at which {@link permutations} of `items` yields `ordering`: the inverse of {@link permutationAt}.
 *
 * @throws `ArgumentError` if `ordering` does not hold the same items; `LimitError` for more than 10,000 items.
 * @example
 * ```js
 * import { permutationRank } from 'householder/discrete';
 * console.log(permutationRank('abc', 'cab')); // 4n
 * ```
 */
export function permutationRank<Item>(items: ArrayLike<Item>, ordering: ArrayLike<Item>): bigint {
  const where = 'permutationRank';
  const [all, given] = [toItems(where, 'items', items, MOST_RANKED), toItems(where, 'ordering', ordering)];
  checkLength(where, 'ordering', given, all.length);
  const tallied = tally(all);
  const [distinct, counts] = [
    new Map(Array.from(tallied.keys(), (item, index) => [item, index])),
    [...tallied.values()],
  ];
  let [rank, total] = [0n, countPermutations(counts)];
  given.forEach((item, k) => {
    const index = distinct.get(item);
    if (index === undefined || counts[index] === 0)
      throw new ArgumentError(`${where}: ordering[${k}] is not among the items that are left`);
    let before = 0;
    for (let earlier = 0; earlier < index; earlier++) before += counts[earlier];
    const left = BigInt(all.length - k);
    rank += (total * BigInt(before)) / left;
    total = (total * BigInt(counts[index]--)) / left;
  });
  return rank;
}

function* choose<Item>(items: Item[], k: number): Generator<Item[], void> {
  if (k > items.length) return;
  const places = Array.from({ length: k }, (_, i) => i);
  const pick = (place: number): Item => items[place];
  for (;;) {
    yield places.map(pick);
    let moved = k - 1;
    while (moved >= 0 && places[moved] === items.length - k + moved) moved--;
    if (moved < 0) return;
    places[moved]++;
    for (let i = moved + 1; i < k; i++) places[i] = places[i - 1] + 1;
  }
}

/**
 * Yields each choice of k of the `items` as a new array, in lexicographic order of their positions. Equal items at
 * different positions count as different. There are none if k exceeds the number of items.
 *
 * @throws `ArgumentError` unless `items` is an array or a string, and k an integer, 0 or more.
 * @example
 * ```js
 * import { combinations } from 'householder/discrete';
 * console.log([...combinations('abc', 2)]); // a b, a c and b c
 * ```
 */
export function combinations<Item>(items: ArrayLike<Item>, k: number): IterableIterator<Item[]> {
  return choose(toItems('combinations', 'items', items), checkSize('combinations', 'k', k));
}
