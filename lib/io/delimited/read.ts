// Reads delimited text in one pass: the first lines settle its layout, and then all of them stream through.
import { LimitError } from '../../core/errors.js';
import type { Grid } from '../../core/grid.js';
import { allocate } from '../../core/memory.js';
import { type Input, parseError } from '../stream/source.js';
import { LONGEST_LINE, type Lines, type Shortcut, lineBatches } from '../stream/text.js';
import { type Column, type ColumnOptions, Columns, type TextUse } from './columns.js';
import { findDelimiter } from './delimiter.js';
import { findLayout } from './layout.js';
import { BLANKS, type CommentTest, MOST_COLUMNS, RowSplitter } from './rows.js';

/** The sample ends after this many lines of content, or once it has a few and this many characters. */
const SAMPLE = { lines: 200, fewestLines: 4, characters: 2 ** 17 };

/** The most lines, comments and blank ones included, that may come before the sample is full. */
const LONGEST_PREAMBLE = 2 ** 20;

/** Excel's own way to name the delimiter, on a first line. */
const SEPARATOR_LINE = /^"?sep=([^"])"?\s*$/i;

/** An error value of a spreadsheet, such as #N/A or #DIV/0!, starts no comment. */
const USUAL_COMMENT = /^\s*(#(?!N\/A|[A-Z/0]{3,6}[!?])|%|\/\/)/;

function commentTest(marker: string | undefined): CommentTest {
  if (marker === undefined) return (text) => text.charCodeAt(0) < 48 && USUAL_COMMENT.test(text);
  return (text) => marker !== '' && text.trimStart().startsWith(marker);
}

/** The lines after those that are skipped. The first batch is the sample, which does not depend on how the bytes arrive. */
async function* sampleFirst(
  input: Input,
  skipLines: number,
  isComment: CommentTest,
  shortcut: Shortcut,
): AsyncGenerator<Lines, void> {
  let sample: string[] | undefined = [];
  let [content, characters, total] = [0, 0, 0];
  for await (const { first, lines } of lineBatches(input, shortcut)) {
    let k = Math.max(0, skipLines + 1 - first);
    while (sample && k < lines.length) {
      const text = lines[k++];
      sample.push(text);
      total += text.length;
      if (sample.length > LONGEST_PREAMBLE || total > SAMPLE.fewestLines * LONGEST_LINE) {
        throw new LimitError(`${input.where}: the first ${sample.length} lines hold next to no data; set skipLines`);
      }
      if (text.trim() === '' || isComment(text)) continue;
      characters += text.length;
      if (++content < SAMPLE.lines && (content < SAMPLE.fewestLines || characters < SAMPLE.characters)) continue;
      yield { first: skipLines + 1, lines: sample };
      sample = undefined;
    }
    if (!sample) yield { first: first + k, lines: k === 0 ? lines : lines.slice(k) };
  }
  if (sample) yield { first: skipLines + 1, lines: sample };
}

async function readColumns(input: Input, options: ColumnOptions, use: TextUse): Promise<Columns> {
  const isComment = commentTest(options.comment);
  let splitter: RowSplitter | undefined;
  let columns: Columns | undefined;
  let isProse = false;
  const shortcut: Shortcut = (block) => (splitter?.open ? undefined : columns?.addPlain(block));
  for await (let batch of sampleFirst(input, options.skipLines ?? 0, isComment, shortcut)) {
    if (splitter) columns?.add(splitter.split(batch));
    else {
      const declared = SEPARATOR_LINE.exec(batch.lines.at(0) ?? '')?.[1];
      if (declared) batch = { first: batch.first + 1, lines: batch.lines.slice(1) };
      const delimiter = options.delimiter ?? declared ?? findDelimiter(batch, isComment, options.decimal);
      splitter = new RowSplitter(delimiter, isComment);
      const rows = splitter.split(batch);
      if (rows.every((row) => row.isComment)) break;
      if (rows.some(({ fields }) => fields.length > MOST_COLUMNS))
        throw new LimitError(`${input.where}: has more than ${MOST_COLUMNS} columns`);
      const layout = findLayout(input, rows, delimiter, { ...options, delimiter: options.delimiter ?? declared });
      isProse = delimiter === BLANKS && layout.names.length > 1 && !options.header;
      columns = new Columns(input, layout, delimiter, options, use);
      columns.add(rows);
    }
    if (columns?.isFull) return columns;
    if (splitter.open && splitter.open.text.length > LONGEST_LINE) break;
  }
  if (splitter?.open) throw parseError(input, splitter.open.line, 'a quote opens here and is never closed');
  // A few words and nothing else are no table.
  if (!columns || (isProse && columns.rows === 0)) throw parseError(input, 1, 'there is no data');
  return columns;
}

/** Empties the store into `targets`: row i of a column goes to `array[offset + i * stride]`. */
function distribute(
  { all, store }: Columns,
  targets: Map<Column, { array: Float64Array; offset: number }>,
  stride: number,
): void {
  const places = all.map((column) => targets.get(column));
  let j = 0;
  let at = 0;
  for (const block of store.drain()) {
    for (let k = 0; k < block.length; k++) {
      const place = places[j];
      if (place) place.array[place.offset + at] = block[k];
      if (++j < places.length) continue;
      j = 0;
      at += stride;
    }
  }
}

/** The numeric columns, side by side. */
export async function readDelimitedGrid(input: Input, options: ColumnOptions): Promise<Grid> {
  const columns = await readColumns(input, options, 'drop');
  const kept = columns.finish().filter(({ texts }) => !texts);
  if (!kept.some(({ isUsed }) => isUsed)) throw parseError(input, 1, 'there are no numbers');
  const array = allocate(input.where, columns.rows * kept.length);
  distribute(columns, new Map(kept.map((column, offset) => [column, { array, offset }])), kept.length);
  return { rows: columns.rows, cols: kept.length, data: array };
}

export interface NamedColumn {
  name: string;
  values: Float64Array | string[];
}

/** Every column, of numbers or of text, in order. */
export async function readDelimitedColumns(input: Input, options: ColumnOptions): Promise<NamedColumn[]> {
  const columns = await readColumns(input, options, 'keep');
  const targets = new Map<Column, { array: Float64Array; offset: number }>();
  const named = columns.finish().map((column) => {
    if (column.texts) return { name: column.name, values: column.texts };
    const array = allocate(input.where, columns.rows);
    targets.set(column, { array, offset: 0 });
    return { name: column.name, values: array };
  });
  distribute(columns, targets, 1);
  return named;
}
