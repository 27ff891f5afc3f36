// The check that a matrix is Hermitian. Rounding errors are averaged away; anything larger is refused, since reading
// just one triangle would silently solve another problem.
import { ArgumentError } from '../core/errors.js';
import { type Grid, widthOf } from '../core/grid.js';
import { formatComplex } from '../core/inspect.js';
import { allocate } from '../core/memory.js';
import { dense } from './kernels/native.js';

/** How far an entry may be from its mirror image, relative to itself or to the diagonal of its row and column. */
export const ASYMMETRY = 1e-8;

/** For eigenproblems, whose errors are normwise, this much of the largest entry is allowed too. */
export const ASYMMETRY_FLOOR = 1e-12;

/**
 * The lower triangle of (A + Aᴴ)/2, row-major, with zeros above it. To LAPACK, this is the upper triangle of the
 * conjugate matrix. An asymmetry up to `floor` is always allowed.
 */
export function hermitianLower(where: string, name: string, a: Grid, floor = 0): Float64Array {
  const lower = allocate(where, a.data.length);
  const culprit = dense(a.complex).hermitianPart(a.rows, a.data, lower, ASYMMETRY, floor);
  if (culprit < 0) return lower;
  const entry = (i: number, j: number): string => {
    const at = widthOf(a) * (i * a.cols + j);
    return `${name}[${i}][${j}] = ${a.complex ? formatComplex(a.data[at], a.data[at + 1]) : a.data[at]}`;
  };
  const [i, j] = [Math.floor(culprit / a.cols), culprit % a.cols];
  const found = i === j ? entry(i, i) : `${entry(i, j)} and ${entry(j, i)}`;
  throw new ArgumentError(`${where}: ${name} must be ${a.complex ? 'Hermitian' : 'symmetric'}, got ${found}`);
}
