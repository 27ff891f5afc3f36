// The eigenproblem a·x = λ·b·x, turned into that of one operator: b⁻¹a, or (a − σb)⁻¹b for the eigenvalues near σ.
import { invalid } from '../../core/check.js';
import { Complex } from '../../core/complex.js';
import { partOf } from '../../core/complex-vector.js';
import { ArgumentError, SingularMatrixError } from '../../core/errors.js';
import { EPSILON, exponentOf, powerOfTwo } from '../../core/float.js';
import { checkShape, widthOf } from '../../core/grid.js';
import { norm2, scaleVector } from '../../core/vector.js';
import { findNonFinite } from '../../core/vector-input.js';
import { addSparse, scaleComplex } from '../csr/arithmetic.js';
import { checkHermitian } from '../csr/hermitian.js';
import { toSquareCsr } from '../csr/input.js';
import { type Csr, asComplex, withValues } from '../csr/storage.js';
import { DirectSolver, factorAnyhow, oneNorm, releasedOnError } from '../direct/direct-solver.js';
import { sizeAt } from '../direct/scaling.js';
import { Field, type Operator } from '../iterative/field.js';
import { callbackOperator, matrixOperator } from '../iterative/operator.js';
import { SparseMatrix } from '../sparse-matrix.js';

/** The solves of an eigenvalue iteration need be no better than this. */
const SOLVE_TOLERANCE = 64 * EPSILON;
/**
 * A shift that is itself an eigenvalue is moved: first by this share of the least row, and at last by this share of the
 * greatest. The error of the eigenvalues grows with the move, so a penalty in one row must not set its size.
 */
const LEAST_NUDGE = 1e-12;
const GREATEST_NUDGE = 1e-6;
const NUDGE_GROWTH = 1e3;
const MOST_NUDGES = 12;
/** Without a shift, a row this much greater than the median one excuses no greater residual. */
const OUTLIER = 1e5;

/** An operator whose eigenvalues are those of the pencil, or stand for them. */
export interface Transformed {
  readonly apply: Operator;
  /** The λ of an eigenvalue of the operator. */
  readonly recover: (value: Complex) => Complex;
  readonly release?: () => void;
}

function sortedRowSizes(a: Csr): Float64Array {
  const sizes = new Float64Array(a.rows);
  for (let i = 0, k = 0; i < a.rows; i++)
    for (; k < a.rowStarts[i + 1]; k++) sizes[i] = Math.max(sizes[i], sizeAt(a, k));
  return sizes.sort().subarray(sizes.lastIndexOf(0) + 1);
}

export class Pencil {
  readonly size: number;
  readonly complex: boolean;
  readonly #where: string;
  readonly #hermitian: boolean;
  readonly #a: Csr | undefined;
  readonly #b: Csr | undefined;
  readonly #multiplyA: Operator;
  readonly #multiplyB: Operator | undefined;
  /** The 1-norm of a matrix, or the largest gain that a function has shown. */
  #normA = 0;
  readonly #normB: number;
  /** The largest entry of each row of a matrix that is not zero, ascending. */
  readonly #rowSizes: Float64Array;

  constructor(
    where: string,
    hermitian: boolean,
    operand: unknown,
    options: { b?: Csr; size?: number; complex?: boolean },
  ) {
    const a = typeof operand === 'function' ? undefined : toSquareCsr(where, 'a', operand);
    const { b } = options;
    const size = a?.rows ?? options.size;
    if (size === undefined) throw new ArgumentError(`${where}: a is a function, so give its size`);
    if (size !== (options.size ?? size)) throw invalid(where, 'size', `${size}`, options.size);
    if (b) checkShape(where, 'b', b, size, size);
    if (hermitian && a) checkHermitian(where, 'a', a, 'use eigs');
    if (hermitian && b) checkHermitian(where, 'b', b, 'use eigs');
    this.size = size;
    this.complex = [a, b, options].some((part) => part?.complex);
    this.#where = where;
    this.#hermitian = hermitian;
    [this.#a, this.#b] = [a, b].map((matrix) => (matrix && this.complex ? asComplex(matrix) : matrix));
    this.#multiplyB = this.#b && matrixOperator(this.#b);
    this.#normA = a ? oneNorm(a) : 0;
    this.#normB = b ? oneNorm(b) : 1;
    this.#rowSizes = a ? sortedRowSizes(a) : new Float64Array(0);
    const call = this.#a ? matrixOperator(this.#a) : callbackOperator(where, 'a', operand, size, this.complex);
    this.#multiplyA = (x, out) => {
      call(x, out);
      const bad = findNonFinite(out);
      if (bad >= 0)
        throw invalid(where, `entry ${Math.floor(bad / widthOf(this))} of a product with a`, 'finite', out[bad]);
      if (!a) this.#normA = Math.max(this.#normA, norm2(out) / norm2(x) || 0);
    };
  }

