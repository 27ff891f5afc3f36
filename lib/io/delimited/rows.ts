// Cuts lines into rows of fields. Most lines need only a split; those with intricate quoting (RFC 4180) go to csv-parse.
import { createRequire } from 'node:module';
import type * as CsvParse from 'csv-parse/sync';
import { packagePath } from '../../core/package-path.js';
import type { Lines } from '../stream/text.js';

/** As a delimiter, any run of blanks. */
export const BLANKS = ' ';

/** Each column costs some objects on the heap. A split stops just beyond this many, which is enough to refuse the row. */
export const MOST_COLUMNS = 2 ** 20;

export interface Row {
  /** The line on which it starts. */
  readonly line: number;
  readonly text: string;
  readonly isComment: boolean;
  /** Without their quotes, but perhaps with blanks around them. Those of a comment are not split. */
  fields: string[];
}

/** Says whether a line is a comment. */
export type CommentTest = (text: string) => boolean;

const QUOTE = '"';

/** Loaded on first use, since most files never need it. */
let csvParse: typeof CsvParse | undefined;

/** Whether `text` ends inside quotes. A quote opens only at the start of a field, so 5" is plain text. */
function endsQuoted(text: string, delimiter: string, startsQuoted: boolean): boolean {
  let isQuoted = startsQuoted;
  for (let k = text.indexOf(QUOTE); k >= 0; k = text.indexOf(QUOTE, k + 1)) {
    if (isQuoted) {
      if (text[k + 1] === QUOTE) k++;
      else isQuoted = false;
    } else {
      let before = k - 1;
      while (text[before] === ' ' && delimiter !== BLANKS) before--;
      isQuoted = before < 0 || text[before] === delimiter || (delimiter === BLANKS && text[before] === '\t');
    }
  }
  return isQuoted;
}

/** Removes quotes that enclose whole fields, and says whether there were no others. */
function unquote(fields: string[]): boolean {
  for (let j = 0; j < fields.length; j++) {
    const field = fields[j];
    if (!field.includes(QUOTE)) continue;
    if (field[0] !== QUOTE || field.indexOf(QUOTE, 1) !== field.length - 1) return false;
    fields[j] = field.slice(1, -1);
  }
  return true;
}

function splitQuoted(rows: readonly Row[], delimiter: string): void {
  const { parse } = (csvParse ??= createRequire(packagePath('package.json'))('csv-parse/sync') as typeof CsvParse);
  let records: string[][] = [];
  try {
    const options = { delimiter, record_delimiter: '\n', relax_quotes: true, relax_column_count: true, trim: true };
    records = parse(rows.map(({ text }) => text).join('\n'), options);
  } catch {
    // A row with stray quotes keeps them, so that it fails later wherever a number is needed.
  }
  if (records.length === rows.length) rows.forEach((row, k) => (row.fields = records[k]));
  else if (rows.length > 1) for (const row of rows) splitQuoted([row], delimiter);
  else rows[0].fields = rows[0].text.split(delimiter);
}

/** The words between runs of blanks, which csv-parse cannot take as one delimiter. */
function quotedWords(text: string): string[] {
  const words = [];
  const plain = /[^ \t]+/g;
  for (let match; words.length <= MOST_COLUMNS && (match = plain.exec(text));) {
    let end = match[0].startsWith(QUOTE) ? text.indexOf(QUOTE, match.index + 1) : -1;
    while (end >= 0 && text[end + 1] === QUOTE) end = text.indexOf(QUOTE, end + 2);
    const isEnclosed = end >= 0 && (text[end + 1] ?? '').trim() === '';
    words.push(isEnclosed ? text.slice(match.index + 1, end).replaceAll('""', QUOTE) : match[0]);
    if (isEnclosed) plain.lastIndex = end + 1;
  }
  return words;
}

/** Turns batches of lines into rows, leaving out blank ones. */
export class RowSplitter {
  readonly #delimiter: string;
  readonly #isComment: CommentTest;
  /** The row whose quotes are still open at the end of the lines so far. */
  open: { line: number; text: string } | undefined;

  constructor(delimiter: string, isComment: CommentTest) {
    this.#delimiter = delimiter;
    this.#isComment = isComment;
  }

  split({ first, lines }: Lines): Row[] {
    const delimiter = this.#delimiter;
    const rows: Row[] = [];
    const intricate: Row[] = [];
    for (let k = 0; k < lines.length; k++) {
      let text = lines[k];
      let line = first + k;
      const { open } = this;
      if (!open && text === '') continue;
      if (!open && this.#isComment(text)) {
        rows.push({ line, text, isComment: true, fields: [text] });
        continue;
      }
      const hasQuotes = open !== undefined || text.includes(QUOTE);
      if (hasQuotes) {
        const staysOpen = endsQuoted(text, delimiter, open !== undefined);
        if (open) [line, text] = [open.line, `${open.text}\n${text}`];
        this.open = staysOpen ? { line, text } : undefined;
        if (staysOpen) continue;
      }
      const row = { line, text, isComment: false, fields: this.#cut(text, hasQuotes) };
      if (hasQuotes && delimiter !== BLANKS && !unquote(row.fields)) intricate.push(row);
      rows.push(row);
    }
    if (intricate.length > 0) splitQuoted(intricate, delimiter);
    return rows.filter(({ fields }) => fields.length > MOST_COLUMNS || filledWidth(fields) > 0);
  }

  #cut(text: string, hasQuotes: boolean): string[] {
    if (this.#delimiter !== BLANKS) return text.split(this.#delimiter, MOST_COLUMNS + 1);
    if (!hasQuotes) return text.trim().split(/[ \t]+/, MOST_COLUMNS + 1);
    return quotedWords(text);
  }
}

/** The number of fields up to the last that is not blank. */
export function filledWidth(fields: readonly string[]): number {
  let width = fields.length;
  while (width > 0 && fields[width - 1].trim() === '') width--;
  return width;
}

/** The fields of one line. */
export function splitLine(text: string, delimiter: string): string[] {
  return new RowSplitter(delimiter, () => false).split({ first: 1, lines: [text] }).at(0)?.fields ?? [];
}
