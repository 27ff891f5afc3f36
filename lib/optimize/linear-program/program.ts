// A linear, mixed-integer or quadratic program: the form that users write, and the checked form that the solver reads.
import { type Check, arrayOf, checkFinite, checkString, invalid, oneOf } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { checkShape } from '../../core/grid.js';
import { type OptionChecks, checkNamed } from '../../core/options.js';
import { checkNumbers, spread } from '../../core/per-variable.js';
import { type VectorLike, checkLength, isArrayLike, toFiniteVector } from '../../core/vector-input.js';
import { checkHermitian } from '../../sparse/csr/hermitian.js';
import { checkFiniteCsr, toRealCsr } from '../../sparse/csr/input.js';
import { type Csr, assemble, withValues } from '../../sparse/csr/storage.js';
import type { SparseMatrixLike } from '../../sparse/sparse-matrix.js';

/**
 * The problem of optimising offset + cᵀx + ½ xᵀHx with rowLower ≤ Ax ≤ rowUpper and lower ≤ x ≤ upper. One value serves
 * for every row or column. A limit of magnitude 1e20 or more is infinite.
 */
export interface LinearProgram {
  /** c: the cost of each column. */
  objective: VectorLike;
  /** A, dense or sparse. By default there are no rows. */
  matrix?: SparseMatrixLike;
  /** The lower limits of Ax. Default −Infinity. */
  rowLower?: number | VectorLike;
  /** The upper limits of Ax. Default Infinity. */
  rowUpper?: number | VectorLike;
  /** The lower bounds of x. Default 0. */
  lower?: number | VectorLike;
  /** The upper bounds of x. Default Infinity. */
  upper?: number | VectorLike;
  /** Which columns must be whole numbers. */
  integer?: boolean | ArrayLike<boolean | number>;
  /** Which columns may be 0 as well as within their bounds. */
  semiContinuous?: boolean | ArrayLike<boolean | number>;
  /** H, with both triangles: positive semidefinite to minimise, negative semidefinite to maximise. */
  hessian?: SparseMatrixLike;
  /** Default `'minimize'`. */
  sense?: 'minimize' | 'maximize';
  /** A constant in the objective. Default 0. */
  offset?: number;
  /** The name of the problem. Names serve only in files and reports. */
  name?: string;
  /** The name of the objective. */
  objectiveName?: string;
  /** A name for each row. */
  rowNames?: readonly string[];
  /** A name for each column. */
  columnNames?: readonly string[];
}

/** The numbers of a program, with every default filled in. */
export interface Program {
  objective: Float64Array;
  matrix: Csr;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  integer: Uint8Array;
  semiContinuous: Uint8Array;
  /** It has no entries if the program is linear. */
  hessian: Csr;
  sense: 'minimize' | 'maximize';
  offset: number;
}

export type Names = Pick<LinearProgram, 'name' | 'objectiveName' | 'rowNames' | 'columnNames'>;

/** Files and Fortran programs write infinity as 1e20 or 1e30. */
const INFINITE_LIMIT = 1e20;

export const widenLimit = (limit: number): number => (Math.abs(limit) < INFINITE_LIMIT ? limit : limit * Infinity);

export const checkSense = oneOf('minimize', 'maximize');

export function zeroMatrix(rows: number, cols: number): Csr {
  return assemble('zeroMatrix', { rows, cols }, new Int32Array(0), new Int32Array(0), new Float64Array(0));
}

export const isQuadratic = ({ hessian }: Program): boolean => hessian.values.length > 0;

export const isDiscrete = ({ integer, semiContinuous }: Program): boolean =>
  integer.includes(1) || semiContinuous.includes(1);

function checkMatrix(where: string, name: string, value: unknown): Csr {
  const matrix = checkFiniteCsr(where, name, toRealCsr(where, name, value));
  return withValues(matrix, matrix.values);
}

