// The linear assignment problem, by shortest augmenting paths with prices (Jonker and Volgenant, Computing 38, 1987).
import { ArgumentError } from '../core/errors.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { checkSense, toCosts } from './costs.js';

/** Options of {@link solveAssignment}. */
export interface AssignmentOptions {
  /** Whether the total is to be least (the default) or greatest. */
  sense?: 'minimize' | 'maximize';
}

/** What {@link solveAssignment} returns. */
export interface Assignment {
  /** The column given to each row, or −1. */
  columnOfRow: Int32Array;
  /** The row given to each column, or −1. */
  rowOfColumn: Int32Array;
  /** The total cost. */
  value: number;
}

const WHERE = 'solveAssignment';
const OPTIONS = { sense: checkSense } satisfies OptionChecks<AssignmentOptions>;

/** A cheapest matching of some of the rows of a matrix that has no more rows than columns. */
class Matching {
  readonly columnOfRow: Int32Array;
  readonly rowOfColumn: Int32Array;
  readonly #costs: Float64Array;
  /** Each matched row has the column for which its cost less the price is least. */
  readonly #prices: Float64Array;
  readonly #distances: Float64Array;
  readonly #reachedFrom: Int32Array;
  /** The columns; a search moves those that it has settled to the end. */
  readonly #queue: Int32Array;

  constructor(rows: number, cols: number, costs: Float64Array) {
    this.columnOfRow = new Int32Array(rows).fill(-1);
    this.rowOfColumn = new Int32Array(cols).fill(-1);
    this.#costs = costs;
    this.#prices = new Float64Array(cols);
    this.#distances = new Float64Array(cols);
    this.#reachedFrom = new Int32Array(cols);
    this.#queue = new Int32Array(cols);
  }

  /** Prices each column at its least cost, and gives it to that row if it is free. Only a square matrix may start so. */
  reduceColumns(): void {
    const costs = this.#costs;
    const prices = this.#prices.fill(Infinity);
    const cheapest = this.#reachedFrom;
    const n = prices.length;
    for (let i = 0, k = 0; i < n; i++) {
      for (let j = 0; j < n; j++, k++) {
        if (!(costs[k] < prices[j])) continue;
        prices[j] = costs[k];
        cheapest[j] = i;
      }
    }
    for (let j = 0; j < n; j++) {
      if (prices[j] === Infinity) prices[j] = 0;
      else if (this.columnOfRow[cheapest[j]] < 0) this.columnOfRow[(this.rowOfColumn[j] = cheapest[j])] = j;
    }
  }

  /** Matches one more row, and returns whether that was possible. */
  add(start: number): boolean {
    const queue = this.#queue;
    const distances = this.#distances;
    const last = this.#search(start);
    if (last < 0) return false;
    let column = queue[last];
    for (let k = last + 1; k < queue.length; k++) this.#prices[queue[k]] += distances[queue[k]] - distances[column];
    while (column >= 0) {
      const row = this.#reachedFrom[column];
      const previous = this.columnOfRow[row];
      this.rowOfColumn[column] = row;
      this.columnOfRow[row] = column;
      column = previous;
    }
    return true;
  }

  /** Dijkstra's search for the nearest unmatched column. Returns its place in the queue, or −1. */
  #search(start: number): number {
    const costs = this.#costs;
    const prices = this.#prices;
    const distances = this.#distances.fill(Infinity);
    const reachedFrom = this.#reachedFrom;
    const queue = this.#queue;
    const { rowOfColumn } = this;
    const cols = queue.length;
    for (let j = 0; j < cols; j++) queue[j] = j;
    for (let open = cols, row = start, base = 0; ;) {
      const offset = row * cols;
      let nearest = 0;
      let least = Infinity;
      for (let k = 0; k < open; k++) {
        const j = queue[k];
        const through = base + (costs[(offset + j) | 0] - prices[j]);
        let distance = distances[j];
        if (through < distance) {
          distances[j] = distance = through;
          reachedFrom[j] = row;
        }
        // Among equals an unmatched column ends the search, which matters greatly for small integer costs.
        if (distance <= least && (distance < least || rowOfColumn[j] < 0)) {
          least = distance;
          nearest = k;
        }
      }
      if (least === Infinity) return -1;
      const column = queue[nearest];
      queue[nearest] = queue[--open];
      queue[open] = column;
      row = rowOfColumn[column];
      if (row < 0) return open;
      base = least - (costs[row * cols + column] - prices[column]);
    }
  }
}

function match({ rows, cols, data }: Matrix, sign: number, what: string): Matching {
  const matching = new Matching(rows, cols, sign > 0 ? data : data.map((cost) => -cost));
  if (rows === cols) matching.reduceColumns();
  for (let row = 0; row < rows; row++) {
    if (matching.columnOfRow[row] < 0 && !matching.add(row))
      throw new ArgumentError(
        `${WHERE}: the forbidden pairs leave no partner for ${what} ${row}, once the other ${what}s have theirs`,
      );
  }
  return matching;
}

/**
 * Pairs the rows of `costs` with its columns at the least total cost, in O(n³) time at worst. If it is not square, some
 * of the longer side go without. A cost of Infinity (−Infinity when maximising) forbids a pair. Exact for integer costs.
 *
 * @throws `ArgumentError` if the forbidden pairs leave no complete assignment.
 * @example
 * ```js
 * import { solveAssignment } from 'householder/discrete';
 * const { columnOfRow, value } = solveAssignment([[4, 1, 3], [2, 0, 5], [3, 2, 2]]);
 * console.log(columnOfRow, value); // 1, 0, 2 and 5
 * ```
 */
export function solveAssignment(costs: MatrixLike, options?: AssignmentOptions): Assignment {
  const sign = checkOptions(WHERE, options, OPTIONS).sense === 'maximize' ? -1 : 1;
  const matrix = toCosts(WHERE, costs, sign);
  const isTall = matrix.rows > matrix.cols;
  const found = isTall ? match(matrix.transpose(), sign, 'column') : match(matrix, sign, 'row');
  const [columnOfRow, rowOfColumn] = isTall
    ? [found.rowOfColumn, found.columnOfRow]
    : [found.columnOfRow, found.rowOfColumn];
  const value = columnOfRow.reduce((sum, j, i) => (j < 0 ? sum : sum + matrix.data[i * matrix.cols + j]), 0);
  return { columnOfRow, rowOfColumn, value };
}
