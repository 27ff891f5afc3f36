// The matrices of a differential eigenproblem, real or complex, applied in real arithmetic.
import { isObject } from '../../core/check.js';
import { ComplexMatrix, toComplexMatrix } from '../../core/complex-matrix.js';
import { Complex } from '../../core/complex.js';
import { checkShape } from '../../core/grid.js';
import { Matrix, toMatrix } from '../../core/matrix.js';

export type Square = Matrix | ComplexMatrix;

interface Matrices {
  readonly size: number;
  /** Its type says whether the problem is complex. */
  readonly guess: number | Complex;
  readonly matrix: (x: number, lambda: number | Complex, out: Square) => unknown;
  readonly boundary: (lambda: number | Complex, left: Square, right: Square) => unknown;
}

/** The user's matrices as operators on real vectors, in which complex entries are interleaved. λ is one number or two. */
export class Pencil {
  /** The length of such a vector. */
  readonly length: number;
  readonly #matrices: Matrices;
  readonly #isComplex: boolean;
  readonly #squares: Square[];
  /** The x and λ of the last matrix A, which differences in y use again. */
  readonly #key = new Float64Array(3).fill(NaN);

  constructor(matrices: Matrices) {
    const { size, guess } = matrices;
    this.#matrices = matrices;
    this.#isComplex = typeof guess !== 'number';
    this.#squares = [0, 1, 2].map(() => (this.#isComplex ? new ComplexMatrix(size, size) : new Matrix(size, size)));
    this.length = this.#isComplex ? 2 * size : size;
  }

  valueOf(lambda: Float64Array): number | Complex {
    return this.#isComplex ? new Complex(lambda[0], lambda[1]) : lambda[0];
  }

  /** out += factor · A(x, λ)·y */
  addSlope(factor: number, x: number, lambda: Float64Array, y: Float64Array, out: Float64Array): void {
    const key = this.#key;
    const a = this.#squares[0];
    if (key[0] !== x || key[1] !== lambda[0] || (this.#isComplex && key[2] !== lambda[1])) {
      a.data.fill(0);
      this.#take(this.#matrices.matrix.call(undefined, x, this.valueOf(lambda), a), a);
      key[0] = x;
      key.set(lambda, 1);
    }
    this.#addProduct(factor, a, y, out);
  }

  /** out += factor · (L(λ)·ya + R(λ)·yb) */
  addConditions(factor: number, lambda: Float64Array, ya: Float64Array, yb: Float64Array, out: Float64Array): void {
    const [, left, right] = this.#squares;
    left.data.fill(0);
    right.data.fill(0);
    this.#matrices.boundary.call(undefined, this.valueOf(lambda), left, right);
    this.#addProduct(factor, left, ya, out);
    this.#addProduct(factor, right, yb, out);
  }

  /** Moves a returned matrix, if there is one, into `out`. */
  #take(returned: unknown, out: Square): void {
    if (returned === out || returned === out.data || !isObject(returned)) return;
    const given = (this.#isComplex ? toComplexMatrix : toMatrix)('solveEigenBvp', 'matrix(…)', returned);
    checkShape('solveEigenBvp', 'the result of matrix', given, out.rows, out.cols);
    out.data.set(given.data);
  }

  #addProduct(factor: number, { data }: Square, y: Float64Array, out: Float64Array): void {
    const width = this.#isComplex ? 2 : 1;
    for (let i = 0, k = 0; i < this.length; i += width) {
      for (let j = 0; j < this.length; j += width, k += width) {
        out[i] += factor * data[k] * y[j];
        if (width === 1) continue;
        out[i] -= factor * data[k + 1] * y[j + 1];
        out[i + 1] += factor * (data[k] * y[j + 1] + data[k + 1] * y[j]);
      }
    }
  }
}
