// Whether a square sparse matrix is Hermitian, allowing for the rounding of its assembly.
import { ArgumentError } from '../../core/errors.js';
import { widthOf } from '../../core/grid.js';
import { diagonalOf } from './arithmetic.js';
import { type Csr, findEntry } from './storage.js';

/** The relative difference between mirrored entries from which a matrix is clearly not Hermitian. */
const CLEARLY_DIFFERENT = 1e-9;

/** The first entry that differs from the conjugate of its mirror image, beside those two or their diagonal entries. */
export function findAsymmetry(a: Csr, tolerance = CLEARLY_DIFFERENT): [number, number] | undefined {
  const { rowStarts, columnIndices, values } = a;
  const width = widthOf(a);
  const diagonal = diagonalOf(a);
  for (let i = 0; i < a.rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const j = columnIndices[k];
      const mirror = findEntry(a, j, i);
      let difference = Math.abs(values[width * k] - (mirror < 0 ? 0 : values[width * mirror]));
      if (a.complex) difference += Math.abs(values[2 * k + 1] + (mirror < 0 ? 0 : values[2 * mirror + 1]));
      if (difference === 0) continue;
      const size = Math.abs(values[width * k]) + Math.abs(values[width * k + width - 1]);
      const beside = Math.sqrt(Math.abs(diagonal[width * i])) * Math.sqrt(Math.abs(diagonal[width * j]));
      if (difference > tolerance * Math.max(size, beside)) return [i, j];
    }
  }
  return undefined;
}

export function checkHermitian(where: string, name: string, a: Csr, advice: string): void {
  const entry = findAsymmetry(a);
  if (!entry) return;
  const [i, j] = entry;
  throw new ArgumentError(
    `${where}: ${name} must be ${a.complex ? 'Hermitian' : 'symmetric'}, with both triangles stored, but ` +
      `${name}[${i}][${j}] does not mirror ${name}[${j}][${i}]; ${advice}`,
  );
}

/** The first row whose diagonal entry does not have the given sign, or −1. */
export function findWrongDiagonal(a: Csr, sign: number): number {
  const width = widthOf(a);
  const place = diagonalOf(a).findIndex((entry, k) => k % width === 0 && !(sign * entry > 0));
  return place < 0 ? -1 : place / width;
}
