// Triangular systems, by substitution. Scaling does not change its rounding; it only decides what counts as singular.
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { type Grid, checkSquare, readGrid, widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { allocate } from '../../core/memory.js';
import { type Checked, type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { norm1 } from '../arithmetic.js';
import { bandwidthOf } from '../band/storage.js';
import { equilibrate, walkDense, withBestScaling } from '../equilibrate.js';
import { type Factored, Factorization, SOLVE_OPTIONS, type SolveOptions } from '../factorization.js';
import { type Operation, dense } from '../kernels/native.js';
import { type AnyMatrix, type AnyVector, checkFiniteOperand, readRightSide } from '../operands.js';
import { ScaledProduct } from '../scaled-product.js';
import { TRIANGLE_OPTIONS, type Triangle, type TriangleOptions, checkTriangle, triangleOf } from './triangles.js';

/** Options of `solveTriangular` and `factorTriangular`. */
export interface TriangularOptions extends TriangleOptions {
  /** Read only this triangle. By default the matrix must be triangular, either way. */
  triangle?: Triangle;
}

const OPTIONS = { ...TRIANGLE_OPTIONS, triangle: checkTriangle } satisfies OptionChecks<TriangularOptions>;
const SOLVE_TRIANGULAR_OPTIONS = { ...OPTIONS, ...SOLVE_OPTIONS };

interface ScaledTriangle extends Factored {
  readonly part: Triangle;
  /** Column-major. */
  readonly data: Float64Array;
}

function findTriangle(a: Grid): Triangle | undefined {
  const { lower, upper } = bandwidthOf(a);
  return lower === 0 ? 'upper' : upper === 0 ? 'lower' : undefined;
}

function scaleTriangle(where: string, a: Grid, part: Triangle, guess?: Float64Array): ScaledTriangle {
  const { rows: size, complex = false } = a;
  const scaling = equilibrate(a, guess);
  const data = allocate(where, a.data.length);
  const scaledNorm = dense(complex).scaledColumns(size, size, a.data, scaling.rows, scaling.columns, data);
  const [step, last] = [widthOf(a) * (size + 1), widthOf(a) - 1];
  const zero = scaling.rows.findIndex((_, k) => a.data[k * step] === 0 && a.data[k * step + last] === 0);
  return { size, complex, norm: norm1(a), scaling, scaledNorm, zeroPivot: zero < 0 ? undefined : zero, part, data };
}

/** A triangular matrix, as a factor object. */
export class TriangularFactors<M extends Matrix | ComplexMatrix = Matrix> extends Factorization<M> {
  /** @internal */
  declare protected readonly factored: ScaledTriangle;

  /** @internal */
  static of(
    where: string,
    a: unknown,
    { triangle, unitDiagonal }: Checked<typeof OPTIONS>,
  ): TriangularFactors<AnyMatrix> {
    const given = readGrid(where, 'a', a);
    checkSquare(where, 'a', given);
    const part = triangle ?? findTriangle(given);
    if (!part) throw new ArgumentError(`${where}: a must be triangular, or the option triangle must say which to read`);
    const matrix = triangle || unitDiagonal ? triangleOf(given, part, unitDiagonal) : given;
    checkFiniteOperand(where, 'a', matrix);
    return withBestScaling(
      (guess) => new TriangularFactors<AnyMatrix>(scaleTriangle(where, matrix, part, guess)),
      walkDense(matrix),
      matrix.data.length,
    );
  }

  /** @internal */
  protected solveFactored(columns: Float64Array, count: number, op: Operation): void {
    const { size, complex, part, data } = this.factored;
    dense(complex).trsm(part === 'lower' ? 'L' : 'U', op, false, size, count, data, columns);
  }

  /** @internal */
  protected factoredDeterminant(): ScaledProduct {
    const { size, complex, data } = this.factored;
    const product = new ScaledProduct();
    for (let at = 0; at < data.length; at += widthOf(this) * (size + 1))
      product.multiply(data[at], complex ? data[at + 1] : 0);
    return product;
  }
}

/**
 * A triangular matrix as a factor object, for its solves, inverse, condition estimate and determinant. It costs O(n²).
 *
 * @example
 * factorTriangular([[2, 1], [0, 4]]).determinant(); // 8
 */
export function factorTriangular(a: MatrixLike, options?: TriangularOptions): TriangularFactors<Matrix>;
export function factorTriangular(a: AnyMatrixLike, options?: TriangularOptions): TriangularFactors<ComplexMatrix>;
export function factorTriangular(a: unknown, options?: TriangularOptions): TriangularFactors<AnyMatrix> {
  return TriangularFactors.of('factorTriangular', a, checkOptions('factorTriangular', options, OPTIONS));
}

/**
 * Solves A x = b for a triangular matrix, backward stably, in O(n²).
 *
 * @throws SingularMatrixError if `a` is singular to working precision. Bad scaling alone is not singularity.
 * @example
 * solveTriangular([[2, 1], [0, 4]], [4, 8]); // Float64Array [1, 2]
 */
export function solveTriangular(a: MatrixLike, b: VectorLike, options?: TriangularOptions & SolveOptions): Float64Array;
export function solveTriangular(a: MatrixLike, b: MatrixLike, options?: TriangularOptions & SolveOptions): Matrix;
export function solveTriangular(
  a: AnyMatrixLike,
  b: ComplexVectorLike,
  options?: TriangularOptions & SolveOptions,
): ComplexVector;
export function solveTriangular(
  a: AnyMatrixLike,
  b: AnyMatrixLike,
  options?: TriangularOptions & SolveOptions,
): ComplexMatrix;
export function solveTriangular(
  a: unknown,
  b: unknown,
  options?: TriangularOptions & SolveOptions,
): AnyVector | AnyMatrix {
  const where = 'solveTriangular';
  const checked = checkOptions(where, options, SOLVE_TRIANGULAR_OPTIONS);
  const factor = TriangularFactors.of(where, a, checked);
  return factor.solveOperand(where, readRightSide(where, 'b', b, factor.size), checked.transpose);
}
