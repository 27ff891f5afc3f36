// The options of `formatMatrix`.
import {
  arrayOf,
  checkBoolean,
  checkCount,
  checkFunction,
  checkLimit,
  checkSize,
  checkString,
  integerIn,
  oneOf,
} from '../../core/check.js';
import { type Checked, type OptionChecks, objectOf } from '../../core/options.js';

export interface FormatMatrixOptions {
  /** A heading, repeated on each page. */
  title?: string;
  /** A label for each row, or `false` for none. By default the rows are numbered. */
  rowLabels?: readonly string[] | false;
  /** A label for each column, or `false` for none. By default the columns are numbered. */
  columnLabels?: readonly string[] | false;
  /** The number of the first row and column; 0 by default. */
  firstIndex?: number;
  /** By default the data decides: integers as they are, else fixed if that shows every entry to 3 digits, else exponential. */
  notation?: 'fixed' | 'exponential';
  /** The digits after the point; 4 by default. */
  decimals?: number;
  /** Makes the text of a number, or of one part of a complex number, in place of `notation` and `decimals`. */
  format?: (value: number, i: number, j: number) => string;
  /** How a complex entry looks: `1+2i` (the default), `(1, 2)`, or the real part above the imaginary. */
  complexStyle?: 'sum' | 'bracketed' | 'stacked';
  /** Shows only this triangle. */
  triangle?: 'lower' | 'upper';
  /** Whether the diagonal is shown as stored (the default), left blank, or shown as ones. */
  diagonal?: 'stored' | 'blank' | 'unit';
  /** Says that the argument is a vector that holds `triangle` row by row, or column by column as in LAPACK. */
  packed?: 'rows' | 'columns';
  /** Shows only this many diagonals below and above the main one. */
  bandwidth?: { lower: number; upper: number };
  /** The longest line, 80 by default. Columns that do not fit go to further blocks below. */
  width?: number;
  /** The spaces before each line; none by default. */
  indent?: number;
  /** The most lines on a page. Pages are set apart by form feeds, and repeat the title and labels. */
  pageLength?: number;
  /** Whether all columns are equally wide. By default each is as narrow as it can be. */
  equalWidths?: boolean;
}

const checkLabels = (where: string, name: string, value: unknown): string[] | false =>
  value === false ? value : arrayOf(checkString)(where, name, value);

export const FORMAT_OPTIONS = {
  title: checkString,
  rowLabels: checkLabels,
  columnLabels: checkLabels,
  firstIndex: checkSize,
  notation: oneOf('fixed', 'exponential'),
  decimals: integerIn(0, 100),
  format: checkFunction<(value: number, i: number, j: number) => string>,
  complexStyle: oneOf('sum', 'bracketed', 'stacked'),
  triangle: oneOf('lower', 'upper'),
  diagonal: oneOf('stored', 'blank', 'unit'),
  packed: oneOf('rows', 'columns'),
  bandwidth: objectOf({ lower: checkSize, upper: checkSize }, ['lower', 'upper']),
  width: checkLimit,
  indent: integerIn(0, 1000),
  pageLength: checkCount,
  equalWidths: checkBoolean,
} satisfies OptionChecks<FormatMatrixOptions>;

export type FormatSettings = Checked<typeof FORMAT_OPTIONS>;
