// Norms of vectors and matrices.
import { oneOf } from '../core/check.js';
import type { ComplexVectorLike } from '../core/complex-vector.js';
import { hypot } from '../core/complex.js';
import type { Grid } from '../core/grid.js';
import { maxAbs, norm2 } from '../core/vector.js';
import type { AnyBandMatrixLike } from './band/band-matrix.js';
import { type Band, bandToGrid, isBandLike, measureLines, readBand, reshapeBand } from './band/storage.js';
import type { Scaling } from './equilibrate.js';
import { dense } from './kernels/native.js';
import { checkFiniteOperand, largestOf, toOperand } from './operands.js';
import { singularValuesOf } from './svd.js';

/** `1`, `2` or `Infinity` for those norms, `'frobenius'`, or `'max'` for the largest modulus of an entry. */
export type NormKind = number | 'frobenius' | 'max';

const checkKind = oneOf(1, 2, Infinity, 'frobenius', 'max');

/** The largest sum of moduli over the rows (the ∞-norm) or the columns (the 1-norm), of the matrix once scaled. */
export function largestLineSum(a: Grid, lines: 'rows' | 'columns', scaling?: Scaling): number {
  const ofRows = lines === 'rows';
  const sums = new Float64Array(ofRows ? a.rows : a.cols);
  const across = scaling?.[ofRows ? 'columns' : 'rows'] ?? new Float64Array(ofRows ? a.cols : a.rows).fill(1);
  dense(a.complex).lineSums(ofRows, a.rows, a.cols, a.data, across, sums);
  return maxAbs(scaling ? sums.map((sum, k) => sum * scaling[lines][k]) : sums);
}

function largestModulus({ data, complex }: Grid): number {
  if (!complex) return largestOf(data);
  let largest = 0;
  for (let k = 0; k < data.length; k += 2) largest = Math.max(largest, hypot(data[k], data[k + 1]));
  return largest;
}

function bandNorm(a: Band, kind: NormKind): number {
  if (kind === 2) return norm(bandToGrid('norm', a) as AnyBandMatrixLike, 2);
  if (kind === 'frobenius') return norm2(reshapeBand('norm', a, a.bandwidth).band);
  return maxAbs(measureLines(a, kind === 'max' ? 'max' : 'sum', kind === 1 ? 'columns' : 'rows'));
}

/**
 * The norm of a vector or a dense or band matrix, free of overflow and underflow. The default is Euclidean for a vector and Frobenius
 * for a matrix; the 2-norm of a matrix costs a dense SVD.
 *
 * @example
 * norm([3, 4]); // 5
 * norm([[1, -2], [3, 4]], 1); // 6
 */
export function norm(a: AnyBandMatrixLike | ComplexVectorLike, kind: NormKind = 'frobenius'): number {
  checkKind('norm', 'kind', kind);
  if (isBandLike(a)) return bandNorm(readBand('norm', 'a', a), kind);
  const operand = toOperand('norm', 'a', a);
  checkFiniteOperand('norm', 'a', operand);
  if (operand.data.length === 0) return 0;
  if (kind === 'frobenius' || (kind === 2 && operand.cols === 1)) return norm2(operand.data);
  if (kind === 2) return singularValuesOf('norm', operand)[0];
  return kind === 'max' ? largestModulus(operand) : largestLineSum(operand, kind === 1 ? 'columns' : 'rows');
}
