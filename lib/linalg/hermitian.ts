// The check that a matrix is Hermitian. Rounding errors are averaged away; anything larger is refused, since reading
// just one triangle would silently solve another problem.
import type { ComplexLike } from '../core/complex.js';
import { ArgumentError } from '../core/errors.js';
import { type Grid, widthOf } from '../core/grid.js';
import { formatComplex } from '../core/inspect.js';
import { checkFiniteEntries } from '../core/matrix.js';
import { allocate } from '../core/memory.js';
import { dense } from './kernels/native.js';

/** How far an entry may be from its mirror image, relative to itself or to the diagonal of its row and column. */
export const ASYMMETRY = 1e-8;

/** For eigenproblems, whose errors are normwise, this much of the largest entry is allowed too. */
export const ASYMMETRY_FLOOR = 1e-12;

/**
 * The lower triangle of (A + Aᴴ)/2, row-major, with zeros above it. To LAPACK, this is the upper triangle of the
 * conjugate matrix. An asymmetry up to `floor` is always allowed. `norms` receives ‖A‖₁, and that norm once A is
 * scaled to a unit diagonal.
 */
export function hermitianLower(where: string, name: string, a: Grid, floor = 0, norms?: Float64Array): Float64Array {
  const lower = allocate(where, a.data.length);
  const culprit = dense(a.complex).hermitianPart(a.rows, a.data, lower, ASYMMETRY, floor, norms);
  if (culprit < 0) return lower;
  checkFiniteEntries(where, name, a);
  const entry = (i: number, j: number): ComplexLike => {
    const at = widthOf(a) * (i * a.cols + j);
    return { re: a.data[at], im: a.complex ? a.data[at + 1] : 0 };
  };
  throw notHermitian(where, name, a.complex, Math.floor(culprit / a.cols), culprit % a.cols, entry);
}

/** The error for an entry (i, j) that does not match its mirror image. */
export function notHermitian(
  where: string,
  name: string,
  complex: boolean | undefined,
  i: number,
  j: number,
  entry: (i: number, j: number) => ComplexLike,
): ArgumentError {
  const show = (row: number, col: number): string => {
    const { re, im } = entry(row, col);
    return `${name}[${row}][${col}] = ${complex ? formatComplex(re, im) : re}`;
  };
  const found = i === j ? show(i, i) : `${show(i, j)} and ${show(j, i)}`;
  return new ArgumentError(`${where}: ${name} must be ${complex ? 'Hermitian' : 'symmetric'}, got ${found}`);
}
