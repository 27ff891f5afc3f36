// Works out from the first rows of a file where its data starts, what its columns are called, and which of them are text.
// A row is passed over only if it cannot be data; one that might be either is an error.
import { type Input, parseError } from '../stream/source.js';
import { type Kind, kindOf, startsLikeNumber, textOf } from './cells.js';
import { commonWidth } from './delimiter.js';
import type { DelimitedOptions } from './options.js';
import { BLANKS, type Row, filledWidth, splitLine } from './rows.js';

export interface Layout {
  /** Every line before this one is a title or a header. */
  readonly firstLine: number;
  /** One for each column; empty where the file gives none. */
  readonly names: readonly string[];
  /** What each column holds; `'missing'` if the first rows do not show. */
  readonly kinds: readonly Kind[];
}

type TypedRow = Row & { readonly kinds: readonly Kind[] };

interface Sample {
  readonly input: Input;
  readonly delimiter: string;
  readonly rows: readonly TypedRow[];
  readonly width: number;
}

const UNIT = /^(|[-%]|[[(].*[\])]|[pnµμumckMG]?(m|g|s|A|V|W|J|N|Hz|Pa|eV|mol|L)(\/\w+)?|K|°[CF]?|deg|rad|min|h)$/;
const SPREADSHEET_ERROR = /^\s*#[A-Z/0]+[!?]/;
const YEAR = /^\s*(18|19|20)\d\d\s*$/;

/** One number with a decimal comma, or two integers. */
const COMMA_PAIR = /^\s*[+-]?\d+,\d+(e[+-]?\d+)?\s*$/i;

const count = (kinds: readonly Kind[], kind: Kind): number => kinds.filter((other) => other === kind).length;

/** For each column, how many more numbers than texts it holds. */
function numberLead(rows: readonly TypedRow[], width: number): number[] {
  const lead = new Array<number>(width).fill(0);
  for (const { kinds } of rows)
    kinds.forEach((kind, j) => j < width && (lead[j] += kind === 'number' ? 1 : kind === 'text' ? -1 : 0));
  return lead;
}

const filledKinds = (kinds: readonly Kind[]): number => kinds.findLastIndex((kind) => kind !== 'missing') + 1;

/** The index of the first row that has the usual width, and no text where the rows below it have numbers. */
function firstFitting({ rows, width }: Sample): number {
  const fits = ({ kinds }: TypedRow): boolean =>
    kinds.length >= width && filledKinds(kinds) <= width && kinds.includes('number');
  const lead = numberLead(rows.filter(fits).slice(1), width);
  return rows.findIndex((row) => fits(row) && row.kinds.every((kind, j) => kind !== 'text' || !(lead[j] > 0)));
}

/** Whether a row of numbers is surely a header: quoted above unquoted data, or the ,0,1,2 that pandas writes. */
function isNumberedHeader(row: Row, next: Row | undefined): boolean {
  const isQuoted = ({ text, fields }: Row): boolean => text.split('"').length > 2 * fields.length;
  if (isQuoted(row) && next && !isQuoted(next)) return true;
  return (
    row.fields.length > 1 &&
    next?.fields[0] === '0' &&
    row.fields.every((field, j) => field === (j === 0 ? '' : String(j - 1)))
  );
}

