// Band storage by rows, real or interleaved complex: reading it from an argument, and rearranging it.
import { checkSize, invalid, isObject } from '../../core/check.js';
import { interleave } from '../../core/complex-vector.js';
import { type Grid, readGrid, widthOf } from '../../core/grid.js';
import { checkStored, decodeNumbers, isStored } from '../../core/json.js';
import { objectOf } from '../../core/options.js';
import { checkLength, toVector } from '../../core/vector-input.js';
import { type BandRows, structured } from '../kernels/native-structured.js';
import { isAllFinite, storage } from '../operands.js';

/** How many diagonals lie on each side of the main one. */
export interface Bandwidth {
  /** Below it. */
  readonly lower: number;
  /** Above it. */
  readonly upper: number;
}

/** The fields of a real or complex band matrix. */
export interface Band {
  readonly rows: number;
  readonly cols: number;
  readonly bandwidth: Bandwidth;
  readonly band: Float64Array;
  readonly complex: boolean;
}

export const checkBandwidth = objectOf({ lower: checkSize, upper: checkSize }, ['lower', 'upper']);

/** The entries stored for each row. */
export const strideOf = ({ lower, upper }: Bandwidth): number => lower + upper + 1;

/** Where entry (i, j) of the band starts, counted in doubles. */
export function placeOf({ bandwidth, complex }: Band, i: number, j: number): number {
  return (complex ? 2 : 1) * (i * (bandwidth.lower + bandwidth.upper) + bandwidth.lower + j);
}

export const isInBand = ({ bandwidth }: Band, i: number, j: number): boolean =>
  i - j <= bandwidth.lower && j - i <= bandwidth.upper;

export function zeroBand(where: string, rows: number, cols: number, bandwidth: Bandwidth, complex: boolean): Band {
  return { rows, cols, bandwidth, band: storage(where, rows, strideOf(bandwidth), complex), complex };
}

/** Calls `visit` for each entry that is both in the band and in the matrix, with its place in doubles. */
export function forEachInBand(a: Band, visit: (i: number, j: number, at: number) => void): void {
  const { lower, upper } = a.bandwidth;
  const width = widthOf(a);
  for (let i = 0; i < a.rows; i++) {
    const last = Math.min(a.cols - 1, i + upper);
    for (let j = Math.max(0, i - lower), at = placeOf(a, i, j); j <= last; j++, at += width) visit(i, j, at);
  }
}

/** A copy with another bandwidth. Entries outside it are dropped, and the unused corners are zero. */
export function reshapeBand(where: string, a: Band, bandwidth: Bandwidth): Band {
  const result = zeroBand(where, a.rows, a.cols, bandwidth, a.complex);
  const last = widthOf(a) - 1;
  forEachInBand(result, (i, j, at) => {
    if (!isInBand(a, i, j)) return;
    result.band[at] = a.band[placeOf(a, i, j)];
    result.band[at + last] = a.band[placeOf(a, i, j) + last];
  });
  return result;
}

export function transposeBand(where: string, a: Band, conjugate: boolean): Band {
  const result = zeroBand(where, a.cols, a.rows, { lower: a.bandwidth.upper, upper: a.bandwidth.lower }, a.complex);
  forEachInBand(a, (i, j, at) => {
    result.band[placeOf(result, j, i)] = a.band[at];
    if (a.complex) result.band[placeOf(result, j, i) + 1] = conjugate ? 0 - a.band[at + 1] : a.band[at + 1];
  });
  return result;
}

/** The band itself, or a complex copy if `complex` is set and it is real. */
export function promoteBand(a: Band, complex: boolean | undefined): Band {
  return !complex || a.complex ? a : { ...a, band: interleave(a.band), complex };
}

export function bandToGrid(where: string, a: Band): Grid {
  const { rows, cols, complex } = a;
  const data = storage(where, rows, cols, complex);
  const width = widthOf(a);
  forEachInBand(a, (i, j, at) => {
    data[width * (i * cols + j)] = a.band[at];
    if (complex) data[2 * (i * cols + j) + 1] = a.band[at + 1];
  });
  return { rows, cols, data, complex };
}

