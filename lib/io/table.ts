// Tables of named columns, to and from delimited text.
import { arrayOf, checkString, invalid, isObject } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, checkLength, toVector } from '../core/vector-input.js';
import {
  DELIMITED_OPTIONS,
  DIALECT_OPTIONS,
  type DelimitedOptions,
  type DialectOptions,
  checkColumns,
} from './delimited/options.js';
import { type NamedColumn, readDelimitedColumns } from './delimited/read.js';
import { chooseDialect, delimitedText } from './delimited/write.js';
import { formatOfInput, formatOfPath } from './file-format.js';
import {
  DESTINATION_OPTIONS,
  type Destination,
  type DestinationOptions,
  encodeContent,
  writeTo,
} from './stream/destination.js';
import { SOURCE_OPTIONS, type Source, type SourceOptions, parseError, withSource } from './stream/source.js';

/** Named columns of equal length. */
export interface Table {
  /** The names of the numeric columns. One that the file leaves unnamed is `column1`, `column2`, … by its place. */
  names: string[];
  /** The numeric columns, with NaN for a missing value. */
  columns: Float64Array[];
  /** The other columns, such as labels and dates. */
  text: { names: string[]; columns: string[][] };
}

/** A table as an argument. */
export interface TableLike {
  readonly names: readonly string[];
  readonly columns: readonly VectorLike[];
  readonly text?: { readonly names: readonly string[]; readonly columns: readonly (readonly string[])[] };
}

/** What {@link readTable} gives. */
export interface FileTable extends Table {
  /** The encoding that was used. `'windows-1252'` is a guess, unless it was asked for; it cannot affect the numbers. */
  encoding: string;
}

export interface ReadTableOptions extends SourceOptions, DelimitedOptions {
  /** Columns to keep as text whatever they hold, such as identifiers; by name or by index from 0. */
  text?: readonly (string | number)[];
}

export interface WriteTableOptions extends DestinationOptions, DialectOptions {}

export const READ_TABLE_OPTIONS = {
  ...SOURCE_OPTIONS,
  ...DELIMITED_OPTIONS,
  text: checkColumns,
} satisfies OptionChecks<ReadTableOptions>;

const WRITE_OPTIONS = { ...DESTINATION_OPTIONS, ...DIALECT_OPTIONS } satisfies OptionChecks<WriteTableOptions>;

/** Sorts columns into numbers and text. */
export function tableOf(all: readonly NamedColumn[]): Table {
  const table: Table = { names: [], columns: [], text: { names: [], columns: [] } };
  for (const { name, values } of all) {
    (Array.isArray(values) ? table.text : table).names.push(name);
    if (Array.isArray(values)) table.text.columns.push(values);
    else table.columns.push(values);
  }
  return table;
}

/** The columns of a table argument, text first. They may share its data. */
export function columnsOf(where: string, table: unknown): NamedColumn[] {
  if (!isObject(table)) throw invalid(where, 'table', 'an object with names and columns', table);
  const part = (name: string, fields: Record<string, unknown>, columns: NamedColumn['values'][]): NamedColumn[] => {
    const names = arrayOf(checkString)(where, `${name}.names`, fields.names);
    checkLength(where, `${name}.names`, names, columns.length);
    return columns.map((values, j) => ({ name: names[j], values }));
  };
  const { text = { names: [], columns: [] } } = table;
  if (!isObject(text)) throw invalid(where, 'table.text', 'an object with names and columns', text);
  const all = [
    ...part('table.text', text, arrayOf(arrayOf(checkString))(where, 'table.text.columns', text.columns)),
    ...part('table', table, arrayOf(toVector)(where, 'table.columns', table.columns)),
  ];
  for (const { name, values } of all) checkLength(where, `the column '${name}'`, values, all[0].values.length);
  return all;
}

/**
 * Reads delimited text as people save it. The encoding, delimiter, decimal mark, title, header and the type of each
 * column are worked out from the file; options settle whatever it leaves open.
 *
 * @throws ParseError with the line, if the file is malformed or ambiguous, or has no numeric column.
 * @example
 * const { names, columns, text } = await readTable(Buffer.from('day,rain\n2024-05-01,1.5\n2024-05-02,0\n'));
 * // names: ['rain'], columns: [[1.5, 0]], text.names: ['day']
 */
export async function readTable(source: Source, options?: ReadTableOptions): Promise<FileTable> {
  const settings = checkOptions('readTable', options, READ_TABLE_OPTIONS);
  return withSource('readTable', source, settings, async (input) => {
    const format = formatOfInput(input);
    if (format !== 'csv') throw parseError(input, 1, `this is ${format}, not delimited text; use readMatrix`);
    const table = tableOf(await readDelimitedColumns(input, settings));
    if (table.columns.length === 0 && !settings.columns && !settings.text)
      throw parseError(input, 1, 'no column holds numbers');
    return { ...table, encoding: input.encoding ?? 'utf-8' };
  });
}

function contentOf(
  where: string,
  table: unknown,
  path: string | undefined,
  settings: WriteTableOptions,
): Iterable<string> {
  const all = columnsOf(where, table);
  if (all.length === 0) throw new ArgumentError(`${where}: table must have a column, got none`);
  if ((formatOfPath(path) ?? 'csv') !== 'csv')
    throw new ArgumentError(`${where}: a table is written as delimited text, so ${path} would be misnamed`);
  const names = all.map(({ name }) => name);
  return delimitedText(
    chooseDialect(where, path, settings),
    names,
    all[0].values.length,
    all.length,
    (i, j) => all[j].values[i],
  );
}

/**
 * Writes a header and the columns, those of text first, so that every number reads back exactly. A file is replaced whole
 * or not at all. A name or text that a spreadsheet would run as a formula gets an apostrophe, which reading removes. Do
 * not change the columns until the promise settles.
 *
 * @example
 * await writeTable('decay.csv', { names: ['t', 'y'], columns: [[0, 1], [1, 0.37]] });
 */
export async function writeTable(
  destination: Destination,
  table: TableLike,
  options?: WriteTableOptions,
): Promise<void> {
  const where = 'writeTable';
  const settings = checkOptions(where, options, WRITE_OPTIONS);
  await writeTo(where, destination, (path) => contentOf(where, table, path, settings), settings);
}

/**
 * The bytes that {@link writeTable} would write.
 *
 * @example
 * String(await encodeTable({ names: ['t', 'y'], columns: [[0.5], [2]] }, { decimal: ',' })); // 't;y\n0,5;2\n'
 */
export async function encodeTable(table: TableLike, options?: WriteTableOptions): Promise<Buffer> {
  const settings = checkOptions('encodeTable', options, WRITE_OPTIONS);
  return encodeContent(contentOf('encodeTable', table, undefined, settings), settings);
}
