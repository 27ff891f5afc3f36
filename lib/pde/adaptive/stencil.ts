// Second-order differences: centred inside, and one-sided along the normal at the boundary.
import { type Grid, SURROUNDED, outwardX, outwardY } from './grid.js';

/** The order in which the arguments of an equation are stored. A boundary equation has the first four. */
export const U = 0;
export const UT = 1;
export const UX = 2;
export const UY = 3;
export const UXX = 4;
export const UXY = 5;
export const UYY = 6;
export const INTERIOR_ARGUMENTS = 7;
export const BOUNDARY_ARGUMENTS = 4;

/**
 * A stencil has nine slots, in the order of the points' indices. Inside they are the 3×3 square; at the boundary they
 * are the cross that reaches two points each way.
 */
export const SLOTS = 9;
export const CENTER = 4;
const CROSS_X = [2, 3, CENTER, 5, 6];
const CROSS_Y = [0, 1, CENTER, 7, 8];

/** For a unit spacing, the weights of the first derivative on five points, as the outward normal is −1, 0 or 1. */
const FIRST_DERIVATIVE = [
  [0, 0, -1.5, 2, -0.5],
  [0, -0.5, 0, 0.5, 0],
  [0.5, -2, 1.5, 0, 0],
];

/** For unit spacings, the weight of each slot in each argument, at a point with these cells around it. */
function denseWeights(cells: number): Float64Array {
  const weights = new Float64Array(INTERIOR_ARGUMENTS * SLOTS);
  weights[U * SLOTS + CENTER] = weights[UT * SLOTS + CENTER] = 1;
  if (cells === SURROUNDED) {
    weights.set([0, 0, 0, -0.5, 0, 0.5, 0, 0, 0], UX * SLOTS);
    weights.set([0, -0.5, 0, 0, 0, 0, 0, 0.5, 0], UY * SLOTS);
    weights.set([0, 0, 0, 1, -2, 1, 0, 0, 0], UXX * SLOTS);
    weights.set([0.25, 0, -0.25, 0, 0, 0, -0.25, 0, 0.25], UXY * SLOTS);
    weights.set([0, 1, 0, 0, -2, 0, 0, 1, 0], UYY * SLOTS);
  } else {
    FIRST_DERIVATIVE[1 + outwardX(cells)].forEach((weight, k) => (weights[UX * SLOTS + CROSS_X[k]] = weight));
    FIRST_DERIVATIVE[1 + outwardY(cells)].forEach((weight, k) => (weights[UY * SLOTS + CROSS_Y[k]] = weight));
  }
  return weights;
}

/** How one argument depends on the points of a stencil, for unit spacings. */
export interface Difference {
  /** The weight of the point itself. */
  readonly center: number;
  /** The other slots that have a weight, and those weights. */
  readonly slots: Int32Array;
  readonly weights: Float64Array;
}

/** The difference for each argument, at a point with these cells around it. */
export function createStencil(cells: number): Difference[] {
  const all = denseWeights(cells);
  return Array.from({ length: INTERIOR_ARGUMENTS }, (_, argument) => {
    const dense = all.subarray(argument * SLOTS, (argument + 1) * SLOTS);
    const slots = Int32Array.from(dense.keys()).filter((slot) => slot !== CENTER && dense[slot] !== 0);
    return { center: dense[CENTER], slots, weights: Float64Array.from(slots, (slot) => dense[slot]) };
  });
}

/** Fills the point in each slot of the stencil at p. A slot that has no weight gets p itself. */
export function stencilPoints({ cells, north, south }: Grid, p: number, points: Int32Array): void {
  if (cells[p] === SURROUNDED) {
    for (let k = 0; k < 3; k++) {
      points[k] = south[p] + k - 1;
      points[3 + k] = p + k - 1;
      points[6 + k] = north[p] + k - 1;
    }
    return;
  }
  const alongX = outwardX(cells[p]);
  const alongY = outwardY(cells[p]);
  points[0] = alongY > 0 ? south[south[p]] : p;
  points[1] = alongY >= 0 ? south[p] : p;
  points[2] = alongX > 0 ? p - 2 : p;
  points[3] = alongX >= 0 ? p - 1 : p;
  points[CENTER] = p;
  points[5] = alongX <= 0 ? p + 1 : p;
  points[6] = alongX < 0 ? p + 2 : p;
  points[7] = alongY <= 0 ? north[p] : p;
  points[8] = alongY < 0 ? north[north[p]] : p;
}
