// Reads lines of plain numbers straight from their bytes, correctly rounded. The digits and the power of ten are multiplied
// in double-double arithmetic; the rare product too near a rounding boundary to call is left to `Number` (Ziv's strategy).
import { LEAST_EXPONENT, nearestDouble, toFixedPoint } from '../../arrays/rational.js';
import { productError, sumError } from '../../core/error-free.js';
import { parseNumber } from './number-text.js';

const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const LETTER_E = 0x65;
/** No byte has this value. */
const NONE = -1;

/** Below these, an integer is still exact with one more digit, and with four more. */
const ROOM_FOR_ONE = 9e14;
const ROOM_FOR_FOUR = 9e11;
const MOST_TAIL_DIGITS = 15;
/** The powers of ten up to this one are doubles. */
const LAST_EXACT_POWER = 22;
/** Within these powers of ten, no part of a product overflows or underflows. */
const WIDEST_POWER = 270;
const LARGEST_EXPONENT = 1e6;
/** A bound on the relative error of a product, whose five roundings are each below 2⁻¹⁰⁴. */
const DOUBT = 2 ** -100;

/** The two parts of each power of ten, worked out when it is first needed. */
const powers = new Float64Array(2 * (2 * WIDEST_POWER + 1));

function fillPower(at: number, exponent: number): void {
  const [top, bottom] = [exponent, -exponent].map((power) => 10n ** BigInt(Math.max(power, 0)));
  const shift = BigInt(-LEAST_EXPONENT);
  powers[at] = nearestDouble(top, bottom);
  powers[at + 1] = nearestDouble((top << shift) - toFixedPoint(powers[at]) * bottom, bottom << shift);
}

function placeOfPower(exponent: number): number {
  const at = 2 * (exponent + WIDEST_POWER);
  if (powers[at] === 0) fillPower(at, exponent);
  return at;
}

/** Scans the lines of one file, a block at a time. */
export class NumberScanner {
  /** The numbers of the latest line, with NaN for an empty field. */
  readonly numbers: Float64Array;
  /** The offset of the first line that has not been read, and how many lines lie before it. */
  offset = 0;
  lines = 0;
  readonly #delimiter: number;
  #mark = POINT;
  #bytes: Buffer = Buffer.alloc(0);
  #view: DataView = new DataView(new ArrayBuffer(0));
  /** The leading digits of the latest number and the rest of them, as integers. */
  readonly #digits = new Float64Array(2);

  /** A line may have up to `width` fields. With no `delimiter`, which must be ASCII, runs of blanks set them apart. */
  constructor(width: number, delimiter?: string) {
    this.numbers = new Float64Array(width);
    this.#delimiter = delimiter?.charCodeAt(0) ?? NONE;
  }

  /** Starts on `block`, whose last byte ends a line. With no decimal `mark`, only numbers without one are plain. */
  open(block: Buffer, mark: string | undefined): void {
    const code = mark?.charCodeAt(0) ?? NONE;
    this.#mark = code === this.#delimiter ? NONE : code;
    this.#bytes = block;
    this.#view = new DataView(block.buffer, block.byteOffset, block.length);
    this.offset = this.lines = 0;
  }

