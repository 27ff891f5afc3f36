// The LDLᴴ factorisation of a Hermitian indefinite matrix, by rook pivoting (Ashcraft, Grimes and Lewis, 1998), after
// Ruiz's symmetric equilibration.
import { Complex, hypot } from '../../core/complex.js';
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../../core/complex-matrix.js';
import { conjugateInPlace } from '../../core/complex-vector.js';
import { exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { type Grid, widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { allocate } from '../../core/memory.js';
import { entryOf, norm1, setEntry, withData, zerosOf } from '../arithmetic.js';
import { type Scaling, walkDense, withBestScaling } from '../equilibrate.js';
import { type Factored, Factorization } from '../factorization.js';
import { hermitianLower } from '../hermitian.js';
import { type Operation, dense } from '../kernels/native.js';
import { structured } from '../kernels/native-structured.js';
import { orderOf } from '../lu.js';
import { type AnyMatrix, readSquare, storage } from '../operands.js';
import { ScaledProduct } from '../scaled-product.js';
import { mirrorInPlace } from './triangles.js';

/** How many eigenvalues have each sign. One within rounding of zero may be counted under any. */
export interface Inertia {
  /** Above zero. */
  positive: number;
  /** Below zero. */
  negative: number;
  /** Exactly zero in the factors. */
  zero: number;
}

/** The factors of the scaled matrix, as LAPACK stores them. Negative pivots mark the blocks of order 2. */
interface SymmetricElimination extends Factored {
  readonly scaling: Scaling;
  readonly data: Float64Array;
  readonly subdiagonal: Float64Array;
  readonly pivots: Int32Array;
}

/** Each sweep halves the exponents that are left, so this many cover the range of a double. */
const MOST_SWEEPS = 12;
/** A row whose largest entry is within this many binary orders of 1 is left alone. */
const EVEN_EXPONENT = 4;

function symmetricScales({ rows: n, data, complex }: Grid, guess?: Float64Array): Float64Array {
  const scales = guess ?? new Float64Array(n).fill(1);
  const maxima = new Float64Array(n);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    dense(complex).lineMaxima(true, n, n, data, scales, maxima);
    const exponents = maxima.map((size, i) => (size > 0 ? exponentOf(size) + exponentOf(scales[i]) : 0));
    if (exponents.every((exponent) => Math.abs(exponent) <= EVEN_EXPONENT)) break;
    exponents.forEach((exponent, i) => (scales[i] = scaleByPowerOfTwo(scales[i], -Math.trunc(exponent / 2))));
  }
  return scales;
}

function eliminate(a: Grid, guess?: Float64Array): SymmetricElimination {
  const { rows: size, complex = false } = a;
  const scales = symmetricScales(a, guess);
  const data = allocate('ldl', a.data.length);
  const scaledNorm = dense(complex).scaledColumns(size, size, a.data, scales, scales, data);
  const [subdiagonal, pivots] = [storage('ldl', size, 1, complex), new Int32Array(size)];
  const info = structured(complex).hetrf(size, data, subdiagonal, pivots);
  const [scaling, zeroPivot] = [{ rows: scales, columns: scales }, info > 0 ? info - 1 : undefined];
  return { size, complex, norm: norm1(a), scaling, scaledNorm, zeroPivot, data, subdiagonal, pivots };
}

/** The factors in `A[order[i]][order[j]] = (lower · blockDiagonal · lowerᴴ)[i][j]`. */
export class Ldl<M extends Matrix | ComplexMatrix = Matrix> extends Factorization<M> {
  /** @internal */
  declare protected readonly factored: SymmetricElimination;

  /** @internal */
  static of(given: Grid): Ldl<AnyMatrix> {
    const a = mirrorInPlace(withData(given, hermitianLower('ldl', 'a', given)), 'lower', true);
    return withBestScaling((guess) => new Ldl<AnyMatrix>(eliminate(a, guess)), walkDense(a), a.data.length);
  }

  /** The rows and columns of A in pivot order. */
  get order(): Int32Array {
    return orderOf(this.size, this.factored.pivots.map(Math.abs));
  }

  /** The unit lower triangular factor. */
  get lower(): M {
    const { size, complex, data } = this.factored;
    const [lower, exponents, width] = [zerosOf(size, size, complex), this.exponents(), widthOf(this)];
    for (let i = 0; i < size; i++) {
      lower.data[width * i * (size + 1)] = 1;
      for (let k = 0; k < width * i; k++) {
        const j = Math.floor(k / width);
        const entry = data[width * (j * size + i) + (k % width)];
        lower.data[width * i * size + k] = scaleByPowerOfTwo(entry, exponents[j] - exponents[i]);
      }
    }
    return fromGrid(lower) as M;
  }

  /** The Hermitian middle factor, with blocks of order 1 and 2. */
  get blockDiagonal(): M {
    const { size, complex, subdiagonal } = this.factored;
    const [d, exponents] = [zerosOf(size, size, complex), this.exponents()];
    const put = (i: number, j: number, { re, im }: Complex): void => {
      const shift = -exponents[i] - exponents[j];
      setEntry(d, i, j, new Complex(scaleByPowerOfTwo(re, shift), scaleByPowerOfTwo(im, shift)));
    };
    for (let k = 0; k < size; k++) {
      put(k, k, new Complex(this.pivot(k)));
      if (k + 1 < size) put(k + 1, k, entryOf({ rows: size, cols: 1, data: subdiagonal, complex }, k, 0));
    }
    return fromGrid(mirrorInPlace(d, 'lower', true)) as M;
  }

  /** The signs of the eigenvalues of A, which by Sylvester's law are those of the middle factor. */
  get inertia(): Inertia {
    const inertia = { positive: 0, negative: 0, zero: 0 };
    // The pivoting takes a block of order 2 only where it is indefinite.
    for (let k = 0, paired = 0; k < this.size; k++) {
      const sign = this.factored.pivots[k] > 0 ? this.pivot(k) : paired++ % 2 === 0 ? 1 : -1;
      inertia[sign > 0 ? 'positive' : sign < 0 ? 'negative' : 'zero']++;
    }
    return inertia;
  }

  /** @internal */
  protected solveFactored(columns: Float64Array, count: number, op: Operation): void {
    const { size, complex, data, subdiagonal, pivots } = this.factored;
    if (complex && op === 'T') conjugateInPlace(columns);
    structured(complex).hetrs(size, count, data, subdiagonal, pivots, columns);
    if (complex && op === 'T') conjugateInPlace(columns);
  }

  /** @internal */
  protected factoredDeterminant(): ScaledProduct {
    const { size, complex, subdiagonal, pivots } = this.factored;
    const product = new ScaledProduct();
    for (let k = 0; k < size; k += pivots[k] > 0 ? 1 : 2) {
      if (pivots[k] > 0) product.multiply(this.pivot(k));
      else {
        const coupling = complex ? hypot(subdiagonal[2 * k], subdiagonal[2 * k + 1]) : subdiagonal[k];
        product.multiply(coupling);
        product.multiply((this.pivot(k) / coupling) * this.pivot(k + 1) - coupling);
      }
    }
    return product;
  }

  private pivot(k: number): number {
    return this.factored.data[widthOf(this) * k * (this.size + 1)];
  }

  /** Those of the scales, in pivot order. */
  private exponents(): Int32Array {
    return this.order.map((i) => exponentOf(this.factored.scaling.rows[i]));
  }
}

/**
 * The LDLᴴ factorisation of a symmetric or Hermitian matrix that may be indefinite, such as that of a saddle point. A
 * singular matrix can be factored too: it is `solve` and `inverse` that throw.
 *
 * @throws ArgumentError if `a` is not Hermitian to about eight digits.
 * @example
 * ldl([[0, 1], [1, 0]]).inertia; // { positive: 1, negative: 1, zero: 0 }
 */
export function ldl(a: MatrixLike): Ldl<Matrix>;
export function ldl(a: AnyMatrixLike): Ldl<ComplexMatrix>;
export function ldl(a: unknown): Ldl<AnyMatrix> {
  return Ldl.of(readSquare('ldl', 'a', a));
}
