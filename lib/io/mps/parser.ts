// The syntax of an MPS file: its sections, and the choice between the fixed and the free reading of each line.
import { describe } from '../../core/check.js';
import { ArgumentError, LimitError } from '../../core/errors.js';
import { notANumber, parseNumber } from '../stream/number-text.js';
import { type Input, parseError } from '../stream/source.js';
import { ModelBuilder, type Place } from './builder.js';
import { BOUND_TYPES, type Fields, type Layout, MARKER, fixedFields, freeFields, withoutSequence } from './fields.js';
import type { MpsModel, ReadMpsOptions } from './model.js';

const LAYOUTS = new Map<string, Layout>([
  ['ROWS', 'rows'],
  ['LAZYCONS', 'rows'],
  ['USERCUTS', 'rows'],
  ['COLUMNS', 'entries'],
  ['RHS', 'sets'],
  ['RANGES', 'sets'],
  ['BOUNDS', 'bounds'],
  ['QUADOBJ', 'entries'],
  ['QSECTION', 'entries'],
  ['QMATRIX', 'entries'],
]);
/** Sections whose one value may be on their own line or the next. */
const HEADINGS = ['NAME', 'OBJSENSE', 'OBJSENS', 'OBJNAME'];
const UNSUPPORTED = ['SOS', 'SETS', 'QCMATRIX', 'CSECTION', 'INDICATORS', 'GENCONS', 'PWLOBJ'];
const SET_OPTIONS = { RHS: 'rhsName', RANGES: 'rangesName', BOUNDS: 'boundsName' } as const;

const SHAPES: Record<Layout, string> = {
  rows: 'a type and a name',
  entries: 'a column, and one or two pairs of a name and a value',
  sets: 'the name of a set, and one or two pairs of a row and a value',
  bounds: 'a type, the name of a set, a column and a value',
};

/** A `Map` holds no more than 2²⁴ names, and far fewer fill the heap. */
const MOST_NAMES = 2 ** 23;

const isMarker = (fields: Fields): boolean => fields[2].toUpperCase() === MARKER;
const isNumber = (text: string): boolean => parseNumber(text) !== undefined;

function hasShape(layout: Layout, fields: Fields): boolean {
  const [code, owner, name, value, name2, value2] = fields;
  if (layout === 'rows') return owner !== '' && name + value + name2 + value2 === '';
  if (layout === 'bounds')
    return name !== '' && name2 + value2 === '' && (value !== '' || !BOUND_TYPES.get(code.toUpperCase()));
  if (layout === 'entries' && isMarker(fields)) return true;
  return (
    code === '' &&
    (owner !== '' || layout === 'sets') &&
    name !== '' &&
    value !== '' &&
    (name2 === '') === (value2 === '')
  );
}

/** Takes the lines of a file in turn. */
export class MpsParser implements Place {
  line = 0;
  readonly #input: Pick<Input, 'where'>;
  readonly #options: ReadMpsOptions;
  readonly #model: ModelBuilder;
  #section = '';
  #isInteger = false;
  /** Set once a line has needed the fixed form, which is then tried first. */
  #isFixed: boolean;
  /** The set in use in each section that has had one. */
  readonly #sets = new Map<string, string>();
  readonly #warned = new Set<string>();

  constructor(input: Pick<Input, 'where'>, options: ReadMpsOptions) {
    this.#input = input;
    this.#options = options;
    this.#model = new ModelBuilder(this, options);
    this.#isFixed = options.format === 'fixed';
  }

