// A matrix as labelled text: aligned columns, wrapped into blocks and cut into pages.
import { ArgumentError, LimitError } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import { checkLength } from '../../core/vector-input.js';
import type { MatrixOrVector } from '../matrix-operand.js';
import { cellsOf } from './entries.js';
import { FORMAT_OPTIONS, type FormatMatrixOptions, type FormatSettings } from './options.js';

const WHERE = 'formatMatrix';
const GAP = '  ';
const MOST_CHARACTERS = 2 ** 27;

/** Some columns: the line of their labels, if any, and the line or two of each row. */
interface Block {
  heading: string[];
  rows: string[][];
}

const longest = (texts: readonly string[]): number => texts.reduce((most, { length }) => Math.max(most, length), 0);

function labelsOf(settings: FormatSettings, name: 'rowLabels' | 'columnLabels', count: number): string[] | undefined {
  const { [name]: labels, firstIndex = 0 } = settings;
  if (labels === false) return undefined;
  if (labels) checkLength(WHERE, name, labels, count);
  return (
    labels?.map((label) => label.replace(/\p{Cc}/gu, ' ')) ??
    Array.from({ length: count }, (_, k) => String(firstIndex + k))
  );
}

/** Groups the columns so that each group fits in `room`, or is a single column. */
function wrapColumns(widths: readonly number[], room: number): number[][] {
  const groups: number[][] = [];
  let used = 0;
  widths.forEach((width, j) => {
    used += GAP.length + width;
    if (j > 0 && used <= room) return groups[groups.length - 1].push(j);
    used = GAP.length + width;
    return groups.push([j]);
  });
  return groups;
}

function paginate(title: readonly string[], blocks: readonly Block[], pageLength: number): string[][] {
  const pages = [[...title]];
  for (const { heading, rows } of blocks) {
    rows.forEach((row, i) => {
      const page = pages[pages.length - 1];
      const lines = i > 0 ? row : [...(page.length > title.length ? [''] : []), ...heading, ...row];
      if (page.length + lines.length <= pageLength) page.push(...lines);
      else pages.push([...title, ...heading, ...row]);
      const needed = pages[pages.length - 1].length;
      if (needed > pageLength)
        throw new ArgumentError(`${WHERE}: pageLength must be ${needed} or more to hold a row, got ${pageLength}`);
    });
  }
  return pages;
}

/**
 * A matrix or vector as a table of text, with no final line end. Entries outside a triangle or band, and those that a
 * sparse matrix does not store, are blank.
 *
 * @throws LimitError for more than 2²⁰ entries.
 * @example
 * console.log(formatMatrix([[1, 0.5], [0.5, 1]], { title: 'Correlation', triangle: 'lower', rowLabels: ['a', 'b'] }));
 */
export function formatMatrix(matrix: MatrixOrVector, options?: FormatMatrixOptions): string {
  const settings = checkOptions(WHERE, options, FORMAT_OPTIONS);
  const { width = 80, indent = 0, pageLength = Infinity } = settings;
  const { cells, cols } = cellsOf(WHERE, matrix, settings);
  const rowLabels = labelsOf(settings, 'rowLabels', cells.length);
  const columnLabels = labelsOf(settings, 'columnLabels', cols);
  const margin = longest(rowLabels ?? []);
  const widths = Array.from({ length: cols }, (_, j) =>
    Math.max(columnLabels?.[j].length ?? 0, longest(cells.flatMap((row) => row[j]))),
  );
  if (settings.equalWidths) widths.fill(widths.reduce((most, next) => Math.max(most, next), 0));
  const groups = wrapColumns(widths, width - indent - margin + (rowLabels ? 0 : GAP.length));
  const title = settings.title?.split('\n') ?? [];
  const rowLength = widths.reduce((sum, next) => sum + GAP.length + next, groups.length * (indent + margin));
  const titleLength = (settings.title?.length ?? 0) * (pageLength < Infinity ? groups.length : 0);
  if (cells.length * (rowLength + titleLength) > MOST_CHARACTERS)
    throw new LimitError(`${WHERE}: the text would exceed ${MOST_CHARACTERS} characters`);

  const height = cells.some((row) => row.some(({ length }) => length === 2)) ? 2 : 1;
  const blocks = groups.map((group) => {
    const line = (label: string, text: (j: number) => string | undefined): string => {
      const start = rowLabels ? [settings.rowLabels ? label.padEnd(margin) : label.padStart(margin)] : [];
      return [...start, ...group.map((j) => (text(j) ?? '').padStart(widths[j]))].join(GAP);
    };
    return {
      heading: columnLabels ? [line('', (j) => columnLabels[j])] : [],
      rows: cells.map((row, i) =>
        Array.from({ length: height }, (_, k) => line(k === 0 ? (rowLabels?.[i] ?? '') : '', (j) => row[j][k])),
      ),
    };
  });
  const pages =
    cells.length * cols === 0 ? [[...title, `(empty, ${cells.length}×${cols})`]] : paginate(title, blocks, pageLength);
  return pages.map((page) => page.map((text) => (' '.repeat(indent) + text).trimEnd()).join('\n')).join('\n\f');
}
