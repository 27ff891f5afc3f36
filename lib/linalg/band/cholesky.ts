// The Cholesky factorisation of a band matrix, scaled by powers of two to a diagonal near 1.
import { Complex } from '../../core/complex.js';
import type { ComplexMatrix } from '../../core/complex-matrix.js';
import { conjugateInPlace } from '../../core/complex-vector.js';
import { EPSILON } from '../../core/float.js';
import { widthOf } from '../../core/grid.js';
import type { Matrix } from '../../core/matrix.js';
import { maxAbs } from '../../core/vector.js';
import { notDefinite } from '../cholesky.js';
import { isUnscaled, sizesToScales } from '../equilibrate.js';
import { type Factored, Factorization } from '../factorization.js';
import { ASYMMETRY, notHermitian } from '../hermitian.js';
import type { Operation } from '../kernels/native.js';
import { structured } from '../kernels/native-structured.js';
import type { AnyMatrix } from '../operands.js';
import { ScaledProduct } from '../scaled-product.js';
import {
  type AnyBandMatrixLike,
  type BandMatrix,
  type BandMatrixLike,
  type ComplexBandMatrix,
  fromBand,
} from './band-matrix.js';
import { type Band, argumentsOf, forEachInBand, measureLines, placeOf, readSquareBand, zeroBand } from './storage.js';

/** The lower band of (A + Aᴴ)/2. An asymmetry beyond that which `hermitianLower` allows is refused. */
export function hermitianLowerBand(where: string, a: Band, floor = 0): Band {
  const { rows: n, complex, bandwidth } = a;
  const result = zeroBand(where, n, n, { lower: Math.max(bandwidth.lower, bandwidth.upper), upper: 0 }, complex);
  const culprit = structured(complex).bandHermitianPart(...argumentsOf(a), result.band, ASYMMETRY, floor);
  if (culprit < 0) return result;
  const matrix = fromBand(a);
  throw notHermitian(where, 'a', complex, Math.floor(culprit / n), culprit % n, (i, j) =>
    Complex.from(matrix.get(i, j)),
  );
}

interface BandRoot extends Factored {
  readonly scaledNorm: number;
  readonly scales: Float64Array;
  /** The factor of the scaled matrix. */
  readonly root: Band;
}

/** The factor in A = lower · lowerᴴ, for a band matrix. Each solve costs O(n · bandwidth); the inverse is dense. */
export class BandedCholesky<M extends Matrix | ComplexMatrix = Matrix> extends Factorization<M> {
  /** @internal */
  declare protected readonly factored: BandRoot;
  /** @internal */
  private isProvenRegular: boolean | undefined;

  /** @internal */
  static of(where: string, a: Band): BandedCholesky<AnyMatrix> {
    const { rows: size, complex } = a;
    const root = hermitianLowerBand(where, a);
    const scales = new Float64Array(size);
    for (let i = 0; i < size; i++) scales[i] = Math.sqrt(root.band[placeOf(root, i, i)]) || 0;
    sizesToScales(scales);
    const norm = maxAbs(measureLines(a, 'sum', 'rows'));
    const isScaled = !isUnscaled({ rows: scales, columns: scales });
    const scaledNorm = isScaled
      ? maxAbs(measureLines(a, 'sum', 'rows', scales).map((sum, i) => sum * scales[i]))
      : norm;
    if (isScaled) {
      forEachInBand(root, (i, j, at) => {
        for (let k = at; k < at + widthOf(a); k++) root.band[k] = root.band[k] * scales[i] * scales[j];
      });
    }
    const info = structured(complex).bandCholesky(size, root.bandwidth.lower, root.band);
    if (info > 0) throw notDefinite(where, 'a', info - 1);
    const scaling = isScaled ? { rows: scales, columns: scales } : undefined;
    const factored: BandRoot = { size, complex, norm, scaling, scaledNorm, scales, root };
    return new BandedCholesky<AnyMatrix>(factored);
  }

  /** A copy of the lower triangular factor, whose diagonal is real and positive. */
  get lower(): M extends ComplexMatrix ? ComplexBandMatrix : BandMatrix {
    const { root, scales } = this.factored;
    const length = widthOf(root) * (root.bandwidth.lower + 1);
    const band = root.band.map((entry, k) => entry / scales[Math.floor(k / length)]);
    return fromBand({ ...root, band }) as M extends ComplexMatrix ? ComplexBandMatrix : BandMatrix;
  }

  /**
   * One solve in which nothing may cancel bounds ‖Â⁻¹‖, which spares most matrices the estimate.
   * @internal
   */
  override isRegular(): boolean {
    const { size, complex, root, scaledNorm } = this.factored;
    this.isProvenRegular ??=
      EPSILON * scaledNorm * structured(complex).bandCholeskyBound(size, root.bandwidth.lower, root.band) <= 1;
    return this.isProvenRegular || super.isRegular();
  }

  /** @internal */
  protected solveFactored(columns: Float64Array, count: number, op: Operation): void {
    const { size, complex, root } = this.factored;
    if (complex && op === 'T') conjugateInPlace(columns);
    structured(complex).bandCholeskySolve(size, root.bandwidth.lower, root.band, count, columns);
    if (complex && op === 'T') conjugateInPlace(columns);
  }

  /** @internal */
  protected factoredDeterminant(): ScaledProduct {
    const { root } = this.factored;
    const product = new ScaledProduct();
    for (let k = 0; k < 2 * this.size; k++) product.multiply(root.band[placeOf(root, k >> 1, k >> 1)]);
    return product;
  }
}

/**
 * The Cholesky factorisation of a symmetric or Hermitian positive definite band matrix, in O(n · bandwidth²). Both
 * sides of the band must be there: `mirrorTriangle` completes one.
 *
 * @throws ArgumentError if `a` is not Hermitian to about eight digits.
 * @throws NotPositiveDefiniteError with the index of the pivot that failed.
 * @example
 * choleskyBanded(BandMatrix.fromDiagonals([[4, 10], [2]], [0, 1], { mirror: true })).lower.diagonal(); // [2, 3]
 */
export function choleskyBanded(a: BandMatrixLike): BandedCholesky<Matrix>;
export function choleskyBanded(a: AnyBandMatrixLike): BandedCholesky<ComplexMatrix>;
export function choleskyBanded(a: unknown): BandedCholesky<AnyMatrix> {
  return BandedCholesky.of('choleskyBanded', readSquareBand('choleskyBanded', 'a', a));
}
