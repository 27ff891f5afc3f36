// The options of delimited text. Each one settles something that is otherwise worked out from the file.
import { arrayOf, checkBoolean, checkCount, checkSize, checkString, invalid, oneOf } from '../../core/check.js';
import type { OptionChecks } from '../../core/options.js';

/** How delimited text is punctuated. */
export interface DialectOptions {
  /** The character between fields; `' '` stands for any run of blanks. */
  delimiter?: string;
  /** The decimal mark. On reading, the other mark may then set thousands apart. */
  decimal?: '.' | ',';
}

/** How delimited text is read. */
export interface DelimitedOptions extends DialectOptions {
  /** Whether a row of names stands above the data. */
  header?: boolean;
  /** How many lines at the start to ignore. */
  skipLines?: number;
  /** The most rows of data to read. Whatever follows them, such as a footer, is ignored. */
  maxRows?: number;
  /** What starts a comment line, or `''` for nothing. By default `#`, `%` and `//` do. */
  comment?: string;
  /** The columns to read, by name or by index from 0, in the order wanted. The others may hold anything. */
  columns?: readonly (string | number)[];
}

function checkDelimiter(where: string, name: string, value: unknown): string {
  if (typeof value === 'string' && /^[^\p{L}\p{N}\p{Cs}\r\n\0".+-]$/u.test(value) && value.length === 1) return value;
  throw invalid(where, name, 'one character that is neither a quote nor part of a number', value);
}

export const checkColumns = arrayOf((where, name, value) =>
  typeof value === 'string' ? value : checkSize(where, name, value),
);

export const DIALECT_OPTIONS = {
  delimiter: checkDelimiter,
  decimal: oneOf('.', ','),
} satisfies OptionChecks<DialectOptions>;

export const DELIMITED_OPTIONS = {
  ...DIALECT_OPTIONS,
  header: checkBoolean,
  skipLines: checkSize,
  maxRows: checkCount,
  comment: checkString,
  columns: checkColumns,
} satisfies OptionChecks<DelimitedOptions>;
