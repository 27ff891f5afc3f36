// Reads the Matrix Market exchange format: Boisvert, Pozo and Remington, NISTIR 5935 (1996).
import { describe } from '../../core/check.js';
import { LimitError, type ParseError } from '../../core/errors.js';
import { type Grid, widthOf } from '../../core/grid.js';
import { MAX_LENGTH, allocate } from '../../core/memory.js';
import { type Csr, allocateIndices } from '../../sparse/csr/storage.js';
import { NumberScanner } from '../stream/number-scanner.js';
import { notANumber, parseNumber } from '../stream/number-text.js';
import { type Input, parseError } from '../stream/source.js';
import { type Taken, forEachLine } from '../stream/text.js';
import { assembleInPlace } from './assemble.js';

export const BANNER = /^\s*%{1,2}\s*MatrixMarket\b/i;

/** The factors that take the real and imaginary parts of an entry to those of its mirror image. */
const MIRRORS: Record<string, readonly [number, number] | undefined> = {
  general: undefined,
  symmetric: [1, 1],
  'skew-symmetric': [-1, -1],
  hermitian: [1, -1],
};

/** Rows and columns cost memory even when empty, so beyond this many a file needs an entry for every 16 of them. */
const FREE_DIMENSION = 2 ** 26;
const DIMENSION_PER_ENTRY = 16;

/** A header that promises more entries than this is checked against the size of the file. */
const UNCHECKED_ENTRIES = 1e6;

interface Banner {
  isSparse: boolean;
  field: string;
  symmetry: string;
}

function readBanner(input: Input, text: string, line: number): Banner {
  if (!BANNER.test(text)) throw parseError(input, line, `expected %%MatrixMarket, found ${describe(text)}`);
  const words = text.replace(BANNER, '').trim().toLowerCase().split(/\s+/);
  const choices = [
    ['matrix'],
    ['coordinate', 'array'],
    ['real', 'double', 'integer', 'unsigned-integer', 'complex', 'pattern'],
    Object.keys(MIRRORS),
  ];
  choices.forEach((known, k) => {
    if (known.includes(words[k])) return;
    throw parseError(
      input,
      line,
      `expected ${known.join(' or ')} in the banner, found ${words[k] ? describe(words[k]) : 'nothing'}`,
    );
  });
  const [, layout, field, symmetry, extra] = words;
  if (extra) throw parseError(input, line, `found ${describe(extra)} after the banner`);
  if (layout === 'array' && field === 'pattern') throw parseError(input, line, 'a pattern needs the coordinate format');
  return { isSparse: layout === 'coordinate', field, symmetry };
}

/** Everything after the banner. The entries go straight to their final place, or to triplets if they are sparse. */
class Body {
  readonly #input: Input;
  readonly #banner: Banner;
  readonly #mirror: readonly [number, number] | undefined;
  readonly #complex: boolean;
  readonly #isSkew: boolean;
  readonly #isInteger: boolean;
  readonly #scanner = new NumberScanner(4);
  /** The numbers of the current line. */
  readonly #numbers = this.#scanner.numbers;
  #line = 0;
  #rows = 0;
  #cols = 0;
  /** The number of entries that the size line gives; −1 before that line. */
  #promised = -1;
  #found = 0;
  #stored = 0;
  /** The sign of i − j in the triangle that is in use, once that is known. */
  #side = 0;
  /** The place of the next entry of a dense matrix. */
  #row = 0;
  #col = 0;
  #i: Int32Array = new Int32Array(0);
  #j: Int32Array = new Int32Array(0);
  #values: Float64Array = new Float64Array(0);

  constructor(input: Input, banner: Banner) {
    this.#input = input;
    this.#banner = banner;
    this.#mirror = MIRRORS[banner.symmetry];
    this.#complex = banner.field === 'complex';
    this.#isSkew = banner.symmetry === 'skew-symmetric';
    this.#isInteger = banner.field.endsWith('integer');
  }

  read(text: string, line: number): void {
    this.#line = line;
    this.#take(this.#scan(text));
  }

  /** Reads the lines of `block`, whose first is number `first`, for as long as they hold only plain numbers. */
  readPlain(block: Buffer, first: number): Taken {
    const scanner = this.#scanner;
    scanner.open(block, '.');
    for (let count; (count = scanner.next(0)) >= 0;) {
      this.#line = first + scanner.lines - 1;
      this.#take(count);
    }
    return scanner;
  }

