// The error of a collocation solution, from one Newton step of the method with one Gauss point fewer. That step holds
// both what each interval adds to the error, which guides the mesh, and the global error, which decides when to stop.
import { EPSILON } from '../../core/float.js';
import { vectors } from '../methods/system.js';
import { Collocation, type Equations } from './collocation.js';
import type { Piecewise } from './piecewise.js';
import type { BvpResult } from './types.js';

export interface Estimate {
  /** What each interval adds, in units of the tolerance. */
  readonly local: Float64Array;
  /** The largest absolute error in each entry of y. */
  readonly error: Float64Array;
  /** The largest absolute error in a parameter. */
  readonly parameterError: number;
  readonly worst: BvpResult['worst'];
}

/** Where the two solutions are compared in each interval. The last is its end. */
const SAMPLES = [0.1, 0.3, 0.5, 0.7, 0.9, 1];

/** The relative error that rounding leaves in a parameter, and that both methods share. */
const ROUNDING = 32 * EPSILON;

/** The estimate when none can be made, which has every interval split. */
export function unknownError({ intervals, states }: Piecewise): Estimate {
  const worst = { interval: 0, component: 0, ratio: Infinity };
  return {
    local: new Float64Array(intervals).fill(Infinity),
    error: new Float64Array(states).fill(Infinity),
    parameterError: Infinity,
    worst,
  };
}

export function estimateError(equations: Equations, fine: Piecewise, breakpoints: ReadonlySet<number>): Estimate {
  const { where, scales } = equations.session;
  const { mesh, states, intervals, basis } = fine;
  const coarse = fine.resample(where, mesh, basis.k - 1);
  const collocation = new Collocation(equations, coarse);
  const solved = new Float64Array(coarse.x.length);
  if (collocation.linearize(coarse.x) !== undefined || !collocation.correct(coarse.x, solved))
    return unknownError(fine);
  for (let j = 0; j < solved.length; j++) solved[j] += coarse.x[j];

  const worst = { interval: 0, component: 0, ratio: 0 };
  const estimate = { local: new Float64Array(intervals), error: new Float64Array(states), parameterError: 0, worst };
  const [value, near, far] = vectors(where, 3, states);
  for (const theta of SAMPLES) {
    const [fineTable, coarseTable] = [basis.table(theta), coarse.basis.table(theta)];
    // Errors at mesh points are negligible unless the solution is singular. Then they fall only like 1/k, so the
    // difference of two methods is about 1/k of either.
    const margin = theta === 1 ? basis.k : 1;
    for (let i = 0; i < intervals; i++) {
      const h = mesh[i + 1] - mesh[i];
      fine.evaluate(fine.x, i * fine.stride, h, fineTable, value);
      coarse.evaluate(collocation.local, i * coarse.stride, h, coarseTable, near);
      coarse.evaluate(solved, i * coarse.stride, h, coarseTable, far);
      for (let j = 0; j < states; j++) {
        const allowed = scales.tolerance(j, value[j]);
        estimate.local[i] = Math.max(estimate.local[i], (margin * Math.abs(near[j] - value[j])) / allowed);
        note(estimate, i, j, margin * Math.abs(far[j] - value[j]), allowed);
      }
    }
  }
  for (let j = 0; j < states; j++) {
    note(estimate, 0, j, basis.k * Math.abs(solved[j] - fine.x[j]), scales.tolerance(j, fine.x[j]));
  }
  fine.parameters.forEach((p, j) => {
    const change = solved[solved.length - fine.parameters.length + j] - p;
    estimate.parameterError = Math.max(estimate.parameterError, Math.abs(change) + ROUNDING * Math.abs(p));
    worst.ratio = Math.max(worst.ratio, Math.abs(change) / scales.tolerance(states + j));
  });
  noteKinks(estimate, equations, fine, breakpoints);
  return estimate;
}

function note({ error, worst }: Estimate, interval: number, component: number, size: number, allowed: number): void {
  error[component] = Math.max(error[component], size);
  if (size / allowed > worst.ratio) Object.assign(worst, { interval, component, ratio: size / allowed });
}

/** A jump in f between a mesh point and the nearest Gauss point escapes both methods, but shows as a kink there. */
function noteKinks(
  estimate: Estimate,
  { session }: Equations,
  fine: Piecewise,
  breakpoints: ReadonlySet<number>,
): void {
  const { mesh, states, stride, basis, x } = fine;
  const [before, after] = vectors(session.where, 2, states);
  const start = basis.table(0);
  for (let i = 1; i < fine.intervals; i++) {
    if (breakpoints.has(mesh[i])) continue;
    fine.evaluate(x, (i - 1) * stride, mesh[i] - mesh[i - 1], basis.tables[basis.k], before, 1);
    fine.evaluate(x, i * stride, mesh[i + 1] - mesh[i], start, after, 1);
    for (let j = 0; j < states; j++) {
      const allowed = session.scales.tolerance(j, x[i * stride + j]);
      for (let side = i - 1; side <= i; side++) {
        const size = basis.nodes[0] * (mesh[side + 1] - mesh[side]) * Math.abs(after[j] - before[j]);
        estimate.local[side] = Math.max(estimate.local[side], size / allowed);
        note(estimate, side, j, size, allowed);
      }
    }
  }
}
