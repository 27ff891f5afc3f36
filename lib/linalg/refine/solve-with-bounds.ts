// Iterative refinement with residuals in double-double, and the error bound that its convergence gives (Demmel et al.,
// ACM TOMS 32, 2006).
import { invalid } from '../../core/check.js';
import { hypot } from '../../core/complex.js';
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import { type ComplexVector, type ComplexVectorLike, interleave, partOf } from '../../core/complex-vector.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { EPSILON, exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { type Grid, widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { maxAbs } from '../../core/vector.js';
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
  checkNoOverflow,
  promote,
  readRightSide,
  readSquare,
  toColumns,
  toSolution,
} from '../operands.js';
import { type Extended, addProduct, addStep, extend, rounded } from './extended.js';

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

/** What refinement needs of a square matrix, however it is stored. */
export interface RefinableMatrix {
  readonly size: number;
  readonly complex: boolean;
  /** sum += A x, in double-double. The vectors are interleaved if `complex` is set. */
  addProduct(sum: Extended, x: Extended, complex: boolean): void;
  /** |A| · moduli */
  absoluteProduct(moduli: Float64Array): Float64Array;
  factor(): Factorization<AnyMatrix>;
}

const WHERE = 'solveWithBounds';
const MOST_STEPS = 200;
/** Corrections that shrink more slowly than this say nothing of the error. */
const SLOWEST_RATE = 0.8;
/** The iteration goes on until its correction is this far below the rounding of x. */
const GOAL = EPSILON / 64;
/** Double-double keeps all its digits, with room to spare, for numbers within 2 to ± this power. */
const SAFE_EXPONENT = 850;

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

function moduliOf(x: Float64Array, complex: boolean): Float64Array {
  return complex ? partOf(x, 0).map((re, i) => hypot(re, x[2 * i + 1])) : x.map(Math.abs);
}

/**
 * The power of two by which to multiply b, so that residuals and corrections do not underflow, and what underflow may
 * still add to a residual, relative to the size of its row.
 */
function liftFor(rowSums: Float64Array, largest: number): { lift: number; noise: number } {
  const rows = [rowSums.reduce((least, sum) => Math.min(least, sum), 1), Math.max(maxAbs(rowSums), 1)];
  const [lowest, highest] = rows.map((sum) => exponentOf(sum) + exponentOf(largest || Number.MIN_VALUE));
  const lift = Math.max(Math.min(-SAFE_EXPONENT - lowest, SAFE_EXPONENT - highest), 0);
  return { lift, noise: scaleByPowerOfTwo(rowSums.length * Number.MIN_VALUE, -lowest - lift) };
}

/** Overwrites the right-hand side `b` with its solution, and returns the forward and the backward error. */
function refineColumn(
  a: RefinableMatrix,
  factors: Factorization<AnyMatrix>,
  b: Float64Array,
  complex: boolean,
  rowSums: Float64Array,
): [number, number] {
  const residualAt = (x: Extended): Float64Array => {
    const sum = extend(b.map((entry) => -entry));
    a.addProduct(sum, x, complex);
    return rounded(sum).map((entry) => -entry);
  };
  const solve = (r: Float64Array): Float64Array =>
    complex === a.complex
      ? factors.solveColumns(r, 1, 'N')
      : interleave(factors.solveColumns(partOf(r, 0), 1, 'N'), factors.solveColumns(partOf(r, 1), 1, 'N'));

  if (maxAbs(b) === 0) return [0, 0];
  const first = solve(b.slice());
  checkNoOverflow(WHERE, first);
  const { lift, noise } = liftFor(rowSums, maxAbs(first));
  if (lift > 0) b.set(b.map((entry) => scaleByPowerOfTwo(entry, lift)));
  const x = extend(lift > 0 ? solve(b.slice()) : first);
  let change = Infinity;
  for (let step = 0; step < MOST_STEPS && change > GOAL; step++) {
    const correction = solve(residualAt(x));
    const size = maxAbs(correction) / (maxAbs(x.high) || 1);
    if (!(size <= SLOWEST_RATE * change)) break;
    addStep(x, correction);
    change = size;
  }
  // The rounding of x, and the sum of all further corrections at the slowest rate.
  const forward = change <= EPSILON ? widthOf({ complex }) * (EPSILON / 2 + change / (1 - SLOWEST_RATE)) : Infinity;
  const reach = a.absoluteProduct(moduliOf(x.high, complex));
  const given = moduliOf(b, complex);
  const solution = x.high.map((entry) => scaleByPowerOfTwo(entry, -lift));
  const residual = residualAt(extend(solution.map((entry) => scaleByPowerOfTwo(entry, lift))));
  const ratios = moduliOf(residual, complex).map((r, i) => (r === 0 ? 0 : r / (reach[i] + given[i])));
  b.set(solution);
  // A subnormal x is rounded more coarsely.
  const underflow = Math.min(Number.MIN_VALUE / maxAbs(solution), 1) + noise / factors.regularity();
  return [forward + underflow, maxAbs(ratios)];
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
  const rowSums = matrix.absoluteProduct(new Float64Array(matrix.size).fill(1));
  const errors = Array.from({ length: rightSide.cols }, (_, j) =>
    refineColumn(matrix, factors, columns.subarray(j * height, (j + 1) * height), rightSide.complex ?? false, rowSums),
  );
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
