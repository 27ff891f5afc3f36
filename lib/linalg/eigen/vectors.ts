// Turning the output of LAPACK's eigenvalue routines into complex values and unit vectors.
import { Complex } from '../../core/complex.js';
import type { ComplexMatrix } from '../../core/complex-matrix.js';
import { ComplexVector, interleave } from '../../core/complex-vector.js';
import { norm2, scaleVector } from '../../core/vector.js';
import { fromColumns } from '../operands.js';

/** LAPACK stores the vectors x ± iy of a real problem's conjugate pair as the two real columns x and y. */
function unpackPairs(columns: Float64Array, values: ComplexVector): Float64Array {
  const n = values.length;
  const data = interleave(columns);
  for (let j = 0; j + 1 < n; j++) {
    if (values.data[2 * j + 1] === 0) continue;
    for (let k = j * n; k < (j + 1) * n; k++) {
      data[2 * k + 1] = columns[k + n];
      data[2 * (k + n)] = columns[k];
      data[2 * (k + n) + 1] = -columns[k + n];
    }
    j++;
  }
  return data;
}

/** LAPACK's column-major eigenvectors, which it takes over, as a complex matrix of unit columns. */
export function toUnitVectors(
  columns: Float64Array,
  values: ComplexVector,
  complex: boolean | undefined,
): ComplexMatrix {
  const n = values.length;
  const data = complex ? columns : unpackPairs(columns, values);
  for (let j = 0; j < n; j++) {
    const column = data.subarray(2 * j * n, 2 * (j + 1) * n);
    scaleVector(1 / (norm2(column) || 1), column);
  }
  return fromColumns(n, n, data, true) as ComplexMatrix;
}

/** The eigenvalues alpha / beta of a pencil. */
export function quotients(alpha: ComplexVector, beta: ComplexVector): ComplexVector {
  return ComplexVector.from(
    Array.from(alpha, (top, j) => {
      const bottom = beta.get(j);
      return !bottom.equals(0) ? top.divide(bottom) : top.equals(0) ? new Complex(NaN, NaN) : new Complex(Infinity);
    }),
  );
}
