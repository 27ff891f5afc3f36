// Joins a model to a table: which names are parameters, which are columns, and which rows take part.
import { describe } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { Matrix } from '../core/matrix.js';
import type { Table } from '../io/table.js';
import { type Formula, parseExpression } from './expression.js';
import { modelFunctions } from './model-functions.js';

export interface ProblemFlags {
  model: string;
  start: Map<string, number>;
  x?: string;
  y?: string;
  sigma?: string;
  skipMissing?: boolean;
}

export interface FitProblem {
  model: Formula;
  /** The columns that the model reads, in the order of `xs`. */
  variables: string[];
  /** The column that is fitted. */
  response: string;
  xs: Matrix;
  ys: Float64Array;
  sigma: Float64Array | number | undefined;
  /** How many rows were left out for their missing values. */
  skipped: number;
}

const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['π', Math.PI],
  ['e', Math.E],
]);

/** Stands for the column `x` until it is known which that is. */
const DEFAULT_X = -1;

async function parseModel(
  { model, start, x }: ProblemFlags,
  table: Table,
  find: (name: string) => number,
): Promise<[Formula, number[]]> {
  const parameters = [...start.keys()];
  const unused = new Set(parameters);
  const columns: number[] = [];
  const resolve = (name: string): Formula => {
    const k = parameters.indexOf(name);
    unused.delete(name);
    if (k >= 0) return (_, p) => p[k];
    const given = name === 'x' ? x : undefined;
    const isColumn = given !== undefined || table.names.includes(name) || table.text.names.includes(name);
    if (isColumn || name === 'x') {
      const column = isColumn ? find(given ?? name) : DEFAULT_X;
      const j = columns.includes(column) ? columns.indexOf(column) : columns.push(column) - 1;
      return (point) => point[j];
    }
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return () => constant;
    throw new ArgumentError(
      `--model: ${describe(name)} is not a column; if it is a parameter, add ${name}=1 to --start`,
    );
  };
  const formula = parseExpression('--model', model, { functions: await modelFunctions(), resolve });
  if (unused.size > 0) throw new ArgumentError(`--start: the model has no ${[...unused].join(', ')}`);
  return [formula, columns];
}

/** The rows in which every one of `columns` is finite. */
function completeRows(
  file: string,
  table: Table,
  columns: readonly number[],
  skipMissing: boolean | undefined,
): number[] {
  const rows = [];
  for (let i = 0; i < table.columns[0].length; i++) {
    const bad = columns.find((j) => !Number.isFinite(table.columns[j][i]));
    if (bad === undefined) rows.push(i);
    else if (!skipMissing) {
      throw new ArgumentError(
        `${file}: row ${i + 1} of the data has no finite ${describe(table.names[bad])}; --skip-missing leaves out such rows`,
      );
    }
  }
  if (rows.length === 0) throw new ArgumentError(`${file}: there are no complete rows to fit`);
  return rows;
}

/** Whether the first column, beside two or more named ones, is the unnamed count of rows that pandas and R write. */
function startsWithRowNumbers({ names, columns: [first] }: Table): boolean {
  const isUnnamed = names.length > 2 && names[0] === 'column1' && names[1] !== 'column2';
  return isUnnamed && (first[0] === 0 || first[0] === 1) && first.every((value, i) => value === first[0] + i);
}

export async function poseProblem(file: string, table: Table, flags: ProblemFlags): Promise<FitProblem> {
  const { findColumn } = await import('../io/delimited/columns.js');
  const { names } = table;
  const find = (name: string): number => {
    if (table.text.names.includes(name)) throw new ArgumentError(`${file}: the column ${describe(name)} holds text`);
    return findColumn(file, names, name);
  };
  const [model, read] = await parseModel(flags, table, find);
  const { sigma } = flags;
  const errors =
    sigma !== undefined && (names.includes(sigma) || Number.isNaN(Number(sigma))) ? find(sigma) : undefined;
  const named = flags.y ?? (names.includes('y') && !read.includes(find('y')) ? 'y' : undefined);
  const taken = new Set([
    ...read,
    errors,
    named === undefined ? undefined : find(named),
    flags.x === undefined ? undefined : find(flags.x),
  ]);
  const free = names.map((_, j) => j).filter((j) => !taken.has(j) && !(j === 0 && startsWithRowNumbers(table)));
  const next = (flag: string): number => {
    const j = free.shift();
    if (j === undefined)
      throw new ArgumentError(`${file}: no column is left for ${flag}; the numeric ones are ${names.join(', ')}`);
    return j;
  };
  // A constant model reads no column, but the first of several is still x.
  const variables =
    read.length > 0
      ? read.map((j) => (j === DEFAULT_X ? next('--x') : j))
      : flags.x
        ? [find(flags.x)]
        : free.splice(0, named || free.length > 1 ? 1 : 0);
  const response = named === undefined ? next('--y') : find(named);
  const rows = completeRows(
    file,
    table,
    [...variables, response, ...(errors === undefined ? [] : [errors])],
    flags.skipMissing,
  );
  const pick = (j: number): Float64Array => Float64Array.from(rows, (i) => table.columns[j][i]);
  return {
    model,
    variables: variables.map((j) => names[j]),
    response: names[response],
    xs: Matrix.fromFunction(rows.length, Math.max(variables.length, 1), (i, k) =>
      k < variables.length ? table.columns[variables[k]][rows[i]] : i,
    ),
    ys: pick(response),
    sigma: errors !== undefined ? pick(errors) : sigma === undefined ? undefined : Number(sigma),
    skipped: table.columns[0].length - rows.length,
  };
}
