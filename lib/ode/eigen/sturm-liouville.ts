// Sturm-Liouville problems −(p·u′)′ + q·u = λ·w·u with separated conditions: eigenvalues by index, their number in a
// range, and the density of a continuous spectrum.
import { checkFinite, checkFunction, checkLimit, checkNumber, checkSize, invalid } from '../../core/check.js';
import { Deadline, type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { ArgumentError, ConvergenceError } from '../../core/errors.js';
import { type Checked, type OptionChecks, checkNamed } from '../../core/options.js';
import { type VectorLike, toFiniteVector, toIncreasingVector, toPair } from '../../core/vector-input.js';
import { checkBetween } from '../ivp/options.js';
import { withMethods } from '../ivp/storage.js';
import { findDensity } from './density.js';
import { type Eigenfunction, findEigenfunction } from './eigenfunction.js';
import { Spectrum, levelOf } from './eigenvalue.js';
import { ShotFailure } from './prufer.js';
import { type Coefficient, Survey, dependsOnLambda } from './survey.js';

/** The equation −(p·u′)′ + q·u = λ·w·u, with its boundary conditions. */
export interface SturmLiouvilleEquation {
  /** Positive inside the interval. The default is 1. */
  p?: (x: number) => number;
  /** The default is 0. */
  q?: (x: number) => number;
  /** Positive inside the interval. The default is 1. */
  w?: (x: number) => number;
  /** The ends, in ascending order. Either may be infinite, or singular. */
  interval: VectorLike;
  /**
   * [a, b] for a·u + b·p·u′ = 0 at the left end. The default, [1, 0], is the only choice at an infinite end. There, and
   * at a singular end, it selects the solution that is smallest towards the end (the Friedrichs condition). At a regular
   * end, [a, b, c, d] is (a + λ·c)·u + (b + λ·d)·p·u′ = 0, where a·d − b·c is negative on the left and positive on the
   * right, as it is for a mass at the end of a string.
   */
  left?: VectorLike;
  /** The same at the right end. */
  right?: VectorLike;
  /** Ascending points at which a coefficient jumps, or that mark a feature narrow enough to be overlooked. */
  breakpoints?: VectorLike;
  /** The most time to spend, in milliseconds. */
  timeLimit?: number;
}

/** The argument of `sturmLiouville`. */
export interface SturmLiouvilleProblem extends SturmLiouvilleEquation, FailureOptions {
  /** The eigenvalue's place from the lowest, 0 by default. Unless a condition depends on λ, u has that many zeros. */
  index?: number;
  /** The relative tolerance, from 1e-13 up; near λ = 0, relative to the eigenvalues' spacing. The default is 1e-8. */
  rtol?: number;
}

/** The result of `sturmLiouville`. */
export interface SturmLiouvilleResult extends Outcome {
  /** The eigenvalue. */
  value: number;
  /** An estimate of its absolute error. */
  error: number;
  /** u² + (p·u′)² at a regular left end, if no condition depends on λ: the jump of the spectral function here. */
  spectralWeight?: number;
  /** The points at which the coefficients were evaluated. */
  evaluations: number;
  /**
   * The eigenfunction u, with ∫ w·u² dx = 1, and positive before its first zero. A tail in which √w·u has fallen to about
   * 1e-11 of its peak is given as 0.
   */
  at: (x: number) => number;
  /** p·u′. */
  fluxAt: (x: number) => number;
}

/** The argument of `sturmLiouvilleCount`. */
export interface SturmLiouvilleCountProblem extends SturmLiouvilleEquation {
  /** The range lower ≤ λ < upper. The default is −Infinity. */
  lower?: number;
  /** Its upper limit, which must not lie inside a continuous spectrum. */
  upper: number;
}

/** The result of `sturmLiouvilleCount`. */
export interface SturmLiouvilleCount {
  /** The index of the first eigenvalue in the range, or of the next above it. */
  first: number;
  /** How many there are. */
  count: number;
}

/** The argument of `sturmLiouvilleDensity`. */
export interface SturmLiouvilleDensityProblem extends SturmLiouvilleEquation, FailureOptions {
  /** The point of the spectrum. */
  lambda: number;
  /** The relative tolerance. The default is 1e-6. */
  rtol?: number;
}

/** The result of `sturmLiouvilleDensity`. */
export interface SturmLiouvilleDensity extends Outcome {
  /** The density. */
  value: number;
  /** An estimate of its absolute error. */
  error: number;
  /** The points at which the coefficients were evaluated. */
  evaluations: number;
}

const LEAST_RTOL = 1e-13;
/** Two rounds can agree by chance, so the error counts as at least this many times that allowed in one step. */
const ACCUMULATION = 10;
/** The relative error that rounding in the integrations leaves. */
const ROUNDING = 4e-14;
/** More eigenvalues than this are not counted. */
const MOST_COUNTED = 1e9;

function checkCondition(where: string, name: string, value: unknown): number[] {
  const condition = Array.from(toFiniteVector(where, name, value));
  if (condition.length !== 2 && condition.length !== 4) throw invalid(where, name, '[a, b] or [a, b, c, d]', value);
  const [a, b, c = 0, d = 0] = condition;
  if (c === 0 && d === 0) {
    if (a === 0 && b === 0) throw new ArgumentError(`${where}: ${name} must not be [0, 0]`);
  } else if (!((name === 'left' ? -1 : 1) * (a * d - b * c) > 0)) {
    // With the other sign, eigenvalues can be complex, and have no index.
    const sign = name === 'left' ? 'negative' : 'positive';
    throw new ArgumentError(`${where}: a·d − b·c of ${name} must be ${sign}, got ${a * d - b * c}; use solveEigenBvp`);
  }
  return condition;
}

function checkRtol(where: string, name: string, value: unknown): number {
  const rtol = checkFinite(where, name, value);
  if (rtol < LEAST_RTOL) throw invalid(where, name, `${LEAST_RTOL} or more`, rtol);
  return rtol;
}

const EQUATION = {
  p: checkFunction<Coefficient>,
  q: checkFunction<Coefficient>,
  w: checkFunction<Coefficient>,
  interval: toPair,
  left: checkCondition,
  right: checkCondition,
  breakpoints: toIncreasingVector,
  timeLimit: checkLimit,
} satisfies OptionChecks<SturmLiouvilleEquation>;
const ITERATED = { ...EQUATION, rtol: checkRtol, onFailure: checkOnFailure };
const BY_INDEX = { ...ITERATED, index: checkSize } satisfies OptionChecks<SturmLiouvilleProblem>;
const IN_RANGE = {
  ...EQUATION,
  lower: checkNumber,
  upper: checkFinite,
} satisfies OptionChecks<SturmLiouvilleCountProblem>;
const AT_POINT = { ...ITERATED, lambda: checkFinite } satisfies OptionChecks<SturmLiouvilleDensityProblem>;

function surveyOf(where: string, equation: Checked<typeof EQUATION, 'interval'>): Survey {
  const { p = () => 1, q = () => 0, w = () => 1, interval, left = [1, 0], right = [1, 0] } = equation;
  const { breakpoints = new Float64Array(0) } = equation;
  if (!(interval[0] < interval[1])) throw invalid(where, 'interval[1]', `above ${interval[0]}`, interval[1]);
  [left, right].forEach(([, b], side) => {
    if (b === 0 || Number.isFinite(interval[side])) return;
    throw new ArgumentError(`${where}: ${side ? 'right' : 'left'} must be [1, 0] at an infinite end`);
  });
  breakpoints.forEach((point, k) => checkBetween(where, `breakpoints[${k}]`, point, ...interval));
  const survey = new Survey(where, { p, q, w }, interval, [left, right], breakpoints);
  survey.deadline = new Deadline(equation.timeLimit);
  const misplaced = [survey.left, survey.right].find((end) => dependsOnLambda(end) && end.kind !== 'regular');
  if (misplaced)
    throw new ArgumentError(`${where}: a condition cannot depend on λ at the ${misplaced.kind} end ${misplaced.x}`);
  return survey;
}

/** What `action` returns, or why one of its shots failed. */
function guarded<Result>(action: () => Result): Result | string {
  try {
    return action();
  } catch (error) {
    if (error instanceof ShotFailure) return error.message;
    throw error;
  }
}

/**
 * The eigenvalue of a given index, and its eigenfunction, of −(p·u′)′ + q·u = λ·w·u, by shooting with a scaled Prüfer
 * angle. Intervals may be infinite, and ends singular; the coefficients are tried at a finite end to see whether it is.
 * The index is exact even in a tight cluster, though the eigenfunction is then only as accurate as rtol·λ over the gap.
 * For variable coefficients the cost grows in proportion to the index.
 *
 * @throws ConvergenceError if there are too few eigenvalues below a continuous spectrum, or the tolerance is not met.
 * @throws ArgumentError if p or w is found not to be positive.
 * @example
 * // The third level of the harmonic oscillator.
 * sturmLiouville({ q: (x) => x * x, interval: [-Infinity, Infinity], index: 2 }).value; // 5
 */
export function sturmLiouville(problem: SturmLiouvilleProblem): SturmLiouvilleResult {
  const where = 'sturmLiouville';
  const settings = checkNamed(where, problem, BY_INDEX, ['interval']);
  const { index = 0, rtol = 1e-8, interval } = settings;
  const survey = surveyOf(where, settings);
  const spectrum = new Spectrum(survey);
  let [value, error] = [NaN, Infinity];
  const outcome = guarded((): Eigenfunction | string => {
    for (const [next, level] of spectrum.approach(index, rtol)) {
      const plan = spectrum.plan(next, { ...level, nearness: Math.min(level.nearness, 0.1 * rtol) });
      const size = Math.max(Math.abs(next), plan.unit);
      error = Number.isNaN(value)
        ? Infinity
        : Math.abs(next - value) + Math.max(ACCUMULATION * level.tolerance, ROUNDING) * size;
      value = next;
      if (error <= rtol * size)
        return findEigenfunction(survey, plan, value, Math.max(level.tolerance, 0.1 * LEAST_RTOL));
    }
    if (!Number.isNaN(value)) return `the eigenvalue still changes by ${error.toPrecision(2)}; loosen rtol`;
    const limit = Math.abs(spectrum.ceiling) < 1e-12 ? 0 : Number(spectrum.ceiling.toPrecision(6));
    return `there is no eigenvalue of index ${index}: from about λ = ${limit} up, solutions oscillate without end`;
  });
  const part = (name: string, which: 0 | 1) => (x: number) => {
    if (x !== interval[0] && x !== interval[1]) checkBetween(name, 'x', x, ...interval);
    return typeof outcome === 'string' ? NaN : outcome.at(x)[which];
  };
  const data = { value, error, evaluations: survey.evaluations, converged: true };
  const result: SturmLiouvilleResult = withMethods(data, { at: part('at', 0), fluxAt: part('fluxAt', 1) });
  if (typeof outcome === 'string') return giveUp(where, outcome, result, settings.onFailure);
  if (survey.left.kind === 'regular' && ![survey.left, survey.right].some(dependsOnLambda))
    result.spectralWeight = Math.hypot(...outcome.at(interval[0])) ** 2;
  return result;
}

/**
 * The number of eigenvalues with lower ≤ λ < upper of the problem of {@link sturmLiouville}, and the index of the first,
 * without computing any. One within about 1e-10 of a limit, relatively, may fall on either side of it.
 *
 * @throws ArgumentError if `upper` lies inside a continuous spectrum.
 * @throws ConvergenceError if an integration fails, as it does where infinitely many eigenvalues gather at `upper`.
 * @example
 * sturmLiouvilleCount({ interval: [0, Math.PI], lower: 2, upper: 30 }); // { first: 1, count: 4 }: 4, 9, 16 and 25
 */
export function sturmLiouvilleCount(problem: SturmLiouvilleCountProblem): SturmLiouvilleCount {
  const where = 'sturmLiouvilleCount';
  const settings = checkNamed(where, problem, IN_RANGE, ['interval', 'upper']);
  const { lower = -Infinity, upper } = settings;
  if (lower > upper) throw invalid(where, 'lower', `${upper} or less`, lower);
  const spectrum = new Spectrum(surveyOf(where, settings));
  const { ceiling } = spectrum;
  if (upper > ceiling + 1e-12 * Math.max(Math.abs(ceiling), 1e-2)) {
    throw invalid(where, 'upper', `at most ${ceiling.toPrecision(6)}, where the continuous spectrum begins`, upper);
  }
  const below = (lambda: number): number =>
    lambda === -Infinity ? 0 : spectrum.countBelow(Math.min(lambda, ceiling), levelOf(1e-6, 3), MOST_COUNTED);
  const counts = guarded(() => [below(lower), below(upper)]);
  if (typeof counts === 'string') throw new ConvergenceError(`${where}: ${counts}`, undefined);
  if (counts[1] >= MOST_COUNTED)
    throw new ConvergenceError(`${where}: there are too many eigenvalues to count`, undefined);
  return { first: counts[0], count: Math.max(0, counts[1] - counts[0]) };
}

/**
 * The spectral density ρ′(λ) of the problem of {@link sturmLiouville} with a regular left end and an infinite right one.
 * ρ is the spectral function of the solution that has u² + (p·u′)² = 1 at the left end. Below the continuous spectrum
 * the density is 0, and ρ rises only by the `spectralWeight` of each eigenvalue. The coefficients must end by varying
 * slowly against the wavelength, which periodic ones do not.
 *
 * @throws ConvergenceError if the amplitude of the solution does not settle.
 * @example
 * sturmLiouvilleDensity({ interval: [0, Infinity], lambda: 4 }).value; // √λ/π = 0.63662
 */
export function sturmLiouvilleDensity(problem: SturmLiouvilleDensityProblem): SturmLiouvilleDensity {
  const where = 'sturmLiouvilleDensity';
  const settings = checkNamed(where, problem, AT_POINT, ['interval', 'lambda']);
  const survey = surveyOf(where, settings);
  if (survey.left.kind !== 'regular' || survey.right.kind !== 'infinite') {
    throw new ArgumentError(
      `${where}: the left end must be regular and the right one infinite, but they are ${survey.left.kind} and ${survey.right.kind}`,
    );
  }
  if (dependsOnLambda(survey.left)) throw new ArgumentError(`${where}: left must not depend on λ`);
  const result = { value: NaN, error: Infinity, evaluations: 0, converged: true };
  const failure = guarded(() => findDensity(survey, settings.lambda, settings.rtol ?? 1e-6, result));
  result.evaluations = survey.evaluations;
  return failure === undefined ? result : giveUp(where, failure, result, settings.onFailure);
}
