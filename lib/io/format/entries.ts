// Which entries of a matrix are shown, whatever its storage, and the text of each.
import { checkString } from '../../core/check.js';
import { ArgumentError, LimitError } from '../../core/errors.js';
import { type Csr, findEntry } from '../../sparse/csr/storage.js';
import type { Grid } from '../../core/grid.js';
import { isVector, toStorage } from '../matrix-operand.js';
import type { FormatSettings } from './options.js';

/** Text beyond this many entries is of no use to a reader, and would strain the heap. */
const MOST_ENTRIES = 2 ** 20;

const DECIMALS = 4;

/** Fixed notation is chosen if entries lie below this, and show at least so many digits. */
const LARGEST_FIXED = 1e7;
const FEWEST_DIGITS = 3;

interface View {
  rows: number;
  cols: number;
  /** The position of entry (i, j) among the stored ones, or −1. */
  find: (i: number, j: number) => number;
}

/** The text of each entry, by rows: one line, two if it is complex and stacked, or none if it is not shown. */
export type Cells = (readonly string[])[][];

function packedView(where: string, length: number, { triangle, packed }: FormatSettings): View {
  const n = (Math.sqrt(8 * length + 1) - 1) / 2;
  if (!Number.isInteger(n))
    throw new ArgumentError(`${where}: a packed triangle has n(n + 1)/2 entries, got ${length}`);
  const isGrowing = (triangle === 'lower') === (packed === 'rows');
  const find = (i: number, j: number): number => {
    const [line, place] = packed === 'rows' ? [i, j] : [j, i];
    return place + (line * (isGrowing ? line + 1 : 2 * n - line - 1)) / 2;
  };
  return { rows: n, cols: n, find };
}

function viewOf(a: Grid | Csr): View {
  return { rows: a.rows, cols: a.cols, find: 'data' in a ? (i, j) => i * a.cols + j : (i, j) => findEntry(a, i, j) };
}

/** One notation for all of `values`, so that their points line up. */
function chooseFormat(values: readonly number[], { notation, decimals }: FormatSettings): (value: number) => string {
  const sizes = values.map(Math.abs).filter((size) => size > 0 && size < Infinity);
  if (!notation && decimals === undefined && sizes.every(Number.isSafeInteger)) return String;
  const smallest = decimals === undefined ? Math.pow(10, FEWEST_DIGITS - 1 - DECIMALS) : 0;
  const isFixed = notation ? notation === 'fixed' : sizes.every((size) => size >= smallest && size < LARGEST_FIXED);
  if (isFixed) return (value) => value.toFixed(decimals ?? DECIMALS);
  return (value) => value.toExponential(decimals ?? DECIMALS).replace(/(?<=e[+-])\d$/, '0$&');
}

function joinParts([re, im]: string[], style: FormatSettings['complexStyle']): string[] {
  if (style === 'stacked') return [re, im];
  return [style === 'bracketed' ? `(${re}, ${im})` : `${re}${/^\s*[+-]/.test(im) ? '' : '+'}${im.trimStart()}i`];
}

export function cellsOf(where: string, matrix: unknown, settings: FormatSettings): { cells: Cells; cols: number } {
  const { triangle, diagonal, packed, bandwidth, format, complexStyle } = settings;
  if (packed && !(triangle && isVector(matrix)))
    throw new ArgumentError(`${where}: packed needs a vector, and the option triangle`);
  if (format && (settings.notation || settings.decimals !== undefined)) {
    throw new ArgumentError(`${where}: give format, or notation and decimals, not both`);
  }
  const a = toStorage(where, 'matrix', matrix);
  const { rows, cols, find } = packed ? packedView(where, a.rows, settings) : viewOf(a);
  if (Math.max(rows, 1) * Math.max(cols, 1) > MOST_ENTRIES) {
    throw new LimitError(
      `${where}: ${rows}×${cols} is more than ${MOST_ENTRIES} entries; format a block of it, or use writeMatrix`,
    );
  }
  const values = 'data' in a ? a.data : a.values;
  const lower = triangle === 'upper' ? 0 : (bandwidth?.lower ?? rows);
  const upper = triangle === 'lower' ? 0 : (bandwidth?.upper ?? cols);
  const partsOf = (i: number, j: number): number[] => {
    if (i - j > lower || j - i > upper || (i === j && diagonal === 'blank')) return [];
    if (i === j && diagonal === 'unit') return a.complex ? [1, 0] : [1];
    const k = find(i, j);
    return k < 0 ? [] : a.complex ? [values[2 * k], values[2 * k + 1]] : [values[k]];
  };
  const entries = Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => partsOf(i, j)));
  const text = format
    ? (value: number, i: number, j: number) => checkString(where, 'the result of format', format(value, i, j))
    : chooseFormat(entries.flat(2), settings);
  const cells = entries.map((row, i) =>
    row.map((parts, j) => {
      const texts = parts.map((part) => text(part, i, j));
      return texts.length === 2 ? joinParts(texts, complexStyle) : texts;
    }),
  );
  return { cells, cols };
}
