/**
 * Matrix Market, NumPy, delimited and MPS files, and exchange with Arrow and ndarray.
 *
 * @module householder/io
 */

export type { Destination, DestinationOptions } from './stream/destination.js';
export type { ReadProgress, Source, SourceOptions } from './stream/source.js';
export type { DelimitedOptions, DialectOptions } from './delimited/options.js';
export type { MatrixFormat } from './file-format.js';
export {
  type FileMatrix,
  type ReadMatrixOptions,
  type WriteMatrixOptions,
  encodeMatrix,
  readMatrix,
  writeMatrix,
} from './matrix-file.js';
export type { MatrixOrVector } from './matrix-operand.js';
export {
  type FileTable,
  type ReadTableOptions,
  type Table,
  type TableLike,
  type WriteTableOptions,
  encodeTable,
  readTable,
  writeTable,
} from './table.js';
export { formatMatrix } from './format/format-matrix.js';
export type { FormatMatrixOptions } from './format/options.js';
export {
  type ArrowTableLike,
  type ArrowVectorLike,
  type NdarrayLike,
  fromArrow,
  fromNdarray,
  toArrow,
  toNdarray,
} from './interop.js';
export { formatSolution, type FormatSolutionOptions } from './mps/format-solution.js';
export type { MpsModel, ReadMpsOptions } from './mps/model.js';
export { readMps } from './mps/read.js';
export { writeMps, type WriteMpsOptions } from './mps/write.js';
