// The course of `solve`, `eig` and `svd`: check the outputs, load the matrices, analyse them, save the results, and report.
import { type Command, Option } from 'commander';
import { ArgumentError } from '../../core/errors.js';
import type { MatrixFormat } from '../../io/file-format.js';
import type { FileMatrix } from '../../io/matrix-file.js';
import { type DelimitedFlags, addDelimitedFlags, checkOutputs, delimitedOptions, saving, sourceOf } from '../files.js';
import { type Labeled, labeled, report } from '../report.js';
import { clearStatus, showStatus } from '../terminal.js';
import { type Result, describeMatrix, gridOf, preview } from './show.js';

export interface MatrixFlags extends DelimitedFlags {
  json?: boolean;
  output?: string;
  outputFormat?: MatrixFormat;
  round?: boolean;
}

/** What a command found. */
export interface Findings {
  /** The main result, which is shown under `heading`, and then the others, in the order of their files. */
  results: readonly [Result, ...(Result | undefined)[]];
  heading: string;
  /** The facts for `--json`, and for people. */
  data: object;
  summary: Labeled;
}

/** Work on a matrix with fewer entries is over before a status could be read. */
const LONG_WORK = 1e5;

/** Adds the argument A, and the flags of {@link MatrixFlags}. `result` is what `--output` saves. */
export function addMatrixCommand(program: Command, name: string, result: string, flags: readonly Option[]): Command {
  const command = program.command(name).argument('<A>', 'a Matrix Market, .npy or delimited file');
  const format = new Option('--output-format <format>', 'the format of saved files, if not that of their extension');
  for (const flag of flags) command.addOption(flag);
  command
    .option('-o, --output <file>', `save ${result} as .mtx, .npy or .csv`)
    .addOption(format.choices(['mtx', 'npy', 'csv']))
    .option('--json', 'print JSON, with the whole result');
  return addDelimitedFlags(command).option('--round', 'accept 64-bit integers that no double equals');
}

/** The flag that leaves out the vectors, and so conflicts with the flags that save them. */
export const valuesOnlyFlag = (...savers: string[]): Option =>
  new Option('--values-only', 'save time by finding no vectors, and so no residual').conflicts(savers);

/** Runs a step that cannot report its progress, and names it meanwhile if it may take long. */
export function working<T>(what: string, a: FileMatrix, step: () => T): T {
  if (a.rows * a.cols > LONG_WORK) showStatus(`${what} of the ${a.rows}×${a.cols} matrix…`);
  const result = step();
  clearStatus();
  return result;
}

/** Where only one of the files is delimited text, the flags that choose rows and columns are meant for that one. */
async function loadMatrices(files: readonly string[], flags: MatrixFlags): Promise<FileMatrix[]> {
  const { formatOfPath } = await import('../../io/file-format.js');
  const { readMatrix } = await import('../../io/matrix-file.js');
  const isDelimited = (file: string): boolean => (formatOfPath(file) ?? 'csv') === 'csv';
  const matrices = [];
  for (const file of files) {
    const whole = !isDelimited(file) && files.some(isDelimited) ? { columns: undefined, maxRows: undefined } : {};
    matrices.push(await readMatrix(sourceOf(file), { ...delimitedOptions(file, flags), ...whole, round: flags.round }));
  }
  return matrices;
}

async function formatFor(file: string, { outputFormat }: MatrixFlags): Promise<MatrixFormat> {
  const { formatOfPath } = await import('../../io/file-format.js');
  const chosen = outputFormat ?? (file === '-' ? 'csv' : formatOfPath(file));
  if (chosen) return chosen;
  throw new ArgumentError(`cannot tell the format of ${file}; end it with .mtx, .npy or .csv, or set --output-format`);
}

async function saveResult(file: string, result: Result, flags: MatrixFlags): Promise<void> {
  const { writeMatrix } = await import('../../io/matrix-file.js');
  const format = await formatFor(file, flags);
  const { rows, cols, data, complex } = gridOf(result);
  // In delimited text, each complex column becomes two.
  const split = format === 'csv' && complex ? { rows, cols: 2 * cols, data } : undefined;
  await saving(file, (destination, signal) => writeMatrix(destination, split ?? result, { format, signal }));
}

/** `outputs` are the files of the results. The report is printed unless one of them is standard output. */
export async function runMatrixCommand(
  inputs: readonly string[],
  outputs: readonly (string | undefined)[],
  flags: MatrixFlags,
  analyze: (a: FileMatrix, b: FileMatrix | undefined) => Promise<Findings>,
): Promise<void> {
  for (const file of outputs) if (file !== undefined) await formatFor(file, flags);
  await checkOutputs(outputs, inputs);
  const [a, b] = await loadMatrices(inputs, flags);
  const { results, heading, data, summary } = await analyze(a, b);
  for (const [k, file] of outputs.entries()) {
    const result = results[k];
    if (file !== undefined && result) await saveResult(file, result, flags);
  }
  if (outputs.includes('-')) return;
  await report(flags, { rows: a.rows, cols: a.cols, ...data }, () =>
    [labeled([['matrix', describeMatrix(a)], ...summary]), heading, preview(gridOf(results[0]))].join('\n'),
  );
}