  #take(count: number): void {
    if (count === 0) return;
    if (this.#promised < 0) return this.#readSize(count);
    const { isSparse, field } = this.#banner;
    const first = isSparse ? 2 : 0;
    const parts = field === 'pattern' ? 0 : this.#complex ? 2 : 1;
    if (count !== first + parts) throw this.#error(`expected ${first + parts} numbers for an entry, found ${count}`);
    if (this.#found++ === this.#promised)
      throw this.#error(`there are more entries than the ${this.#promised} declared`);
    const re = parts === 0 ? 1 : this.#numbers[first];
    const im = parts === 2 ? this.#numbers[first + 1] : 0;
    if (this.#isInteger && !Number.isInteger(re)) throw this.#error(`${re} is not an integer, as the banner declares`);
    if (isSparse) return this.#place(this.#index(0, this.#rows), this.#index(1, this.#cols), re, im);
    this.#place(this.#row, this.#col, re, im);
    if (++this.#row < this.#rows) return;
    this.#col++;
    this.#row = !this.#mirror ? 0 : this.#isSkew ? this.#col + 1 : this.#col;
  }

  finish(): Grid | Csr {
    if (this.#promised < 0) throw this.#error('the file ends before its size line');
    if (this.#found < this.#promised)
      throw this.#error(`the file ends after ${this.#found} of its ${this.#promised} entries`);
    const shape = { rows: this.#rows, cols: this.#cols, complex: this.#complex };
    if (!this.#banner.isSparse) return { ...shape, data: this.#values };
    const count = this.#stored;
    const values = this.#values.subarray(0, widthOf(shape) * count);
    return assembleInPlace(this.#input.where, shape, this.#i.subarray(0, count), this.#j.subarray(0, count), values);
  }

  #error(cause: string): ParseError {
    return parseError(this.#input, Math.max(this.#line, 1), cause);
  }

  /** Reads the numbers of a line, up to any comment, and counts them. */
  #scan(line: string): number {
    const text = line.includes('\t') ? line.replaceAll('\t', ' ') : line;
    let count = 0;
    for (let start = 0, end; start < text.length; start = end + 1) {
      end = text.indexOf(' ', start);
      if (end < 0) end = text.length;
      if (end === start) continue;
      const value = parseNumber(text, start, end);
      if (value === undefined) {
        const word = text.slice(start, end).trim();
        if (word === '') continue;
        if (word.startsWith('%') || word.startsWith('#')) break;
        throw this.#error(notANumber(word));
      }
      if (count < this.#numbers.length) this.#numbers[count] = value;
      count++;
    }
    return count;
  }

  #readSize(count: number): void {
    const { isSparse, symmetry } = this.#banner;
    const sizes = this.#numbers.subarray(0, count);
    if (count !== (isSparse ? 3 : 2) || !sizes.every((size) => Number.isInteger(size) && size >= 0)) {
      throw this.#error(
        `expected the numbers of ${isSparse ? 'rows, columns and entries' : 'rows and columns'}, found ${sizes.join(' ')}`,
      );
    }
    const [rows, cols] = sizes;
    if (this.#mirror && rows !== cols) throw this.#error(`a ${symmetry} matrix must be square, not ${rows}×${cols}`);
    const entries = isSparse
      ? sizes[2]
      : this.#mirror
        ? (rows * (this.#isSkew ? rows - 1 : rows + 1)) / 2
        : rows * cols;
    const where = `${this.#input.where}, line ${this.#line}`;
    if (Math.max(rows, cols) > Math.min(MAX_LENGTH - 1, Math.max(FREE_DIMENSION, DIMENSION_PER_ENTRY * entries))) {
      throw new LimitError(`${where}: ${rows}×${cols} is too large for a matrix of ${entries} entries`);
    }
    const { size = Infinity } = this.#input;
    if (entries > UNCHECKED_ENTRIES && 2 * entries > size)
      throw this.#error(`${entries} entries cannot fit in ${size} bytes`);
    const room = !isSparse ? rows * cols : this.#mirror ? 2 * entries : entries;
    this.#values = allocate(where, this.#complex ? 2 * room : room);
    if (isSparse) [this.#i, this.#j] = [allocateIndices(where, room), allocateIndices(where, room)];
    [this.#rows, this.#cols, this.#promised, this.#row] = [rows, cols, entries, this.#isSkew ? 1 : 0];
  }

  #index(k: number, count: number): number {
    const index = this.#numbers[k];
    if (Number.isInteger(index) && index >= 1 && index <= count) return index - 1;
    throw this.#error(`the ${k === 0 ? 'row' : 'column'} must be an integer from 1 to ${count}, found ${index}`);
  }

  #place(i: number, j: number, re: number, im: number): void {
    this.#store(i, j, re, im);
    const mirror = this.#mirror;
    if (!mirror) return;
    if (i === j) {
      if ((mirror[0] > 0 || re === 0) && (mirror[1] > 0 || im === 0)) return;
      throw this.#error(`the diagonal of a ${this.#banner.symmetry} matrix must be ${this.#isSkew ? 'zero' : 'real'}`);
    }
    // Mirroring a file that lists both triangles would double its entries.
    if (this.#side * (i - j) < 0)
      throw this.#error(`a ${this.#banner.symmetry} file must list one triangle only, but this has entries in both`);
    this.#side = Math.sign(i - j);
    this.#store(j, i, mirror[0] * re, mirror[1] * im);
  }

  #store(i: number, j: number, re: number, im: number): void {
    let at = i * this.#cols + j;
    if (this.#banner.isSparse) {
      at = this.#stored++;
      this.#i[at] = i;
      this.#j[at] = j;
    }
    this.#values[this.#complex ? 2 * at : at] = re;
    if (this.#complex) this.#values[2 * at + 1] = im;
  }
}

export async function readMatrixMarket(input: Input): Promise<Grid | Csr> {
  let body: Body | undefined;
  const visit = (text: string, line: number): void => {
    if (body) body.read(text, line);
    else if (text.trim() !== '') body = new Body(input, readBanner(input, text, line));
  };
  await forEachLine(input, visit, (block, first) => body?.readPlain(block, first));
  if (!body) throw parseError(input, 1, 'the file is empty');
  return body.finish();
}
