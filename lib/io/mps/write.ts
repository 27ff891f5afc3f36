// Writes MPS. Whatever solvers would read in different ways, such as the bounds of an integer, is spelt out.
import { invalid } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import {
  type LinearProgram,
  type Names,
  type Program,
  isQuadratic,
  namesOf,
  toProgram,
} from '../../optimize/linear-program/program.js';
import { transposeSparse } from '../../sparse/csr/arithmetic.js';
import { DESTINATION_OPTIONS, type Destination, type DestinationOptions, writeTo } from '../stream/destination.js';
import { MARKER, NAME_WIDTH, VALUE_WIDTH, lineOf } from './fields.js';
import { checkFormat } from './model.js';

/** Options of {@link writeMps}. */
export interface WriteMpsOptions extends DestinationOptions {
  /** `'free'` (the default) keeps every digit. `'fixed'` rounds numbers to 12 characters, and takes names of up to 8, with blanks. */
  format?: 'fixed' | 'free';
}

interface Labels {
  problem: string;
  objective: string;
  rows: readonly string[];
  columns: readonly string[];
}

type Print = (value: number) => string;
type Side = [type: string, rhs: number, range?: number];

const WHERE = 'writeMps';
const OPTIONS = { ...DESTINATION_OPTIONS, format: checkFormat } satisfies OptionChecks<WriteMpsOptions>;

/** How MPS spells infinity, where a value cannot be left out. */
const INFINITE = 1e30;

const FREE_NAME = /^[^\s\p{Cc}\p{Cs}]+$/u;
const FIXED_NAME = new RegExp(`^(?! )[ -~]{1,${NAME_WIDTH}}(?<! )$`);

/** The largest number of five digits: beyond it, rounding could overflow. */
const LARGEST_FITTED = 1.7976e308;

/** The most digits that fit the field of a value. Five always do. */
function fitNumber(value: number): string {
  const clamped = Math.max(-LARGEST_FITTED, Math.min(LARGEST_FITTED, value));
  for (let digits = VALUE_WIDTH; ; digits--) {
    const rounded = Number(clamped.toPrecision(digits));
    const spellings = [String(rounded), rounded.toExponential()].map((text) =>
      text.replace('e+', 'e').replace(/^(-?)0\./, '$1.'),
    );
    const fitting = spellings.find((text) => text.length <= VALUE_WIDTH);
    if (fitting) return fitting;
  }
}

function checkNames(what: string, names: readonly string[], isFixed: boolean): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (!(isFixed ? FIXED_NAME : FREE_NAME).test(name) || name.toUpperCase() === MARKER) {
      const rule = isFixed ? `1 to ${NAME_WIDTH} ASCII characters` : "one word (format: 'fixed' allows blanks)";
      throw invalid(WHERE, `the name of a ${what}`, rule, name);
    }
    if (seen.has(name)) throw invalid(WHERE, `the name of a ${what}`, 'unique', name);
    seen.add(name);
  }
}

function labelsOf(program: Program, names: Names, isFixed: boolean): Labels {
  const { rows, columns } = namesOf(program, names);
  const taken = new Set(rows);
  let spare = 'COST';
  for (let k = 1; taken.has(spare); k++) spare = `COST${k}`;
  const objective = names.objectiveName || spare;
  const problem = names.name ?? '';
  if (/\p{Cc}/u.test(problem)) throw invalid(WHERE, 'name', 'one line of text', problem);
  checkNames('row', [objective, ...rows], isFixed);
  checkNames('column', columns, isFixed);
  return { problem, objective, rows, columns };
}

function sideOf(lower: number, upper: number, name: string): Side {
  if (lower > upper)
    throw new ArgumentError(
      `${WHERE}: MPS cannot hold row ${name}, whose lower limit ${lower} is above its upper limit ${upper}`,
    );
  if (lower === upper) return ['E', lower];
  if (lower === -Infinity) return upper === Infinity ? ['N', 0] : ['L', upper];
  if (upper === Infinity) return ['G', lower];
  // The reader computes one limit from the other, so the smaller is written: rounding would swamp it.
  return Math.abs(lower) <= Math.abs(upper) ? ['G', lower, upper - lower] : ['L', upper, upper - lower];
}

