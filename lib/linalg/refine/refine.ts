// Refining one eigenpair, or one invariant subspace, of a dense matrix.
import { invalid } from '../../core/check.js';
import { Complex, type ComplexLike, toFiniteComplex } from '../../core/complex.js';
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../../core/complex-vector.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON, exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import type { Grid } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { norm2 } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { combine, entryOf, scaledByPowerOfTwo, setEntry, transposeOf, zerosOf } from '../arithmetic.js';
import { multiply } from '../matmul.js';
import { largestLineSum } from '../norm.js';
import {
  type AnyMatrix,
  type AnyVector,
  checkRows,
  fromOperand,
  largestOf,
  promote,
  readMatrix,
  readRightSide,
  readSquare,
} from '../operands.js';
import { qr } from '../qr.js';
import { singularValuesOf } from '../svd.js';
import { denseBordering } from './bordered.js';
import { type Problem, type Refined, newton } from './newton.js';

/** The result of `refineEigenpair`. */
export interface RefinedEigenpair<Scalar = number, Vector = Float64Array> extends Outcome {
  value: Scalar;
  /** Of length 1. */
  vector: Vector;
  /** A bound on the absolute error of `value`, its rounding included. */
  valueError: number;
  /** A bound on the sine of the angle between `vector` and the true eigenvector. */
  vectorError: number;
  iterations: number;
}

/** a · basis = basis · projection */
export interface RefinedSubspace<M = Matrix> extends Outcome {
  /** Orthonormal columns, to a few ε. */
  basis: M;
  projection: M;
  /** A bound on the sine of the largest angle between `basis` and the true subspace. */
  error: number;
  iterations: number;
}

const OPTIONS = { onFailure: checkOnFailure } satisfies OptionChecks<FailureOptions>;

/** The matrix divided by a power of two that brings its largest entry near 1, and that power. */
export function normalized(a: Grid): [Grid, number] {
  const exponent = exponentOf(largestOf(a.data) || 1);
  return [scaledByPowerOfTwo(a, -exponent), exponent];
}

const denseProblem = (a: Grid): Problem => ({ a, norm: largestLineSum(a, 'rows'), bordering: denseBordering(a) });

/** The error of a value that is scaled back by 2ⁿ. Should it then be subnormal, it is rounded once more. */
export const scaledError = (error: number, exponent: number): number =>
  scaleByPowerOfTwo(error, exponent) + Number.MIN_VALUE;

export const scaledValue = ({ re, im }: Complex, exponent: number): Complex =>
  new Complex(scaleByPowerOfTwo(re, exponent), scaleByPowerOfTwo(im, exponent));

/** Newton's method from one value and one vector, given as a row. */
export function refinePair(problem: Problem, value: Complex, vector: Grid): Refined {
  const projection = zerosOf(1, 1, vector.complex);
  setEntry(projection, 0, 0, value);
  return newton(problem, normalized(vector)[0], projection);
}

/**
 * Improves an approximate simple eigenpair, usually to the last digit, and bounds its errors. The start needs only a
 * few digits. Each step costs an LU factorisation; to refine every pair, use the option `refine` of `eig` or `eigh`.
 *
 * @throws ConvergenceError if no bound can be given, as for a multiple eigenvalue: refine its subspace instead.
 * @example
 * const { value, valueError } = refineEigenpair([[1, 1], [1, 0]], 1.6, [1, 0.6]); // the golden ratio, ± 5e-17
 */