function checkFlags(where: string, name: string, value: unknown): number | Float64Array {
  if (typeof value === 'boolean') return Number(value);
  if (!isArrayLike(value)) throw invalid(where, name, 'a boolean, or one for each column', value);
  const flags: number[] = [];
  for (let j = 0; j < value.length; j++) {
    const flag = value[j];
    if (typeof flag !== 'boolean' && flag !== 0 && flag !== 1)
      throw invalid(where, `${name}[${j}]`, 'true or false', flag);
    flags.push(Number(flag));
  }
  return Float64Array.from(flags);
}

const FIELDS = {
  objective: toFiniteVector,
  matrix: checkMatrix,
  rowLower: checkNumbers,
  rowUpper: checkNumbers,
  lower: checkNumbers,
  upper: checkNumbers,
  integer: checkFlags,
  semiContinuous: checkFlags,
  hessian: checkMatrix,
  sense: checkSense,
  offset: checkFinite,
  name: checkString,
  objectiveName: checkString,
  rowNames: arrayOf(checkString),
  columnNames: arrayOf(checkString),
} satisfies OptionChecks<LinearProgram>;

/** Makes the check for a limit that may be infinite only on its own `side`: −1 below, 1 above. */
export function limitOn(side: -1 | 1): Check<number> {
  return (where, name, value) => {
    if (typeof value === 'number' && side * value > -INFINITE_LIMIT) return widenLimit(value);
    throw invalid(where, name, side < 0 ? 'a number below 1e20' : 'a number above -1e20', value);
  };
}

function toLimits(
  where: string,
  name: string,
  given: number | Float64Array,
  length: number,
  side: -1 | 1,
): Float64Array {
  return spread(where, name, given, new Float64Array(length), limitOn(side)).map(widenLimit);
}

/** Checks a user's program. The result may share its arrays. */
export function toProgram(where: string, value: unknown): { program: Program; names: Names } {
  const given = checkNamed(where, value, FIELDS, ['objective']);
  const { objective, hessian, name, objectiveName, rowNames, columnNames } = given;
  const n = objective.length;
  if (n === 0) throw invalid(where, 'objective', 'an array of at least one cost', objective);
  const matrix = given.matrix?.rows ? given.matrix : zeroMatrix(0, n);
  if (matrix.cols !== n) throw invalid(where, 'matrix', `a matrix with a column for each of the ${n} costs`, matrix);
  if (matrix.rows > 0 && given.rowLower === undefined && given.rowUpper === undefined) {
    throw new ArgumentError(`${where}: matrix constrains nothing without rowLower or rowUpper`);
  }
  if (hessian) {
    checkShape(where, 'hessian', hessian, n, n);
    checkHermitian(where, 'hessian', hessian, 'give the whole of it');
  }
  if (rowNames) checkLength(where, 'rowNames', rowNames, matrix.rows);
  if (columnNames) checkLength(where, 'columnNames', columnNames, n);
  const flags = (key: 'integer' | 'semiContinuous'): Uint8Array =>
    new Uint8Array(spread(where, key, given[key] ?? 0, new Float64Array(n)));
  const program: Program = {
    objective,
    matrix,
    rowLower: toLimits(where, 'rowLower', given.rowLower ?? -Infinity, matrix.rows, -1),
    rowUpper: toLimits(where, 'rowUpper', given.rowUpper ?? Infinity, matrix.rows, 1),
    lower: toLimits(where, 'lower', given.lower ?? 0, n, -1),
    upper: toLimits(where, 'upper', given.upper ?? Infinity, n, 1),
    integer: flags('integer'),
    semiContinuous: flags('semiContinuous'),
    hessian: hessian?.values.some((entry) => entry !== 0) ? hessian : zeroMatrix(n, n),
    sense: given.sense ?? 'minimize',
    offset: given.offset ?? 0,
  };
  return { program, names: { name, objectiveName, rowNames, columnNames } };
}

/** The given names, or C0, C1, … for columns and R0, R1, … for rows. */
export function namesOf(
  { matrix }: Program,
  { rowNames, columnNames }: Names,
): Record<'rows' | 'columns', readonly string[]> {
  return {
    rows: rowNames ?? Array.from({ length: matrix.rows }, (_, i) => `R${i}`),
    columns: columnNames ?? Array.from({ length: matrix.cols }, (_, j) => `C${j}`),
  };
}
