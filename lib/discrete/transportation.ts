// The transportation problem, by successive shortest paths (Ahuja, Magnanti and Orlin, Network Flows, 1993). Every step
// ships a positive amount, so degeneracy cannot make it cycle, and it only adds and subtracts, so integers stay exact.
import { checkCount, checkNonNegative } from '../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../core/convergence.js';
import { ArgumentError, LimitError } from '../core/errors.js';
import { EPSILON } from '../core/float.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { spread } from '../core/per-variable.js';
import { type VectorLike, toVector } from '../core/vector-input.js';
import { toCosts } from './costs.js';

/** Options of {@link solveTransportation}. */
export interface TransportationOptions extends FailureOptions {
  /** The most shipments along a path. Default 1000 for each source and destination; two or three are usual. */
  maxIterations?: number;
}

/** A route that a plan uses. */
export interface Route {
  /** The source: a row of the costs. */
  from: number;
  /** The destination: a column of the costs. */
  to: number;
  /** The amount shipped, above 0. */
  quantity: number;
  /** The cost of each unit. */
  unitCost: number;
}

/** What {@link solveTransportation} returns. */
export interface Transportation extends Outcome {
  /** The routes used, in order of source and then destination. */
  routes: Route[];
  /** The total cost. */
  value: number;
  /** The proof of optimality: supply[i] + demand[j] is at most costs[i][j], and equals it on the routes used. */
  duals: { supply: Float64Array; demand: Float64Array };
  /** The number of shipments along a path. */
  iterations: number;
}

const WHERE = 'solveTransportation';
const OPTIONS = { maxIterations: checkCount, onFailure: checkOnFailure } satisfies OptionChecks<TransportationOptions>;

/** A partial plan that is the cheapest for what it ships. */
class Plan {
  /** For each destination, the amount that it takes from each of its sources. */
  readonly inflows: Map<number, number>[];
  /** Each source ships only where its cost less the price is least. */
  readonly prices: Float64Array;
  readonly #costs: Float64Array;
  readonly #demand: Float64Array;
  readonly #distances: Float64Array;
  readonly #isSettled: Uint8Array;
  /** The tree of the search: the source before each destination, and the destination before each source, or −1. */
  readonly #sourceBefore: Int32Array;
  readonly #destinationBefore: Int32Array;

  /** `demand` is counted down. */
  constructor({ rows, cols, data }: Matrix, demand: Float64Array) {
    this.inflows = Array.from(demand, () => new Map<number, number>());
    this.prices = new Float64Array(cols);
    this.#costs = data;
    this.#demand = demand;
    this.#distances = new Float64Array(cols);
    this.#isSettled = new Uint8Array(cols);
    this.#sourceBefore = new Int32Array(cols);
    this.#destinationBefore = new Int32Array(rows);
  }

