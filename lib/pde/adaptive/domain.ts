// The domain of the adaptive solver: a union of cells of the base grid, checked to be wide enough for its differences.
import { type Check, arrayOf, checkFunction, checkInteger, invalid } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { checkMemory } from '../../core/memory.js';
import { type Checked, type OptionChecks, checkNamed, objectOf } from '../../core/options.js';
import { type VectorLike, toFinitePair } from '../../core/vector-input.js';
import {
  Axis,
  EAST,
  Grid,
  NORTH,
  NORTH_EAST,
  NORTH_WEST,
  SOUTH,
  SOUTH_EAST,
  SOUTH_WEST,
  SURROUNDED,
  WEST,
  outwardX,
  outwardY,
} from './grid.js';

/** A rectangle that is left out of a domain. Its sides lie on lines of the base grid. */
export interface AdaptiveHole {
  /** Its left and right sides. */
  x: VectorLike;
  /** Its lower and upper sides. */
  y: VectorLike;
}

/** A rectangle with a uniform base grid, or some of that grid's cells. It may have holes, and separate pieces. */
export interface AdaptiveDomain {
  /** The left and right sides of the rectangle. */
  x: VectorLike;
  /** Its lower and upper sides. */
  y: VectorLike;
  /** The points of the base grid along x and y, with both ends: at least 4 each. */
  grid: VectorLike;
  /** Rectangles to leave out. They may overlap, and touch the sides. */
  holes?: readonly AdaptiveHole[];
  /** Whether to keep the cell of the base grid that has this centre. Refinement does not smooth the outline. */
  inside?: (x: number, y: number) => boolean;
}

/** What {@link checkAdaptiveDomain} finds. */
export interface AdaptiveDomainReport {
  /** The points of the base grid in the domain, with those on its boundary. */
  points: number;
  /** The points on its boundary. */
  boundaryPoints: number;
  /**
   * A line for each row of points, the top one first. `.` is interior and `#` outside; `<`, `>`, `v` and `^` are
   * edges, and point outward; `+` is a convex corner, and `*` a re-entrant one.
   */
  map: string;
}

const LEAST_POINTS = 4;
/** Indices of lines are 32-bit integers, on every level. */
const MOST_CELLS = 2 ** 30;
/** A spacing must be this many units of rounding of the coordinates. */
const LEAST_SPACING = 1024 * EPSILON;
/** How far a side of a hole may be from a line, in spacings. */
const ALIGNMENT = 1e-6;
const BYTES_PER_POINT = 32;

const checkRange: Check<[number, number]> = (where, name, value) => {
  const [start, end] = toFinitePair(where, name, value);
  if (end > start && end - start < Infinity) return [start, end];
  throw new ArgumentError(`${where}: ${name} must ascend over a finite span, got [${start}, ${end}]`);
};

export const DOMAIN = {
  x: checkRange,
  y: checkRange,
  grid: (where, name, value) =>
    toFinitePair(where, name, value).map((count, k) => checkInteger(where, `${name}[${k}]`, count, LEAST_POINTS)),
  holes: arrayOf(objectOf({ x: checkRange, y: checkRange }, ['x', 'y'])),
  inside: checkFunction<(x: number, y: number) => unknown>,
} satisfies OptionChecks<AdaptiveDomain>;

type CheckedDomain = Checked<typeof DOMAIN, 'x' | 'y' | 'grid'>;

/** Refuses a lattice whose lines could not be told apart after this many halvings. */
export function checkSpacing(where: string, name: string, { start, end, cells, spacing }: Axis, halvings = 0): void {
  const finest = spacing / 2 ** halvings;
  const isDistinct = finest > LEAST_SPACING * Math.max(Math.abs(start), Math.abs(end));
  if (isDistinct && cells * 2 ** halvings <= MOST_CELLS && 1 / (finest * finest) < Infinity) return;
  const remedy = halvings > 0 ? 'lower maxLevels' : 'use fewer points, or shift and scale it';
  throw new ArgumentError(`${where}: a spacing of ${finest} is too fine for ${name} = [${start}, ${end}]; ${remedy}`);
}

function lineOf(where: string, name: string, axis: Axis, place: number): number {
  const position = (place - axis.start) / axis.spacing;
  const line = Math.max(0, Math.min(axis.cells, Math.round(position)));
  if (Math.abs(position - line) <= ALIGNMENT) return line;
  throw invalid(where, name, `on a line of the base grid, such as ${axis.at(line)}`, place);
}

