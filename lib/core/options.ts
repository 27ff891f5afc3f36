// The option checker. A function lists its options in a table of checks; an unknown key is an error that names the
// nearest known one, so a misspelt option is never ignored.
import { type Check, invalid, isObject } from './check.js';
import { ArgumentError } from './errors.js';

type CheckTable = Record<string, Check<unknown>>;

/** Write `const TABLE = { … } satisfies OptionChecks<Options>`, so that a table cannot drift from its interface. */
export type OptionChecks<Options> = Record<keyof Options, Check<unknown>>;

/** What a table's checks return. The keys in `Needed` are present; any other may be missing. */
export type Checked<Table extends CheckTable, Needed extends keyof Table = never> = {
  readonly [Key in keyof Table]?: ReturnType<Table[Key]>;
} & { readonly [Key in Needed]: ReturnType<Table[Key]> };

const NO_OPTIONS = Object.freeze({});

/**
 * Checks a trailing options object, which may be left out. A key set to `undefined` counts as missing, so defaults
 * belong in the caller's destructuring: `const { rtol = 1e-10 } = checkOptions('quad', options, QUAD_OPTIONS)`.
 */
export function checkOptions<Table extends CheckTable>(where: string, options: unknown, table: Table): Checked<Table> {
  return options === undefined ? NO_OPTIONS : (checkFields(where, 'options', '', options, table) as Checked<Table>);
}

/** Checks an object of named arguments, of which those in `needed` must be given. */
export function checkNamed<Table extends CheckTable, Needed extends keyof Table & string>(
  where: string,
  value: unknown,
  table: Table,
  needed: readonly Needed[],
): Checked<Table, Needed> {
  return checkFields(where, 'the argument', '', value, table, needed) as Checked<Table, Needed>;
}

/** Makes the check for a nested object, such as `bandwidth: { lower, upper }`. */
export function objectOf<Table extends CheckTable, Needed extends keyof Table & string = never>(
  table: Table,
  needed: readonly Needed[] = [],
): Check<Checked<Table, Needed>> {
  return (where, name, value) => checkFields(where, name, `${name}.`, value, table, needed) as Checked<Table, Needed>;
}

function checkFields(
  where: string,
  name: string,
  prefix: string,
  value: unknown,
  table: CheckTable,
  needed?: readonly string[],
): Record<string, unknown> {
  if (!isObject(value) || Array.isArray(value) || ArrayBuffer.isView(value)) {
    throw invalid(where, name, 'an object', value);
  }
  const checked: Record<string, unknown> = {};
  for (const key in value) {
    if (!Object.hasOwn(table, key)) throw unknownKey(where, prefix, key, Object.keys(table));
    const field = value[key];
    if (field !== undefined) checked[key] = table[key](where, prefix + key, field);
  }
  // A needed field may be a method of a class, which for-in does not list.
  if (needed) for (const key of needed) checked[key] ??= table[key](where, prefix + key, value[key]);
  return checked;
}

function unknownKey(where: string, prefix: string, key: string, known: string[]): ArgumentError {
  const hint =
    known.length > 0 ? `did you mean '${nearestName(key, known)}'? Known: ${known.join(', ')}` : 'it takes none';
  return new ArgumentError(`${where}: unknown option '${prefix}${key}'; ${hint}`);
}

const LONGEST_NAME = 64;

/** The entry of `known`, which must not be empty, that is the fewest edits from `name`. */
export function nearestName(name: string, known: readonly string[]): string {
  const typed = name.slice(0, LONGEST_NAME).toLowerCase();
  const distances = known.map((candidate) => {
    const lower = candidate.toLowerCase();
    return editDistance(typed, lower) - (lower.startsWith(typed) ? lower.length - typed.length : 0);
  });
  return known[distances.indexOf(Math.min(...distances))];
}

/** Levenshtein's distance, a row at a time. */
function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}
