// Globally adaptive cubature over a box: the region with the largest error is halved along its roughest axis. An
// integrand that turns out to be smooth throughout is finished on a Chebyshev grid instead.
import { takeNumber } from '../../core/callback.js';
import { checkSize } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { LimitError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { checkMemory } from '../../core/memory.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { explain, integrateAdaptively } from '../quad.js';
import { INTEGRAL_OPTIONS, type IntegralOptions, type IntegralResult } from '../result.js';
import { Box, type PointFunction } from './box.js';
import { pointsPerRegion } from './genz-malik.js';
import { MAX_REGIONS, Partition } from './partition.js';
import { ShortCut } from './short-cut.js';

/** Options of {@link cubature}. `rtol` is 1e-6 and `maxEvaluations` ten million by default. */
export interface CubatureOptions extends IntegralOptions {
  /** The box is divided evenly until this many evaluations are spent, which helps to find narrow peaks. */
  minEvaluations?: number;
}

export const CUBATURE_OPTIONS = {
  ...INTEGRAL_OPTIONS,
  minEvaluations: checkSize,
} satisfies OptionChecks<CubatureOptions>;

export const CUBATURE_RTOL = 1e-6;
const MAX_DIMENSION = 20;
/** Samples that are all zero may have passed over a peak, so this many are taken before zero is the answer. */
const ZERO_SEARCH = 20_000;
const REGION_BYTES = 400;
/** A half-width below this fraction of the centre cannot keep the outermost samples inside. */
const NARROWEST = 2 ** 19 * EPSILON;

/** Why the worst region cannot be halved, if it cannot. */
function obstacle(box: Box, partition: Partition): string | undefined {
  const { center, half, axis, faults } = partition.heap.items[0];
  if (faults > 2 * box.dimension + 2) return box.faultMessage;
  if (!Number.isFinite(partition.value + partition.error)) return 'the integral overflows; scale the integrand';
  const isNarrow = half[axis] < Math.max(NARROWEST * center[axis], 1e-100);
  if (!isNarrow && box.remaining > 0 && partition.heap.size < MAX_REGIONS) return undefined;
  const state = `with an error of ${partition.error.toPrecision(2)}, largest near x = ${box.describe(center)}`;
  return isNarrow
    ? `a singularity stops the subdivision ${state}; the integral may diverge, or iteratedIntegral may reach it`
    : `the limit on work was reached ${state}; raise rtol or maxEvaluations, or try iteratedIntegral or monteCarlo`;
}

/** {@link cubature} in two or more dimensions, on checked arguments. */
export function integrateBox(box: Box, options: CubatureOptions): IntegralResult {
  const { rtol = CUBATURE_RTOL, atol = 0, minEvaluations = 0, onFailure } = options;
  const { where, dimension } = box;
  if (dimension > MAX_DIMENSION)
    throw new LimitError(`${where}: the limit is ${MAX_DIMENSION} dimensions, got ${dimension}; use monteCarlo`);
  if (box.isEmpty) return { value: 0, error: 0, evaluations: 0, converged: true };
  checkMemory(where, REGION_BYTES * Math.min(MAX_REGIONS, box.remaining / (2 * pointsPerRegion(dimension))));
  const partition = new Partition(box);
  const isSparse = (): boolean =>
    box.evaluations < Math.min(Math.max(minEvaluations, partition.magnitude === 0 ? ZERO_SEARCH : 0), box.remaining) &&
    2 * partition.heap.size < MAX_REGIONS;
  do partition.halveAll();
  while (isSparse());

  // The weights grow with the square of the dimension, and alternate in sign.
  const rounding = (): number => (8 + dimension * dimension) * EPSILON * partition.magnitude;
  const tolerance = (): number => Math.max(atol, rtol * Math.abs(partition.value));
  const isDone = (): boolean =>
    partition.heap.items[0].faults === 0 && partition.error <= Math.max(tolerance() - rounding(), rounding());
  const shortCut = new ShortCut(box);
  let reason: string | undefined;
  for (let counted = partition.error; !reason; counted = Math.max(counted, partition.error)) {
    if (isDone() || partition.error < 1e-6 * counted) {
      partition.recount();
      counted = partition.error;
      // The faint edge of a peak may be seen once, and then slip between the samples of the halves.
      if (isSparse()) partition.halveAll();
      else if (isDone() && partition.followPeaks(Math.max(tolerance(), rounding()))) break;
      if (isDone()) continue;
    }
    // The tolerance is that of the least integral that the partition allows.
    const least = Math.abs(partition.value) - partition.error;
    const found = shortCut.attempt(partition, Math.max(atol, rtol * least) - rounding());
    if (found) return { ...found, error: found.error + rounding(), evaluations: box.evaluations, converged: true };
    reason = obstacle(box, partition);
    if (!reason) partition.halve(partition.heap.pop());
  }
  partition.recount();
  const error = partition.heap.items[0].faults > 0 ? Infinity : partition.error + rounding();
  const result = { value: partition.value, error, evaluations: box.evaluations, converged: true };
  if (!reason && error > tolerance() && Math.abs(result.value) > error) {
    reason = `rounding leaves an error of ${error.toPrecision(2)}; set atol above that, or raise rtol`;
  }
  return reason ? giveUp(where, reason, result, onFailure) : result;
}

/**
 * The integral of f over a box, by the adaptive method of Genz and Malik, or on a Chebyshev grid once f proves smooth.
 * It suits 2 to about 8 dimensions; in one it is `quad`.
 * Limits may be infinite or reversed, and samples keep off the boundary. `error` errs on the high side for a
 * smooth f, and is only a guide across a jump or a kink. Give `atol` for an integral that may be zero.
 *
 * @throws `ConvergenceError`, naming the place, if f is NaN or the tolerance is missed; `LimitError` above 20 dimensions.
 * @example
 * cubature(([x, y]) => Math.exp(x * y), [0, 0], [1, 1]).value; // 1.3179021…
 */
export function cubature(
  f: PointFunction,
  lower: VectorLike,
  upper: VectorLike,
  options?: CubatureOptions,
): IntegralResult {
  const where = 'cubature';
  const settings = checkOptions(where, options, CUBATURE_OPTIONS);
  const box = new Box(where, f, lower, upper, settings);
  if (box.dimension > 1) return integrateBox(box, settings);
  const x = new Float64Array(1);
  const line = (t: number): number => takeNumber(where, 'f', f(x.fill(t)));
  const panels = Math.min(Math.ceil((settings.minEvaluations ?? 1) / 21), MAX_REGIONS) || 1;
  const { result, trouble } = integrateAdaptively(where, line, box.lower[0], box.upper[0], {
    rtol: CUBATURE_RTOL,
    ...settings,
    panels,
  });
  return trouble ? giveUp(where, explain(trouble, result.error), result, settings.onFailure) : result;
}