  /** Ships up to `available` from `start` along the cheapest path to unmet demand, and returns how much: 0 if there is none. */
  ship(start: number, available: number): number {
    const end = this.#search(start);
    if (end < 0) return 0;
    const [sources, destinations] = [this.#sourceBefore, this.#destinationBefore];
    for (let j = 0; j < this.prices.length; j++) {
      if (this.#isSettled[j]) this.prices[j] += this.#distances[j] - this.#distances[end];
    }
    let amount = Math.min(available, this.#demand[end]);
    for (let i = sources[end]; i !== start; i = sources[destinations[i]]) {
      amount = Math.min(amount, this.inflows[destinations[i]].get(i) ?? 0);
    }
    this.#demand[end] -= amount;
    for (let j = end; ;) {
      const i = sources[j];
      this.#change(i, j, amount);
      if (i === start) return amount;
      j = destinations[i];
      this.#change(i, j, -amount);
    }
  }

  #change(i: number, j: number, amount: number): void {
    const quantity = (this.inflows[j].get(i) ?? 0) + amount;
    if (quantity > 0) this.inflows[j].set(i, quantity);
    else this.inflows[j].delete(i);
  }

  /** Dijkstra's search, forwards along any route and backwards along those in use. */
  #search(start: number): number {
    const distances = this.#distances.fill(Infinity);
    const isSettled = this.#isSettled.fill(0);
    const cols = distances.length;
    this.#destinationBefore.fill(-1);
    this.#relax(start, 0);
    for (;;) {
      let nearest = -1;
      let least = Infinity;
      for (let j = 0; j < cols; j++) {
        if (distances[j] > least || isSettled[j] || (distances[j] === least && this.#demand[j] === 0)) continue;
        least = distances[j];
        nearest = j;
      }
      if (least === Infinity) return -1;
      if (this.#demand[nearest] > 0) return nearest;
      isSettled[nearest] = 1;
      for (const i of this.inflows[nearest].keys()) {
        if (i === start || this.#destinationBefore[i] >= 0) continue;
        this.#destinationBefore[i] = nearest;
        this.#relax(i, least - (this.#costs[i * cols + nearest] - this.prices[nearest]));
      }
    }
  }

  #relax(source: number, base: number): void {
    const costs = this.#costs;
    const distances = this.#distances;
    const { prices } = this;
    for (let j = 0, k = source * prices.length; j < prices.length; j++, k++) {
      const through = base + costs[k] - prices[j];
      if (through >= distances[j] || this.#isSettled[j]) continue;
      distances[j] = through;
      this.#sourceBefore[j] = source;
    }
  }
}

/** Checks that the totals agree, and returns the amount that rounding may leave over: none for integers. */
function checkBalance(supply: Float64Array, demand: Float64Array): number {
  const [offered, wanted] = [supply, demand].map((amounts) => amounts.reduce((sum, amount) => sum + amount, 0));
  if (offered + wanted === Infinity) throw new LimitError(`${WHERE}: the total amount overflows`);
  const isExact = Number.isSafeInteger(offered) && supply.every(Number.isInteger) && demand.every(Number.isInteger);
  const rounding = isExact ? 0 : (supply.length + demand.length) * EPSILON * offered;
  if (Math.abs(offered - wanted) <= rounding) return rounding;
  throw new ArgumentError(
    `${WHERE}: supply totals ${offered} and demand ${wanted}, but they must be equal; add a source or a destination for the difference`,
  );
}

function describePlan({ inflows, prices }: Plan, { rows, cols, data }: Matrix, iterations: number): Transportation {
  const routes = inflows
    .flatMap((sources, to) =>
      Array.from(sources, ([from, quantity]) => ({ from, to, quantity, unitCost: data[from * cols + to] })),
    )
    .sort((a, b) => a.from - b.from);
  const supply = new Float64Array(rows).map((_, i) => {
    const least = prices.reduce((best, price, j) => Math.min(best, data[i * cols + j] - price), Infinity);
    return least < Infinity ? least : 0;
  });
  const value = routes.reduce((sum, { quantity, unitCost }) => sum + quantity * unitCost, 0);
  return { routes, value, duals: { supply, demand: prices }, iterations, converged: true };
}

/**
 * The cheapest plan that ships `supply[i]` from each source and `demand[j]` to each destination, at `costs[i][j]` a unit.
 * A cost of Infinity closes a route. Integer amounts give integer quantities, and with integer costs the result is exact.
 *
 * @throws `ArgumentError` if the totals differ or closed routes leave no plan; `ConvergenceError` at `maxIterations`.
 * @example
 * ```js
 * import { solveTransportation } from 'householder/discrete';
 * const { routes, value } = solveTransportation([[4, 6], [5, 3]], [30, 20], [25, 25]);
 * console.log(routes, value); // three routes, and 190
 * ```
 */
export function solveTransportation(
  costs: MatrixLike,
  supply: VectorLike,
  demand: VectorLike,
  options?: TransportationOptions,
): Transportation {
  const matrix = toCosts(WHERE, costs, 1);
  const amounts = (name: string, value: unknown, length: number): Float64Array =>
    spread(WHERE, name, toVector(WHERE, name, value), new Float64Array(length), checkNonNegative);
  const [offered, wanted] = [amounts('supply', supply, matrix.rows), amounts('demand', demand, matrix.cols)];
  const { maxIterations = 1000 * (matrix.rows + matrix.cols), onFailure } = checkOptions(WHERE, options, OPTIONS);
  const rounding = checkBalance(offered, wanted);
  const plan = new Plan(matrix, wanted);
  let iterations = 0;
  for (let i = 0; i < matrix.rows; i++) {
    for (let left = offered[i]; left > 0; iterations++) {
      if (iterations === maxIterations) {
        return giveUp(
          WHERE,
          'maxIterations was reached before everything was shipped',
          describePlan(plan, matrix, iterations),
          onFailure,
        );
      }
      const shipped = plan.ship(i, left);
      if (shipped === 0 && left <= 2 * rounding) break;
      if (shipped === 0)
        throw new ArgumentError(`${WHERE}: the closed routes leave ${left} of supply[${i}] with nowhere to go`);
      left -= shipped;
    }
  }
  return describePlan(plan, matrix, iterations);
}
