// The Krylov solvers as users see them.
import { checkCount, checkFunction, checkLimit, checkNonNegative, checkSize } from '../../core/check.js';
import {
  ComplexVector,
  type ComplexVectorLike,
  isComplexVectorLike,
  toFiniteComplexVector,
} from '../../core/complex-vector.js';
import { Deadline, type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { type Checked, type OptionChecks, checkOptions } from '../../core/options.js';
import { norm2 } from '../../core/vector.js';
import { type VectorLike, checkLength, copyFiniteVector } from '../../core/vector-input.js';
import type { AnySparseMatrixLike } from '../complex-sparse-matrix.js';
import { checkHermitian } from '../csr/hermitian.js';
import { toSquareCsr } from '../csr/input.js';
import { asComplex } from '../csr/storage.js';
import type { SparseMatrixLike } from '../sparse-matrix.js';
import { Bicgstab } from './bicgstab.js';
import { ConjugateGradients } from './conjugate-gradients.js';
import { Gmres } from './gmres.js';
import type { KrylovSolver, KrylovStatus } from './krylov.js';
import {
  type ComplexLinearOperator,
  type LinearOperator,
  type PreconditionerName,
  callbackOperator,
  matrixOperator,
  readPreconditioner,
} from './operator.js';

/** What `onProgress` learns after each iteration of a Krylov solver. */
export interface KrylovProgress {
  /** The iterations so far. */
  iterations: number;
  /** The method's running estimate of ‖b − a·x‖₂. */
  residualNorm: number;
}

/** The options of {@link cg} and {@link bicgstab}. */
export interface KrylovOptions<Guess = VectorLike, Apply = LinearOperator> extends FailureOptions {
  /** The solve ends when ‖b − a·x‖₂ ≤ max(rtol·‖b‖₂, atol), for the true residual. The default is 1e-8. */
  rtol?: number;
  /** See `rtol`. The default is 0. */
  atol?: number;
  /** The first guess. The default is zero. */
  x0?: Guess;
  /** One built from the matrix, or a function `(r, out)` that applies a fixed approximate inverse. */
  preconditioner?: PreconditionerName | Apply;
  /** The most inner iterations. The default is ten times the order, and at least 1000. */
  maxIterations?: number;
  /** The most milliseconds. */
  timeLimit?: number;
  /** Called after each iteration. Returning `false` ends the solve, as not converged. */
  onProgress?: (progress: KrylovProgress) => unknown;
}

/** The options of {@link gmres}. */
export interface GmresOptions<Guess = VectorLike, Apply = LinearOperator> extends KrylovOptions<Guess, Apply> {
  /** The iterations between restarts, each of which keeps a vector. The default is 30. */
  restart?: number;
}

/** The result of a Krylov solver. */
export interface KrylovResult<Vector = Float64Array> extends Outcome {
  /** The solution. */
  x: Vector;
  /** The inner iterations. */
  iterations: number;
  /** ‖b − a·x‖₂, computed afresh from x. */
  residualNorm: number;
}

const asGiven = (_where: string, _name: string, value: unknown): unknown => value;

const OPTIONS = {
  rtol: checkNonNegative,
  atol: checkNonNegative,
  x0: asGiven,
  preconditioner: asGiven,
  maxIterations: checkSize,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: KrylovProgress) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<KrylovOptions>;
const GMRES_OPTIONS = { ...OPTIONS, restart: checkCount } satisfies OptionChecks<GmresOptions>;

/**
 * Solves a·x = b by conjugate gradients, for a Hermitian definite matrix or a function that multiplies by one. Here
 * `'ilu'` means `'ichol'`, which is the same factorisation, kept definite.
 *
 * @throws `ConvergenceError` if the tolerance is missed, or if `a` or the preconditioner proves indefinite.
 * @example
 * cg(SparseMatrix.from([[4, 1], [1, 3]]), [5, 4], { preconditioner: 'jacobi' }).x; // [1, 1]
 */
export function cg(a: SparseMatrixLike | LinearOperator, b: VectorLike, options?: KrylovOptions): KrylovResult;
export function cg(
  a: AnySparseMatrixLike | ComplexLinearOperator,
  b: ComplexVectorLike,
  options?: KrylovOptions<ComplexVectorLike, ComplexLinearOperator>,
): KrylovResult<ComplexVector>;
export function cg(a: unknown, b: unknown, options?: unknown): KrylovResult<unknown> {
  return iterate(
    'cg',
    a,
    b,
    checkOptions('cg', options, OPTIONS),
    (size, complex) => new ConjugateGradients('cg', size, complex),
  );
}

/**
 * Solves a·x = b by restarted GMRES, for any square matrix or a function that multiplies by one. The residual never
 * grows, but may stall if `restart` is too small.
 *
 * @throws `ConvergenceError` if the tolerance is missed.
 * @example
 * gmres((x) => [2 * x[0] + x[1], 3 * x[1]], [3, 3]).x; // [1, 1]
 */
export function gmres(a: SparseMatrixLike | LinearOperator, b: VectorLike, options?: GmresOptions): KrylovResult;
export function gmres(
  a: AnySparseMatrixLike | ComplexLinearOperator,
  b: ComplexVectorLike,
  options?: GmresOptions<ComplexVectorLike, ComplexLinearOperator>,
): KrylovResult<ComplexVector>;
export function gmres(a: unknown, b: unknown, options?: unknown): KrylovResult<unknown> {
  const checked = checkOptions('gmres', options, GMRES_OPTIONS);
  const { restart = 30 } = checked;
  return iterate('gmres', a, b, checked, (size, complex) => new Gmres('gmres', size, complex, Math.min(restart, size)));
}

/**
 * Solves a·x = b by Bi-CGSTAB, for any square matrix or a function that multiplies by one. An iteration takes two
 * products, and little memory. After a breakdown the method restarts by itself.
 *
 * @throws `ConvergenceError` if the tolerance is missed.
 * @example
 * bicgstab(SparseMatrix.from([[4, 1], [2, 3]]), [5, 5], { preconditioner: 'ilu' }).x; // [1, 1]
 */
export function bicgstab(a: SparseMatrixLike | LinearOperator, b: VectorLike, options?: KrylovOptions): KrylovResult;
export function bicgstab(
  a: AnySparseMatrixLike | ComplexLinearOperator,
  b: ComplexVectorLike,
  options?: KrylovOptions<ComplexVectorLike, ComplexLinearOperator>,
): KrylovResult<ComplexVector>;
export function bicgstab(a: unknown, b: unknown, options?: unknown): KrylovResult<unknown> {
  return iterate(
    'bicgstab',
    a,
    b,
    checkOptions('bicgstab', options, OPTIONS),
    (size, complex) => new Bicgstab('bicgstab', size, complex),
  );
}

function iterate(
  where: string,
  operand: unknown,
  rightSide: unknown,
  options: Checked<typeof OPTIONS>,
  createSolver: (size: number, complex: boolean) => KrylovSolver,
): KrylovResult<Float64Array | ComplexVector> {
  const { rtol = 1e-8, atol = 0, x0, onProgress, timeLimit } = options;
  const deadline = new Deadline(timeLimit);
  const given = typeof operand === 'function' ? undefined : toSquareCsr(where, 'a', operand);
  const complex = given?.complex === true || isComplexVectorLike(rightSide) || isComplexVectorLike(x0);
  const read = (name: string, value: unknown, length?: number): Float64Array => {
    const vector = complex ? toFiniteComplexVector(where, name, value) : copyFiniteVector(where, name, value);
    checkLength(where, name, vector, length ?? vector.length);
    return vector instanceof ComplexVector ? new Float64Array(vector.data) : vector;
  };
  const b = read('b', rightSide, given?.rows);
  const size = complex ? b.length / 2 : b.length;
  const x = x0 === undefined ? new Float64Array(b.length) : read('x0', x0, size);
  const a = given && complex ? asComplex(given) : given;
  const hermitian = where === 'cg';
  if (a && hermitian) checkHermitian(where, 'a', a, 'use gmres or bicgstab');

  let stopped = false;
  const monitor = (iterations: number, residualNorm: number): boolean =>
    !(stopped = onProgress?.({ iterations, residualNorm }) === false) && !deadline.passed;
  const system = {
    multiply: a ? matrixOperator(a) : callbackOperator(where, 'a', operand, size, complex),
    precondition: readPreconditioner(where, options.preconditioner, { a, size, complex, hermitian }),
    monitor: onProgress || timeLimit ? monitor : undefined,
  };
  const length = norm2(b);
  if (length === 0) x.fill(0);
  const tolerance = Math.max(rtol * length, atol);
  const solver = createSolver(size, complex);
  const status = solver.solve(system, b, x, tolerance, options.maxIterations ?? Math.max(10 * size, 1000));
  const { iterations, residualNorm } = solver;
  const result = { x: complex ? new ComplexVector(size, x) : x, iterations, residualNorm, converged: true };
  if (status === 'converged') return result;
  const state = `after ${iterations} iterations the residual is ${residualNorm.toPrecision(3)}, above ${tolerance.toPrecision(3)}`;
  if (stopped) return giveUp(where, `stopped by onProgress; ${state}`, result, 'return');
  return giveUp(where, `${state}: ${REASONS[status]}`, result, options.onFailure);
}

const REASONS: Record<Exclude<KrylovStatus, 'converged'>, string> = {
  budget: 'raise maxIterations, or use a stronger preconditioner',
  stopped: 'the timeLimit ran out',
  stagnated:
    'it has stopped falling, so a is singular or rtol is too small; or try a preconditioner, or another method',
  indefinite: 'a or the preconditioner is singular or not definite; use gmres',
  'not-finite': 'a product or the preconditioner gave NaN or overflowed',
};
