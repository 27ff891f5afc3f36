// Stone's strongly implicit procedure (SIAM J. Numer. Anal. 5, 1968), in two or three dimensions. L and U have the
// pattern of the star stencil. The fill in L·U, at the corners of the star, is cancelled in part by the extrapolation
// u(corner) ≈ α·(u(side) + u(other side) − u(centre)).
import { allocate } from '../../../core/memory.js';
import { axpy } from '../../../core/vector.js';
import type { Operator } from '../../../sparse/iterative/field.js';
import type { GridOperator } from './operator.js';

/** Stone's order of nine values of α, from 0 (no cancellation) to 8 (the most). Each serves two sweeps. */
const SCHEDULE = [8, 5, 2, 7, 4, 1, 6, 3, 0];

/** Stone takes 1 − α down to 1/n², but below about this the sweeps amplify some errors on a large grid. */
const LEAST_DEFECT = 0.003;

/** Makes the function that turns a residual into a correction by the sweep with a given number, counted from 0. */
export function stronglyImplicit(
  operator: GridOperator,
  acceleration: number,
): (r: Float64Array, x: Float64Array, sweep: number) => void {
  const { where, shape, size } = operator;
  const meanSquare = shape.reduce((sum, n) => sum + (n - 1) * (n - 1), 0) / shape.length;
  const leastDefect = Math.min(acceleration * Math.max(1 / meanSquare, LEAST_DEFECT), 1);
  const upper = allocate(where, 3 * size);
  return (r, x, sweep) => {
    const alpha = 1 - leastDefect ** (SCHEDULE[(sweep >> 1) % SCHEDULE.length] / (SCHEDULE.length - 1));
    // Alternate sweeps reverse the first axis, which moves the fill to the other pair of corners.
    const direction = sweep % 2 === 0 ? 1 : -1;
    eliminate(operator, alpha, direction, upper, r, x);
    substitute(operator, direction, upper, x);
  };
}

/** The sweeps with every value of α in turn, from a zero guess. Each value damps errors of different wavelengths. */
export function stronglyImplicitCycle(operator: GridOperator, acceleration: number): Operator {
  const sweep = stronglyImplicit(operator, acceleration);
  const [residual, correction] = [operator.newVector(), operator.newVector()];
  return (b, x) => {
    sweep(b, x, 0);
    for (let number = 1; number < 2 * SCHEDULE.length; number++) {
      operator.residual(b, x, residual);
      sweep(residual, correction, number);
      axpy(1, correction, x);
    }
  };
}

/** Finds the factors a row at a time, keeping U, and solves L·x = r. */
function eliminate(
  { shape, strides, entries: a, offsets }: GridOperator,
  alpha: number,
  direction: number,
  u: Float64Array,
  r: Float64Array,
  x: Float64Array,
): void {
  const width = offsets.length;
  const slab = strides[0];
  const sx = direction * slab;
  // A plane is a box without a middle axis, along which every coefficient is then 0.
  const sy = shape.length === 3 ? strides[1] : 0;
  const toX = 3 * direction;
  for (let i = 0; i < shape[0]; i++) {
    const start = slab * (direction > 0 ? i + 1 : shape[0] - i);
    for (let p = start, e = width * p + (width >> 1); p < start + slab; p++, e += width) {
      const px = 3 * (p - sx);
      const py = 3 * (p - sy);
      const pz = 3 * (p - 1);
      const lx = a[e - toX] / (1 + alpha * (u[px + 1] + u[px + 2]));
      const ly = sy === 0 ? 0 : a[e - 2] / (1 + alpha * (u[py] + u[py + 2]));
      const lz = a[e - 1] / (1 + alpha * (u[pz] + u[pz + 1]));
      const fillX = alpha * (ly * u[py] + lz * u[pz]);
      const fillY = alpha * (lx * u[px + 1] + lz * u[pz + 1]);
      const fillZ = alpha * (lx * u[px + 2] + ly * u[py + 2]);
      const inverse = 1 / (a[e] + fillX + fillY + fillZ - lx * u[px] - ly * u[py + 1] - lz * u[pz + 2]);
      u[3 * p] = (a[e + toX] - fillX) * inverse;
      u[3 * p + 1] = sy === 0 ? 0 : (a[e + 2] - fillY) * inverse;
      u[3 * p + 2] = (a[e + 1] - fillZ) * inverse;
      x[p] = (r[p] - lx * x[p - sx] - ly * x[p - sy] - lz * x[p - 1]) * inverse;
    }
  }
}

function substitute({ shape, strides }: GridOperator, direction: number, u: Float64Array, x: Float64Array): void {
  const slab = strides[0];
  const sx = direction * slab;
  const sy = shape.length === 3 ? strides[1] : 0;
  for (let i = shape[0] - 1; i >= 0; i--) {
    const start = slab * (direction > 0 ? i + 1 : shape[0] - i);
    for (let p = start + slab - 1; p >= start; p--) {
      x[p] -= u[3 * p] * x[p + sx] + u[3 * p + 1] * x[p + sy] + u[3 * p + 2] * x[p + 1];
    }
  }
}
