// The norms from which the commands make their residuals.
import { ComplexMatrix } from '../../core/complex-matrix.js';
import type { Grid } from '../../core/grid.js';
import type { Matrix } from '../../core/matrix.js';
import { norm2 } from '../../core/vector.js';
import type { FileMatrix } from '../../io/matrix-file.js';

export type Dense = Matrix | ComplexMatrix;

export const denseOf = (a: FileMatrix): Dense => ('data' in a ? a : a.toDense());

export const frobeniusNorm = (a: FileMatrix): number => norm2('data' in a ? a.data : a.values);

/** `error / scale`, where no error is 0 even on a scale of 0. */
export const relative = (error: number, scale: number): number => (error === 0 ? 0 : error / scale);

/** The Frobenius norm of a − b. */
export function distance(a: Grid, b: Grid): number {
  const [left, right] = [a, b].map((grid) => (a.complex === b.complex ? grid : ComplexMatrix.from(grid)).data);
  return norm2(left.map((entry, k) => entry - right[k]));
}

export async function multiply(a: FileMatrix, x: Dense): Promise<Dense> {
  if (!('data' in a)) return a.multiply(x as ComplexMatrix);
  const { matmul } = await import('../../linalg/matmul.js');
  return matmul(a, x);
}
