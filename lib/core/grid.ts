// Row-major storage, real or interleaved complex: reading it from an argument, and rearranging it.
// `Matrix` and `ComplexMatrix` are both built on these functions.
import { checkInteger, checkSize, invalid, isObject } from './check.js';
import { copyComplexes, isComplexVectorLike, toComplexVector } from './complex-vector.js';
import { ArgumentError } from './errors.js';
import { checkStored, decodeNumbers, isStored } from './json.js';
import { allocate } from './memory.js';
import { checkLength, copyNumbers, isArrayLike, toVector } from './vector-input.js';

/** The fields of a real or complex matrix. */
export interface Grid {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
  readonly complex?: boolean;
}

/** The number of doubles in one entry. */
export function widthOf(grid: { readonly complex?: boolean }): 1 | 2 {
  return grid.complex ? 2 : 1;
}

/** Reads any matrix argument. The result may share the argument's data. */
export function readGrid(where: string, name: string, value: unknown): Grid {
  if (isObject(value) && 'rows' in value) return readFields(where, name, value);
  if (isArrayLike(value) && !('complex' in value)) return readRows(where, name, value);
  throw invalid(where, name, 'a matrix, nested rows or { rows, cols, data }', value);
}

function readFields(where: string, name: string, value: Record<string, unknown>): Grid {
  if (typeof value.toDense === 'function') {
    throw new ArgumentError(`${where}: ${name} must be a dense matrix; convert it with ${name}.toDense()`);
  }
  const stored = isStored(value);
  const complex = stored ? value.format === 'householder.ComplexMatrix' : value.complex === true;
  if (stored) checkStored(where, value, complex ? 'householder.ComplexMatrix' : 'householder.Matrix', 1);
  const rows = checkSize(where, `${name}.rows`, value.rows);
  const cols = checkSize(where, `${name}.cols`, value.cols);
  const data = (stored ? decodeNumbers : toVector)(where, `${name}.data`, value.data);
  checkLength(where, `${name}.data`, data, rows * cols * (complex ? 2 : 1));
  return { rows, cols, data, complex };
}

function readRows(where: string, name: string, nested: ArrayLike<unknown>): Grid {
  const rows = nested.length;
  const cols = rows > 0 && isArrayLike(nested[0]) ? nested[0].length : 0;
  let complex = false;
  for (let i = 0; i < rows; i++) {
    const row = nested[i];
    if (!isArrayLike(row)) throw invalid(where, `${name}[${i}]`, 'a row of numbers', row);
    if (row.length !== cols) checkLength(where, `${name}[${i}]`, row, cols);
    complex ||= isComplexVectorLike(row);
  }
  const data = allocate(where, rows * cols * (complex ? 2 : 1));
  for (let i = 0; i < rows; i++) {
    const row = nested[i] as ArrayLike<unknown>;
    if (!complex) copyNumbers(where, `${name}[${i}]`, row, data, i * cols);
    else if ('complex' in row) data.set(toComplexVector(where, `${name}[${i}]`, row).data, 2 * i * cols);
    else copyComplexes(where, `${name}[${i}]`, row, data, 2 * i * cols);
  }
  return { rows, cols, data, complex };
}

export function checkShape(where: string, name: string, grid: Omit<Grid, 'data'>, rows: number, cols: number): void {
  if (grid.rows !== rows || grid.cols !== cols) throw invalid(where, name, `${rows}×${cols}`, grid);
}

export function checkSquare(where: string, name: string, grid: Omit<Grid, 'data'>): void {
  if (grid.rows !== grid.cols) throw invalid(where, name, 'square', grid);
}

/** The position of entry (i, j), counted in entries. */
export function indexOf(where: string, { rows, cols }: Grid, i: number, j: number): number {
  if (!(i >>> 0 === i && i < rows && j >>> 0 === j && j < cols)) {
    checkInteger(where, 'the row', i, 0, rows - 1);
    checkInteger(where, 'the column', j, 0, cols - 1);
  }
  return i * cols + j;
}

