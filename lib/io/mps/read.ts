// Reads the MPS format of IBM's MPSX, with the extensions that solvers have in common.
import { checkOptions } from '../../core/options.js';
import { type Source, withSource } from '../stream/source.js';
import { forEachLine } from '../stream/text.js';
import { type MpsModel, READ_OPTIONS, type ReadMpsOptions } from './model.js';
import { MpsParser } from './parser.js';

/**
 * Reads a linear, integer or quadratic program from an MPS or QPS file, in fixed or free form, gzipped or not. The result
 * is what `solveLinearProgram` takes, with the file's names. Numbers are correctly rounded, and a limit of magnitude 1e20
 * or more is infinite.
 *
 * @throws `ParseError`, with the line, for a malformed file or a section that is not supported; `ArgumentError` if the
 * file is missing, or lacks a row or a set that the options name.
 * @example
 * ```js
 * import { readMps } from 'householder/io';
 * const text = ['ROWS', ' N cost', ' G need', 'COLUMNS', ' x cost 2 need 1', 'RHS', ' b need 3', 'ENDATA'].join('\n');
 * const { columnNames, rowLower } = await readMps(Buffer.from(text));
 * console.log(columnNames, rowLower); // x and 3
 * ```
 */
export async function readMps(source: Source, options?: ReadMpsOptions): Promise<MpsModel> {
  const checked = checkOptions('readMps', options, READ_OPTIONS);
  return withSource('readMps', source, checked, async (input) => {
    const parser = new MpsParser(input, checked);
    await forEachLine(input, (text, line) => parser.take(text, line));
    return parser.finish();
  });
}
