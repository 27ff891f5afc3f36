// When `cubature` leaves its subdivision for a Chebyshev grid.
import { EPSILON } from '../../core/float.js';
import type { Box } from './box.js';
import { ChebyshevGrid, FEWEST_POINTS } from './chebyshev-grid.js';
import type { Partition } from './partition.js';

/** A grid is first considered after this many evaluations for each axis, and again at each growth by a factor. */
const FIRST_PLAN = 300;
const PLAN_GROWTH = 4;
const MAX_GRID_POINTS = 2 ** 22;

/** Tries grids as the subdivision grows costly, until one meets the tolerance or two have failed. */
export class ShortCut {
  #due: number;
  #failures = 0;
  readonly #box: Box;

  constructor(box: Box) {
    this.#box = box;
    this.#due = FIRST_PLAN * box.dimension;
  }

  /** The integral by a grid, if its truncation error is within `allowed` and the partition bears it out. */
  attempt(partition: Partition, allowed: number): { value: number; error: number } | undefined {
    const box = this.#box;
    if (box.evaluations < this.#due || box.faults > 0 || allowed <= 0 || box.remaining < box.evaluations)
      return undefined;
    // On a smooth integrand, the estimated error falls as the sixth power of the width of the regions.
    const saving = box.evaluations * (Math.pow(partition.error / allowed, box.dimension / 6) - 1);
    const affordable = Math.min(saving, box.remaining / 2, MAX_GRID_POINTS);
    this.#due = PLAN_GROWTH * box.evaluations;
    // A second grid aims lower, since the lines that were tested for the first were not the roughest.
    const share = allowed / partition.magnitude / (this.#failures > 0 ? 1000 : 2);
    if (affordable < FEWEST_POINTS) return undefined;
    const grid = ChebyshevGrid.plan(box, partition.heap.items[0].center, Math.max(share, 16 * EPSILON));
    if (!grid || grid.size > affordable) return undefined;
    const { value, error } = grid.integrate(box);
    if (error <= allowed && Math.abs(value - partition.value) <= partition.error) return { value, error };
    if (++this.#failures === 2) this.#due = Infinity;
    return undefined;
  }
}