/** Each row is read from its ends inwards, as far as the band found so far, so a full matrix costs only O(rows). */
export function bandwidthOf(a: Grid): Bandwidth {
  const { rows, cols, data } = a;
  const width = widthOf(a);
  let lower = 0;
  let upper = 0;
  for (let i = 0; i < rows; i++) {
    const start = width * i * cols;
    const inside = start + width * (i + upper + 1);
    let at = start + width * cols - 1;
    while (at >= inside && data[at] === 0) at--;
    if (at >= inside) upper = Math.floor((at - start) / width) - i;
  }
  for (let i = rows - 1; i > lower; i--) {
    const start = width * i * cols;
    const inside = start + width * Math.min(i - lower, cols);
    let at = start;
    while (at < inside && data[at] === 0) at++;
    if (at < inside) lower = i - Math.floor((at - start) / width);
  }
  return { lower, upper };
}

/** The given band of a dense matrix, or the narrowest that holds all of it. */
export function gridToBand(where: string, a: Grid, bandwidth = bandwidthOf(a)): Band {
  const result = zeroBand(where, a.rows, a.cols, bandwidth, a.complex ?? false);
  const width = widthOf(a);
  forEachInBand(result, (i, j, at) => {
    result.band[at] = a.data[width * (i * a.cols + j)];
    if (a.complex) result.band[at + 1] = a.data[2 * (i * a.cols + j) + 1];
  });
  return result;
}

export const isBandLike = (value: unknown): value is Record<string, unknown> => isObject(value) && 'band' in value;

/** A band matrix, its structured clone or JSON form, or a dense matrix. The result may share the argument's data. */
export function toBand(where: string, name: string, value: unknown): Band {
  if (!isBandLike(value)) return gridToBand(where, readGrid(where, name, value));
  const stored = isStored(value);
  const complex = stored ? value.format === 'householder.ComplexBandMatrix' : value.complex === true;
  if (stored) checkStored(where, value, complex ? 'householder.ComplexBandMatrix' : 'householder.BandMatrix', 1);
  const rows = checkSize(where, `${name}.rows`, value.rows);
  const cols = checkSize(where, `${name}.cols`, value.cols);
  const bandwidth = checkBandwidth(where, `${name}.bandwidth`, value.bandwidth);
  const band = (stored ? decodeNumbers : toVector)(where, `${name}.band`, value.band);
  checkLength(where, `${name}.band`, band, rows * strideOf(bandwidth) * widthOf({ complex }));
  return { rows, cols, bandwidth, band, complex };
}

/** As {@link toBand}, with every entry finite and no diagonal that lies wholly outside the matrix. */
export function readBand(where: string, name: string, value: unknown): Band {
  const a = toBand(where, name, value);
  if (!isAllFinite(a.band)) {
    forEachInBand(a, (i, j, at) => {
      const bad = a.band.subarray(at, at + widthOf(a)).find((x) => !Number.isFinite(x));
      if (bad !== undefined) throw invalid(where, `${name}[${i}][${j}]`, 'finite', bad);
    });
  }
  const lower = Math.min(a.bandwidth.lower, Math.max(a.rows - 1, 0));
  const upper = Math.min(a.bandwidth.upper, Math.max(a.cols - 1, 0));
  return lower + upper + 1 === strideOf(a.bandwidth) ? a : reshapeBand(where, a, { lower, upper });
}

/** As {@link readBand}, and square. */
export function readSquareBand(where: string, name: string, value: unknown): Band {
  const a = readBand(where, name, value);
  if (a.rows !== a.cols) throw invalid(where, name, 'square', a);
  return a;
}

/** A band as the addon takes it. */
export const argumentsOf = (a: Band): BandRows => [a.rows, a.cols, a.bandwidth.lower, a.bandwidth.upper, a.band];

/** The sum or the largest of the moduli in each row or column. The lines that cross them are scaled by `across`. */
export function measureLines(
  a: Band,
  measure: 'sum' | 'max',
  lines: 'rows' | 'columns',
  across?: Float64Array,
): Float64Array {
  const sizes = storage('norm', lines === 'rows' ? a.rows : a.cols, 1, false);
  structured(a.complex).bandLines(measure === 'sum', lines === 'rows', ...argumentsOf(a), across, sizes);
  return sizes;
}
