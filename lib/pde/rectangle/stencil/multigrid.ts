// The multigrid cycle for nine-point operators. It smooths by incomplete LU factors with Wittum's modification (SIAM
// J. Sci. Stat. Comput. 10, 1989), which copes with anisotropy along either axis and with convection.
import { allocate } from '../../../core/memory.js';
import { axpy } from '../../../core/vector.js';
import { BandLu } from '../../../linalg/kernels/band-lu.js';
import type { Operator } from '../../../sparse/iterative/field.js';
import { coarsen, prolong, restrict } from './coarsening.js';
import type { GridOperator } from './operator.js';

/** A grid with no more nodes than this is solved directly. */
const COARSEST = 1200;

/** The share of the magnitude of the dropped fill that is added to each pivot. */
const MODIFICATION = 0.3;

/** L (unit, slots 0 to 3), the reciprocal pivot, and U over its pivot (slots 5 to 8), on the nine-point pattern. */
function factorIncompletely({ where, entries: a, size, first, strides }: GridOperator): Float64Array {
  const f = allocate(where, a.length);
  const s = 9 * strides[0];
  for (let e = 9 * first; e < 9 * (size - first); e += 9) {
    // The rows of the four earlier neighbours, and this row's entries towards them as elimination leaves them.
    const sw = e - s - 9;
    const w = e - s;
    const nw = e - s + 9;
    const south = e - 9;
    const l0 = a[e];
    const l1 = a[e + 1] - l0 * f[sw + 5];
    const l2 = a[e + 2] - l1 * f[w + 5];
    const l3 = a[e + 3] - l0 * f[sw + 7] - l1 * f[w + 6];
    const dropped =
      Math.abs(l0 * f[sw + 6]) + Math.abs(l2 * f[nw + 5]) + Math.abs(l2 * f[nw + 8]) + Math.abs(l3 * f[south + 6]);
    const pivot = a[e + 4] - l0 * f[sw + 8] - l1 * f[w + 7] - l2 * f[nw + 6] - l3 * f[south + 5];
    const inverse = 1 / (pivot + MODIFICATION * dropped);
    f[e] = l0 * f[sw + 4];
    f[e + 1] = l1 * f[w + 4];
    f[e + 2] = l2 * f[nw + 4];
    f[e + 3] = l3 * f[south + 4];
    f[e + 4] = inverse;
    f[e + 5] = (a[e + 5] - l1 * f[w + 8] - l2 * f[nw + 7]) * inverse;
    f[e + 6] = (a[e + 6] - l3 * f[south + 7]) * inverse;
    f[e + 7] = (a[e + 7] - l3 * f[south + 8]) * inverse;
    f[e + 8] = a[e + 8] * inverse;
  }
  return f;
}

/** x = (LU)⁻¹·r, where x may be r. */
function applyFactors({ size, first, strides }: GridOperator, f: Float64Array, r: Float64Array, x: Float64Array): void {
  const s = strides[0];
  for (let p = first, e = 9 * first, last = 0; p < size - first; p++, e += 9) {
    x[p] = last = r[p] - f[e] * x[p - s - 1] - f[e + 1] * x[p - s] - f[e + 2] * x[p - s + 1] - f[e + 3] * last;
  }
  for (let p = size - first - 1, e = 9 * p, last = 0; p >= first; p--, e -= 9) {
    const east = f[e + 6] * x[p + s - 1] + f[e + 7] * x[p + s] + f[e + 8] * x[p + s + 1];
    x[p] = last = f[e + 4] * x[p] - east - f[e + 5] * last;
  }
}

/** A banded solver, with the nodes numbered along the shorter axis. A singular operator gives NaN. */
function directSolver({ shape: [nx, ny], positions, entries, offsets, size }: GridOperator): Operator {
  const order = nx >= ny ? positions : positions.map((_, k) => positions[(k % nx) * ny + Math.floor(k / nx)]);
  const numbers = new Int32Array(size);
  order.forEach((p, k) => (numbers[p] = k));
  const band = Math.min(nx, ny) + 1;
  const lu = new BandLu(order.length, band, band);
  order.forEach((p, row) => {
    offsets.forEach((offset, k) => {
      if (entries[9 * p + k] !== 0) lu.data[lu.indexOf(row, numbers[p + offset])] = entries[9 * p + k];
    });
  });
  const isRegular = lu.factor();
  const work = new Float64Array(order.length);
  return (r, x) => {
    for (let k = 0; k < work.length; k++) work[k] = isRegular ? r[order[k]] : NaN;
    if (isRegular) lu.solve(work);
    for (let k = 0; k < work.length; k++) x[order[k]] = work[k];
  };
}

/**
 * The W-cycle from a zero guess, with one smoothing step on each side of the correction, and the number of grids. A
 * V-cycle is cheaper, but slows down on finer grids under anisotropy or convection.
 */
export function multigrid(operator: GridOperator): { cycle: Operator; levels: number } {
  if (operator.positions.length <= COARSEST) return { cycle: directSolver(operator), levels: 1 };
  const factors = factorIncompletely(operator);
  const transfer = coarsen(operator);
  const below = multigrid(transfer.coarse);
  const residual = operator.newVector();
  const [coarseResidual, coarseError, remainder] = [0, 1, 2].map(() => transfer.coarse.newVector());
  const stride = operator.strides[0];
  const cycle: Operator = (b, x) => {
    applyFactors(operator, factors, b, x);
    operator.residual(b, x, residual);
    restrict(transfer, stride, residual, coarseResidual);
    below.cycle(coarseResidual, coarseError);
    prolong(transfer, stride, coarseError, x);
    if (below.levels > 1) {
      transfer.coarse.residual(coarseResidual, coarseError, remainder);
      below.cycle(remainder, coarseError);
      prolong(transfer, stride, coarseError, x);
    }
    operator.residual(b, x, residual);
    applyFactors(operator, factors, residual, residual);
    axpy(1, residual, x);
  };
  return { cycle, levels: below.levels + 1 };
}
