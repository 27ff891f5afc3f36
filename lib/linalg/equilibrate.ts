// Row and column scalings that remove the effect of units from a linear system. All scales are powers of two, so they
// cause no rounding.
import { exponentOf, powerOfTwo, scaleByPowerOfTwo } from '../core/float.js';
import { type Grid, widthOf } from '../core/grid.js';
import { axpy, dot } from '../core/vector.js';
import { dense } from './kernels/native.js';
import { largestOf } from './operands.js';

/** The matrix that is factored is diag(rows) · A · diag(columns). */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** Lines whose sizes are within this ratio, and not extreme, are left alone, which keeps the textbook pivot order. */
const EVEN_RATIO = 16;
const EXTREME = 2 ** 100;
const LARGEST_EXPONENT = 1020;

const scaleOf = (exponent: number): number =>
  powerOfTwo(Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, exponent)));

/** The power of two that brings the largest of these numbers near 1. */
export const unitScaleOf = (data: Float64Array): number => scaleOf(-exponentOf(largestOf(data) || 1));

export function isUnscaled({ rows, columns }: Scaling): boolean {
  for (let i = 0; i < rows.length; i++) if (rows[i] !== 1) return false;
  for (let j = 0; j < columns.length; j++) if (columns[j] !== 1) return false;
  return true;
}

/** Overwrites the sizes of some lines with the scales that bring them near 1. */
export function sizesToScales(sizes: Float64Array, isForced = false): Float64Array {
  let least = Infinity;
  let greatest = 0;
  for (let i = 0; i < sizes.length; i++) {
    if (sizes[i] < least) least = sizes[i];
    if (sizes[i] > greatest) greatest = sizes[i];
  }
  if (!isForced && greatest <= EVEN_RATIO * least && greatest < EXTREME && least > 1 / EXTREME) return sizes.fill(1);
  for (let i = 0; i < sizes.length; i++) sizes[i] = sizes[i] > 0 ? scaleOf(-exponentOf(sizes[i])) : 1;
  return sizes;
}

/** Scales the rows and then the columns to a largest entry near 1, from a first guess for the columns, if any. */
export function equilibrate({ rows: m, cols: n, data, complex }: Grid, guess?: Float64Array): Scaling {
  const rows = new Float64Array(m);
  const columns = new Float64Array(n).fill(1);
  dense(complex).lineMaxima(true, m, n, data, guess ?? columns, rows);
  dense(complex).lineMaxima(false, m, n, data, sizesToScales(rows, guess !== undefined), columns);
  return { rows, columns: sizesToScales(columns, guess !== undefined) };
}

/** Calls `visit` with the place and the magnitude of each entry that is not zero. */
export type EntryWalk = (visit: (i: number, j: number, size: number) => void) => void;

export function walkDense(a: Grid): EntryWalk {
  const { rows, cols, data } = a;
  const width = widthOf(a);
  return (visit) => {
    for (let i = 0, at = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++, at += width) {
        const size = Math.max(Math.abs(data[at]), Math.abs(data[at + width - 1]));
        if (size > 0) visit(i, j, size);
      }
    }
  };
}

/** The conjugate gradient iteration below visits at most about this many entries, and stops at this residual. */
const VISIT_BUDGET = 1e8;
const FEWEST_STEPS = 8;
/** A narrow band would take O(n) steps, but what is left after this many varies too slowly to matter. */
const MOST_STEPS = 256;
const RESIDUAL = 1e-3;

/**
 * The column scales of Curtis and Reid (J. Inst. Maths Applics 10, 1972), which minimise Σ log²|rᵢ aᵢⱼ cⱼ| over the
 * non-zero entries of an n × n matrix. Unlike `equilibrate`, they undo any scaling of a sparse matrix, at a greater
 * cost. `cost` is the number of entries that one walk reads.
 */
export function geometricColumnScales(n: number, walk: EntryWalk, cost: number): Float64Array {
  // The unknowns are the logarithms of the row scales, then those of the column scales.
  const [x, residual, counts, preconditioned, direction, product] = Array.from(
    { length: 6 },
    () => new Float64Array(2 * n),
  );
  walk((i, j, size) => {
    const exponent = exponentOf(size);
    residual[i] -= exponent;
    residual[n + j] -= exponent;
    counts[i]++;
    counts[n + j]++;
  });
  const steps = Math.min(4 * n, MOST_STEPS, Math.max(FEWEST_STEPS, VISIT_BUDGET / cost));
  for (let step = 0, previous = Infinity; step < steps; step++) {
    for (let k = 0; k < 2 * n; k++) preconditioned[k] = residual[k] / Math.max(counts[k], 1);
    const size = dot(residual, preconditioned);
    if (size < RESIDUAL * RESIDUAL) break;
    for (let k = 0; k < 2 * n; k++) direction[k] = preconditioned[k] + (size / previous) * direction[k];
    previous = size;
    product.fill(0);
    walk((i, j) => {
      product[i] += direction[i] + direction[n + j];
      product[n + j] += direction[i] + direction[n + j];
    });
    const length = size / dot(direction, product);
    axpy(length, direction, x);
    axpy(-length, product, residual);
  }
  return x.slice(n).map((exponent) => scaleOf(Math.round(exponent)));
}

/** Factors a square matrix, and if it looks singular, tries again from Curtis and Reid's column scales. */
export function withBestScaling<Factors extends { size: number; isRegular(): boolean }>(
  factor: (guess?: Float64Array) => Factors,
  walk: EntryWalk,
  cost: number,
): Factors {
  const first = factor();
  if (first.isRegular()) return first;
  const second = factor(geometricColumnScales(first.size, walk, cost));
  return second.isRegular() ? second : first;
}

/** Multiplies row i of the column-major x by scales[i]. */
export function scaleRows(x: Float64Array, scales: Float64Array, complex: boolean): void {
  for (let at = 0; at < x.length;) {
    for (let i = 0; i < scales.length; i++) {
      x[at++] *= scales[i];
      if (complex) x[at++] *= scales[i];
    }
  }
}

/** A scaled right-hand side that is smaller than 2 to minus this power, or that overflows, is brought to that size. */
const SAFE_EXPONENT = 800;
const LEAST_SAFE = 2 ** -SAFE_EXPONENT;

/** The further power of two that the column x needs, to stay clear of underflow and overflow once its rows are scaled. */
export function shiftFor(x: Float64Array, start: number, end: number, width: number, scales?: Float64Array): number {
  let largest = 0;
  for (let at = start; at < end; at++) {
    const size = Math.abs(x[at]) * (scales ? scales[(at - start) >> (width - 1)] : 1);
    if (size > largest) largest = size;
  }
  if (largest >= LEAST_SAFE && largest < Infinity) return 0;
  let exponent = -Infinity;
  for (let at = start; at < end; at++) {
    const scale = scales ? scales[(at - start) >> (width - 1)] : 1;
    if (x[at] !== 0) exponent = Math.max(exponent, exponentOf(x[at]) + exponentOf(scale));
  }
  return exponent === -Infinity ? 0 : Math.sign(exponent) * SAFE_EXPONENT - exponent;
}

/** As {@link scaleRows}, with column j also multiplied by 2^shifts[j], and nothing lost in between. */
export function scaleAndShift(x: Float64Array, shifts: number[], width: number, scales?: Float64Array): void {
  const height = x.length / shifts.length;
  for (let at = 0; at < x.length; at++) {
    const exponent = scales ? exponentOf(scales[(at % height) >> (width - 1)]) : 0;
    x[at] = scaleByPowerOfTwo(x[at], exponent + shifts[Math.floor(at / height)]);
  }
}