  /** The size of the spectrum if every row of a were like the least that is not zero. */
  get leastSpread(): number {
    return (this.#rowSizes.at(0) ?? 0) / this.#normB;
  }

  /** The inner product of b, scaled so that vectors of unit length in it stay in range; `factor` takes them to b's. */
  metric(): { apply: Operator; factor: number } | undefined {
    const b = this.#b;
    if (!b || !this.#hermitian) return undefined;
    const factor = powerOfTwo(-(exponentOf(this.#normB) >> 1));
    const values = b.values.map((value) => value * factor * factor);
    return { apply: matrixOperator(withValues(b, values, this.complex)), factor };
  }

  /** b⁻¹a */
  direct(): Transformed {
    const recover = (value: Complex): Complex => value;
    if (!this.#b) return { apply: this.#multiplyA, recover };
    const solver = this.#factorB(this.#b);
    const apply: Operator = (x, out) => {
      this.#multiplyA(x, out);
      solver.solve(out, out);
    };
    return { apply, recover, release: () => solver.release() };
  }

  /** (a − shift·b)⁻¹b */
  inverted(shift: Complex): Transformed {
    const where = this.#where;
    const a = this.#a;
    if (!a) throw new ArgumentError(`${where}: shift needs a matrix, not a function`);
    if (this.#hermitian && this.#b) this.#factorB(this.#b).release();
    const identity = SparseMatrix.identity(this.size);
    const b = this.#b ?? (this.complex ? asComplex(identity) : identity);
    for (const nudge of this.#nudges(shift.abs())) {
      const moved = shift.subtract(nudge);
      const values = b.values.slice();
      if (this.complex) scaleComplex(values, moved.re, moved.im);
      else scaleVector(moved.re, values);
      const shifted = addSparse(where, a, withValues(b, values, this.complex), -1);
      try {
        const solver = factorAnyhow(where, shifted, 'auto', (lu) => lu.factorOrThrow(shifted));
        solver.normwiseTolerance = SOLVE_TOLERANCE;
        const apply: Operator = (x, out) => {
          this.#multiplyB?.(x, out);
          solver.solve(this.#multiplyB ? out : x, out);
        };
        return { apply, recover: (value) => moved.add(value.reciprocal()), release: () => solver.release() };
      } catch (error) {
        if (!(error instanceof SingularMatrixError)) throw error;
      }
    }
    throw new SingularMatrixError(`${where}: a − shift·b is singular, also for the shifts nearby`);
  }

  /** ‖a·x − λ·b·x‖₂, and the size beside which it is small. `x` is interleaved if `interleaved` says so. */
  residual(value: Complex, x: Float64Array, interleaved: boolean, shift?: Complex): [norm: number, scale: number] {
    const product = (operator: Operator | undefined): Float64Array => {
      const out = x.slice();
      if (operator && interleaved === this.complex) operator(x, out);
      else if (operator) {
        const half = new Float64Array(this.size);
        for (const part of [0, 1] as const) {
          operator(partOf(x, part), half);
          half.forEach((entry, i) => (out[2 * i + part] = entry));
        }
      }
      return out;
    };
    const residual = product(this.#multiplyA);
    new Field(interleaved).axpy(-value.re, -value.im, product(this.#multiplyB), residual);
    // Products round at the size of the greatest row, which can swamp small eigenvalues. Solves do not.
    const median = this.#rowSizes.at(this.#rowSizes.length >> 1) ?? Infinity;
    const sizeA = shift ? this.#normA : Math.min(this.#normA, OUTLIER * median);
    return [norm2(residual), (sizeA + (value.abs() + (shift?.abs() ?? 0)) * this.#normB) * norm2(x)];
  }

  /** The moves to try, from none upwards, for a shift of this size. */
  #nudges(size: number): number[] {
    const least = Math.log(LEAST_NUDGE) + Math.log(size + this.leastSpread || 1);
    const range = Math.log(GREATEST_NUDGE) + Math.log(size + this.#normA / this.#normB || 1) - least;
    const steps = Math.min(Math.round(range / Math.log(NUDGE_GROWTH)), MOST_NUDGES);
    return [0, ...Array.from({ length: steps + 1 }, (_, k) => Math.exp(least + (range * k) / steps))];
  }

  #factorB(b: Csr): DirectSolver {
    const solver = new DirectSolver(this.#where, b, this.#hermitian, 'auto', 'b');
    solver.normwiseTolerance = SOLVE_TOLERANCE;
    return releasedOnError(solver, () => solver.factorOrThrow(b));
  }
}
