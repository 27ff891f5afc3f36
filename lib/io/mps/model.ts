// What an MPS file is read into, and the options of the reader.
import { checkFunction, checkString, oneOf } from '../../core/check.js';
import type { OptionChecks } from '../../core/options.js';
import { type LinearProgram, checkSense, limitOn } from '../../optimize/linear-program/program.js';
import type { SparseMatrix } from '../../sparse/sparse-matrix.js';
import { SOURCE_OPTIONS, type SourceOptions } from '../stream/source.js';

/** What {@link readMps} gives: a {@link LinearProgram} with everything filled in. */
export interface MpsModel extends LinearProgram {
  /** The name on the NAME line. */
  name: string;
  /** The name of the objective's row; empty if there is none. */
  objectiveName: string;
  /** The names of the other rows, free ones included, in the file's order. */
  rowNames: string[];
  /** The names of the columns, in the file's order. */
  columnNames: string[];
  /** From OBJSENSE; by default `'minimize'`. */
  sense: 'minimize' | 'maximize';
  /** The cost of each column. */
  objective: Float64Array;
  /** Minus the right-hand side of the objective's row. */
  offset: number;
  /** The entries of the rows. */
  matrix: SparseMatrix;
  /** The lower limit of each row. */
  rowLower: Float64Array;
  /** The upper limit of each row. */
  rowUpper: Float64Array;
  /** The lower bound of each column. */
  lower: Float64Array;
  /** The upper bound of each column. */
  upper: Float64Array;
  /** Which columns lie between integer markers, or have a bound BV, LI, UI or SI. */
  integer: boolean[];
  /** Which columns have a bound SC or SI. */
  semiContinuous: boolean[];
  /** The whole symmetric matrix of a quadratic section, if there is one. */
  hessian?: SparseMatrix;
}

/** Options of {@link readMps}. */
export interface ReadMpsOptions extends SourceOptions {
  /** By default each line is read in free form, or in fixed form if only that makes sense of it. */
  format?: 'fixed' | 'free';
  /** Overrides the file's OBJSENSE. */
  sense?: 'minimize' | 'maximize';
  /** The N row that is the objective. By default the one under OBJNAME, or else the first. */
  objectiveName?: string;
  /** The set of the RHS section to use. By default the first. */
  rhsName?: string;
  /** The set of the RANGES section to use. By default the first. */
  rangesName?: string;
  /** The set of the BOUNDS section to use. By default the first. */
  boundsName?: string;
  /** The lower bound of a column that is given none. Default 0. */
  lower?: number;
  /** The upper bound of a column that is given none. Default Infinity, but 1 for an integer with no bound of any kind. */
  upper?: number;
  /** What a bound SC on an integer column means. Solvers disagree, so by default it is an error. */
  semiInteger?: 'integer' | 'continuous';
  /** Told of each kind of thing in the file that solvers read in different ways, and of sets that are passed over. */
  onWarning?: (message: string) => void;
}

export const checkFormat = oneOf('fixed', 'free');

export const READ_OPTIONS = {
  ...SOURCE_OPTIONS,
  format: checkFormat,
  sense: checkSense,
  objectiveName: checkString,
  rhsName: checkString,
  rangesName: checkString,
  boundsName: checkString,
  lower: limitOn(-1),
  upper: limitOn(1),
  semiInteger: oneOf('integer', 'continuous'),
  onWarning: checkFunction<(message: string) => void>,
} satisfies OptionChecks<ReadMpsOptions>;
