// Gathers the rows of delimited text into columns of numbers and of text.
import { describe } from '../../core/check.js';
import { ArgumentError, LimitError } from '../../core/errors.js';
import { nearestName } from '../../core/options.js';
import { NumberScanner } from '../stream/number-scanner.js';
import { notANumber } from '../stream/number-text.js';
import { type Input, parseError } from '../stream/source.js';
import type { Taken } from '../stream/text.js';
import { NumberReader, isMissing, kindOf, textOf } from './cells.js';
import type { Layout } from './layout.js';
import { NumberStore } from './number-store.js';
import type { DelimitedOptions } from './options.js';
import { BLANKS, type Row, filledWidth, splitLine } from './rows.js';

export interface ColumnOptions extends DelimitedOptions {
  text?: readonly (string | number)[];
}

/** What the caller does with text columns: keeps them, or leaves them out, which is safe only if they hold no numbers. */
export type TextUse = 'keep' | 'drop';

export interface Column {
  readonly index: number;
  readonly name: string;
  /** Whether it stays even if it is empty, because the file names it or the caller asked for it. */
  readonly isWanted: boolean;
  /** Undefined for a column of numbers. Empty if text is dropped. */
  texts: string[] | undefined;
  /** Whether any field was not missing. */
  isUsed: boolean;
  /** The sum of its numbers. */
  sum: number;
}

/** A sign of currency, a percent sign, a unit, or the like, around a number. */
const AFFIXES = /^[$€£¥<>(]\s?|\s?([%$€£¥)]|°?\p{L}{1,3})$/gu;
const COMPLEX_OR_HEXADECIMAL = /^\(?[\d.e+-]+[ij]\)?$|^0x[\da-f]+$/i;

const TOTAL = /^\s*((grand )?totals?|sum):?\s*$/i;

/** A total agrees with its column to about as many digits as spreadsheets show. */
const TOTAL_TOLERANCE = 1e-3;

const isQuantity = (text: string): boolean =>
  kindOf(text.replace(AFFIXES, '')) === 'number' || COMPLEX_OR_HEXADECIMAL.test(text);

/** Strings live on the JavaScript heap, and filling that ends the process. */
const HEAP_SHARE = 0.7;

/** The index of the column that `key`, a name or an index, stands for. */
export function findColumn(where: string, names: readonly string[], key: string | number): number {
  const index = typeof key === 'number' ? key : names.indexOf(key);
  if (index >= 0 && index < names.length) {
    if (typeof key === 'number' || names.lastIndexOf(key) === index) return index;
    throw new ArgumentError(`${where}: several columns are called ${describe(key)}`);
  }
  const hint =
    typeof key === 'string' && names.length > 0
      ? `did you mean ${describe(nearestName(key, names))}?`
      : `there are ${names.length}`;
  throw new ArgumentError(`${where}: there is no column ${describe(key)}; ${hint}`);
}

export class Columns {
  readonly all: readonly Column[];
  /** Row by row, with a place for every one of `all`. */
  readonly store: NumberStore;
  rows = 0;
  #last: Row | undefined;
  readonly #input: Input;
  readonly #layout: Layout;
  readonly #delimiter: string;
  readonly #options: ColumnOptions;
  readonly #use: TextUse;
  readonly #numbers: NumberReader;
  /** Undefined if its bytes alone cannot tell a row of numbers, as when a comment starts like one. */
  readonly #scanner: NumberScanner | undefined;

  constructor(input: Input, layout: Layout, delimiter: string, options: ColumnOptions, use: TextUse) {
    const names = layout.names.map((name, j) => name || `column${j + 1}`);
    const find = (key: string | number): number => findColumn(input.where, names, key);
    const forced = new Set(options.text?.map(find));
    this.all = (options.columns?.map(find) ?? names.map((_, j) => j)).map((index) => ({
      index,
      name: names[index],
      isWanted: layout.names[index] !== '' || options.columns !== undefined,
      // A column that was asked for is never dropped: its text is an error instead.
      texts:
        forced.has(index) || (layout.kinds[index] === 'text' && (use === 'keep' || !options.columns)) ? [] : undefined,
      isUsed: false,
      sum: 0,
    }));
    this.store = new NumberStore(input.where);
    this.#input = input;
    this.#layout = layout;
    this.#delimiter = delimiter;
    this.#options = options;
    this.#use = use;
    this.#numbers = new NumberReader(input, delimiter, options.decimal);
    const { comment = '' } = options;
    if (/[\t ,;:|]/.test(delimiter) && !/^[\d.,+-]/.test(comment) && !comment.startsWith(delimiter)) {
      this.#scanner = new NumberScanner(names.length, delimiter === BLANKS ? undefined : delimiter);
    }
  }

  get isFull(): boolean {
    return this.rows === this.#options.maxRows;
  }

