// Writes delimited text that reads back exactly, and in which no text can act as a spreadsheet formula.
import { ArgumentError } from '../../core/errors.js';
import { inPieces } from '../stream/destination.js';
import { numberText } from '../stream/number-text.js';
import { extensionOf } from '../stream/paths.js';
import { guardText, kindOf } from './cells.js';
import type { DialectOptions } from './options.js';

/** The usual delimiter for each extension. */
export const DELIMITER_OF = new Map([
  ['csv', ','],
  ['tsv', '\t'],
  ['tab', '\t'],
  ['txt', ' '],
  ['dat', ' '],
]);

export type Dialect = Required<DialectOptions>;

export function chooseDialect(
  where: string,
  path: string | undefined,
  { delimiter, decimal = '.' }: DialectOptions,
): Dialect {
  if (delimiter === decimal) throw new ArgumentError(`${where}: delimiter and decimal must differ, got ',' for both`);
  const usual = DELIMITER_OF.get(extensionOf(path)) ?? ',';
  return { delimiter: delimiter ?? (usual === decimal ? ';' : usual), decimal };
}

const PLAIN = /^[\p{L}_][\p{L}\p{N}_.()°]*$/u;

const isPlain = (text: string, delimiter: string): boolean =>
  PLAIN.test(text) && !text.includes(delimiter) && kindOf(text) === 'text';

const quoted = (text: string): string => `"${guardText(text).replaceAll('"', '""')}"`;

export function* delimitedText(
  { delimiter, decimal }: Dialect,
  names: readonly string[] | undefined,
  rows: number,
  cols: number,
  cell: (i: number, j: number) => number | string,
): Generator<string, void> {
  // Quoting the whole header marks it as one, even if its names are numbers.
  if (names) yield `${(names.every((name) => isPlain(name, delimiter)) ? names : names.map(quoted)).join(delimiter)}\n`;
  yield* inPieces(rows * cols, (k) => {
    const j = k % cols;
    const value = cell((k - j) / cols, j);
    const end = j === cols - 1 ? '\n' : delimiter;
    if (typeof value === 'string') return (isPlain(value, delimiter) ? value : quoted(value)) + end;
    if (decimal === '.') return numberText(value) + end;
    // With no delimiter in sight, a bare decimal comma would be taken for one.
    const text = numberText(value).replace('.', decimal);
    return (cols === 1 ? `"${text}"` : text) + end;
  });
}
