// A direct solver that can be trusted: it scales, factors, estimates the condition number, and refines each solution.
import { ConvergenceError, LimitError, NotPositiveDefiniteError, SingularMatrixError } from '../../core/errors.js';
import { conjugateInPlace } from '../../core/complex-vector.js';
import { EPSILON } from '../../core/float.js';
import { widthOf } from '../../core/grid.js';
import { maxAbs } from '../../core/vector.js';
import { findNonFinite } from '../../core/vector-input.js';
import { estimateNorm1 } from '../../linalg/norm-estimate.js';
import { backwardErrors, transposeSparse } from '../csr/arithmetic.js';
import { findAsymmetry, findWrongDiagonal } from '../csr/hermitian.js';
import { type Csr, withValues } from '../csr/storage.js';
import { fillIrregular } from '../iterative/field.js';
import { combine } from '../iterative/vectors.js';
import { NativeFactors, type OrderingName, chooseOrdering, findOrder } from './native-factors.js';
import {
  type Scaling,
  applyScales,
  equilibrate,
  scaleDiagonal,
  scaleGeometrically,
  scaleMatrix,
  sizeAt,
  unitScaling,
} from './scaling.js';

export type Ordering = OrderingName | 'auto' | Int32Array;

const MOST_REFINEMENTS = 8;
/** Backward errors: one that needs no refinement, and one beyond which the factors have failed. */
const SMALL_ERROR = 2 * EPSILON;
const LARGE_ERROR = 1e-12;
/** The largest backward error before refinement at which factors are kept. */
const TRIAL_ERROR = 1e-11;
/** Mirrored entries this close are taken for equal when a method is chosen; refinement makes up the difference. */
const ROUNDING_ASYMMETRY = 8 * EPSILON;

/** The factors of finite square matrices of one pattern, which it keeps. */
export class DirectSolver {
  /** The estimated reciprocal condition number of the scaled matrix, in the 1-norm. */
  rcond = 0;
  /** Refinement ends once the normwise backward error is this small. At 0 it aims at a small componentwise one. */
  normwiseTolerance = 0;
  readonly order: Int32Array;
  readonly #where: string;
  readonly #name: string;
  readonly #cholesky: boolean;
  readonly #native: NativeFactors;
  #scaling: Scaling;
  #scaled: Csr;
  #adjoint: Csr | undefined;

  constructor(where: string, a: Csr, cholesky: boolean, ordering: Ordering, name = 'a') {
    if (ordering === 'auto') ordering = cholesky ? 'amd' : chooseOrdering(a, equilibrate(a));
    this.order = typeof ordering === 'string' ? findOrder(where, a, ordering) : ordering;
    this.#where = where;
    this.#name = name;
    this.#cholesky = cholesky;
    this.#native = new NativeFactors(where, a, this.order, cholesky);
    this.#scaling = unitScaling(0);
    this.#scaled = a;
  }

  get nonZeros(): number {
    return this.#native.nonZeros;
  }

