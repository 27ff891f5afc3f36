// The solution of a linear or integer program as a table, under the names of its rows and columns.
import { checkBoolean, checkString, integerIn, invalid, isObject } from '../../core/check.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { checkLength, toVector } from '../../core/vector-input.js';
import { type LinearProgramSolution, checkBasis } from '../../optimize/linear-program/options.js';
import { type LinearProgram, isDiscrete, namesOf, toProgram } from '../../optimize/linear-program/program.js';

/** Options of {@link formatSolution}. */
export interface FormatSolutionOptions {
  /** The most significant digits of a number, from 1 to 17. Default 10. */
  digits?: number;
  /** Whether to leave out the columns that are 0 and the rows whose dual is. Default false. */
  nonZero?: boolean;
}

interface Part {
  names: readonly string[];
  statuses: readonly string[] | undefined;
  values: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  multipliers: Float64Array;
}

const WHERE = 'formatSolution';
const OPTIONS = { digits: integerIn(1, 17), nonZero: checkBoolean } satisfies OptionChecks<FormatSolutionOptions>;

/** One very long name does not widen every line. */
const WIDEST_COLUMN = 40;

/** A name from a file must not drive the terminal. */
const plain = (name: string): string => name.replace(/\p{Cc}/gu, '?');

/** The first two columns are words, and the rest numbers. */
function align(lines: string[][]): string {
  const widths = lines[0].map((_, k) =>
    lines.reduce((widest, cells) => Math.max(widest, Math.min(cells[k].length, WIDEST_COLUMN)), 0),
  );
  return lines
    .map((cells) =>
      cells
        .map((cell, k) => (k < 2 ? cell.padEnd(widths[k]) : cell.padStart(widths[k])))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

function table(
  kind: string,
  multiplier: string,
  part: Part,
  isShown: (k: number) => boolean,
  print: (x: number) => string,
): string {
  const { names, statuses, values, lower, upper, multipliers } = part;
  const lines = [[kind, 'Status', 'Value', 'Lower', 'Upper', multiplier, 'Slack']];
  names.forEach((name, k) => {
    const slack = Math.max(0, Math.min(values[k] - lower[k], upper[k] - values[k]));
    if (isShown(k))
      lines.push([
        plain(name),
        statuses?.[k] ?? '-',
        ...[values[k], lower[k], upper[k], multipliers[k], slack].map(print),
      ]);
  });
  return align(lines);
}

/**
 * A report of what `solveLinearProgram` found for `model`: the status and the objective, and for each column and row its
 * name, basis status, value, limits, multiplier, and distance from the nearer limit. A dash stands for none.
 *
 * @throws `ArgumentError` if the solution does not have the shape of the model.
 * @example
 * ```js
 * import { formatSolution } from 'householder/io';
 * import { solveLinearProgram } from 'householder/optimize';
 * const model = { objective: [2, 3], matrix: [[1, 1]], rowLower: 4, columnNames: ['oats', 'milk'], rowNames: ['energy'] };
 * console.log(formatSolution(model, await solveLinearProgram(model)));
 * ```
 */
export function formatSolution(
  model: LinearProgram,
  solution: LinearProgramSolution,
  options?: FormatSolutionOptions,
): string {
  const { program, names } = toProgram(WHERE, model);
  if (!isObject(solution)) throw invalid(WHERE, 'solution', 'a result of solveLinearProgram', solution);
  const { digits = 10, nonZero = false } = checkOptions(WHERE, options, OPTIONS);
  const { rows, columns } = namesOf(program, names);
  const vector = (key: 'x' | 'reducedCosts' | 'rowValues' | 'duals', { length }: readonly string[]): Float64Array => {
    const entries = toVector(WHERE, `solution.${key}`, solution[key]);
    checkLength(WHERE, `solution.${key}`, entries, length);
    return entries;
  };
  const [x, reducedCosts, rowValues, duals] = [
    vector('x', columns),
    vector('reducedCosts', columns),
    vector('rowValues', rows),
    vector('duals', rows),
  ];
  const basis = solution.basis && checkBasis(WHERE, 'solution.basis', solution.basis);
  const print = (value: number): string => (Number.isFinite(value) ? String(Number(value.toPrecision(digits))) : '-');

  const summary = names.name ? [['Problem', names.name]] : [];
  summary.push(['Status', checkString(WHERE, 'solution.status', solution.status)]);
  const hasPoint = !Number.isNaN(x[0]);
  if (hasPoint) summary.push(['Objective', `${print(solution.value)} (${program.sense})`]);
  if (hasPoint && isDiscrete(program)) summary.push(['Bound', print(solution.bound)]);
  const blocks = [summary.map(([label, text]) => `${label.padEnd(9)}  ${plain(text)}`).join('\n')];
  if (!hasPoint) return blocks[0];

  const { lower, upper, rowLower, rowUpper } = program;
  const ofColumns = { names: columns, statuses: basis?.columns, values: x, lower, upper, multipliers: reducedCosts };
  const ofRows = {
    names: rows,
    statuses: basis?.rows,
    values: rowValues,
    lower: rowLower,
    upper: rowUpper,
    multipliers: duals,
  };
  blocks.push(table('Column', 'Reduced cost', ofColumns, (j) => !nonZero || x[j] !== 0, print));
  if (rows.length > 0) blocks.push(table('Row', 'Dual', ofRows, (i) => !nonZero || duals[i] !== 0, print));
  return blocks.join('\n\n');
}