  fail(cause: string, line = this.line): never {
    throw parseError(this.#input, Math.max(1, line), cause);
  }

  warn(kind: string, message: string): void {
    if (!this.#warned.has(kind)) this.#options.onWarning?.(`${this.#input.where}: ${message}`);
    this.#warned.add(kind);
  }

  take(text: string, line: number): void {
    this.line = line;
    const trimmed = text.trim();
    if (trimmed === '' || text.startsWith('*')) return;
    const words = trimmed.split(/\s+/, 16);
    if (this.#section === 'ENDATA') {
      // Some writers put a quadratic section after the end, and to ignore it would be to solve another problem.
      if (LAYOUTS.has(words[0].toUpperCase())) this.fail(`the section ${words[0]} comes after ENDATA`);
      return;
    }
    if (this.#takeHeader(text, words)) return;
    const layout = LAYOUTS.get(this.#section);
    if (layout) this.#takeData(layout, this.#fieldsOf(layout, text, words));
    else if (this.#section.startsWith('OBJ')) this.#takeHeading(withoutSequence(text));
    else this.fail(`expected a section of an MPS file, such as NAME or ROWS, found ${describe(trimmed)}`);
  }

  finish(): MpsModel {
    const model = this.#model;
    if (this.#section !== 'ENDATA') this.fail('the file ends without ENDATA, so it may have been cut short');
    if (model.columns.size === 0) this.fail('the file has no columns');
    const asked = (key: string, name: string, what: string): Error =>
      new ArgumentError(`${this.#input.where}: ${key} is ${describe(name)}, but the file has no such ${what}`);
    if (model.objectiveName !== undefined && !model.objective) {
      if (this.#options.objectiveName !== undefined) throw asked('objectiveName', model.objectiveName, 'N row');
      this.fail(`OBJNAME is ${describe(model.objectiveName)}, but no N row after it has that name`);
    }
    for (const [section, key] of Object.entries(SET_OPTIONS)) {
      const name = this.#options[key];
      if (name !== undefined && !this.#sets.has(section)) throw asked(key, name, `set in ${section}`);
    }
    return model.finish();
  }

  /** Free form lets data start in column 1, where a column or a set may be named like a section; so length decides too. */
  #takeHeader(text: string, words: string[]): boolean {
    const isFlush = text.startsWith(words[0]);
    if (!isFlush && words.length > 1 && LAYOUTS.has(this.#section)) return false;
    const keyword = words[0].toUpperCase();
    const rest = withoutSequence(text).slice(keyword.length).trim();
    const isBare = rest === '' || (keyword === 'QSECTION' && words.length === 2);
    const isHeading = HEADINGS.includes(keyword) && (words.length <= 2 || !LAYOUTS.has(this.#section));
    if (UNSUPPORTED.includes(keyword) && (words.length <= 2 || keyword === 'CSECTION'))
      this.fail(`the section ${keyword} is not supported`);
    if (!isHeading && !(isBare && (LAYOUTS.has(keyword) || keyword === 'ENDATA'))) {
      if (isFlush && words.length === 1 && !this.#section.startsWith('OBJ'))
        this.fail(`${describe(words[0])} is not a section of an MPS file`);
      return false;
    }
    this.#section = keyword;
    if (isHeading && rest !== '') this.#takeHeading(rest);
    else if (rest !== '' && rest !== this.#model.objective?.name) this.fail('quadratic constraints are not supported');
    return true;
  }

  #takeHeading(value: string): void {
    const model = this.#model;
    if (this.#section === 'NAME') model.name = value;
    else if (this.#section === 'OBJNAME') {
      model.objectiveName ??= value;
      if (model.objective && model.objective.name !== model.objectiveName) this.fail('OBJNAME must come before ROWS');
    } else if (/^(max|min)(imi[sz]e)?$/i.test(value)) model.sense = /^max/i.test(value) ? 'maximize' : 'minimize';
    else this.fail(`OBJSENSE must be MAX or MIN, found ${describe(value)}`);
  }

  readonly #isName = (word: string): boolean =>
    (this.#section === 'BOUNDS' || this.#section.startsWith('Q') ? this.#model.columns : this.#model.rows).has(word);

  #makesSense(layout: Layout, fields: Fields): boolean {
    if (!hasShape(layout, fields)) return false;
    if (layout === 'rows' || isMarker(fields)) return true;
    const [, , name, value, name2, value2] = fields;
    return (
      this.#isName(name) &&
      (value === '' || isNumber(value)) &&
      (name2 === '' || (this.#isName(name2) && isNumber(value2)))
    );
  }

  #fieldsOf(layout: Layout, text: string, words: string[]): Fields {
    const { format } = this.#options;
    const read = (isFixed: boolean): Fields | undefined =>
      isFixed ? fixedFields(text, this.#isName) : freeFields(layout, words, this.#isName);
    const first = read(this.#isFixed);
    if (first && this.#makesSense(layout, first)) return first;
    const second = format ? undefined : read(!this.#isFixed);
    if (second && this.#makesSense(layout, second)) {
      this.#isFixed = true;
      return second;
    }
    // A reading of the right shape goes on, to fail with the name or the number that is wrong.
    const shaped = [first, second].find((fields) => fields && hasShape(layout, fields));
    return (
      shaped ??
      this.fail(
        `a line of ${this.#section} must have ${SHAPES[layout]}${format === 'fixed' ? ', in the fixed columns' : ''}`,
      )
    );
  }

  #number(text: string, mayBeInfinite: boolean): number {
    const value = parseNumber(text) ?? this.fail(notANumber(text));
    if (Number.isNaN(value) || !(mayBeInfinite || Number.isFinite(value)))
      this.fail(`a value in ${this.#section} cannot be ${value}`);
    return value;
  }

  /** A line that names no set belongs to whichever is in use. */
  #isChosen(set: string): boolean {
    const section = this.#section as keyof typeof SET_OPTIONS;
    if (set === '') return true;
    const asked = this.#options[SET_OPTIONS[section]];
    const chosen = asked ?? this.#sets.get(section) ?? set;
    if (set === chosen) this.#sets.set(section, set);
    else if (asked === undefined)
      this.warn(
        section,
        `${section} has several sets: ${describe(chosen)} is used, and ${describe(set)} on line ${this.line} is not`,
      );
    return set === chosen;
  }

  #takeData(layout: Layout, fields: Fields): void {
    const [model, section] = [this.#model, this.#section];
    const [code, owner, name, value, name2, value2] = fields;
    const type = code.toUpperCase();
    if (model.rows.size + model.columns.size > MOST_NAMES)
      throw new LimitError(`${this.#input.where}: has more than ${MOST_NAMES} rows and columns`);
    if (layout === 'rows') {
      if (!/^[NLGE]$/.test(type)) this.fail(`the type of a row must be N, L, G or E, found ${describe(code)}`);
      model.addRow(type, owner);
    } else if (layout === 'bounds') {
      if (!BOUND_TYPES.has(type))
        this.fail(`the type of a bound must be one of ${[...BOUND_TYPES.keys()].join(', ')}, found ${describe(code)}`);
      if (this.#isChosen(owner)) model.setBound(type, name, value === '' ? undefined : this.#number(value, true));
    } else if (section === 'COLUMNS' && isMarker(fields)) {
      const marker = (value || name2).toUpperCase();
      if (marker !== "'INTORG'" && marker !== "'INTEND'")
        this.fail(`a marker must be 'INTORG' or 'INTEND', found ${describe(marker)}`);
      this.#isInteger = marker === "'INTORG'";
    } else if (layout === 'entries' || this.#isChosen(owner)) {
      this.#takePair(owner, name, this.#number(value, layout === 'sets'));
      if (name2 !== '') this.#takePair(owner, name2, this.#number(value2, layout === 'sets'));
    }
  }

  #takePair(owner: string, name: string, value: number): void {
    const [model, section] = [this.#model, this.#section];
    if (section === 'COLUMNS') model.addEntry(model.addColumn(owner, this.#isInteger), name, value);
    else if (section.startsWith('Q')) model.addQuadratic(owner, name, value, section !== 'QMATRIX');
    else model.setSide(section === 'RHS' ? 'rhs' : 'range', name, value);
  }
}
