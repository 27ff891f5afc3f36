// A data line of an MPS file has six fields: a code, two names, a value, a name and a value. In fixed form they are found by
// column, and names may hold blanks or be missing; in free form, by the blanks between them.

export type Fields = readonly [code: string, owner: string, name: string, value: string, name2: string, value2: string];

/** The kinds of section, by the shape of their lines. */
export type Layout = 'rows' | 'entries' | 'sets' | 'bounds';

export const NAME_WIDTH = 8;
export const VALUE_WIDTH = 12;
export const MARKER = "'MARKER'";

/** The kinds of bound, and whether each needs a value. */
export const BOUND_TYPES = new Map([
  ...['LO', 'UP', 'FX', 'LI', 'UI'].map((code) => [code, true] as const),
  ...['FR', 'MI', 'PL', 'BV', 'SC', 'SI'].map((code) => [code, false] as const),
]);

/** Columns 2–3, 5–12, 15–22, 25–36, 40–47 and 50–61. */
const GRID = /^ (.{2}) (.{8}) {2}(.{8}) {2}(.{12}) {3}(.{8}) {2}(.{12}) *$/;
const GRID_WIDTH = 61;
/** A punched card had its sequence number from here on. */
const CARD_WIDTH = 71;
/** A third or fifth field that starts with a dollar sign starts a comment. */
const COMMENT_COLUMNS = [14, 39];

/** The text of a line that has no fields, trimmed, and without any sequence number. */
export function withoutSequence(text: string): string {
  return (/^.{70} {1,2}\S{1,9} *$/.test(text) ? text.slice(0, CARD_WIDTH) : text).trim();
}

/** The fields of a line in fixed form; undefined if it has text between them. */
export function fixedFields(text: string, isName: (word: string) => boolean): Fields | undefined {
  const end =
    COMMENT_COLUMNS.find((k) => text[k] === '$' && !isName(text.slice(k, k + NAME_WIDTH).trim())) ?? CARD_WIDTH;
  const match = text.includes('\t') ? null : GRID.exec(text.slice(0, end).padEnd(GRID_WIDTH));
  return match?.slice(1).map((field) => field.trim()) as Fields | undefined;
}

/** The name of a bound's set may be left out, and so may the value of some kinds. */
function lacksSet([code, first, second]: string[], count: number, isName: (word: string) => boolean): boolean {
  return count < 3 || (count === 3 && !(isName(second) && !(isName(first) && BOUND_TYPES.get(code.toUpperCase()))));
}

/** The fields of a line in free form, from its `words`; undefined if there are too many. */
export function freeFields(layout: Layout, words: string[], isName: (word: string) => boolean): Fields | undefined {
  const comment = words.findIndex((word, k) => k >= 2 && word.startsWith('$') && !isName(word));
  const fields = words.slice(0, comment < 0 ? undefined : comment);
  const count = fields.length;
  if (layout === 'entries') fields.unshift('');
  else if (layout === 'sets') fields.unshift(...(count % 2 === 0 ? ['', ''] : ['']));
  else if (layout === 'bounds' && lacksSet(fields, count, isName)) fields.splice(1, 0, '');
  while (fields.length < 6) fields.push('');
  return fields.length > 6 ? undefined : (fields as unknown as Fields);
}

/** A line with its fields in the columns of the fixed form, as far as they fit. It is valid free form too. */
export function lineOf(code: string, owner: string, name = '', value = '', name2 = ''): string {
  const line = ` ${code.padEnd(2)} ${owner.padEnd(NAME_WIDTH)}  ${name.padEnd(NAME_WIDTH)}  ${value.padStart(VALUE_WIDTH)}   ${name2}`;
  return `${line.trimEnd()}\n`;
}
