// Sylvester and Lyapunov equations, by Bartels and Stewart's method: in Schur form they yield to substitution.
import { checkBoolean } from '../../core/check.js';
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import { SingularMatrixError } from '../../core/errors.js';
import { EPSILON, exponentOf } from '../../core/float.js';
import { type Grid, checkShape } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import {
  adjointOf,
  combine,
  demote,
  excessExponent,
  hermitianPartOf,
  norm1,
  scaledByPowerOfTwo,
} from '../arithmetic.js';
import { triangularSchur } from '../eigen/schur-form.js';
import { forms, triangular } from '../kernels/native-schur.js';
import { multiply } from '../matmul.js';
import {
  type AnyMatrix,
  fromColumns,
  largestOf,
  promote,
  readMatrix,
  readSquare,
  toColumns,
  toFiniteResult,
} from '../operands.js';
import { schurOf } from '../schur.js';
import { inUnits, inverted, solveRescaled, unitsOf } from './units.js';

/** Options of `solveLyapunov` and `solveRiccati`. */
export interface DiscreteOptions {
  /** Solve the equation of discrete time. */
  discrete?: boolean;
}

export const DISCRETE_OPTIONS = { discrete: checkBoolean } satisfies OptionChecks<DiscreteOptions>;

/** LAPACK takes a sum of eigenvalues below about 10⁻²⁹⁰ for zero, and norms overflow at the other end. */
const SAFE_EXPONENT = 500;

/**
 * Solves an equation in the bases u and v. `substitute` works in place on the column-major uᴴ c v, and returns whether
 * it succeeded. A solution that is 1/ε times too large for an operator of norm `size` shows that it is singular.
 */
function solveInBases(
  where: string,
  [u, v]: Grid[],
  c: Grid,
  size: number,
  substitute: (columns: Float64Array) => boolean,
): Grid {
  const exponent = exponentOf(largestOf(c.data) || 1) - exponentOf(size || 1);
  const transformed = multiply(multiply(u, scaledByPowerOfTwo(c, -exponent), 'conjugate'), v);
  const columns = toColumns(where, transformed);
  const isSolved = substitute(columns);
  const y = fromColumns(c.rows, c.cols, columns, transformed.complex);
  if (!isSolved || !(EPSILON * size * norm1(y) <= norm1(transformed))) {
    throw new SingularMatrixError(`${where}: the equation is singular to working precision: two eigenvalues cancel`);
  }
  return scaledByPowerOfTwo(multiply(multiply(u, y), v, false, 'conjugate'), exponent);
}

/** The x of a x + x aᴴ + q = 0, or of a x aᴴ − x + q = 0. */
export function lyapunov(where: string, a: Grid, q: Grid, discrete: boolean | undefined): Grid {
  const excess = discrete ? 0 : excessExponent(SAFE_EXPONENT, a);
  if (excess !== 0) return scaledByPowerOfTwo(lyapunov(where, scaledByPowerOfTwo(a, -excess), q, false), -excess);
  const n = a.rows;
  const complex = a.complex || q.complex;
  const form = (discrete ? triangularSchur : schurOf)(where, promote(a, complex));
  const t = toColumns(where, form.t);
  const bases = [form.q, form.q];
  if (!discrete) {
    return solveInBases(
      where,
      bases,
      combine([-1, q]),
      2 * norm1(a),
      (c) => forms(complex).trsyl(true, n, n, t, t, c) === 1,
    );
  }
  const values = form.values.toArray();
  const isRegular = values.every((x) => values.every((y) => x.multiply(y.conjugate()).subtract(1).abs() > 4 * EPSILON));
  return demote(
    solveInBases(where, bases, q, 1 + norm1(a) ** 2, (c) => (triangular().stein(n, t, c), isRegular)),
    complex,
  );
}

function sylvester(where: string, a: Grid, b: Grid, c: Grid): Grid {
  const excess = excessExponent(SAFE_EXPONENT, a, b);
  const [left, right] = [a, b].map((matrix) => scaledByPowerOfTwo(matrix, -excess));
  const schurForms = [left, right].map((matrix) => schurOf(where, matrix));
  const [s, t] = schurForms.map((form) => toColumns(where, form.t));
  const substitute = (columns: Float64Array): boolean =>
    forms(c.complex).trsyl(false, left.rows, right.rows, s, t, columns) === 1;
  const bases = schurForms.map((form) => form.q);
  return scaledByPowerOfTwo(solveInBases(where, bases, c, norm1(left) + norm1(right), substitute), -excess);
}

/**
 * Solves a x + x b = c.
 *
 * @throws SingularMatrixError if `a` and −`b` share an eigenvalue, to working precision.
 * @example
 * solveSylvester([[1, 0], [0, 2]], [[1]], [[2], [6]]).toArray(); // [[1], [2]]
 */
export function solveSylvester(a: MatrixLike, b: MatrixLike, c: MatrixLike): Matrix;
export function solveSylvester(a: AnyMatrixLike, b: AnyMatrixLike, c: AnyMatrixLike): ComplexMatrix;
export function solveSylvester(a: unknown, b: unknown, c: unknown): AnyMatrix {
  const where = 'solveSylvester';
  const operands = [readSquare(where, 'a', a), readSquare(where, 'b', b), readMatrix(where, 'c', c)];
  const complex = operands.some((operand) => operand.complex);
  const [first, second, given] = operands.map((operand) => promote(operand, complex));
  checkShape(where, 'c', given, first.rows, second.rows);
  const [left, right] = [unitsOf(where, first), unitsOf(where, second)];
  const solve = (rhs: Grid): Grid => sylvester(where, inUnits(first, left), inUnits(second, right), rhs);
  return toFiniteResult(where, solveRescaled(given, inverted(left), right, solve));
}

/**
 * Solves a x + x aᴴ + q = 0, or with `discrete` a x aᴴ − x + q = 0. For a Hermitian `q`, x is exactly Hermitian.
 *
 * @throws SingularMatrixError if two eigenvalues of `a` have λ + μ̄ = 0, or with `discrete` λ μ̄ = 1.
 * @example
 * solveLyapunov([[-2]], [[8]]).get(0, 0); // 2
 */
export function solveLyapunov(a: MatrixLike, q: MatrixLike, options?: DiscreteOptions): Matrix;
export function solveLyapunov(a: AnyMatrixLike, q: AnyMatrixLike, options?: DiscreteOptions): ComplexMatrix;
export function solveLyapunov(a: unknown, q: unknown, options?: DiscreteOptions): AnyMatrix {
  const where = 'solveLyapunov';
  const { discrete } = checkOptions(where, options, DISCRETE_OPTIONS);
  const [matrix, given] = [readSquare(where, 'a', a), readMatrix(where, 'q', q)];
  checkShape(where, 'q', given, matrix.rows, matrix.rows);
  const units = unitsOf(where, matrix);
  const solve = (rhs: Grid): Grid => lyapunov(where, inUnits(matrix, units), rhs, discrete);
  const x = solveRescaled(given, inverted(units), inverted(units), solve);
  const isHermitian = adjointOf(given).data.every((entry, k) => entry === given.data[k]);
  return toFiniteResult(where, isHermitian ? hermitianPartOf(x) : x);
}
