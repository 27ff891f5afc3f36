// What one field holds: a number with either decimal mark, a missing value, or text.
import { describe } from '../../core/check.js';
import { parseNumber } from '../stream/number-text.js';
import { type Input, parseError } from '../stream/source.js';

export type DecimalMark = '.' | ',';

export type Kind = 'number' | 'missing' | 'text';

const MISSING = /^(|na|#?n\/a|null)$/i;

/** Numbers whose thousands are set apart, for each decimal mark. */
const GROUPED = {
  '.': /^[+−-]?[1-9]\d{0,2}([, '’\u00a0\u202f])\d{3}(\1\d{3}){0,5}(\.\d+)?$/,
  ',': /^[+−-]?[1-9]\d{0,2}([. '’\u00a0\u202f])\d{3}(\1\d{3}){0,5}(,\d+)?$/,
};

/** 1,234 or 1.234, which is a thousand times larger in some countries than in others. */
const EITHER_WAY = /^[+−-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** What a spreadsheet would run as a formula, perhaps with the apostrophes that stop it. */
const FORMULA = /^'*\s*[=+@＝＋－＠-]|^'*[\t\r]/;

export function isMissing(field: string): boolean {
  return MISSING.test(field.trim());
}

/** The value of a trimmed field, if it is a number with this decimal mark. */
function parseWith(mark: DecimalMark, field: string): number | undefined {
  if (mark === '.' ? !field.includes(',') : !field.includes('.') && !field.endsWith(',')) {
    const value = parseNumber(mark === '.' ? field : field.replace(',', '.'));
    if (value !== undefined) return value;
  }
  const separator = GROUPED[mark].exec(field)?.[1];
  return separator === undefined ? undefined : parseNumber(field.replaceAll(separator, '').replace(',', '.'));
}

export function kindOf(field: string): Kind {
  const trimmed = field.trim();
  if ((parseWith('.', trimmed) ?? parseWith(',', trimmed)) !== undefined) return 'number';
  return isMissing(trimmed) ? 'missing' : 'text';
}

/** Whether text starts as a number does, and so may be a damaged one. */
export function startsLikeNumber(field: string): boolean {
  return /^[+−-]?[.,]?\d/.test(field.trim());
}

/** Puts an apostrophe before text that a spreadsheet would run. */
export function guardText(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** The text of a field: trimmed, and with {@link guardText} undone. */
export function textOf(field: string): string {
  const text = field.trim();
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** Reads the numbers of one file, and holds them all to one decimal mark. */
export class NumberReader {
  readonly #input: Input;
  readonly #delimiter: string;
  readonly #given: DecimalMark | undefined;
  /** The first field that showed a decimal mark. */
  #witness: { mark: DecimalMark; field: string; line: number } | undefined;
  /** Whether some field could be read with that mark only. */
  #isSure = false;

  constructor(input: Input, delimiter: string, given: DecimalMark | undefined) {
    this.#input = input;
    this.#delimiter = delimiter;
    this.#given = given;
  }

  /** The decimal mark, once more numbers that have it could change nothing. */
  get settledMark(): DecimalMark | undefined {
    const mark = this.#witness?.mark;
    return this.#given ?? (this.#isSure || mark === (this.#delimiter === ';' ? ',' : '.') ? mark : undefined);
  }

  /** The value of a field, or undefined if it is no number. */
  read(untrimmed: string, line: number): number | undefined {
    const field = untrimmed.trim();
    if (this.#given) return parseWith(this.#given, field);
    const witness = this.#witness;
    // Nearly every field of a file takes one of these two paths.
    if (
      this.#isSure && witness?.mark === '.'
        ? !field.includes(',')
        : !field.includes('.') && (this.#isSure || !field.includes(','))
    ) {
      const value = parseWith(witness?.mark ?? '.', field);
      if (value !== undefined) return value;
    }
    const isEitherWay = EITHER_WAY.test(field);
    const mark = (isEitherWay ? field.includes(',') : parseWith('.', field) === undefined) ? ',' : '.';
    const value = parseWith(mark, field);
    if (value === undefined || !/[.,]/.test(field)) return value;
    if (witness && witness.mark !== mark) {
      const other = `${describe(witness.field)} on line ${witness.line}`;
      throw parseError(
        this.#input,
        line,
        `${describe(field)} and ${other} disagree about the decimal mark; set decimal to '.' or ','`,
      );
    }
    this.#witness ??= { mark, field, line };
    this.#isSure ||= !isEitherWay;
    return value;
  }

  /** Refuses a file in which every mark could as well set thousands apart, unless it is the usual one for the delimiter. */
  finish(): void {
    const witness = this.#witness;
    if (!witness || this.settledMark) return;
    const cause = `the mark in ${describe(witness.field)} may set apart decimals or thousands; set decimal to '.' or ','`;
    throw parseError(this.#input, witness.line, cause);
  }
}