/** The names in `row`, if it has one for each column that is in use. */
function namesIn({ delimiter, width }: Sample, { text, fields }: Row, used: number): string[] | undefined {
  const fits = (names: readonly string[]): boolean => filledWidth(names) <= width && names.length >= used;
  if (fits(fields)) return fields.slice(0, width);
  // R quotes its names, and gives none to the column of row labels.
  if (fields.length === width - 1 && /^".*"$/.test(text) && /\s/.test(delimiter)) return ['', ...fields];
  if (delimiter !== BLANKS) return undefined;
  // Names with blanks in them may be set apart by wider gaps, or be followed by their units.
  const others = width === 1 ? [[text]] : [text.trim().split(/\s{2,}|\t/), text.trim().split(/(?<!\s)\s+(?![\s[(])/)];
  return others.find(fits);
}

interface Header {
  /** The index of the first row of data. */
  start: number;
  names?: string[];
}

/** The row just above row `k`, if it has a name for every column. */
function fullRowAbove({ rows, width }: Sample, k: number): TypedRow | undefined {
  const above = k > 0 && rows[k - 1].line === rows[k].line - 1 ? rows[k - 1] : undefined;
  return above?.kinds.length === width && count(above.kinds, 'text') === width ? above : undefined;
}

/** Whether row `k`, which does not fit the data below it, is data all the same, and so must fail as data. */
function isDamagedData(sample: Sample, k: number, isNumeric: readonly boolean[], header: boolean | undefined): boolean {
  const { kinds, fields } = sample.rows[k];
  const numbers = count(kinds, 'number');
  const isNumberLike = (field: string): boolean =>
    SPREADSHEET_ERROR.test(field) || (startsLikeNumber(field) && !/\p{L}{4}/u.test(field));
  // A label with no values beside it.
  if (kinds.length === sample.width && kinds.every((kind, j) => kind === 'missing' || !isNumeric[j])) return true;
  if (fields.every((field, j) => kinds[j] !== 'text' || isNumberLike(field))) return true;
  if (kinds.find((kind) => kind !== 'missing') === 'number' && numbers >= count(kinds, 'text')) return true;
  if (kinds.length !== sample.width || header) return false;
  return header === false
    ? numbers > 0
    : fullRowAbove(sample, k) !== undefined && (numbers > 0 || fields.some(isNumberLike));
}

/** The header, given that row `k` has a name for each column and is not plainly data. */
function chooseNames(
  sample: Sample,
  k: number,
  names: string[],
  isNumeric: readonly boolean[],
  header: boolean | undefined,
): string[] {
  const { input, delimiter, rows, width } = sample;
  const { kinds, fields, line, text } = rows[k];
  const above = fullRowAbove(sample, k);
  if (above && width > 1 && fields.every((field) => UNIT.test(field.trim()))) return above.fields;
  if (header || kinds.length !== width) return names;
  const overNumbers = kinds.filter((_, j) => isNumeric[j]);
  if (count(overNumbers, 'number') >= Math.max(1, count(overNumbers, 'text'))) {
    throw parseError(
      input,
      line,
      'this row mixes names and numbers, so it may be a title, a header or data; set skipLines or header',
    );
  }
  // With one numeric column, a single bad value is enough to make a row of data look like a header.
  const isProse = (row: string): boolean => row.includes(delimiter === BLANKS ? BLANKS : `${delimiter} `);
  if (above && overNumbers.length === 1 && !(isProse(above.text) && !isProse(text))) {
    throw parseError(input, line, 'this row may be the header below a title, or data with a bad number; set header');
  }
  return names;
}

/** Takes the header from the rows above `fitting`, and moves the start up to any damaged data between the two. */
function headerAbove(sample: Sample, fitting: number, header: boolean | undefined): Header {
  const { input, delimiter, rows, width } = sample;
  const data = rows.slice(fitting).filter(({ fields }) => fields.length === width);
  const used = data.reduce((most, { fields }) => Math.max(most, filledWidth(fields)), 0);
  const isNumeric = numberLead(data, width).map((lead) => lead > 0);
  let start = fitting;
  for (let k = fitting - 1; k >= 0; k--) {
    const { kinds, fields, line } = rows[k];
    const names = namesIn(sample, rows[k], used);
    // A spreadsheet pads a title with delimiters.
    const isTitle = used > 2 && filledWidth(fields) === 1;
    if (isDamagedData(sample, k, isNumeric, header) && !(header && names && k === 0)) start = k;
    else if (header === false || isTitle) continue;
    else if (names) return { start, names: chooseNames(sample, k, names, isNumeric, header) };
    else if (k < start - 1) continue;
    else if (kinds.includes('number') && rows[start].kinds[0] === 'text') start = k;
    else if (delimiter !== BLANKS && filledWidth(fields) > 1) {
      throw parseError(
        input,
        line,
        `this header has ${fields.length} fields, but the rows have ${width}; if it is a title, set skipLines`,
      );
    }
  }
  return { start };
}

function findHeader(sample: Sample, header: boolean | undefined): Header {
  const { input, rows, width } = sample;
  const fitting = firstFitting(sample);
  if (fitting < 0) {
    // With no numbers to go by, the first full row is the header.
    const first = Math.max(
      0,
      rows.findIndex(({ fields }) => filledWidth(fields) === width),
    );
    return header === false ? { start: first } : { start: first + 1, names: rows[first].fields.slice(0, width) };
  }
  const row = rows[fitting];
  if (header !== false && fitting === 0 && isNumberedHeader(row, rows[1])) return { start: 1, names: row.fields };
  const found = headerAbove(sample, fitting, header);
  if (found.names || header === false) return found;
  if (header) return { start: found.start + 1, names: rows[found.start].fields.slice(0, width) };
  const areYears = (fields: readonly string[]): boolean => fields.slice(1).every((field) => YEAR.test(field));
  if (width > 2 && row.kinds[0] !== 'number' && areYears(row.fields) && !areYears(rows.at(-1)?.fields ?? [])) {
    throw parseError(input, row.line, 'this row of years may be a header or data; set header');
  }
  return found;
}

/** The names in a comment just above the data, where NumPy's `savetxt` puts them. */
function commentedNames(sample: Sample, above: Row | undefined): string[] | undefined {
  if (!above?.isComment) return undefined;
  const text = above.text.trim().replace(/^(#+|%+\s|\/\/)/, '');
  return [sample.delimiter, BLANKS, ',']
    .map((delimiter) => splitLine(text, delimiter))
    .find((fields) => fields.length === sample.width && fields.every((field) => kindOf(field) !== 'number'));
}

/** Refuses 1,5 above 2,25 where a lone name or a leading zero suggests one column with decimal commas. */
function checkCommaPairs({ input, rows }: Sample, start: number): void {
  const body = rows.slice(start);
  if (body.length === 0 || !body.every(({ text }) => COMMA_PAIR.test(text))) return;
  if (start === 0 && !body.some(({ text }) => /,0\d/.test(text))) return;
  throw parseError(
    input,
    body[0].line,
    "this may be two columns, or one with decimal commas; set delimiter or decimal to ','",
  );
}

/** `all` are the first rows of a file, comments included; at least one is not a comment. */
export function findLayout(input: Input, all: readonly Row[], delimiter: string, options: DelimitedOptions): Layout {
  const rows = all.filter((row) => !row.isComment).map((row) => ({ ...row, kinds: row.fields.map(kindOf) }));
  const sample = { input, delimiter, rows, width: commonWidth(rows).width };
  const { start, names: found } = findHeader(sample, options.header);
  if (!found && delimiter === ',' && !options.delimiter && !options.decimal) checkCommaPairs(sample, start);
  const stray = rows
    .slice(0, Math.max(start - 1, 0))
    .find(({ kinds }) => count(kinds, 'number') > 1 && !kinds.includes('text'));
  if (stray)
    throw parseError(input, stray.line, 'this row of numbers lies above the header; to pass over it, set skipLines');
  const body = rows.slice(start);
  const firstLine = body.at(0)?.line ?? rows[rows.length - 1].line + 1;
  const names =
    found ??
    (options.header === false
      ? undefined
      : commentedNames(
          sample,
          all.findLast(({ line }) => line < firstLine),
        ));
  // Delimiters at the ends of the lines make no columns.
  const width = body.reduce(
    (most, { fields }) => Math.max(most, Math.min(sample.width, filledWidth(fields))),
    filledWidth(names ?? []),
  );
  const lead = numberLead(body, width);
  // A column that starts with a number is taken for numbers, so that later text in it is an error and not a surprise.
  const kinds = lead.map((net, j) => {
    const first = body.find((row) => (row.kinds[j] ?? 'missing') !== 'missing')?.kinds[j] ?? 'missing';
    return first === 'text' && net >= 0 ? 'number' : first;
  });
  return { firstLine, names: kinds.map((_, j) => textOf(names?.[j] ?? '')), kinds };
}