  /** Factors `a`, and returns the error that says why it cannot be, if so. `rcond` is left for the caller to judge. */
  factor(a: Csr): SingularMatrixError | NotPositiveDefiniteError | undefined {
    const [where, name] = [this.#where, this.#name];
    if (this.#cholesky) {
      const row = findWrongDiagonal(a, 1);
      if (row < 0 && this.#factorScaled(a, scaleDiagonal(a))) return undefined;
      const reason = row < 0 ? 'a pivot is not positive' : `${name}[${row}][${row}] is not positive`;
      return new NotPositiveDefiniteError(
        `${where}: ${name} is not positive definite: ${reason}`,
        row < 0 ? {} : { pivot: row },
      );
    }
    const empty = findEmptyLine(a);
    if (empty) return new SingularMatrixError(`${where}: ${name} is singular: ${empty} is zero`, { rcond: 0 });
    if (this.#factorScaled(a, equilibrate(a)) && this.rcond >= EPSILON) return undefined;
    if (this.#factorScaled(a, scaleGeometrically(where, a))) return undefined;
    return new SingularMatrixError(`${where}: ${name} is singular: a pivot is zero`, { rcond: 0 });
  }

  /** As `factor`, throwing the error, and also refusing a matrix that is singular to working precision. */
  factorOrThrow(a: Csr): void {
    const error = this.factor(a);
    if (error) throw error;
    const { rcond } = this;
    if (rcond >= EPSILON) return;
    const message = `${this.#name} is singular to working precision: its condition number is about ${(1 / rcond).toPrecision(2)}`;
    throw new SingularMatrixError(`${this.#where}: ${message}`, { rcond });
  }

  /** x = A⁻¹b, or A⁻ᴴb, with a backward error at rounding level. The two may be the same array. */
  solve(b: Float64Array, x: Float64Array, adjoint = false): void {
    const { rows, columns } = this.#scaling;
    const scaled = new Float64Array(b);
    applyScales(scaled, adjoint ? columns : rows);
    const error = this.#refine(scaled, x, adjoint);
    applyScales(x, adjoint ? rows : columns);
    if (findNonFinite(x) >= 0) throw new LimitError(`${this.#where}: the solution overflows`);
    if (error <= LARGE_ERROR) return;
    const reason = `the entries of the factors grew, leaving a backward error of ${error.toPrecision(2)}`;
    throw new ConvergenceError(`${this.#where}: ${reason}; try another ordering`, undefined);
  }

  release(): void {
    this.#native.release();
  }

  #factorScaled(a: Csr, scaling: Scaling): boolean {
    this.#scaling = scaling;
    this.#scaled = withValues(this.#scaled, scaleMatrix(a, scaling, new Float64Array(a.values.length)), a.complex);
    this.#adjoint = undefined;
    if (!this.#factorNative()) return false;
    const inverseNorm = estimateNorm1(a.rows, a.complex ?? false, (x, adjoint) => this.#native.solve(x, adjoint));
    this.rcond = a.rows === 0 ? 1 : 1 / (oneNorm(this.#scaled) * inverseNorm) || 0;
    return true;
  }

  /** The preference for diagonal pivots can let the entries grow. A trial solve shows that, and it is then dropped. */
  #factorNative(): boolean {
    const a = this.#scaled;
    const succeeded = this.#native.factor(a.values);
    if (this.#cholesky) return succeeded;
    if (succeeded) {
      const [b, x] = [0, 1].map(() => new Float64Array(widthOf(a) * a.rows));
      fillIrregular(b, 1);
      if (this.#refine(b, x, false, 0) <= TRIAL_ERROR) return true;
    }
    return this.#native.factor(a.values, 1);
  }

  /** Iterative refinement in working precision. Returns the normwise backward error. */
  #refine(b: Float64Array, x: Float64Array, adjoint: boolean, refinements = MOST_REFINEMENTS): number {
    const a = adjoint ? (this.#adjoint ??= adjointOf(this.#where, this.#scaled)) : this.#scaled;
    const residual = b.slice();
    x.fill(0);
    for (let k = 0, previous = Infinity; ; k++) {
      this.#native.solve(residual, adjoint);
      combine(1, residual, 1, x);
      const { componentwise, normwise } = backwardErrors(a, x, b, residual);
      if (!(componentwise > SMALL_ERROR && componentwise < previous / 2) || k === refinements) return normwise;
      if (normwise <= this.normwiseTolerance) return normwise;
      previous = componentwise;
    }
  }
}

/** Factors `a` by Cholesky's method if that succeeds, and otherwise by LU, calling `factor` to do it. */
export function factorAnyhow(
  where: string,
  a: Csr,
  ordering: Ordering,
  factor: (solver: DirectSolver) => void,
): DirectSolver {
  if (findWrongDiagonal(a, 1) < 0 && !findAsymmetry(a, ROUNDING_ASYMMETRY)) {
    const solver = new DirectSolver(where, a, true, ordering);
    if (!solver.factor(a) && solver.rcond >= EPSILON) return solver;
    solver.release();
  }
  return releasedOnError(new DirectSolver(where, a, false, ordering), factor);
}

export function releasedOnError(solver: DirectSolver, body: (solver: DirectSolver) => void): DirectSolver {
  try {
    body(solver);
    return solver;
  } catch (error) {
    solver.release();
    throw error;
  }
}

function adjointOf(where: string, a: Csr): Csr {
  const transpose = transposeSparse(where, a);
  if (a.complex) conjugateInPlace(transpose.values);
  return transpose;
}

function columnSums(a: Csr): Float64Array {
  const sums = new Float64Array(a.cols);
  for (let k = 0; k < a.columnIndices.length; k++) sums[a.columnIndices[k]] += sizeAt(a, k);
  return sums;
}

export const oneNorm = (a: Csr): number => maxAbs(columnSums(a));

function findEmptyLine(a: Csr): string | undefined {
  for (let i = 0; i < a.rows; i++) {
    let k = a.rowStarts[i];
    while (k < a.rowStarts[i + 1] && sizeAt(a, k) === 0) k++;
    if (k === a.rowStarts[i + 1]) return `row ${i}`;
  }
  const column = columnSums(a).indexOf(0);
  return column < 0 ? undefined : `column ${column}`;
}