  /** Reads the next line, and counts its fields: 0 if all are empty. It gives −1, and stays put, unless the line is plain. */
  next(least: number): number {
    const bytes = this.#bytes;
    const delimiter = this.#delimiter;
    const { numbers } = this;
    let at = this.offset;
    let count = 0;
    let filled = 0;
    if (at === bytes.length) return -1;
    for (let isDue = true; ;) {
      const byte = bytes[at];
      if (byte === delimiter || byte === LINE_FEED || byte === RETURN) {
        if (isDue && delimiter !== NONE) numbers[count++] = NaN;
        at++;
        if (byte === delimiter) isDue = true;
        else {
          if (byte === RETURN && at < bytes.length && bytes[at] === LINE_FEED) at++;
          break;
        }
      } else if (byte === SPACE || byte === TAB) {
        at++;
        if (delimiter === NONE) isDue = true;
      } else {
        if (!isDue || count >= numbers.length || (at = this.#number(at, count)) < 0) return -1;
        filled = ++count;
        isDue = false;
      }
    }
    if (filled > 0 && count < least) return -1;
    this.offset = at;
    this.lines++;
    return filled;
  }

  /** Reads the number at `start` into place `k`, and returns the offset after it, or −1 if there is none. */
  #number(start: number, k: number): number {
    const bytes = this.#bytes;
    const view = this.#view;
    const lastWord = bytes.length - 4;
    const mark = this.#mark;
    const lead = bytes[start];
    // Arithmetic in place of branches, since signs cannot be predicted.
    const first = start + +(lead === MINUS) + +(lead === PLUS);
    let at = first;
    let point = -1;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 < 10) {
        if (head < ROOM_FOR_ONE) head = 10 * head + digit;
        else {
          tail = 10 * tail + digit;
          tailDigits++;
        }
      } else if (digit + ZERO === mark && point < 0) {
        // The digits after the mark are many, so they go four at a time.
        for (point = at; at < lastWord && head < ROOM_FOR_FOUR; at += 4) {
          const word = view.getInt32(at + 1, true);
          const four = (word - 0x30303030) | 0;
          if (((four | (word + 0x46464646)) & 0x80808080) !== 0) break;
          const pairs = Math.imul(four, 10) + (four >> 8);
          head = 1e4 * head + (100 * (pairs & 0xff) + ((pairs >> 16) & 0xff));
        }
      } else break;
    }
    if (at - first === +(point >= 0) || (point === at - 1 && mark !== POINT)) return -1;
    let exponent = point < 0 ? 0 : point + 1 - at;
    // The letter of an exponent is D or E, in either case.
    if ((bytes[at] | 0x21) === LETTER_E) {
      const sign = bytes[++at];
      const from = (at += +(sign === MINUS) + +(sign === PLUS));
      let written = 0;
      for (let digit; (digit = bytes[at] - ZERO) >>> 0 < 10; at++) {
        if ((written = 10 * written + digit) > LARGEST_EXPONENT) return -1;
      }
      if (at === from) return -1;
      exponent += sign === MINUS ? -written : written;
    }
    this.#digits[0] = head;
    this.#digits[1] = tail;
    if (!this.#round(k, tailDigits, exponent) && !this.#roundSlowly(k, first, at)) return -1;
    this.numbers[k] *= 1 - 2 * +(lead === MINUS);
    return at;
  }

  /** Puts the digits times 10^exponent in place `k`, and says whether that is surely the nearest double. */
  #round(k: number, tailDigits: number, exponent: number): boolean {
    const head = this.#digits[0];
    const tail = this.#digits[1];
    const size = Math.abs(exponent);
    if (tailDigits === 0 && size <= LAST_EXACT_POWER) {
      // Both operands are exact, so there is one rounding (Clinger, 1990).
      const power = powers[placeOfPower(size)];
      this.numbers[k] = exponent < 0 ? head / power : head * power;
      return true;
    }
    if (tailDigits > MOST_TAIL_DIGITS || size > WIDEST_POWER) return false;
    const shift = powers[placeOfPower(tailDigits)];
    const shifted = head * shift;
    const high = shifted + tail;
    const low = productError(head, shift, shifted) + sumError(shifted, tail, high);
    const at = placeOfPower(exponent);
    const product = high * powers[at];
    const rest = productError(high, powers[at], product) + (high * powers[at + 1] + low * powers[at]);
    const above = product + (rest + DOUBT * product);
    this.numbers[k] = above;
    return above === product + (rest - DOUBT * product);
  }

  #roundSlowly(k: number, start: number, end: number): boolean {
    const value = parseNumber(this.#bytes.toString('latin1', start, end).replace(',', '.'));
    this.numbers[k] = value ?? NaN;
    return value !== undefined;
  }
}