function* columnLines({ matrix, objective, integer }: Program, labels: Labels, print: Print): Generator<string> {
  const { rowStarts, columnIndices, values } = transposeSparse(WHERE, matrix);
  for (const [j, name] of labels.columns.entries()) {
    if (integer[j] && !integer[j - 1]) yield lineOf('', 'MARKER', MARKER, '', "'INTORG'");
    if (objective[j] !== 0 || rowStarts[j] === rowStarts[j + 1])
      yield lineOf('', name, labels.objective, print(objective[j]));
    for (let k = rowStarts[j]; k < rowStarts[j + 1]; k++)
      yield lineOf('', name, labels.rows[columnIndices[k]], print(values[k]));
    if (integer[j] && !integer[j + 1]) yield lineOf('', 'MARKER', MARKER, '', "'INTEND'");
  }
}

function boundsOf(program: Program, j: number): [type: string, value?: number][] {
  const [lower, upper] = [program.lower[j], program.upper[j]];
  const below: [string, number?][] = lower === -Infinity ? [['MI']] : lower !== 0 || upper < 0 ? [['LO', lower]] : [];
  if (program.semiContinuous[j]) return [...below, [program.integer[j] ? 'SI' : 'SC', Math.min(upper, INFINITE)]];
  if (lower === upper) return [['FX', lower]];
  if (upper < Infinity) return [...below, ['UP', upper]];
  if (lower === -Infinity) return [['FR']];
  return program.integer[j] ? [...below, ['PL']] : below;
}

function* boundLines(program: Program, { columns }: Labels, print: Print): Generator<string> {
  for (const [j, name] of columns.entries()) {
    for (const [type, value] of boundsOf(program, j))
      yield lineOf(type, 'BOUND', name, value === undefined ? '' : print(value));
  }
}

function* quadraticLines({ hessian }: Program, { columns }: Labels, print: Print): Generator<string> {
  const { rowStarts, columnIndices, values } = hessian;
  for (const [i, name] of columns.entries()) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      if (columnIndices[k] >= i) yield lineOf('', name, columns[columnIndices[k]], print(values[k]));
    }
  }
}

function* linesOf(program: Program, labels: Labels, sides: Side[], print: Print): Generator<string> {
  const { rows, objective } = labels;
  yield `${`NAME          ${labels.problem}`.trimEnd()}\n`;
  if (program.sense === 'maximize') yield 'OBJSENSE\n    MAX\n';
  yield `ROWS\n${lineOf('N', objective)}`;
  for (const [i, [type]] of sides.entries()) yield lineOf(type, rows[i]);
  yield 'COLUMNS\n';
  yield* columnLines(program, labels, print);
  yield 'RHS\n';
  if (program.offset !== 0) yield lineOf('', 'RHS', objective, print(-program.offset));
  for (const [i, [, rhs]] of sides.entries()) if (rhs !== 0) yield lineOf('', 'RHS', rows[i], print(rhs));
  if (sides.some((side) => side.length > 2)) yield 'RANGES\n';
  for (const [i, [, , range]] of sides.entries()) if (range) yield lineOf('', 'RANGE', rows[i], print(range));
  yield 'BOUNDS\n';
  yield* boundLines(program, labels, print);
  if (isQuadratic(program)) yield 'QUADOBJ\n';
  yield* quadraticLines(program, labels, print);
  yield 'ENDATA\n';
}

/**
 * Writes a program as an MPS file, whole or not at all. Rows and columns with no names become R0, R1, … and C0, C1, …. In
 * free form {@link readMps} gives back every number exactly, but for one rounding of the larger limit of a two-sided row.
 *
 * @throws `ArgumentError` for a name that is repeated or that the format cannot hold, or a row whose limits cross.
 * @example
 * ```js
 * import { writeMps } from 'householder/io';
 * await writeMps(process.stdout, { objective: [2, 3], matrix: [[1, 1]], rowLower: 4, columnNames: ['oats', 'milk'] });
 * ```
 */
export async function writeMps(
  destination: Destination,
  model: LinearProgram,
  options?: WriteMpsOptions,
): Promise<void> {
  const { program, names } = toProgram(WHERE, model);
  const { format, ...rest } = checkOptions(WHERE, options, OPTIONS);
  const labels = labelsOf(program, names, format === 'fixed');
  const sides = labels.rows.map((name, i) => sideOf(program.rowLower[i], program.rowUpper[i], name));
  const snapshot = structuredClone(program);
  await writeTo(WHERE, destination, linesOf(snapshot, labels, sides, format === 'fixed' ? fitNumber : String), rest);
}
