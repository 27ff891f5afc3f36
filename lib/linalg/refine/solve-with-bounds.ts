// Linear systems, dense or banded, solved to the last digit by iterative refinement and given with their errors.
import { invalid } from '../../core/check.js';
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../../core/complex-vector.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { type Grid, widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import type { AnyBandMatrixLike, BandMatrixLike } from '../band/band-matrix.js';
import { BandedLu } from '../band/lu.js';
import { addBandProduct } from '../band/product.js';
import { type Band, isBandLike, measureLines, readSquareBand } from '../band/storage.js';
import { Factorization } from '../factorization.js';
import { dense } from '../kernels/native.js';
import { Lu } from '../lu.js';
import {
  type AnyMatrix,
  type AnyVector,
  promote,
  readRightSide,
  readSquare,
  toColumns,
  toSolution,
} from '../operands.js';
import { addProduct } from './extended.js';
import { type RefinableMatrix, Refiner } from './linear-system.js';

/** Options of `solveWithBounds`. */
export interface SolveWithBoundsOptions extends FailureOptions {
  /** A factorisation of `a` to use again, of any kind. That of a nearby matrix serves too, at the cost of more steps. */
  factors?: Factorization<Matrix | ComplexMatrix>;
}

/** For a matrix `b`, the errors are arrays with an entry for each column. */
export interface BoundedSolution<X = Float64Array, Error = number> extends Outcome {
  x: X;
  /** A bound on max|x − exact| / max|exact|. It is `Infinity` if the refinement did not converge. */
  forwardError: Error;
  /** The least relative change to the entries of `a` and `b` that makes `x` exact. */
  backwardError: Error;
  /** The estimated reciprocal condition number in the 1-norm, of the matrix once its rows and columns are scaled. */
  rcond: number;
}

const WHERE = 'solveWithBounds';

function checkFactors(where: string, name: string, value: unknown): Factorization<AnyMatrix> {
  if (!(value instanceof Factorization)) throw invalid(where, name, 'a factor object', value);
  return value as Factorization<AnyMatrix>;
}

const OPTIONS = { factors: checkFactors, onFailure: checkOnFailure } satisfies OptionChecks<SolveWithBoundsOptions>;

function denseMatrix(a: Grid): RefinableMatrix {
  return {
    size: a.rows,
    complex: a.complex ?? false,
    addProduct: (sum, x, complex) => addProduct(sum, a, x, complex),
    absoluteProduct(moduli) {
      const sums = new Float64Array(a.rows);
      dense(a.complex).lineSums(true, a.rows, a.cols, a.data, moduli, sums);
      return sums;
    },
    factor: () => Lu.of(WHERE, a),
  };
}

function bandMatrix(a: Band): RefinableMatrix {
  return {
    size: a.rows,
    complex: a.complex,
    addProduct: (sum, x, complex) => addBandProduct(sum, a, x, complex),
    absoluteProduct: (moduli) => measureLines(a, 'sum', 'rows', moduli),
    factor: () => BandedLu.of(a),
  };
}

/**
 * Solves A x = b to the last digit, at any condition number up to about 1/ε, and bounds the error. Each step of the
 * refinement costs O(n²), or O(n · bandwidth) for a band matrix.
 *
 * @throws SingularMatrixError as `solve` does.
 * @throws ConvergenceError if `a` is so nearly singular that the corrections do not shrink.
 * @example
 * const { x, forwardError } = solveWithBounds([[1, 1], [1, 1 + 2 ** -40]], [2, 2 + 2 ** -40]); // [1, 1], 1.1e-16
 */
export function solveWithBounds(
  a: BandMatrixLike,
  b: VectorLike,
  options?: SolveWithBoundsOptions,
): BoundedSolution<Float64Array, number>;
export function solveWithBounds(
  a: BandMatrixLike,
  b: MatrixLike,
  options?: SolveWithBoundsOptions,
): BoundedSolution<Matrix, Float64Array>;
export function solveWithBounds(
  a: AnyBandMatrixLike,
  b: ComplexVectorLike,
  options?: SolveWithBoundsOptions,
): BoundedSolution<ComplexVector, number>;
export function solveWithBounds(
  a: AnyBandMatrixLike,
  b: AnyMatrixLike,
  options?: SolveWithBoundsOptions,
): BoundedSolution<ComplexMatrix, Float64Array>;
export function solveWithBounds(
  a: unknown,
  b: unknown,
  options?: SolveWithBoundsOptions,
): BoundedSolution<AnyVector | AnyMatrix, number | Float64Array> {
  const { factors: given, onFailure } = checkOptions(WHERE, options, OPTIONS);
  const matrix = isBandLike(a) ? bandMatrix(readSquareBand(WHERE, 'a', a)) : denseMatrix(readSquare(WHERE, 'a', a));
  const rightSide = promote(readRightSide(WHERE, 'b', b, matrix.size), matrix.complex);
  if (given && (given.size !== matrix.size || given.complex !== matrix.complex)) {
    throw invalid(
      WHERE,
      'factors',
      `those of a ${matrix.complex ? 'complex' : 'real'} matrix of order ${matrix.size}`,
      given.size,
    );
  }
  const factors = given ?? matrix.factor();
  factors.checkRegular(WHERE);
  const columns = toColumns(WHERE, rightSide);
  const height = widthOf(rightSide) * matrix.size;
  const refiner = new Refiner(matrix, factors, rightSide.complex ?? false);
  const isTrusted = !given || refiner.isContracting();
  const errors = Array.from({ length: rightSide.cols }, (_, j) => {
    const [forward, backward] = refiner.refine(WHERE, columns.subarray(j * height, (j + 1) * height));
    return [isTrusted ? forward : Infinity, backward];
  });
  const [forwardError, backwardError] = [0, 1].map((k) =>
    rightSide.isVector ? errors[0][k] : Float64Array.from(errors, (pair) => pair[k]),
  );
  const result = {
    x: toSolution(WHERE, matrix.size, columns, rightSide),
    forwardError,
    backwardError,
    rcond: factors.regularity(),
    converged: true,
  };
  if (errors.every(([forward]) => forward < Infinity)) return result;
  return giveUp(
    WHERE,
    'the corrections do not shrink: the matrix is too nearly singular, or too far from the one factored',
    result,
    onFailure,
  );
}
