// The limit of a sequence from its first members.
import { checkPositive, invalid, oneOf } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, toFiniteVector } from '../../core/vector-input.js';
import { type Method, Trend } from './accelerate.js';
import { BestEstimate, Euler, Levin, Richardson, type Transform, Wynn } from './transforms.js';

/** The options of {@link sequenceLimit}. */
export interface SequenceLimitOptions {
  /**
   * `'wynn'`, the default, suits errors that are sums of geometric sequences; `'levin'` suits partial sums; `'euler'`
   * suits errors of alternating sign; `'richardson'`, the default with `steps`, suits errors in powers of a step.
   */
  method?: 'wynn' | 'levin' | 'euler' | 'richardson';
  /** For `'richardson'`: the step of each value, positive and falling. By default 1, 1/2, 1/3, … */
  steps?: VectorLike;
  /** For `'richardson'`: the error is a series in step^power. 1 by default; 2 for the trapezoidal rule. */
  power?: number;
}

/** The result of {@link sequenceLimit}. */
export interface SequenceLimit {
  /** The estimate that agrees best with the two before it. */
  value: number;
  /** An estimate of its absolute error, from that agreement and from rounding. */
  error: number;
}

const OPTIONS = {
  method: oneOf('wynn', 'levin', 'euler', 'richardson'),
  steps: toFiniteVector,
  power: checkPositive,
} satisfies OptionChecks<SequenceLimitOptions>;

/** The cost is quadratic, and rounding leaves nothing to gain from more. */
const MOST_VALUES = 10_000;

const FEWEST_VALUES = 3;

function extrapolate(members: Float64Array, method: Method, abscissae: Float64Array): SequenceLimit {
  const transform: Transform =
    method === 'richardson'
      ? new Richardson((i) => abscissae[i])
      : new { wynn: Wynn, levin: Levin, euler: Euler }[method]();
  const [best, trend] = [new BestEstimate(), new Trend()];
  members.forEach((member, i) => {
    const step = member - (i > 0 ? members[i - 1] : 0);
    // A repeated member tells Levin's model nothing, and has converged if the next repeats it too.
    const estimate = step === 0 && method === 'levin' ? { value: member, rounding: 0 } : transform.next(member, step);
    if (step !== 0 && i > 0) trend.add(step);
    const missed = step !== 0 && trend.count > FEWEST_VALUES ? trend.unaccelerated(method) : 0;
    if (missed > 0) best.discard();
    best.add(estimate, missed > 0 ? 2 * missed + Math.abs(estimate.value - member) : 0);
  });
  return { value: best.value, error: best.error };
}

/**
 * Extrapolates 3 to 10,000 members of a sequence to its limit. There is no tolerance to miss, so read `error`. A
 * sequence that diverges in a regular way gives its antilimit.
 *
 * @throws `ArgumentError` for too few values, or steps that do not fall.
 * @example
 * sequenceLimit([2, 1.25, 1.0625], { steps: [1, 0.5, 0.25], power: 2 }).value; // 1
 */
export function sequenceLimit(values: VectorLike, options?: SequenceLimitOptions): SequenceLimit {
  const where = 'sequenceLimit';
  const { steps, power, method = (steps ?? power) ? 'richardson' : 'wynn' } = checkOptions(where, options, OPTIONS);
  const members = toFiniteVector(where, 'values', values);
  if (members.length < FEWEST_VALUES || members.length > MOST_VALUES)
    throw invalid(where, 'values', `3 to ${MOST_VALUES} numbers`, members);
  if ((steps ?? power) && method !== 'richardson')
    throw new ArgumentError(`${where}: steps and power need the method 'richardson'`);
  if (steps) checkLength(where, 'steps', steps, members.length);
  steps?.forEach((step, i) => {
    if (!(step > 0 && (i === 0 || step < steps[i - 1])))
      throw invalid(where, `steps[${i}]`, 'above 0 and below the one before', step);
  });
  const abscissae = members.map((_, i) => Math.pow(steps ? steps[i] / steps[0] : 1 / (i + 1), power ?? 1));
  const estimate = extrapolate(members, method, abscissae);
  if (members.length < 2 * FEWEST_VALUES || method === 'richardson') return estimate;
  // A transformation can settle firmly on a wrong limit, which its later members then contradict.
  for (const judge of new Set([method, 'wynn' as const])) {
    const late = extrapolate(members.subarray(members.length >> 1), judge, abscissae);
    const gap = Math.abs(late.value - estimate.value);
    if (gap > estimate.error + late.error) estimate.error = 2 * (gap + late.error);
  }
  return estimate;
}
