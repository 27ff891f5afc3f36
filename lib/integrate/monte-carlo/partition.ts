// Recursive partitioning, in the manner of Friedman and Wright (1981): the cell where volume times spread is largest is
// halved, until f varies little in each. The cells then serve as strata, or as an envelope for rejection sampling.
import { hypot } from '../../core/complex.js';
import { MaxHeap } from '../../core/heap.js';
import type { Rng } from '../../random/rng.js';
import type { Box } from '../multiple/box.js';
import { type Estimate, FIRST_ROUND, Moments } from './estimate.js';

/** The samples that explore one cell. */
const EXPLORATION = 48;
/** The part of each round, and the most in all, that goes into partitioning. */
const PARTITION_SHARE = 1 / 4;
const MAX_CELLS = 2 ** 14;
/** These parts of a round's samples go by volume and equally to all cells, in case an estimated spread is too low. */
const BY_VOLUME = 0.1;
const EQUALLY = 0.2;

export interface Cell {
  readonly lower: number[];
  readonly width: number[];
  readonly volume: number;
  /** The standard deviation and the largest magnitude of the values seen. */
  spread: number;
  peak: number;
  /** Where the largest was seen. A half that holds this point starts from it, so that a narrow peak is not lost. */
  peakAt: number[];
  axis: number;
}

export function drawIn({ lower, width }: Cell, rng: Rng, u: Float64Array): Float64Array {
  for (let j = 0; j < u.length; j++) u[j] = lower[j] + rng.uniform() * width[j];
  return u;
}

function explore(box: Box, rng: Rng, lower: number[], width: number[], parent?: Cell): Cell {
  const volume = width.reduce((product, side) => product * side);
  const cell: Cell = { lower, width, volume, spread: 0, peak: 0, peakAt: lower, axis: 0 };
  const all = new Moments();
  const halves = lower.map(() => [new Moments(), new Moments()]);
  const record = (u: ArrayLike<number>, value: number): void => {
    all.add(value);
    for (let j = 0; j < lower.length; j++) halves[j][u[j] < lower[j] + width[j] / 2 ? 0 : 1].add(value);
    if (Math.abs(value) > cell.peak) [cell.peak, cell.peakAt] = [Math.abs(value), Array.from(u)];
  };
  if (parent?.peak && parent.peakAt.every((t, j) => t >= lower[j] && t < lower[j] + width[j]))
    record(parent.peakAt, box.at(parent.peakAt));
  const u = new Float64Array(lower.length);
  for (let i = 0; i < EXPLORATION; i++) record(drawIn(cell, rng, u), box.at(u));
  // The best cut leaves the least spread; a slight preference for long sides keeps noise from making slivers.
  const left = halves.map(([p, q], j) => (p.deviation + q.deviation + all.deviation / 4 || 1) * width[j] ** -0.1);
  cell.axis = Math.max(0, left.indexOf(left.reduce((p, q) => Math.min(p, q))));
  cell.spread = all.deviation;
  // Samples that all agree prove little in a cell next to a varying one.
  if (parent) cell.spread = Math.max(cell.spread, parent.spread / 8);
  return cell;
}

export class CellPartition {
  readonly #box: Box;
  readonly #rng: Rng;
  readonly #heap = new MaxHeap<Cell>();

  constructor(box: Box, rng: Rng) {
    this.#box = box;
    this.#rng = rng;
    this.#add(
      explore(
        box,
        rng,
        Array.from(box.lower, () => 0),
        Array.from(box.lower, () => 1),
      ),
    );
  }

  get cells(): readonly Cell[] {
    return this.#heap.items;
  }

  #add(cell: Cell): void {
    // While nothing varies, the largest cell goes first.
    this.#heap.push(cell, cell.spread > 0 ? cell.volume * cell.spread : -1 / cell.volume);
  }

  /** Halves cells for about this many evaluations. */
  grow(evaluations: number): void {
    for (
      let left = evaluations;
      left >= 2 * EXPLORATION + 1 && this.#heap.size < MAX_CELLS;
      left -= 2 * EXPLORATION + 1
    ) {
      const parent = this.#heap.pop();
      const { lower, axis } = parent;
      const width = parent.width.with(axis, parent.width[axis] / 2);
      this.#add(explore(this.#box, this.#rng, lower, width, parent));
      this.#add(explore(this.#box, this.#rng, lower.with(axis, lower[axis] + width[axis]), width, parent));
    }
  }
}

/** Each round refines the partition, then samples it afresh, so that the estimate owes nothing to the exploration. */
export function* partitioned(box: Box, rng: Rng): Generator<Estimate> {
  const partition = new CellPartition(box, rng);
  const u = new Float64Array(box.dimension);
  for (let wanted = 2 * FIRST_ROUND; box.remaining > 0; wanted *= 2) {
    const size = box.remaining < 3 * wanted ? box.remaining : wanted;
    partition.grow(PARTITION_SHARE * size);
    const { cells } = partition;
    const spare = (1 - PARTITION_SHARE) * size - 2 * cells.length;
    const total = cells.reduce((sum, cell) => sum + cell.volume * cell.spread, 0);
    let [value, standardError] = [0, 0];
    for (const cell of cells) {
      const neyman = total > 0 ? (cell.volume * cell.spread) / total : cell.volume;
      const share = (1 - BY_VOLUME - EQUALLY) * neyman + BY_VOLUME * cell.volume + EQUALLY / cells.length;
      const moments = new Moments();
      for (let left = 2 + Math.max(0, Math.floor(share * spare)); left > 0; left--)
        moments.add(box.at(drawIn(cell, rng, u)));
      value += cell.volume * moments.mean;
      standardError = hypot(standardError, cell.volume * moments.standardError);
      cell.spread = Math.max(cell.spread, moments.deviation);
    }
    yield { value, standardError };
    if (size !== wanted) return;
  }
}
