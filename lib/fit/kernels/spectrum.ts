// Which combinations of parameters the data determine, and how well: the SVD of the triangle, with each column in units
// of its own uncertainty, on the null space of the constraints that are held (Björck, Numerical Methods for Least
// Squares Problems, §2.7 and §5.1).
import { EPSILON } from '../../core/float.js';
import { Matrix } from '../../core/matrix.js';
import { norm2 } from '../../core/vector.js';
import { matmul, multiply } from '../../linalg/matmul.js';
import { svd } from '../../linalg/svd.js';
import { type Estimate, indicesWhere } from '../result.js';
import type { Region } from './region.js';
import type { Triangle } from './triangle.js';

/** A parameter with a larger share in a direction that the data do not see is undetermined. */
const LEAST_SHARE = 1e-6;

/** The relative error that rounding leaves in a column of the triangle. */
export const roundingLevel = (rows: number, cols: number): number => 4 * EPSILON * (cols + Math.sqrt(rows));

/** Orthonormal columns that span the moves allowed by the `held` constraints, for parameters times `units`. */
function allowedMoves(region: Region, held: readonly number[], units: Float64Array): Matrix {
  const { size, rows } = region;
  const free = indicesWhere(size, (j) => !held.includes(j));
  const selection = Matrix.fromFunction(size, free.length, (j, k) => (free[k] === j ? 1 : 0));
  const normals = held
    .filter((k) => k >= size)
    .map((k) => Float64Array.from(free, (j) => rows.matrix.get(k - size, j) / units[j]))
    .map((normal) => [normal, norm2(normal)] as const)
    .flatMap(([normal, length]) => (length > 0 ? [normal.map((entry) => entry / length)] : []));
  if (normals.length === 0) return selection;
  const { s, vt } = svd(normals, { full: true });
  const rank = s.filter((value) => value > roundingLevel(normals.length, size) * s[0]).length;
  return matmul(selection, vt.block(rank, 0, free.length - rank, free.length), { transposeB: true });
}

export class Spectrum {
  readonly rank: number;
  /** The singular values, in units of the resolution: those above 1 count. */
  readonly values: Float64Array;
  /** P, such that A P has orthonormal columns; P Pᵀ is the covariance. */
  readonly root: Matrix;
  /** R P: the part of the triangle's right side that a step can remove. */
  readonly range: Matrix;
  readonly undetermined: number[];

  /** `resolution[j]` is the length of the error in column j. */
  constructor({ size, r }: Triangle, resolution: Float64Array, region: Region, held: readonly number[]) {
    const units = resolution.map((value) => value || 1);
    const scaled = new Matrix(
      size,
      size,
      r.map((entry, k) => entry / units[k % size]),
    );
    const moves = held.length > 0 ? allowedMoves(region, held, units) : undefined;
    const { u, s, vt } = svd(moves ? matmul(scaled, moves) : scaled);
    const directions = moves ? matmul(vt, moves, { transposeB: true }) : vt;
    const rank = (this.rank = s.filter((value) => value > 1).length);
    this.values = s;
    this.range = u.block(0, 0, size, rank);
    this.root = Matrix.fromFunction(size, rank, (j, k) => directions.data[k * size + j] / (s[k] * units[j]));
    const isUnseen = (j: number): boolean =>
      s.some((_, k) => k >= rank && Math.abs(directions.data[k * size + j]) > LEAST_SHARE);
    this.undetermined = indicesWhere(size, isUnseen);
  }

  /** The errors of the parameters, if each whitened point has this standard deviation. */
  errors(deviation: number): Pick<Estimate, 'covariance' | 'standardErrors' | 'undetermined'> {
    return errorsFromRoot(this.root, deviation, this.undetermined);
  }
}

/** The covariance deviation² · root · rootᵀ, with infinite variances and unknown covariances for the undetermined. */
export function errorsFromRoot(
  root: Matrix,
  deviation: number,
  undetermined: number[],
): Pick<Estimate, 'covariance' | 'standardErrors' | 'undetermined'> {
  const size = root.rows;
  const scaled = root.map((entry) => (entry === 0 ? 0 : entry * deviation));
  // The deviation is NaN without degrees of freedom, which the checked product would refuse.
  const covariance = new Matrix(size, size, multiply(scaled, scaled, false, true).data);
  const standardErrors = new Float64Array(size).map((_, j) => norm2(scaled.row(j)));
  for (const j of undetermined) {
    for (let k = 0; k < size; k++) covariance.data[j * size + k] = covariance.data[k * size + j] = NaN;
    covariance.data[j * size + j] = standardErrors[j] = Infinity;
  }
  return { standardErrors, covariance, undetermined };
}
