// Values between the points of a level, and from one level to another. Interpolation is linear plus a limited
// curvature: of third order where the solution is smooth and monotone, and never outside the range of a cell's corners.
import { EAST, type Grid, NORTH, SOUTH, WEST } from './grid.js';

/**
 * The value a share s of the way from a to b. `before` and `after` are the next values on the line, or NaN. The
 * smaller of the second differences is used, or none if they disagree in sign.
 */
function along(before: number, a: number, b: number, after: number, s: number): number {
  let left = before - 2 * a + b;
  let right = a - 2 * b + after;
  if (Number.isNaN(left)) left = right;
  else if (Number.isNaN(right)) right = left;
  // With a greater curvature the parabola would turn between a and b.
  const size = Math.min(Math.abs(left), Math.abs(right), 2 * Math.abs(b - a));
  const curvature = left > 0 && right > 0 ? size : left < 0 && right < 0 ? -size : 0;
  return a + s * (b - a - 0.5 * (1 - s) * curvature);
}

/** Reads and moves values of m components, stored point by point. */
export class Transfer {
  readonly m: number;

  constructor(m: number) {
    this.m = m;
  }

  /** Component c on the edge east of p. */
  #eastward({ cells }: Grid, u: Float64Array, p: number, c: number, s: number): number {
    const { m } = this;
    const k = p * m + c;
    return along(cells[p] & WEST ? u[k - m] : NaN, u[k], u[k + m], cells[p + 1] & EAST ? u[k + 2 * m] : NaN, s);
  }

  /** Component c on the edge north of p. */
  #northward({ cells, north, south }: Grid, u: Float64Array, p: number, c: number, s: number): number {
    const { m } = this;
    const q = north[p];
    const before = cells[p] & SOUTH ? u[south[p] * m + c] : NaN;
    return along(before, u[p * m + c], u[q * m + c], cells[q] & NORTH ? u[north[q] * m + c] : NaN, s);
  }

  /** Component c at (s, r) in the cell north-east of p: Coons's blend of its four edges. */
  inCell(grid: Grid, u: Float64Array, p: number, c: number, s: number, r: number): number {
    const { m } = this;
    const q = grid.north[p];
    const southWest = u[p * m + c];
    const southEast = u[p * m + m + c];
    const northWest = u[q * m + c];
    const northEast = u[q * m + m + c];
    const bottom = this.#eastward(grid, u, p, c, s) - (southWest + s * (southEast - southWest));
    const top = this.#eastward(grid, u, q, c, s) - (northWest + s * (northEast - northWest));
    const sides = (1 - s) * this.#northward(grid, u, p, c, r) + s * this.#northward(grid, u, p + 1, c, r);
    const least = Math.min(southWest, southEast, northWest, northEast);
    const most = Math.max(southWest, southEast, northWest, northEast);
    return Math.max(least, Math.min(most, sides + (1 - r) * bottom + r * top));
  }

  /** Component c at point p of `fine`, from the values `u` on the level below. */
  prolong(coarse: Grid, u: Float64Array, fine: Grid, p: number, c: number): number {
    const parent = fine.parent[p];
    const isBetweenColumns = fine.column[p] & 1;
    if (!(fine.row[p] & 1))
      return isBetweenColumns ? this.#eastward(coarse, u, parent, c, 0.5) : u[parent * this.m + c];
    return isBetweenColumns ? this.inCell(coarse, u, parent, c, 0.5, 0.5) : this.#northward(coarse, u, parent, c, 0.5);
  }

  /** Past values on a new grid: those of the same level where `matches` has a point, and elsewhere from below. */
  carry(
    coarse: Grid,
    below: Float64Array,
    fine: Grid,
    matches: Int32Array,
    same: Float64Array | undefined,
  ): Float64Array {
    const { m } = this;
    const values = new Float64Array(fine.size * m);
    for (let p = 0; p < fine.size; p++) {
      const q = matches[p];
      if (same && q >= 0) for (let c = 0; c < m; c++) values[p * m + c] = same[q * m + c];
      else for (let c = 0; c < m; c++) values[p * m + c] = this.prolong(coarse, below, fine, p, c);
    }
    return values;
  }

  /** Overwrites the values on the level below wherever `fine` has the same point. */
  inject({ size, column, row, parent }: Grid, u: Float64Array, below: Float64Array): void {
    const { m } = this;
    for (let p = 0; p < size; p++) {
      if ((column[p] | row[p]) & 1) continue;
      for (let c = 0; c < m; c++) below[parent[p] * m + c] = u[p * m + c];
    }
  }
}

/** For each point of `grid`, the same point of an older grid of that level, or −1. */
export function matchPoints({ size, column, row }: Grid, old: Grid | undefined): Int32Array {
  const matches = new Int32Array(size).fill(-1);
  for (let p = 0, q = 0; old && p < size; p++) {
    while (q < old.size - 1 && old.precedes(q, column[p], row[p])) q++;
    if (old.column[q] === column[p] && old.row[q] === row[p]) matches[p] = q;
  }
  return matches;
}
