// Matrices to and from files: the choice of format.
import { checkBoolean, oneOf } from '../core/check.js';
import { type ComplexMatrix, fromGrid } from '../core/complex-matrix.js';
import { ArgumentError } from '../core/errors.js';
import type { Matrix } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type ComplexSparseMatrix, wrapComplexCsr } from '../sparse/complex-sparse-matrix.js';
import { denseData } from '../sparse/csr/storage.js';
import { type SparseMatrix, wrapCsr } from '../sparse/sparse-matrix.js';
import { DELIMITED_OPTIONS, DIALECT_OPTIONS, type DelimitedOptions, type DialectOptions } from './delimited/options.js';
import { readDelimitedGrid } from './delimited/read.js';
import { chooseDialect, delimitedText } from './delimited/write.js';
import { type MatrixFormat, formatOfInput, formatOfPath } from './file-format.js';
import { readMatrixMarket } from './matrix-market/read.js';
import { matrixMarketText } from './matrix-market/write.js';
import { type MatrixOrVector, isVector, toStorage } from './matrix-operand.js';
import { npyBytes, readNpy } from './npy.js';
import {
  DESTINATION_OPTIONS,
  type Destination,
  type DestinationOptions,
  encodeContent,
  writeTo,
} from './stream/destination.js';
import { SOURCE_OPTIONS, type Source, type SourceOptions, withSource } from './stream/source.js';

/** What {@link readMatrix} gives. Narrow it with `instanceof`. */
export type FileMatrix = Matrix | ComplexMatrix | SparseMatrix | ComplexSparseMatrix;

export interface ReadMatrixOptions extends SourceOptions, DelimitedOptions {
  /** By default the content decides, and failing that the extension. */
  format?: MatrixFormat;
  /** Whether a 64-bit integer in a .npy file that no double equals is rounded. By default it is refused. */
  round?: boolean;
}

export interface WriteMatrixOptions extends DestinationOptions, DialectOptions {
  /** By default the extension decides: .mtx, .mm, .npy, .csv, .tsv, .tab, .txt or .dat, perhaps followed by .gz. */
  format?: MatrixFormat;
}

const checkFormat = oneOf('mtx', 'npy', 'csv');

const READ_OPTIONS = {
  ...SOURCE_OPTIONS,
  ...DELIMITED_OPTIONS,
  format: checkFormat,
  round: checkBoolean,
} satisfies OptionChecks<ReadMatrixOptions>;

const WRITE_OPTIONS = {
  ...DESTINATION_OPTIONS,
  ...DIALECT_OPTIONS,
  format: checkFormat,
} satisfies OptionChecks<WriteMatrixOptions>;

/**
 * Reads Matrix Market, NumPy .npy or delimited text, gzipped or not, with every number correctly rounded. A coordinate
 * file gives a sparse matrix, and a vector one column. Of delimited text, the title, header, text columns and the row
 * numbers of pandas and R are left out, and an empty cell is NaN.
 *
 * @throws ParseError with the line, if the file is malformed or ambiguous.
 * @throws LimitError if it is too large for memory or for `maxBytes`.
 * @example
 * await readMatrix(Buffer.from('x;y\n1,5;2\n3;4\n')); // Matrix [[1.5, 2], [3, 4]]
 */
export async function readMatrix(source: Source, options?: ReadMatrixOptions): Promise<FileMatrix> {
  const settings = checkOptions('readMatrix', options, READ_OPTIONS);
  const a = await withSource('readMatrix', source, settings, (input) => {
    const { format = formatOfInput(input), round = false } = settings;
    if (format === 'csv') return readDelimitedGrid(input, settings);
    if (settings.columns ?? settings.maxRows) {
      const option = settings.columns ? 'columns' : 'maxRows';
      throw new ArgumentError(`${input.where}: ${option} applies only to delimited text, but this is ${format}`);
    }
    return format === 'npy' ? readNpy(input, round) : readMatrixMarket(input);
  });
  return 'data' in a ? fromGrid(a) : a.complex ? wrapComplexCsr(a) : wrapCsr(a);
}

function contentOf(
  where: string,
  matrix: unknown,
  path: string | undefined,
  settings: WriteMatrixOptions,
): Iterable<string | Uint8Array> {
  const a = toStorage(where, 'matrix', matrix);
  const { format = formatOfPath(path) } = settings;
  if (!format) {
    const advice = path === undefined ? '' : `, or end ${path} with one of those`;
    throw new ArgumentError(`${where}: set format to 'mtx', 'npy' or 'csv'${advice}`);
  }
  if (format !== 'csv' && (settings.delimiter || settings.decimal)) {
    throw new ArgumentError(
      `${where}: delimiter and decimal apply only to delimited text, but the format is ${format}`,
    );
  }
  if (format === 'mtx') return matrixMarketText(a);
  const { rows, cols, complex } = a;
  const data = 'data' in a ? a.data : denseData(where, a);
  if (format === 'npy') return npyBytes({ rows, cols, complex, data }, isVector(matrix));
  if (complex || data.length === 0) {
    throw new ArgumentError(
      `${where}: delimited text cannot hold ${complex ? 'a complex' : 'an empty'} matrix; use .mtx or .npy`,
    );
  }
  return delimitedText(chooseDialect(where, path, settings), undefined, rows, cols, (i, j) => data[i * cols + j]);
}

/**
 * Writes a matrix or a vector so that every number reads back exactly. A file is replaced whole or not at all. Only
 * Matrix Market keeps a sparse matrix sparse. Do not change the matrix until the promise settles.
 *
 * @throws ArgumentError if the format is unknown, or is delimited text and the matrix is complex or empty.
 * @throws EnvironmentError if the file cannot be written.
 * @example
 * await writeMatrix('a.mtx.gz', [[1, 2], [3, 4]]);
 */
export async function writeMatrix(
  destination: Destination,
  matrix: MatrixOrVector,
  options?: WriteMatrixOptions,
): Promise<void> {
  const where = 'writeMatrix';
  const settings = checkOptions(where, options, WRITE_OPTIONS);
  await writeTo(where, destination, (path) => contentOf(where, matrix, path, settings), settings);
}

/**
 * The bytes that {@link writeMatrix} would write.
 *
 * @example
 * String(await encodeMatrix([[1, 2], [3, 4]], { format: 'csv' })); // '1,2\n3,4\n'
 */
export async function encodeMatrix(
  matrix: MatrixOrVector,
  options: WriteMatrixOptions & { format: MatrixFormat },
): Promise<Buffer> {
  const settings = checkOptions('encodeMatrix', options, WRITE_OPTIONS);
  return encodeContent(contentOf('encodeMatrix', matrix, undefined, settings), settings);
}
