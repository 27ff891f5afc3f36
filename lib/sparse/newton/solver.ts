// The linear algebra of every Newton method: forms α·M + β·J, factors it, and solves with it, whatever the structure.
import { Matrix } from '../../core/matrix.js';
import { findNonFinite } from '../../core/vector-input.js';
import { mergePatterns } from '../csr/arithmetic.js';
import { type Csr, type Pattern, compress } from '../csr/storage.js';
import { SparseMatrix } from '../sparse-matrix.js';
import { type Factors, denseFactors, patternFactors } from './factors.js';
import { type Jacobian, entriesOf } from './jacobian.js';

/**
 * Solves with α·M + β·J, where α may be complex. J and M are square, and are read afresh by each factorisation; only
 * a dense M beside a sparse J is taken to be constant. M is the identity if left out. After construction, nothing is
 * allocated in JavaScript.
 */
class Pencil {
  readonly #factors: Factors;
  readonly #jacobian: Float64Array;
  readonly #mass: Float64Array;
  readonly #jacobianPlaces: Int32Array;
  readonly #massPlaces: Int32Array;

  constructor(where: string, jacobian: Jacobian, given: Jacobian | undefined, complex: boolean) {
    let mass: Matrix | Csr = given ?? SparseMatrix.identity(jacobian.rows);
    if (jacobian instanceof Matrix) this.#factors = denseFactors(jacobian.rows, complex);
    else {
      if (mass instanceof Matrix) mass = compress(where, mass);
      this.#factors = patternFactors(where, mergePatterns(where, jacobian, mass), complex);
    }
    this.#jacobian = entriesOf(jacobian);
    this.#mass = mass instanceof Matrix ? mass.data : mass.values;
    this.#jacobianPlaces = placesOf(jacobian, this.#factors);
    this.#massPlaces = placesOf(mass, this.#factors);
  }

  /** Overwrites `b` with the solution, after a factorisation that succeeded. Complex vectors are interleaved. */
  solve(b: Float64Array): void {
    this.#factors.solve(b);
  }

  /** Frees native memory at once, which the garbage collector would otherwise do. `factor` may be called again. */
  dispose(): void {
    this.#factors.dispose();
  }

  protected factorSum(alphaRe: number, alphaIm: number, beta: number): boolean {
    const { entries } = this.#factors;
    entries.fill(0);
    if (beta !== 0) scatter(beta, this.#jacobian, this.#jacobianPlaces, entries, 0);
    if (alphaRe !== 0) scatter(alphaRe, this.#mass, this.#massPlaces, entries, 0);
    if (alphaIm !== 0) scatter(alphaIm, this.#mass, this.#massPlaces, entries, 1);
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

function scatter(factor: number, values: Float64Array, places: Int32Array, entries: Float64Array, part: number): void {
  for (let k = 0; k < places.length; k++) entries[places[k] + part] += factor * values[k];
}

function placesOf(a: Matrix | Pattern, factors: Factors): Int32Array {
  const places = new Int32Array(a instanceof Matrix ? a.data.length : a.columnIndices.length);
  for (let i = 0, k = 0; i < a.rows; i++) {
    if (a instanceof Matrix) for (let j = 0; j < a.cols; j++) places[k++] = factors.placeOf(i, j);
    else for (; k < a.rowStarts[i + 1]; k++) places[k] = factors.placeOf(i, a.columnIndices[k]);
  }
  return places;
}
