// The Taylor polynomials of Γ about the multiples of ⅛. Γ(c + 1 + t) = (c + t) Γ(c + t) takes each to the one a unit
// further on, and truncation commutes with that product, so eight stored ones give all the others.
import { DoubleDouble } from '../kernel/double-double.js';
import { GRID_ROW, GRID_TERMS, defineGrid } from '../kernel/taylor-grid.js';
import { GAMMA_SEEDS } from './coefficients.js';

const DENSITY = 8;
/** Beyond this, double-double products would overflow. */
export const GAMMA_GRID_END = 165;

/** Writes the rows of all the points from 1 on that differ from point k by an integer. */
function makeChain(k: number, rows: Float64Array): void {
  const seed = GAMMA_SEEDS[k % DENSITY];
  const c = Array.from({ length: GRID_TERMS }, (_, j) => new DoubleDouble().set(seed[j], seed[GRID_TERMS + j] ?? 0));
  for (let point = DENSITY + (k % DENSITY); point <= DENSITY * GAMMA_GRID_END; point += DENSITY) {
    rows[point * GRID_ROW] = c[0].lo;
    for (let j = GRID_TERMS - 1; j >= 0; j--) {
      rows[point * GRID_ROW + 1 + j] = c[j].hi;
      c[j].multiply(point / DENSITY);
      if (j > 0) c[j].add(c[j - 1].hi, c[j - 1].lo);
    }
  }
}

/** Γ(x) for 1 ≤ x ≤ {@link GAMMA_GRID_END}. At the integers it is correctly rounded. */
export const GAMMA_GRID = defineGrid(DENSITY, GAMMA_GRID_END, makeChain);
