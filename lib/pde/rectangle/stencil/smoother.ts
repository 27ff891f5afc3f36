// The smoother of multigrid: incomplete LU factors on the nine-point pattern, with Wittum's modification (SIAM J. Sci.
// Stat. Comput. 10, 1989), which copes with anisotropy along either axis.
import { allocate } from '../../../core/memory.js';
import type { Operator } from '../../../sparse/iterative/field.js';
import type { GridOperator } from './operator.js';

/** The share of the magnitude of the dropped fill that is added to each pivot. */
const MODIFICATION = 0.3;

/** 1 eliminates the lines of the grid in ascending order, and −1 in descending order. */
type Direction = 1 | -1;

/** The position of the first node of the line that is eliminated in turn i. */
function lineStart({ first, strides, shape }: GridOperator, direction: Direction, i: number): number {
  return first + strides[0] * (direction > 0 ? i : shape[0] - 1 - i);
}

/** L (unit, slots 0 to 3), the reciprocal pivot, and U over its pivot (slots 5 to 8). Slots 0 to 2 face the last line. */
function factor(operator: GridOperator, direction: Direction): Float64Array {
  const { where, entries: a, shape, strides } = operator;
  const f = allocate(where, a.length);
  const s = 9 * direction * strides[0];
  const back = 3 - 3 * direction;
  const ahead = 3 + 3 * direction;
  for (let i = 0; i < shape[0]; i++) {
    for (let e = 9 * lineStart(operator, direction, i), end = e + 9 * shape[1]; e < end; e += 9) {
      // The rows of the four earlier neighbours, and this row's entries towards them as elimination leaves them.
      const sw = e - s - 9;
      const w = e - s;
      const nw = e - s + 9;
      const south = e - 9;
      const l0 = a[e + back];
      const l1 = a[e + back + 1] - l0 * f[sw + 5];
      const l2 = a[e + back + 2] - l1 * f[w + 5];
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
      f[e + 6] = (a[e + ahead] - l3 * f[south + 7]) * inverse;
      f[e + 7] = (a[e + ahead + 1] - l3 * f[south + 8]) * inverse;
      f[e + 8] = a[e + ahead + 2] * inverse;
    }
  }
  return f;
}

/** Solves with L along the n nodes from p. The line before is `s` back, and its values slide through three variables. */
function forward(f: Float64Array, r: Float64Array, x: Float64Array, p: number, n: number, s: number): void {
  let behind = x[p - s - 1];
  let beside = x[p - s];
  for (let e = 9 * p, end = p + n, last = 0; p < end; p++, e += 9) {
    const next = x[p - s + 1];
    x[p] = last = r[p] - f[e] * behind - f[e + 1] * beside - f[e + 2] * next - f[e + 3] * last;
    behind = beside;
    beside = next;
  }
}

/** Solves with U along the n nodes from `start`, backwards. */
function backward(f: Float64Array, x: Float64Array, start: number, n: number, s: number): void {
  let behind = x[start + n + s];
  let beside = x[start + n - 1 + s];
  for (let p = start + n - 1, e = 9 * p, last = 0; p >= start; p--, e -= 9) {
    const next = x[p + s - 1];
    x[p] = last = f[e + 4] * x[p] - (f[e + 6] * next + f[e + 7] * beside + f[e + 8] * behind) - f[e + 5] * last;
    behind = beside;
    beside = next;
  }
}

/**
 * Makes x = (LU)⁻¹·r, where x may be r. The factors are exact for an upwinded flow that runs with the order of
 * elimination along both axes, or against it along both; the other direction serves the other two quadrants.
 */
export function smoother(operator: GridOperator, direction: Direction): Operator {
  const f = factor(operator, direction);
  const [nx, ny] = operator.shape;
  const s = direction * operator.strides[0];
  return (r, x) => {
    for (let i = 0; i < nx; i++) forward(f, r, x, lineStart(operator, direction, i), ny, s);
    for (let i = nx - 1; i >= 0; i--) backward(f, x, lineStart(operator, direction, i), ny, s);
  };
}
