// Iteration on a grid. Each cycle proposes a correction, and the generalised conjugate residual method
// (Eisenstat, Elman and Schultz, SIAM J. Numer. Anal. 20, 1983) takes the best combination of the recent ones. Unlike
// GMRES it applies the cycle to the residual itself, so each proposal estimates the error at no extra cost.
import { checkCount, checkFunction, checkLimit, checkNonNegative } from '../../../core/check.js';
import { Deadline, type FailureOptions, checkOnFailure } from '../../../core/convergence.js';
import { SingularMatrixError } from '../../../core/errors.js';
import { EPSILON } from '../../../core/float.js';
import type { OptionChecks } from '../../../core/options.js';
import { maxAbs, scaleVector } from '../../../core/vector.js';
import { combine, dot, norm2 } from '../../../sparse/iterative/vectors.js';
import type { GridOperator } from './operator.js';

/** The state after an iteration on a grid. */
export interface GridProgress {
  /** The cycles so far. */
  iterations: number;
  /** The largest residual of an equation, divided by its central coefficient. */
  residualNorm: number;
  /** The largest correction that the last cycle proposed. */
  change: number;
}

/** The options of the iterations on a grid. The tolerances concern the discrete equations, not the discretisation. */
export interface GridIterationOptions extends FailureOptions {
  /** The iteration ends when corrections are within `atol` + `rtol`·max|u|. The default is 1e-10. */
  rtol?: number;
  /** The default is 0. */
  atol?: number;
  /** A bound that `residualNorm` must meet too. By default, the same as that on the corrections. */
  residualTolerance?: number;
  /** The most cycles, 200 by default. */
  maxIterations?: number;
  /** In milliseconds. It is checked between iterations. */
  timeLimit?: number;
  /** Called after each iteration. Returning `false` stops the run. */
  onProgress?: (progress: GridProgress) => unknown;
}

export const ITERATION_OPTIONS = {
  rtol: checkNonNegative,
  atol: checkNonNegative,
  residualTolerance: checkNonNegative,
  maxIterations: checkCount,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: GridProgress) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<GridIterationOptions>;

export interface Proposer {
  /** Fills x with an approximation to A⁻¹·r. */
  readonly propose: (r: Float64Array, x: Float64Array) => void;
  /** The corrections kept before a restart. */
  readonly memory: number;
  /** The iterations within which the residual must halve. */
  readonly stall: number;
}

export type IterationEnd = 'converged' | 'stalled' | 'budget' | 'timeLimit' | 'stopped';

/** A scaled residual below this share of max|u| is rounding error. */
const ROUNDING = 32 * EPSILON;
/** Singular equations can meet a relative tolerance by a huge u, so the residual must also fall this far. */
const LEAST_REDUCTION = 1e-3;
/** A correction whose scaled image is a unit vector bounds the condition number from below. */
const MOST_GAIN = 1 / (16 * EPSILON);

/** Residuals are divided by the centres, so that the scaling of an equation does not matter. */
export function centersOf({ entries, offsets: { length: width } }: GridOperator): Float64Array {
  const centers = new Float64Array(entries.length / width);
  for (let p = 0; p < centers.length; p++) centers[p] = entries[p * width + (width >> 1)];
  return centers;
}

function divide(x: Float64Array, by: Float64Array): void {
  for (let p = 0; p < x.length; p++) x[p] /= by[p];
}

/** Leaves the scaled residual in `out`, and returns its largest entry. */
export function measure(
  a: GridOperator,
  centers: Float64Array,
  b: Float64Array,
  x: Float64Array,
  out: Float64Array,
): number {
  a.residual(b, x, out);
  divide(out, centers);
  return maxAbs(out);
}

/** Improves x in place, and adds to `history`. `level` is the size of the values that are known already. */
export function iterate(
  a: GridOperator,
  { b, x, level }: { b: Float64Array; x: Float64Array; level: number },
  proposer: Proposer,
  options: GridIterationOptions & { deadline: Deadline },
  history: GridProgress[],
): IterationEnd {
  const { rtol = 1e-10, atol = 0, maxIterations = 200, onProgress, deadline } = options;
  const centers = centersOf(a);
  const [r, unscaled] = [a.newVector(), a.newVector()];
  const enough = Math.max(rtol, LEAST_REDUCTION) * measure(a, centers, b, unscaled, r) + atol;
  if (maxAbs(r) === 0) x.fill(0);
  const corrections: Float64Array[] = [];
  const images: Float64Array[] = [];
  let residualNorm = measure(a, centers, b, x, r);
  let [best, bestAt] = [residualNorm, 0];
  for (let count = 0, kept = 0; residualNorm !== 0; count++) {
    if (count >= maxIterations) return 'budget';
    if (deadline.passed) return 'timeLimit';
    const z = (corrections[kept] ??= a.newVector());
    const image = (images[kept] ??= a.newVector());
    for (let p = 0; p < r.length; p++) unscaled[p] = (r[p] / residualNorm) * centers[p];
    proposer.propose(unscaled, z);
    const change = maxAbs(z) * residualNorm;
    a.multiply(z, image);
    divide(image, centers);
    if (!orthonormalize(corrections, images, kept)) return 'stalled';
    if (norm2(z) > MOST_GAIN) {
      throw new SingularMatrixError(`${a.where}: the equations are singular to working precision`, {
        rcond: 1 / norm2(z),
      });
    }
    const step = dot(image, r);
    combine(step, z, 1, x);
    combine(-step, image, 1, r);

    const size = Math.max(maxAbs(x), level);
    const tolerance = Math.max(atol + rtol * size, ROUNDING * size);

    residualNorm = maxAbs(r);
    const isCalm = change <= tolerance || residualNorm <= EPSILON * EPSILON * size;
    if (++kept === proposer.memory) kept = 0;
    // The updated residual drifts from the true one, which alone can confirm convergence.
    const trueNorm = isCalm ? measure(a, centers, b, x, unscaled) : residualNorm;
    const isDone = isCalm && trueNorm <= Math.min(options.residualTolerance ?? tolerance, enough);
    if (isCalm && !isDone) {
      r.set(unscaled);
      kept = 0;
    }
    residualNorm = trueNorm;
    const progress = { iterations: history.length + 1, residualNorm, change };
    history.push(progress);
    if (onProgress?.({ ...progress }) === false && !isDone) return 'stopped';
    if (isDone) break;
    if (residualNorm < best / 2) [best, bestAt] = [residualNorm, count];
    else if (count - bestAt >= proposer.stall) return 'stalled';
  }
  return 'converged';
}

/** Makes image k a unit vector orthogonal to those before it, and its correction follow. False if nothing is left. */
function orthonormalize(corrections: Float64Array[], images: Float64Array[], k: number): boolean {
  for (let i = 0; i < k; i++) {
    const overlap = dot(images[i], images[k]);
    combine(-overlap, images[i], 1, images[k]);
    combine(-overlap, corrections[i], 1, corrections[k]);
  }
  const length = Math.sqrt(dot(images[k], images[k]));
  scaleVector(1 / length, images[k]);
  scaleVector(1 / length, corrections[k]);
  return length > 0 && length < Infinity;
}
