// What `solve`, `eig` and `svd` share: loading a matrix, saving a result, and showing both.
import { type Command, Option } from 'commander';
import { ComplexMatrix } from '../core/complex-matrix.js';
import { ArgumentError } from '../core/errors.js';
import { type Grid, widthOf } from '../core/grid.js';
import { norm2 } from '../core/vector.js';
import type { FileMatrix, MatrixFormat } from '../io/matrix-file.js';
import type { MatrixOrVector } from '../io/matrix-operand.js';
import type { Matrix } from '../core/matrix.js';
import { type DelimitedFlags, addDelimitedFlags, checkOutputs, delimitedOptions, saving, sourceOf } from './files.js';
import { report } from './report.js';
import { clearStatus, showStatus } from './terminal.js';

export interface MatrixFlags extends DelimitedFlags {
  json?: boolean;
  output?: string;
  format?: MatrixFormat;
  round?: boolean;
}

/** A report lists this many rows of a result, and of columns half as many. */
const SHOWN_ROWS = 10;

/** Work on a matrix with fewer entries is over before a status could be read. */
const LONG_WORK = 1e5;

/** Adds the flags of {@link MatrixFlags}. `result` is what `--output` saves. */
export function addMatrixFlags(command: Command, result: string): Command {
  command
    .option('-o, --output <file>', `save ${result} as .mtx, .npy or .csv`)
    .addOption(
      new Option('--format <format>', 'the format of saved files, if not that of their extension').choices([
        'mtx',
        'npy',
        'csv',
      ]),
    )
    .option('--json', 'print JSON, with the whole result');
  return addDelimitedFlags(command).option('--round', 'accept 64-bit integers that no double equals');
}

export async function loadMatrix(file: string, flags: MatrixFlags): Promise<FileMatrix> {
  const { readMatrix } = await import('../io/matrix-file.js');
  return readMatrix(sourceOf(file), { ...delimitedOptions(file, flags), round: flags.round });
}

export const denseOf = (a: FileMatrix): Matrix | ComplexMatrix => ('data' in a ? a : a.toDense());

export const frobeniusNorm = (a: FileMatrix): number => norm2('data' in a ? a.data : a.values);

/** `error / scale`, where no error is 0 even on a scale of 0. */
export const relative = (error: number, scale: number): number => (error === 0 ? 0 : error / scale);

/** The Frobenius norm of a − b. */
export function distance(a: Grid, b: Grid): number {
  const [left, right] = [a, b].map((grid) => (a.complex === b.complex ? grid : ComplexMatrix.from(grid)).data);
  return norm2(left.map((entry, k) => entry - right[k]));
}

export function describeMatrix(a: FileMatrix): string {
  return `${a.rows}×${a.cols} ${'complex' in a ? 'complex' : 'real'}, ${'data' in a ? 'dense' : `${a.nonZeros} entries stored`}`;
}

/** Runs a step that cannot report its progress, and names it meanwhile if it may take long. */
export function working<T>(what: string, a: FileMatrix, step: () => T): T {
  if (a.rows * a.cols > LONG_WORK) showStatus(`${what} of the ${a.rows}×${a.cols} matrix…`);
  const result = step();
  clearStatus();
  return result;
}

/** The first rows of a result, to ten digits. */
export function preview(grid: Grid): string {
  const { rows, cols, data, complex } = grid;
  const digits = (x: number): string => (x < 0 ? '' : ' ') + x.toExponential(9).replace(/(?<=e[+-])\d$/, '0$&');
  const entry = (k: number): string =>
    complex ? `${digits(data[k])} ${digits(data[k + 1]).replace(' ', '+')}i` : digits(data[k]);
  const shown = Math.min(cols, SHOWN_ROWS / 2);
  const lines = Array.from({ length: Math.min(rows, SHOWN_ROWS) }, (_, i) =>
    Array.from({ length: shown }, (_, j) => ` ${entry(widthOf(grid) * (i * cols + j))}`).join(''),
  );
  if (rows > SHOWN_ROWS || cols > shown)
    lines.push(`  … (${cols === 1 ? rows : `${rows}×${cols}`} in all; see --output and --json)`);
  return lines.join('\n');
}

async function formatFor(file: string, { format }: MatrixFlags): Promise<MatrixFormat> {
  const { formatOfPath } = await import('../io/matrix-file.js');
  const chosen = format ?? (file === '-' ? 'csv' : formatOfPath(file));
  if (chosen) return chosen;
  throw new ArgumentError(`cannot tell the format of ${file}; end it with .mtx, .npy or .csv, or set --format`);
}

/** As {@link checkOutputs}, for files that need a format. */
export async function checkMatrixOutputs(flags: MatrixFlags, files: readonly (string | undefined)[]): Promise<void> {
  for (const file of files) if (file !== undefined) await formatFor(file, flags);
  await checkOutputs(files);
}

/** Saves each result that has a file, and then prints the report, unless a result has taken standard output. */
export async function deliver(
  flags: MatrixFlags,
  results: readonly (readonly [file: string | undefined, result: MatrixOrVector | undefined])[],
  data: unknown,
  text: () => string,
): Promise<void> {
  const [{ writeMatrix }, { toStorage }] = await Promise.all([
    import('../io/matrix-file.js'),
    import('../io/matrix-operand.js'),
  ]);
  for (const [file, result] of results) {
    if (file === undefined || result === undefined) continue;
    const format = await formatFor(file, flags);
    const grid = toStorage('writeFile', 'result', result);
    // In delimited text, each complex column becomes two.
    const matrix =
      format === 'csv' && grid.complex && 'data' in grid
        ? { rows: grid.rows, cols: 2 * grid.cols, data: grid.data }
        : result;
    await saving(file, (destination, signal) => writeMatrix(destination, matrix, { format, signal }));
  }
  if (results.every(([file]) => file !== '-')) await report(flags, data, text);
}
