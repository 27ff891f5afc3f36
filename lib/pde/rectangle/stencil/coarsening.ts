// Coarse grids from the operator alone, as in Dendy's black box multigrid (J. Comput. Phys. 48, 1982): interpolation
// that satisfies the homogeneous equations, and Galerkin's coarse operator. Coarse node (I, J) is fine node (2I, 2J),
// so a grid of any size can be coarsened.
import { allocate } from '../../../core/memory.js';
import { GridOperator } from './operator.js';

/** A coarse operator, and for each of its nodes the nine weights with which it reaches the fine nodes around it. */
export interface Coarsening {
  readonly coarse: GridOperator;
  readonly weights: Float64Array;
  /** The fine position of each real coarse node. */
  readonly centers: Int32Array;
}

/**
 * The weight at the fine node whose slots start at `e` of its coarse neighbour in slot `toward`. The stencil is summed
 * along the other axis, whose slots are `across` apart.
 */
function edgeWeight(a: Float64Array, e: number, toward: number, across: number): number {
  const near = e + toward;
  const far = e + 8 - toward;
  const pull = Math.max(-(a[near - across] + a[near] + a[near + across]), 0);
  const opposite = Math.max(-(a[far - across] + a[far] + a[far + across]), 0);
  const center = a[e + 4 - across] + a[e + 4] + a[e + 4 + across];
  return pull > 0 ? pull / Math.max(center, pull + opposite) : 0;
}

function findWeights(fine: GridOperator, centers: Int32Array): Float64Array {
  const { entries: a, offsets } = fine;
  const weights = allocate(fine.where, 9 * centers.length);
  for (let node = 0, w = 0; node < centers.length; node++, w += 9) {
    const p = centers[node];
    weights[w + 4] = 1;
    for (let k = 1; k < 9; k += 2) {
      weights[w + k] = edgeWeight(a, 9 * (p + offsets[k]), 8 - k, k === 1 || k === 7 ? 1 : 3);
    }
    // The node in the middle of a coarse cell takes the value that its own equation gives.
    for (let di = -3; di <= 3; di += 6) {
      for (let dj = -1; dj <= 1; dj += 2) {
        const e = 9 * (p + offsets[4 + di + dj]) + 4;
        const pull = a[e - di - dj] + a[e - dj] * weights[w + 4 + di] + a[e - di] * weights[w + 4 + dj];
        weights[w + 4 + di + dj] = -pull / a[e];
      }
    }
  }
  return weights;
}

/** Where each of nine slots lies in a 5×5 patch, relative to the patch's middle. */
const IN_PATCH = Int32Array.of(-6, -5, -4, -1, 0, 1, 4, 5, 6);

/** Pᵀ·A·P, a row at a time: first the row of Pᵀ·A, which covers 5×5 fine nodes. */
function galerkin(fine: GridOperator, { coarse, weights, centers }: Coarsening): void {
  const { entries: a, offsets } = fine;
  const [nx, ny] = coarse.shape;
  const patch = new Float64Array(25);
  for (let node = 0; node < centers.length; node++) {
    for (let k = 0; k < 25; k++) patch[k] = 0;
    for (let k = 0; k < 9; k++) {
      const weight = weights[9 * node + k];
      const e = 9 * (centers[node] + offsets[k]);
      const middle = 12 + IN_PATCH[k];
      for (let m = 0; m < 9; m++) patch[middle + IN_PATCH[m]] += weight * a[e + m];
    }
    const i = Math.floor(node / ny);
    const j = node - i * ny;
    const row = 9 * coarse.positions[node] + 4;
    for (let di = i > 0 ? -1 : 0; di <= 1 && i + di < nx; di++) {
      for (let dj = j > 0 ? -1 : 0; dj <= 1 && j + dj < ny; dj++) {
        const w = 9 * (node + di * ny + dj) + 4;
        const middle = 12 + 10 * di + 2 * dj;
        let sum = 0;
        for (let fi = di < 0 ? 0 : -1; fi <= (di > 0 ? 0 : 1); fi++) {
          for (let fj = dj < 0 ? 0 : -1; fj <= (dj > 0 ? 0 : 1); fj++) {
            sum += patch[middle + 5 * fi + fj] * weights[w + 3 * fi + fj];
          }
        }
        coarse.entries[row + 3 * di + dj] = sum;
      }
    }
  }
}

export function coarsen(fine: GridOperator): Coarsening {
  const [nx, ny] = fine.shape.map((n) => Math.ceil(n / 2));
  const coarse = new GridOperator(fine.where, [nx, ny]);
  const stride = fine.strides[0];
  const centers = coarse.positions.map((_, node) => fine.first + 2 * (Math.floor(node / ny) * stride + (node % ny)));
  const coarsening = { coarse, centers, weights: findWeights(fine, centers) };
  galerkin(fine, coarsening);
  return coarsening;
}

/** out = Pᵀ·r, where the fine rows are `s` apart. */
export function restrict(
  { coarse, weights, centers }: Coarsening,
  s: number,
  r: Float64Array,
  out: Float64Array,
): void {
  const { positions } = coarse;
  for (let node = 0, w = 0; node < centers.length; node++) {
    let sum = 0;
    for (let row = 0, p = centers[node] - s; row < 3; row++, p += s, w += 3) {
      sum += weights[w] * r[p - 1] + weights[w + 1] * r[p] + weights[w + 2] * r[p + 1];
    }
    out[positions[node]] = sum;
  }
}

/** x += P·e */
export function prolong({ coarse, weights, centers }: Coarsening, s: number, e: Float64Array, x: Float64Array): void {
  const { positions } = coarse;
  for (let node = 0, w = 0; node < centers.length; node++) {
    const value = e[positions[node]];
    for (let row = 0, p = centers[node] - s; row < 3; row++, p += s, w += 3) {
      x[p - 1] += weights[w] * value;
      x[p] += weights[w + 1] * value;
      x[p + 1] += weights[w + 2] * value;
    }
  }
}