export function refineEigenpair(
  a: MatrixLike,
  value: number,
  vector: VectorLike,
  options?: FailureOptions,
): RefinedEigenpair;
export function refineEigenpair(
  a: AnyMatrixLike,
  value: number | ComplexLike,
  vector: ComplexVectorLike,
  options?: FailureOptions,
): RefinedEigenpair<Complex, ComplexVector>;
export function refineEigenpair(
  a: unknown,
  value: unknown,
  vector: unknown,
  options?: FailureOptions,
): RefinedEigenpair<number | Complex, AnyVector> {
  const where = 'refineEigenpair';
  const { onFailure } = checkOptions(where, options, OPTIONS);
  const [matrix, exponent] = normalized(readSquare(where, 'a', a));
  const start = scaledValue(toFiniteComplex(where, 'value', value), -exponent);
  const guess = readRightSide(where, 'vector', vector, matrix.rows);
  if (!guess.isVector || largestOf(guess.data) === 0)
    throw invalid(where, 'vector', 'a vector that is not zero', vector);
  if (!(start.abs() < 1 / EPSILON)) throw invalid(where, 'value', 'near an eigenvalue of a', value);
  const complex = matrix.complex || guess.complex || typeof value !== 'number';

  const refined = refinePair(denseProblem(matrix), start, transposeOf(promote(guess, complex)));
  const found = scaledValue(entryOf(refined.projection, 0, 0), exponent);
  const length = norm2(refined.vectors.data);
  const result = {
    value: complex ? found : found.re,
    vector: fromOperand({ ...combine([1 / length, transposeOf(refined.vectors)]), isVector: true }) as AnyVector,
    valueError: scaledError(norm2(refined.projectionLow.data) + refined.projectionError, exponent),
    vectorError: EPSILON + (Math.sqrt(matrix.rows) * refined.vectorError) / length,
    iterations: refined.iterations,
    converged: true,
  };
  const advice = 'try a better start, a complex value, or refineInvariantSubspace for a cluster';
  return refined.failure ? giveUp(where, `${refined.failure}; ${advice}`, result, onFailure) : result;
}

/** Newton's method from an orthonormal basis of the span of some columns. */
export function refineSpan(problem: Problem, columns: Grid): Refined {
  const { q } = qr(columns as AnyMatrixLike);
  return newton(problem, transposeOf(q), multiply(q, multiply(problem.a, q), 'conjugate'));
}

/** A bound on the sine of the angle from the rounded, nearly orthonormal vectors to the true subspace. */
export function subspaceError({ vectors, vectorError }: Refined): number {
  const { rows: k, cols: n } = vectors;
  return k === 0
    ? 0
    : (Math.sqrt(n * k) * vectorError + (EPSILON / 2) * norm2(vectors.data)) /
        singularValuesOf('refinement', vectors)[k - 1];
}

/**
 * Improves an approximate basis of an invariant subspace, and bounds its error. The eigenvalues inside it may be
 * multiple or defective, as long as they are separated from the others. `invariantSubspace` gives a start.
 *
 * @throws ConvergenceError if no bound can be given.
 * @example
 * refineInvariantSubspace([[2, 1, 1], [0, 2, 1], [0, 0, 5]], [[1, 0], [0, 1], [1e-3, 0]]).error; // about 2e-16
 */
export function refineInvariantSubspace(
  a: MatrixLike,
  basis: MatrixLike,
  options?: FailureOptions,
): RefinedSubspace<Matrix>;
export function refineInvariantSubspace(
  a: AnyMatrixLike,
  basis: AnyMatrixLike,
  options?: FailureOptions,
): RefinedSubspace<ComplexMatrix>;
export function refineInvariantSubspace(
  a: unknown,
  basis: unknown,
  options?: FailureOptions,
): RefinedSubspace<AnyMatrix> {
  const where = 'refineInvariantSubspace';
  const { onFailure } = checkOptions(where, options, OPTIONS);
  const [matrix, exponent] = normalized(readSquare(where, 'a', a));
  const start = promote(readMatrix(where, 'basis', basis), matrix.complex);
  checkRows(where, 'basis', start, matrix.rows);
  const s = singularValuesOf(where, start);
  if (start.cols > start.rows || s[start.cols - 1] <= start.rows * EPSILON * s[0]) {
    throw new ArgumentError(`${where}: the columns of basis must be linearly independent`);
  }
  // The corrections skew the basis, so a second pass starts from an orthonormal one.
  const problem = denseProblem(matrix);
  const first = refineSpan(problem, start);
  const refined = first.failure ? first : refineSpan(problem, transposeOf(first.vectors));
  const result = {
    basis: fromGrid(transposeOf(refined.vectors)),
    projection: fromGrid(scaledByPowerOfTwo(refined.projection, exponent)),
    error: subspaceError(refined),
    iterations: first.iterations + (refined === first ? 0 : refined.iterations),
    converged: true,
  };
  const advice = 'try a better start, or take the nearest eigenvalues into the subspace';
  return refined.failure ? giveUp(where, `${refined.failure}; ${advice}`, result, onFailure) : result;
}
