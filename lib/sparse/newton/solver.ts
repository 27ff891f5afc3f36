// The linear algebra of every Newton method: forms α·M + β·J, factors it, and solves with it, whatever the structure.
import { Matrix } from '../../core/matrix.js';
import { findNonFinite } from '../../core/vector-input.js';
import { mergePatterns } from '../csr/arithmetic.js';
import { type Csr, compress } from '../csr/storage.js';
import { applyScales, reciprocalPower } from '../direct/scaling.js';
import { SparseMatrix } from '../sparse-matrix.js';
import { type Factors, denseFactors, patternFactors } from './factors.js';
import type { Jacobian } from './jacobian.js';

/** A matrix of the sum, and where its entries go among those of the factors. */
class Term {
  readonly #values: Float64Array;
  readonly #rowStarts: Int32Array;
  readonly #places: Int32Array;

  constructor(a: Matrix | Csr, factors: Factors) {
    const isDense = a instanceof Matrix;
    this.#values = isDense ? a.data : a.values;
    this.#rowStarts = isDense ? new Int32Array(a.rows + 1).map((_, i) => i * a.cols) : a.rowStarts;
    this.#places = new Int32Array(this.#values.length);
    for (let i = 0, k = 0; i < a.rows; i++) {
      for (; k < this.#rowStarts[i + 1]; k++)
        this.#places[k] = factors.placeOf(i, isDense ? k - i * a.cols : a.columnIndices[k]);
    }
  }

  /** Raises each of `sizes` to `factor` times the largest entry of its row. */
  measureRows(factor: number, sizes: Float64Array): void {
    const values = this.#values;
    for (let i = 0, k = 0; i < sizes.length; i++) {
      for (const end = this.#rowStarts[i + 1]; k < end; k++) {
        const size = Math.abs(factor * values[k]);
        if (size > sizes[i]) sizes[i] = size;
      }
    }
  }

  /** Adds a multiple of the matrix to the real parts (0) or the imaginary parts (1) of `entries`. */
  addTo(entries: Float64Array, part: number, factor: number, rowScales: Float64Array | undefined): void {
    if (factor === 0) return;
    const values = this.#values;
    const places = this.#places;
    for (let i = 0, k = 0; k < places.length; i++) {
      const scale = rowScales ? rowScales[i] : 1;
      for (const end = this.#rowStarts[i + 1]; k < end; k++) entries[places[k] + part] += factor * values[k] * scale;
    }
  }
}

/**
 * Solves with α·M + β·J, where α may be complex. J and M are square, and are read afresh by each factorisation; only
 * a dense M beside a sparse J is taken to be constant. M is the identity if left out. After construction, nothing is
 * allocated in JavaScript.
 */
class Pencil {
  readonly #factors: Factors;
  readonly #jacobian: Term;
  readonly #mass: Term;
  /** Beside a given M, each equation has units of its own, which would mislead the choice of pivots. */
  readonly #rowScales: Float64Array | undefined;

  constructor(where: string, jacobian: Jacobian, given: Jacobian | undefined, complex: boolean) {
    let mass: Matrix | Csr = given ?? SparseMatrix.identity(jacobian.rows);
    if (jacobian instanceof Matrix) this.#factors = denseFactors(jacobian.rows, complex);
    else {
      if (mass instanceof Matrix) mass = compress(where, mass);
      this.#factors = patternFactors(where, mergePatterns(where, jacobian, mass), complex);
    }
    this.#jacobian = new Term(jacobian, this.#factors);
    this.#mass = new Term(mass, this.#factors);
    this.#rowScales = given && new Float64Array(jacobian.rows);
  }

  /** Overwrites `b` with the solution, after a factorisation that succeeded. Complex vectors are interleaved. */
  solve(b: Float64Array): void {
    if (this.#rowScales) applyScales(b, this.#rowScales);
    this.#factors.solve(b);
  }

  /** Frees native memory at once, which the garbage collector would otherwise do. `factor` may be called again. */
  dispose(): void {
    this.#factors.dispose();
  }

  protected factorSum(alphaRe: number, alphaIm: number, beta: number): boolean {
    const { entries } = this.#factors;
    const scales = this.#rowScales;
    if (scales) {
      this.#jacobian.measureRows(beta, scales.fill(0));
      this.#mass.measureRows(Math.abs(alphaRe) + Math.abs(alphaIm), scales);
      for (let i = 0; i < scales.length; i++) scales[i] = reciprocalPower(scales[i]);
    }
    this.#jacobian.addTo(entries.fill(0), 0, beta, scales);
    this.#mass.addTo(entries, 0, alphaRe, scales);
    this.#mass.addTo(entries, 1, alphaIm, scales);
    return findNonFinite(entries) < 0 && this.#factors.factor();
  }
}

/** Real systems (α·M + β·J)·x = b. For a plain Newton step, factor with α = 0 and β = 1. */
export class NewtonSolver extends Pencil {
  constructor(where: string, jacobian: Jacobian, mass?: Jacobian) {
    super(where, jacobian, mass, false);
  }

  /** Forms and factors the matrix. Returns false if it has a zero pivot or an entry that is not finite. */
  factor(alpha: number, beta: number): boolean {
    return this.factorSum(alpha, 0, beta);
  }
}

/** Complex systems ((alphaRe + i·alphaIm)·M + β·J)·x = b, for real M and J. */
export class ComplexNewtonSolver extends Pencil {
  constructor(where: string, jacobian: Jacobian, mass?: Jacobian) {
    super(where, jacobian, mass, true);
  }

  /** Forms and factors the matrix. Returns false if it has a zero pivot or an entry that is not finite. */
  factor(alphaRe: number, alphaIm: number, beta: number): boolean {
    return this.factorSum(alphaRe, alphaIm, beta);
  }
}
