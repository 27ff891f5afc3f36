// Finds the delimiter of a file: the one that cuts most of its first lines into equally many fields that hold numbers.
import type { Lines } from '../stream/text.js';
import { type DecimalMark, kindOf } from './cells.js';
import { BLANKS, type CommentTest, type Row, RowSplitter } from './rows.js';

/** Those that are rarest in text come first, and win a tie. */
const DELIMITERS = ['\t', ';', '|', ','];

/** A row with no numbers counts for this much, so that a header settles a tie. */
const TEXT_WEIGHT = 1e-4;

const isNumber = (field: string): boolean => kindOf(field) === 'number';

/** The commonest number of fields, `least` or more, and how many rows with numbers have it. */
export function commonWidth(rows: readonly Row[], least = 1): { width: number; support: number } {
  const supports = new Map<number, number>();
  for (const { fields } of rows) {
    const weight = fields.some(isNumber) ? 1 : TEXT_WEIGHT;
    if (fields.length >= least) supports.set(fields.length, (supports.get(fields.length) ?? 0) + weight);
  }
  let best = { width: least, support: 0 };
  for (const [width, support] of supports) if (support > best.support) best = { width, support };
  return best;
}

interface Trial {
  delimiter: string;
  width: number;
  support: number;
  /** The number of rows of that width, and of lines that an open quote hides. */
  rows: number;
  /** The number of digits that lie in numbers: the wrong delimiter leaves pieces such as 5;2. */
  digits: number;
  /** Whether the rows with numbers hold no text. */
  isPure: boolean;
  hasHeader: boolean;
}

function attempt(sample: Lines, delimiter: string, isComment: CommentTest): Trial {
  const splitter = new RowSplitter(delimiter, isComment);
  const rows = splitter.split(sample).filter((row) => !row.isComment);
  const trial = {
    delimiter,
    ...commonWidth(rows, delimiter === BLANKS ? 1 : 2),
    rows: splitter.open ? sample.first + sample.lines.length - splitter.open.line : 0,
    digits: 0,
    isPure: true,
    hasHeader: false,
  };
  for (const { fields } of rows) {
    if (fields.length !== trial.width) continue;
    trial.rows++;
    const kinds = fields.map(kindOf);
    if (kinds.includes('number')) trial.isPure &&= !kinds.includes('text');
    else trial.hasHeader ||= !fields.some((field) => /^[\d\s.,+-]+$/.test(field));
    for (let j = 0; j < fields.length; j++)
      if (kinds[j] === 'number') trial.digits += fields[j].replace(/\D/g, '').length;
  }
  return trial;
}

export function findDelimiter(sample: Lines, isComment: CommentTest, decimal: DecimalMark | undefined): string {
  const blanks = attempt(sample, BLANKS, isComment);
  const [best] = DELIMITERS.filter(
    (delimiter) => delimiter !== decimal && sample.lines.some((text) => text.includes(delimiter)),
  )
    .map((delimiter) => attempt(sample, delimiter, isComment))
    .filter(({ support }) => support > 0)
    .sort((a, b) => b.digits - a.digits || b.support - a.support) as (Trial | undefined)[];
  if (!best) return BLANKS;
  // Blanks also lie inside text, so they win only if the other is rare, or cuts through numbers as in 1,5 2,5.
  const isRare = best.support < blanks.support && 2 * best.rows <= blanks.rows;
  const cutsNumbers =
    blanks.support >= 1 && blanks.width > 1 && blanks.isPure && !best.isPure && (blanks.hasHeader || !best.hasHeader);
  return isRare || cutsNumbers ? BLANKS : best.delimiter;
}