/** 1 for each cell of the domain, row by row. */
function markCells(where: string, { holes = [], inside }: CheckedDomain, x: Axis, y: Axis): Uint8Array {
  const kept = new Uint8Array(x.cells * y.cells).fill(1);
  holes.forEach((hole, k) => {
    const [left, right] = hole.x.map((place, end) => lineOf(where, `holes[${k}].x[${end}]`, x, place));
    const [bottom, top] = hole.y.map((place, end) => lineOf(where, `holes[${k}].y[${end}]`, y, place));
    for (let j = bottom; j < top; j++) kept.fill(0, j * x.cells + left, j * x.cells + right);
  });
  for (let k = 0; inside && k < kept.length; k++) {
    const answer = kept[k] === 1 && inside(x.at((k % x.cells) + 0.5), y.at(Math.floor(k / x.cells) + 0.5));
    if (typeof answer !== 'boolean') throw invalid(where, 'the result of inside', 'true or false', answer);
    kept[k] = answer ? 1 : 0;
  }
  return kept;
}

/** The base grid of a domain, which is checked. */
export function createBaseGrid(where: string, domain: CheckedDomain): Grid {
  const [columns, rows] = domain.grid;
  checkMemory(where, BYTES_PER_POINT * columns * rows);
  const [x, y] = [new Axis(...domain.x, columns - 1), new Axis(...domain.y, rows - 1)];
  checkSpacing(where, 'x', x);
  checkSpacing(where, 'y', y);
  const kept = markCells(where, domain, x, y);
  const around = new Uint8Array(columns * rows);
  kept.forEach((isKept, k) => {
    if (!isKept) return;
    const corner = k + Math.floor(k / x.cells);
    around[corner] |= NORTH_EAST;
    around[corner + 1] |= NORTH_WEST;
    around[corner + columns] |= SOUTH_EAST;
    around[corner + columns + 1] |= SOUTH_WEST;
  });
  const size = around.reduce((count, cells) => count + (cells ? 1 : 0), 0);
  if (size === 0) throw new ArgumentError(`${where}: the domain has no cell of the base grid`);
  const grid = new Grid(x, y, size);
  around.forEach((cells, k) => {
    if (cells) grid.add(k % columns, Math.floor(k / columns), cells, cells, 0);
  });
  checkOutline(where, grid);
  return grid;
}

/** A one-sided difference at the boundary reaches two cells inward, and needs a direction that is inward. */
function checkOutline(where: string, { size, cells, north, south, column, row, x, y }: Grid): void {
  for (let p = 0; p < size; p++) {
    if (cells[p] === SURROUNDED) continue;
    const [alongX, alongY] = [outwardX(cells[p]), outwardY(cells[p])];
    const isNarrow =
      (alongX !== 0 && !(cells[p - alongX] & (alongX > 0 ? WEST : EAST))) ||
      (alongY !== 0 && !(alongY > 0 ? cells[south[p]] & SOUTH : cells[north[p]] & NORTH));
    if (!isNarrow && (alongX !== 0 || alongY !== 0)) continue;
    const fault = isNarrow ? 'is less than two cells wide' : 'has two parts that touch only at a corner';
    const place = `(${x.at(column[p])}, ${y.at(row[p])})`;
    throw new ArgumentError(`${where}: the domain ${fault} at ${place}; change it there, or use a finer grid`);
  }
}

function symbolOf(cells: number): string {
  if (cells === SURROUNDED) return '.';
  const [alongX, alongY] = [outwardX(cells), outwardY(cells)];
  if (alongY === 0) return alongX > 0 ? '>' : '<';
  if (alongX === 0) return alongY > 0 ? '^' : 'v';
  const isOneCell = (cells & (cells - 1)) === 0;
  return isOneCell ? '+' : '*';
}

/** A map of more points than this is of no use to a reader, and could exceed the longest string. */
const MOST_MAPPED = 2 ** 24;

/**
 * Checks a domain as {@link solveAdaptive2d} does, and draws its base grid as text.
 *
 * @throws `ArgumentError` if the domain is empty, is anywhere less than two cells wide, or has parts that touch only at
 *   a corner; if a hole is off the grid's lines; or if the grid has more than 2²⁴ points.
 * @example
 * const holes = [{ x: [0.5, 1], y: [0.5, 1] }];
 * console.log(checkAdaptiveDomain({ x: [0, 1], y: [0, 1], grid: [7, 7], holes }).map);
 */
export function checkAdaptiveDomain(domain: AdaptiveDomain): AdaptiveDomainReport {
  const where = 'checkAdaptiveDomain';
  const checked = checkNamed(where, domain, DOMAIN, ['x', 'y', 'grid']);
  const [columns, rows] = checked.grid;
  if (columns * rows > MOST_MAPPED) throw invalid(where, 'grid', `at most ${MOST_MAPPED} points`, columns * rows);
  const { size, cells, column, row } = createBaseGrid(where, checked);
  const lines = Array.from({ length: rows }, () => new Array<string>(columns).fill('#'));
  cells.forEach((around, p) => (lines[rows - 1 - row[p]][column[p]] = symbolOf(around)));
  const boundaryPoints = cells.filter((around) => around !== SURROUNDED).length;
  return { points: size, boundaryPoints, map: lines.map((line) => line.join(' ')).join('\n') };
}
