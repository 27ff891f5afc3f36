// The result of a fit with named parameters, and the questions that can be put to its cost afterwards.
import { checkBoolean, checkCount, checkPositive, invalid, oneOf } from '../../core/check.js';
import type { Outcome } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import type { Matrix } from '../../core/matrix.js';
import { allocate } from '../../core/memory.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, copyFiniteVector } from '../../core/vector-input.js';
import { gammaPInverse } from '../../special/incomplete/gamma.js';
import type { Estimate } from '../result.js';
import type { Cost } from './cost.js';
import type { Profile } from './profile.js';

/** The size of an interval or a region. Give at most one. */
export interface LevelOptions {
  /** The cost rises by the square of this, times the error level. Default 1: 68% for one parameter, 39% for two. */
  sigmas?: number;
  /** The probability that the interval, or the region, should cover. */
  probability?: number;
}

/** Options of {@link CostFit.contour}. */
export interface ContourOptions extends LevelOptions {
  /** The number of points. Default 32. */
  points?: number;
}

/** Options of {@link CostFit.scan}. */
export interface ScanOptions {
  /** The values to visit, or their number (default 41) over two standard errors each way, within the limits. */
  points?: number | VectorLike;
  /** Minimise over the other parameters at each value (the default), or leave them at the fit. */
  profile?: boolean;
}

/** The ends of a profile interval. */
export interface ProfileErrors {
  /** From the fitted value to the lower end: negative, and −Infinity if there is none. */
  lower: number;
  /** From the fitted value to the upper end. */
  upper: number;
  /** Whether the parameter's limit cut off the lower end. */
  lowerAtLimit: boolean;
  /** Whether its limit cut off the upper end. */
  upperAtLimit: boolean;
}

/** The cost along one parameter. */
export interface Scan {
  /** The values of the parameter. */
  x: Float64Array;
  /** The cost at each. */
  cost: Float64Array;
}

/**
 * What a fit with named parameters returns. Its methods call the cost again, and throw a `ConvergenceError` whose
 * `result` is `{ values, cost }` if they come upon a lower minimum.
 */
export interface CostFit<Name extends string = string> extends Estimate, Outcome {
  /** The fitted values by name. */
  values: Record<Name, number>;
  /** The standard errors by name, from the Hessian. NaN for a parameter on a limit where the cost has no parabola. */
  errors: Record<Name, number>;
  /** The correlations of the parameters; NaN for one that is fixed or has no error. */
  correlation: Matrix;
  /** The cost at the minimum. */
  cost: number;
  /** The derivatives of the cost there, in the order of `names`; 0 for a fixed parameter. */
  gradient: Float64Array;
  /** The number of steps. */
  iterations: number;
  /** The number of evaluations of the cost. */
  evaluations: number;
  /** Asymmetric errors, where the cost, minimised over the other parameters, has risen by the error level: MINOS. */
  profileErrors(name: Name, options?: LevelOptions): ProfileErrors;
  /** The cost along one parameter. */
  scan(name: Name, options?: ScanOptions): Scan;
  /** The boundary of the confidence region of two parameters, a row for each point, anticlockwise, cut off at limits. */
  contour(first: Name, second: Name, options?: ContourOptions): Matrix;
}

const LEVEL_OPTIONS = { sigmas: checkPositive, probability: checkPositive } satisfies OptionChecks<LevelOptions>;
const CONTOUR_OPTIONS = { ...LEVEL_OPTIONS, points: checkCount } satisfies OptionChecks<ContourOptions>;
const SCAN_OPTIONS = {
  points: (where: string, name: string, value: unknown) =>
    typeof value === 'number' ? checkCount(where, name, value) : copyFiniteVector(where, name, value),
  profile: checkBoolean,
} satisfies OptionChecks<ScanOptions>;

function readSigmas(where: string, { sigmas, probability }: LevelOptions, dimension: number): number {
  if (probability === undefined) return sigmas ?? 1;
  if (sigmas !== undefined) throw new ArgumentError(`${where}: give sigmas or probability, not both`);
  if (probability >= 1) throw invalid(where, 'probability', 'below 1', probability);
  return Math.sqrt(2 * gammaPInverse(dimension / 2, probability));
}

export type Inquiries = Pick<CostFit, 'profileErrors' | 'scan' | 'contour'>;

export function inquiries(cost: Cost, minimum: Float64Array, profile: Profile): Inquiries {
  const { names, lower, upper } = cost.parameters;
  const free = names.filter((_, j) => lower[j] < upper[j]);
  const indexOf = (where: string, name: unknown): number =>
    names.indexOf(oneOf(...free)(where, 'the free parameter', name));
  return {
    profileErrors(name, options) {
      const where = 'profileErrors';
      const j = indexOf(where, name);
      const sigmas = readSigmas(where, checkOptions(where, options, LEVEL_OPTIONS), 1);
      const [below, above] = [-1, 1].map((sign) =>
        profile.cross(
          [j],
          profile.direction(j).map((rate) => sign * rate),
          sigmas,
        ),
      );
      return {
        lower: 0 - below.distance * profile.spread(j),
        upper: above.distance * profile.spread(j),
        lowerAtLimit: below.isLimited,
        upperAtLimit: above.isLimited,
      };
    },
    scan(name, options) {
      const j = indexOf('scan', name);
      const { points = 41, profile: isProfiled = true } = checkOptions('scan', options, SCAN_OPTIONS);
      const reach = 2 * profile.spread(j);
      const [from, to] = [Math.max(minimum[j] - reach, lower[j]), Math.min(minimum[j] + reach, upper[j])];
      const even = (count: number): Float64Array =>
        allocate('scan', count).map((_, k) => Math.min(from + (to - from) * (count > 1 ? k / (count - 1) : 0.5), to));
      const x = typeof points === 'number' ? even(points) : points;
      const outside = x.find((value) => value < lower[j] || value > upper[j]);
      if (outside !== undefined) throw invalid('scan', 'points', `from ${lower[j]} to ${upper[j]}`, outside);
      let last = minimum;
      const costAt = (value: number): number => {
        if (!isProfiled) return cost.at(minimum.with(j, value));
        const found = profile.minimize(minimum.with(j, value), [j], [last]);
        last = found.x;
        return found.value;
      };
      return { x, cost: x.map(costAt) };
    },
    contour(first, second, options) {
      const [a, b] = [indexOf('contour', first), indexOf('contour', second)];
      if (a === b) throw invalid('contour', 'the second parameter', 'different from the first', second);
      const { points = 32, ...level } = checkOptions('contour', options, CONTOUR_OPTIONS);
      return profile.contour(a, b, readSigmas('contour', level, 2), points);
    },
  };
}