  add(rows: readonly Row[]): void {
    for (const row of rows) {
      if (this.isFull) return;
      if (row.line < this.#layout.firstLine) continue;
      if (row.isComment) this.#checkComment(row);
      else this.#addRow((this.#last = row));
    }
    if (this.#use === 'drop' || !this.all.some(({ texts }) => texts)) return;
    const { used_heap_size: used, heap_size_limit: most } = process.getBuiltinModule('node:v8').getHeapStatistics();
    if (used > HEAP_SHARE * most)
      throw new LimitError(`${this.#input.where}: the text does not fit in memory; leave some out with columns`);
  }

  /** Adds the lines of `block` for as long as they are full rows of plain numbers. */
  addPlain(block: Buffer): Taken | undefined {
    const { all, store } = this;
    const scanner = this.#scanner;
    if (!scanner || all.some(({ texts }) => texts)) return undefined;
    const { numbers } = scanner;
    scanner.open(block, this.#numbers.settledMark);
    for (let filled; !this.isFull && (filled = scanner.next(numbers.length)) >= 0;) {
      if (filled === 0) continue;
      for (let j = 0; j < all.length; j++) {
        const column = all[j];
        const value = numbers[column.index];
        store.push(value);
        if (Number.isNaN(value)) continue;
        column.isUsed = true;
        column.sum += value;
      }
      this.rows++;
      this.#last = undefined;
    }
    return scanner;
  }

  /** The columns that belong in the result. */
  finish(): Column[] {
    this.#numbers.finish();
    if (this.#last && !this.isFull) this.#checkTotal(this.#last);
    const kept = this.all.filter(({ isUsed, isWanted }) => isUsed || isWanted);
    return this.#use === 'drop' && this.#startsWithRowNumbers() ? kept.slice(1) : kept;
  }

  /** pandas and R number the rows, from 0 and from 1, in a first column that alone has no name. It is no part of a matrix. */
  #startsWithRowNumbers(): boolean {
    const [first, ...others] = this.all;
    if (others.length === 0 || !others.every(({ isWanted }) => isWanted)) return false;
    if (!first.isUsed || first.isWanted || first.texts) return false;
    if (Math.abs(2 * first.sum - this.rows * this.rows) === this.rows) return true;
    const cause = 'the first column has no name, so it may label the rows; choose the data with columns';
    throw parseError(this.#input, this.#layout.firstLine, cause);
  }

  #addRow({ fields, line }: Row): void {
    const width = this.#layout.names.length;
    if (fields.length < width || (fields.length > width && filledWidth(fields) > width)) {
      const hint = this.#delimiter === ',' && width <= 2 ? " (for decimal commas, set decimal to ',')" : '';
      throw parseError(this.#input, line, `expected ${width} fields, found ${fields.length}${hint}`);
    }
    for (const column of this.all) {
      const field = fields[column.index];
      const value = column.texts ? undefined : this.#numbers.read(field, line);
      if (value === undefined) this.#addOther(column, field, line);
      else {
        column.isUsed = true;
        column.sum += value;
      }
      this.store.push(value ?? NaN);
    }
    this.rows++;
  }

  #addOther(column: Column, field: string, line: number): void {
    const isKept = this.#use === 'keep';
    const fault = (cause: string): Error =>
      parseError(this.#input, line, `in column ${describe(column.name)}, ${cause}`);
    if (!isMissing(field)) {
      if (!column.texts) {
        // A column that was empty so far, such as one of remarks, turns out to be text.
        const isNumeric =
          column.isUsed || this.#layout.kinds[column.index] === 'number' || (!isKept && this.#options.columns);
        if (isNumeric || /^[\d\s.,e+-]*$/i.test(field)) throw fault(notANumber(field));
        column.texts = new Array<string>(isKept ? this.rows : 0).fill('');
      }
      if (!isKept && isQuantity(field.trim())) {
        throw fault(
          `${describe(field.trim())} may be meant as a number, but the column holds text; choose others with columns`,
        );
      }
      column.isUsed = true;
    }
    if (isKept) column.texts?.push(textOf(field));
  }

  /** A last row that is labelled as a total, and adds up, would pass unnoticed for an outlier. */
  #checkTotal({ fields, line }: Row): void {
    if (this.rows < 3 || !fields.some((field) => TOTAL.test(field))) return;
    const addsUp = this.all.some(({ index, texts, sum }) => {
      const total = texts ? undefined : this.#numbers.read(fields[index], line);
      return total && Math.abs(sum - 2 * total) <= TOTAL_TOLERANCE * Math.abs(total);
    });
    if (addsUp)
      throw parseError(
        this.#input,
        line,
        `this row is a total; set maxRows to ${this.rows - 1} to leave it out, or to ${this.rows} to keep it`,
      );
  }

  /** In a column of labels, #3 may as well be a label as a row that was commented out. */
  #checkComment({ text, line }: Row): void {
    const usual = this.#layout.kinds;
    if (usual[0] !== 'text' || this.#options.comment !== undefined || /^\s*\S\s/.test(text)) return;
    const kinds = splitLine(text, this.#delimiter).map(kindOf);
    if (kinds.length !== usual.length || !kinds.includes('number')) return;
    throw parseError(this.#input, line, "this may be a comment or a row; set comment to its marker, or to '' for none");
  }
}
