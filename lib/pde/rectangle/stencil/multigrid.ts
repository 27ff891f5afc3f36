// The multigrid cycle for nine-point operators.
import { BandLu } from '../../../linalg/kernels/band-lu.js';
import type { Operator } from '../../../sparse/iterative/field.js';
import { combine } from '../../../sparse/iterative/vectors.js';
import { coarsen, prolong, restrict } from './coarsening.js';
import type { GridOperator } from './operator.js';
import { smoother } from './smoother.js';

/** A grid with no more nodes than this is solved directly. */
const COARSEST = 1200;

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
  const [smoothBefore, smoothAfter] = [smoother(operator, 1), smoother(operator, -1)];
  const transfer = coarsen(operator);
  const below = multigrid(transfer.coarse);
  const residual = operator.newVector();
  const [coarseResidual, coarseError, remainder] = [0, 1, 2].map(() => transfer.coarse.newVector());
  const stride = operator.strides[0];
  const cycle: Operator = (b, x) => {
    smoothBefore(b, x);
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
    smoothAfter(residual, residual);
    combine(1, residual, 1, x);
  };
  return { cycle, levels: below.levels + 1 };
}