/** The side of the tiles in which a transpose is copied, so that both of its sides stay in the cache. */
const TILE = 32;

export function transposeData(grid: Grid): Float64Array {
  const { rows, cols, data } = grid;
  const out = new Float64Array(data.length);
  const width = widthOf(grid);
  for (let top = 0; top < rows; top += TILE) {
    const bottom = Math.min(top + TILE, rows);
    for (let j = 0; j < cols; j++) {
      for (let i = top; i < bottom; i++) {
        const from = width * (i * cols + j);
        const to = width * (j * rows + i);
        out[to] = data[from];
        if (width === 2) out[to + 1] = data[from + 1];
      }
    }
  }
  return out;
}

function checkBlock(where: string, grid: Grid, row: number, col: number, rows: number, cols: number): void {
  checkInteger(where, 'the number of rows', rows, 0, grid.rows);
  checkInteger(where, 'the number of columns', cols, 0, grid.cols);
  checkInteger(where, 'the row', row, 0, grid.rows - rows);
  checkInteger(where, 'the column', col, 0, grid.cols - cols);
}

/** A copy of the rows × cols block whose first entry is (row, col). */
export function readBlock(
  where: string,
  grid: Grid,
  row: number,
  col: number,
  rows: number,
  cols: number,
): Float64Array {
  checkBlock(where, grid, row, col, rows, cols);
  const width = widthOf(grid);
  const out = new Float64Array(rows * cols * width);
  for (let i = 0, to = 0; i < rows; i++) {
    const from = width * ((row + i) * grid.cols + col);
    for (let k = 0; k < width * cols; k++) out[to++] = grid.data[from + k];
  }
  return out;
}

/** Copies `block`, of the same kind as `grid`, to the place whose first entry is (row, col). */
export function writeBlock(where: string, grid: Grid, row: number, col: number, block: Grid): void {
  checkBlock(where, grid, row, col, block.rows, block.cols);
  const width = widthOf(grid);
  const source = block.data.buffer === grid.data.buffer ? block.data.slice() : block.data;
  for (let i = 0, from = 0; i < block.rows; i++) {
    const to = width * ((row + i) * grid.cols + col);
    for (let k = 0; k < width * block.cols; k++) grid.data[to + k] = source[from++];
  }
}

/** A copy of a diagonal: above the main one for offset > 0, below it for offset < 0. */
export function readDiagonal(where: string, grid: Grid, offset: number): Float64Array {
  checkInteger(where, 'offset', offset, -grid.rows, grid.cols);
  const row = Math.max(-offset, 0);
  const col = Math.max(offset, 0);
  const width = widthOf(grid);
  const out = new Float64Array(width * Math.min(grid.rows - row, grid.cols - col));
  for (let k = 0; k < out.length; k++) {
    const step = Math.floor(k / width);
    out[k] = grid.data[width * ((row + step) * grid.cols + col + step) + (k % width)];
  }
  return out;
}

/** Joins grids of one kind, side by side (`'cols'` add up) or one above the other (`'rows'` add up). */
export function stack(where: string, parts: readonly Grid[], growing: 'rows' | 'cols'): Grid {
  if (parts.length === 0) throw new ArgumentError(`${where}: needs at least one matrix`);
  const total = parts.reduce((sum, part) => sum + part[growing], 0);
  const isBelow = growing === 'rows';
  const { complex } = parts[0];
  const [rows, cols] = isBelow ? [total, parts[0].cols] : [parts[0].rows, total];
  const whole = { rows, cols, complex, data: allocate(where, rows * cols * widthOf(parts[0])) };
  let start = 0;
  parts.forEach((part, k) => {
    checkShape(where, `matrices[${k}]`, part, isBelow ? part.rows : rows, isBelow ? cols : part.cols);
    writeBlock(where, whole, isBelow ? start : 0, isBelow ? 0 : start, part);
    start += part[growing];
  });
  return whole;
}
