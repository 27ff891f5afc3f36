// One level of a locally refined grid: some cells of a uniform lattice, and their corners, stored row by row.

/** The bits by which a point records the cells around it. */
export const SOUTH_WEST = 1;
export const SOUTH_EAST = 2;
export const NORTH_WEST = 4;
export const NORTH_EAST = 8;
export const WEST = SOUTH_WEST | NORTH_WEST;
export const EAST = SOUTH_EAST | NORTH_EAST;
export const SOUTH = SOUTH_WEST | SOUTH_EAST;
export const NORTH = NORTH_WEST | NORTH_EAST;
export const SURROUNDED = WEST | EAST;

/** One direction of a lattice. */
export class Axis {
  declare readonly start: number;
  declare readonly end: number;
  declare readonly spacing: number;
  readonly cells: number;

  constructor(start: number, end: number, cells: number) {
    this.start = start;
    this.end = end;
    this.cells = cells;
    this.spacing = (end - start) / cells;
  }

  /** The place of line i. It is exact at both ends, and the same on every level that has the line. */
  at(i: number): number {
    return i === this.cells ? this.end : this.start + (this.end - this.start) * (i / this.cells);
  }

  halved(): Axis {
    return new Axis(this.start, this.end, 2 * this.cells);
  }
}

/** Points in ascending rows, and ascending columns within a row. So the neighbours of p along x are p − 1 and p + 1. */
export class Grid {
  readonly x: Axis;
  readonly y: Axis;
  readonly size: number;
  readonly column: Int32Array;
  readonly row: Int32Array;
  /** Which of the four cells around each point belong to this level. */
  readonly cells: Uint8Array;
  /** Which of them belong to the domain. Where the two differ, the level ends and takes its values from below. */
  readonly domain: Uint8Array;
  /** The neighbours along y, wherever an edge of a cell leads to one. */
  readonly north: Int32Array;
  readonly south: Int32Array;
  /** The point of the coarser level at the same place, or else the nearest to the south and west. */
  readonly parent: Int32Array;
  #added = 0;
  #below = 0;

  constructor(x: Axis, y: Axis, size: number) {
    this.x = x;
    this.y = y;
    this.size = size;
    const indices = new Int32Array(5 * size);
    const part = (k: number): Int32Array => indices.subarray(k * size, (k + 1) * size);
    this.column = part(0);
    this.row = part(1);
    this.north = part(2);
    this.south = part(3);
    this.parent = part(4);
    this.cells = new Uint8Array(size);
    this.domain = new Uint8Array(size);
  }

  /** Appends the next point in order. */
  add(column: number, row: number, cells: number, domain: number, parent: number): void {
    const p = this.#added++;
    this.column[p] = column;
    this.row[p] = row;
    this.cells[p] = cells;
    this.domain[p] = domain;
    this.parent[p] = parent;
    if (!(cells & SOUTH)) return;
    while (this.precedes(this.#below, column, row - 1)) this.#below++;
    this.south[p] = this.#below;
    this.north[this.#below] = p;
  }

  /** Whether point p comes before the given place. */
  precedes(p: number, column: number, row: number): boolean {
    return this.row[p] < row || (this.row[p] === row && this.column[p] < column);
  }

  /** Whether p lies where this level ends inside the domain. */
  isInterface(p: number): boolean {
    return this.cells[p] !== this.domain[p];
  }

  /** The south-west corner of the given cell, or −1 if this level lacks the cell. */
  findCell(column: number, row: number): number {
    let low = 0;
    for (let high = this.size - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.precedes(middle, column, row)) low = middle + 1;
      else high = middle;
    }
    return this.column[low] === column && this.row[low] === row && this.cells[low] & NORTH_EAST ? low : -1;
  }
}

const countOf = (cells: number, side: number): number => ((cells & side) === side ? 2 : cells & side ? 1 : 0);

/** The sign of the x component of the outward normal, at a point with these cells around it. */
export const outwardX = (cells: number): number => Math.sign(countOf(cells, WEST) - countOf(cells, EAST));

/** The sign of its y component. */
export const outwardY = (cells: number): number => Math.sign(countOf(cells, SOUTH) - countOf(cells, NORTH));

/** From the cells around a point, those around the middle of the edge to its east, and of that to its north. */
const halfEast = (cells: number): number => (cells & NORTH_EAST ? NORTH : 0) | (cells & SOUTH_EAST ? SOUTH : 0);
const halfNorth = (cells: number): number => (cells & NORTH_EAST ? EAST : 0) | (cells & NORTH_WEST ? WEST : 0);

/**
 * For each point, which of the cells around it to refine: those at a flagged point, and one more ring. The ring keeps
 * the subgrid's edge, which takes the coarse solution's errors, away from what was flagged.
 */
export function cellsToQuarter(grid: Grid, flagged: Uint8Array): Uint8Array {
  return cellsAt(grid, cellsAt(grid, flagged));
}

/** For each point, which of the cells around it have a corner whose flag is not zero. */
function cellsAt({ size, cells, north }: Grid, flagged: Uint8Array): Uint8Array {
  const chosen = new Uint8Array(size);
  for (let p = 0; p < size; p++) {
    const above = north[p];
    if (!(cells[p] & NORTH_EAST && flagged[p] | flagged[p + 1] | flagged[above] | flagged[above + 1])) continue;
    chosen[p] |= NORTH_EAST;
    chosen[p + 1] |= NORTH_WEST;
    chosen[above] |= SOUTH_EAST;
    chosen[above + 1] |= SOUTH_WEST;
  }
  return chosen;
}

/** The number of points that {@link quarter} would make. */
export function countQuartered(chosen: Uint8Array): number {
  let count = 0;
  for (let p = 0; p < chosen.length; p++) {
    const cells = chosen[p];
    if (cells) count += 1 + (cells & EAST ? 1 : 0) + (cells & NORTH ? 1 : 0) + (cells & NORTH_EAST ? 1 : 0);
  }
  return count;
}

/** The next level, which has four cells for each chosen one. */
export function quarter(coarse: Grid, chosen: Uint8Array, size: number): Grid {
  const { column, row, domain } = coarse;
  const fine = new Grid(coarse.x.halved(), coarse.y.halved(), size);
  for (let first = 0, end = 0; first < coarse.size; first = end) {
    const j = 2 * row[first];
    while (end < coarse.size && row[end] === row[first]) end++;
    for (let p = first; p < end; p++) {
      if (chosen[p]) fine.add(2 * column[p], j, chosen[p], domain[p], p);
      if (chosen[p] & EAST) fine.add(2 * column[p] + 1, j, halfEast(chosen[p]), halfEast(domain[p]), p);
    }
    for (let p = first; p < end; p++) {
      if (chosen[p] & NORTH) fine.add(2 * column[p], j + 1, halfNorth(chosen[p]), halfNorth(domain[p]), p);
      if (chosen[p] & NORTH_EAST) fine.add(2 * column[p] + 1, j + 1, SURROUNDED, SURROUNDED, p);
    }
  }
  return fine;
}
