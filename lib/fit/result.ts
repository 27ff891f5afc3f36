// What every parametric fit reports, and the table that it prints as.
import { arrayOf, checkString, isObject } from '../core/check.js';
import { INSPECT, formatNumber } from '../core/inspect.js';
import { encodeNumber, encodeNumbers } from '../core/json.js';
import type { Matrix } from '../core/matrix.js';
import { checkLength } from '../core/vector-input.js';
import { gammaQ } from '../special/incomplete/gamma.js';
import type { Limits } from '../optimize/limits.js';

/** Fitted parameters with their uncertainties. `String(fit)` and `console.log(fit)` give a table. */
export interface Estimate {
  /** The fitted values. */
  parameters: Float64Array;
  /** Their names, as the table shows them. */
  names: string[];
  /** One standard deviation: 0 for a fixed parameter, and Infinity for one that the data cannot determine. */
  standardErrors: Float64Array;
  /** The covariance of the parameters. It allows for equalities, but not for inequalities, even active ones. */
  covariance: Matrix;
  /** The indices of the parameters that the data cannot determine. Their values are one choice among many. */
  undetermined: number[];
  /** The indices of the parameters that equal bounds fix. */
  fixed: number[];
  /** The indices of the other parameters that ended on a bound, where a standard error is only a rough guide. */
  atLimit: number[];
}

/** How well a fit describes its data. */
export interface Goodness {
  /** The sum of the squared residuals. */
  chiSquare: number;
  /** The number of points less the number of combinations of parameters that they determined. */
  degreesOfFreedom: number;
  /** The chance of a larger chi-square. NaN unless the errors of the data were given. */
  pValue: number;
}

/** What every least-squares fit gives. */
export interface Fit extends Estimate, Goodness {
  /** Data minus fit, divided by sigma or otherwise weighted as in `chiSquare`. */
  residuals: Float64Array;
  /** √(chiSquare / degreesOfFreedom): without sigma, the standard deviation of a point of unit weight. */
  scatter: number;
  /** The number of independent combinations of parameters that the data determined. */
  rank: number;
}

/** The option that names parameters. */
export interface NameOptions {
  /** A name for each parameter, for the printed table. By default p0, p1, … */
  names?: readonly string[];
}

export const NAME_OPTIONS = { names: arrayOf(checkString) };

export function nameParameters(where: string, names: string[] | undefined, count: number): string[] {
  if (names) checkLength(where, 'names', names, count);
  return names ?? Array.from({ length: count }, (_, j) => `p${j}`);
}

export function indicesWhere(count: number, test: (j: number) => boolean): number[] {
  const indices = [];
  for (let j = 0; j < count; j++) if (test(j)) indices.push(j);
  return indices;
}

export function findLimits(x: Float64Array, { lower, upper }: Limits): Pick<Estimate, 'fixed' | 'atLimit'> {
  return {
    fixed: indicesWhere(x.length, (j) => lower[j] === upper[j]),
    atLimit: indicesWhere(x.length, (j) => lower[j] < upper[j] && (x[j] === lower[j] || x[j] === upper[j])),
  };
}

export function judge(chiSquare: number, degreesOfFreedom: number, isAbsolute: boolean): Goodness {
  const pValue = isAbsolute && degreesOfFreedom > 0 ? gammaQ(degreesOfFreedom / 2, chiSquare / 2) : NaN;
  return { chiSquare, degreesOfFreedom, pValue };
}

export function scatterOf(residualNorm: number, degreesOfFreedom: number): number {
  return degreesOfFreedom > 0 ? residualNorm / Math.sqrt(degreesOfFreedom) : NaN;
}

export function describeGoodness({ chiSquare, degreesOfFreedom, pValue }: Goodness): string {
  const line = `chi-square ${formatNumber(chiSquare)} on ${formatNumber(degreesOfFreedom)} degrees of freedom`;
  return Number.isNaN(pValue) ? line : `${line}, p = ${pValue.toPrecision(3)}`;
}

/** Six digits, or as many more as it takes to reach the second digit of the error. */
function formatValue(value: number, error: number): string {
  const digits = Math.ceil(Math.log10(Math.abs(value / error))) + 2;
  return digits > 6 && digits < Infinity ? value.toPrecision(Math.min(digits, 15)) : formatNumber(value);
}

export function tabulate(fit: Estimate & { message?: string }, summary: string): string {
  const notes = { fixed: fit.fixed, undetermined: fit.undetermined, 'at limit': fit.atLimit };
  const rows = fit.names.map((name, j) => {
    const error = fit.standardErrors[j];
    const note = Object.entries(notes).flatMap(([word, indices]) => (indices.includes(j) ? [word] : []));
    return [name, formatValue(fit.parameters[j], error), formatNumber(Number(error.toPrecision(3))), note.join(', ')];
  });
  rows.unshift(['parameter', 'value', 'error', '']);
  const [first, second, third] = [0, 1, 2].map((k) => rows.reduce((most, row) => Math.max(most, row[k].length), 0));
  const lines = rows.map(([name, value, error, note]) =>
    `${name.padEnd(first)}  ${value.padStart(second)}  ${error.padStart(third)}  ${note}`.trimEnd(),
  );
  return [...lines, summary, ...(fit.message ? [`NOT CONVERGED: ${fit.message}`] : [])].join('\n');
}

/** JSON would write a typed array as an object, and an infinite error as null. */
function encode(value: unknown): unknown {
  if (typeof value === 'number') return encodeNumber(value);
  if (value instanceof Float64Array || value instanceof Int32Array) return encodeNumbers(value);
  if (Array.isArray(value)) return value.map(encode);
  return isObject(value) && !('toJSON' in value) ? encodeFields(value) : value;
}

function encodeFields(fields: object): object {
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, encode(value)]));
}

/** Gives a result its JSON form. The method is not enumerable, so the result stays plain data. */
export function storable<Result extends object>(result: Result): Result {
  const value = (): object => ({ format: 'householder.Fit', version: 1, ...encodeFields(result) });
  return Object.defineProperty(result, 'toJSON', { value, configurable: true });
}

/** Makes a result {@link storable}, and print as `text` says. */
export function printedAs<Result extends object>(result: Result, text: (result: Result) => string): Result {
  const method = { value: () => text(result), configurable: true };
  return Object.defineProperties(storable(result), { toString: method, [INSPECT]: method });
}

export function printable<Result extends Fit>(fit: Result): Result {
  return printedAs(fit, () => tabulate(fit, describeGoodness(fit)));
}
