// A local minimum in one variable: checks the arguments, brackets the minimum, and picks the method that narrows it.
import { takeNumber } from '../../core/callback.js';
import {
  checkCount,
  checkFinite,
  checkFunction,
  checkNonNegative,
  checkNumber,
  checkPositive,
  invalid,
  oneOf,
} from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON, MIN_NORMAL } from '../../core/float.js';
import { type Checked, type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, toFiniteVector } from '../../core/vector-input.js';
import { GOLDEN_SECTION, type Valley, narrowValley } from '../../roots/scalar/valley.js';
import { walkDownhill } from './downhill.js';
import { type Tangent, narrowTangents } from './hermite.js';

/** Options of {@link bracketMinimum}. */
export interface BracketMinimumOptions extends FailureOptions {
  /** With a guess, f is never called below this. */
  lower?: number;
  /** With a guess, f is never called above this. */
  upper?: number;
  /** The first step away from a guess. By default a tenth of the guess, or 0.1 if it is zero. */
  step?: number;
  /** The most calls of f. Default 2000. */
  maxEvaluations?: number;
}

/** Options of {@link minimizeScalar}. */
export interface MinimizeScalarOptions extends BracketMinimumOptions {
  /** By default `'hermite'` (cubic steps) with a `derivative`, and otherwise `'brent'`. */
  method?: 'brent' | 'golden' | 'hermite';
  /** f′, for `'hermite'`. */
  derivative?: (x: number) => number;
  /** The tolerance on x, relative to |x| or the interval if that is shorter. Default 1.5e-8, or 1e-14 with f′. */
  rtol?: number;
  /** The absolute tolerance on x. By default only enough to end the search for a minimum at zero. */
  atol?: number;
}

/** What {@link bracketMinimum} returns. */
export interface MinimumBracket extends Outcome {
  /** The lowest point found. */
  x: number;
  /** f(x). */
  value: number;
  /** An interval around x, ascending, with f no lower at its ends. */
  bracket: [number, number];
  /** The number of calls of f. */
  evaluations: number;
}

/** What {@link minimizeScalar} returns. */
export interface ScalarMinimum extends MinimumBracket {
  /** Whether x is an end of the interval, or a limit, rather than a turning point. */
  atBound: boolean;
  /** Whether rounding made f level across the `bracket`, so that x may be less accurate than its width. */
  flat: boolean;
  /** f′(x), if `derivative` was given. */
  derivative?: number;
  /** An estimate of f″(x), if `derivative` was given. */
  curvature?: number;
}

const BRACKET_OPTIONS = {
  lower: checkNumber,
  upper: checkNumber,
  step: checkPositive,
  maxEvaluations: checkCount,
  onFailure: checkOnFailure,
} satisfies OptionChecks<BracketMinimumOptions>;

const OPTIONS = {
  ...BRACKET_OPTIONS,
  method: oneOf('brent', 'golden', 'hermite'),
  derivative: checkFunction<(x: number) => number>,
  rtol: checkNonNegative,
  atol: checkNonNegative,
} satisfies OptionChecks<MinimizeScalarOptions>;

type Settings = Checked<typeof OPTIONS>;

const WHERE = 'minimizeScalar';
const SPENT = 'maxEvaluations was reached; raise it, or loosen rtol';
const ENDLESS = 'f never rises again: it is unbounded below, or has no minimum at a finite x; give an interval';

/** If f still rises across the last bracket by this share of its whole fall, it is plunging into a pole. */
const PLUNGE = 0.01;

/** A search that meets its first value this many times, or every time, and none lower, has started on a plateau. */
const PLATEAU_TIES = 10;

/** The points tried in a search of the whole interval. */
const MAX_EXPLORED = 150;

/** f with its calls counted, and NaN turned into Infinity, which every search backs away from. */
class Curve {
  evaluations = 0;
  /** A value of f, and the number of times that it has been met again. */
  level = NaN;
  ties = 0;
  lower: number;
  upper: number;
  readonly at: (x: number) => number;
  readonly mayContinue: () => boolean;

  constructor(
    where: string,
    f: (x: number) => number,
    { lower = -Infinity, upper = Infinity, maxEvaluations = 2000 }: Settings,
  ) {
    checkFunction(where, 'f', f);
    if (!(lower <= upper)) throw invalid(where, 'upper', `at least lower = ${lower}`, upper);
    this.lower = lower;
    this.upper = upper;
    this.mayContinue = () => this.evaluations < maxEvaluations;
    this.at = (x) => {
      this.evaluations++;
      const value = takeNumber(where, 'f', f(x));
      if (value === this.level) this.ties++;
      return Number.isNaN(value) ? Infinity : value;
    };
  }
}

/**
 * Three points around a local minimum of f, found by walking downhill from a guess.
 *
 * @throws `ConvergenceError` if f never rises again.
 * @example
 * ```js
 * import { bracketMinimum } from 'householder/optimize';
 * console.log(bracketMinimum((x) => Math.exp(x) - 5 * x, 0).bracket); // holds ln 5
 * ```
 */
export function bracketMinimum(
  f: (x: number) => number,
  guess: number,
  options?: BracketMinimumOptions,
): MinimumBracket {
  const where = 'bracketMinimum';
  const settings = checkOptions(where, options, BRACKET_OPTIONS);
  const curve = new Curve(where, f, settings);
  const { low, x, value, high, isClosed } = fromGuess(where, curve, guess, settings);
  const result: MinimumBracket = { x, value, bracket: [low, high], evaluations: curve.evaluations, converged: true };
  return isClosed ? result : giveUp(where, curve.mayContinue() ? ENDLESS : SPENT, result, settings.onFailure);
}

/**
 * A local minimum of f on an interval `[a, b]`, whose ends count; on `[a, x, b]`, starting at x; or downhill from a
 * guess. From values alone, x is good to about eight digits; with a `derivative`, to nearly all. NaN counts as high.
 *
 * @throws `ConvergenceError` if f is unbounded below or nowhere finite, or at `maxEvaluations`.
 * @example
 * ```js
 * import { minimizeScalar } from 'householder/optimize';
 * console.log(minimizeScalar((x) => Math.exp(x) - 5 * x, [-100, 100]).x); // 1.6094379, which is ln 5
 * ```
 */
export function minimizeScalar(
  f: (x: number) => number,
  start: number | VectorLike,
  options?: MinimizeScalarOptions,
): ScalarMinimum {
  const settings = checkOptions(WHERE, options, OPTIONS);
  const { derivative, method = derivative ? 'hermite' : 'brent', onFailure } = settings;
  if ((method === 'hermite') !== (derivative !== undefined)) {
    throw new ArgumentError(`${WHERE}: method 'hermite' needs a derivative, and no other method takes one`);
  }
  const curve = new Curve(WHERE, f, settings);
  const valley =
    typeof start === 'number' ? fromGuess(WHERE, curve, start, settings) : fromInterval(curve, start, settings);
  const fail = (reason: string, result = summary(curve, valley)): ScalarMinimum =>
    giveUp(WHERE, reason, result, onFailure);
  if (valley.value === Infinity) return fail('f is NaN or infinite wherever it was tried; narrow the interval');
  if (!valley.isClosed) return fail(curve.mayContinue() ? ENDLESS : SPENT);

  const width = valley.high - valley.low;
  const { rtol = derivative ? 1e-14 : Math.sqrt(EPSILON), atol = EPSILON * Math.min(width, 1) } = settings;
  const tolerance = (x: number): number =>
    (rtol * Math.min(Math.abs(x), width) + atol) / 2 + EPSILON * Math.abs(x) + MIN_NORMAL;
  const first = (curve.level = valley.value);
  const narrow = (): { isNarrow: boolean; found?: object } =>
    derivative
      ? withSlopes(curve, derivative, valley, tolerance)
      : { isNarrow: withValues(curve, valley, tolerance, method === 'brent') };
  let { isNarrow, found } = narrow();
  const isLevel = valley.value === first && curve.ties >= Math.min(PLATEAU_TIES, Math.max(curve.evaluations - 1, 2));
  if (isNarrow && isLevel && typeof start !== 'number') {
    const lower = explore(curve, first);
    isNarrow = curve.mayContinue();
    if (lower) {
      Object.assign(valley, lower);
      ({ isNarrow, found } = narrow());
    }
  }
  const result = { ...summary(curve, valley), ...found };
  if (!isNarrow) return fail(SPENT, result);
  if (
    valley.value === -Infinity ||
    (rtol <= 1e-6 && settings.atol === undefined && isPole(curve, valley, first, width))
  ) {
    return fail(`f is unbounded below near ${valley.x}`);
  }
  result.evaluations = curve.evaluations;
  return result;
}

function summary({ evaluations, lower, upper }: Curve, { low, fLow, x, value, high, fHigh }: Valley): ScalarMinimum {
  const atBound = x === lower || x === upper;
  const flat = !atBound && Math.max(fLow, fHigh) - value <= EPSILON * Math.abs(value);
  return { x, value, bracket: [low, high], atBound, flat, evaluations, converged: true };
}

function fromGuess(where: string, curve: Curve, guess: unknown, settings: Settings): Valley & { isClosed: boolean } {
  const { at, lower, upper, mayContinue } = curve;
  const x = Math.min(Math.max(checkFinite(where, 'the guess', guess), lower), upper);
  const { step = (Math.abs(x) || 1) / 10 } = settings;
  const value = at(x);
  if (value === Infinity) throw new ArgumentError(`${where}: f must be finite at the guess, ${x}`);
  const next = upper - x >= x - lower ? Math.min(x + step, upper) : Math.max(x - step, lower);
  return walkDownhill(at, x, value, next, lower, upper, mayContinue);
}

function fromInterval(curve: Curve, start: unknown, settings: Settings): Valley & { isClosed: boolean } {
  const points = toFiniteVector(WHERE, 'start', start);
  if (points.length !== 2 && points.length !== 3) throw invalid(WHERE, 'start', 'a number, [a, b] or [a, x, b]', start);
  if (settings.lower !== undefined || settings.upper !== undefined || settings.step !== undefined) {
    throw new ArgumentError(`${WHERE}: lower, upper and step go with a guess, not with an interval`);
  }
  const low = (curve.lower = Math.min(points[0], points[points.length - 1]));
  const high = (curve.upper = Math.max(points[0], points[points.length - 1]));
  if (high - low === Infinity) throw invalid(WHERE, 'the length of the interval', 'finite', Infinity);
  const x = points.length === 3 ? points[1] : low + GOLDEN_SECTION * (high - low);
  if (x < low || x > high) throw invalid(WHERE, 'start[1]', `from ${low} to ${high}`, x);
  const valley = { low, fLow: Infinity, x, value: curve.at(x), high, fHigh: Infinity };
  return { ...((valley.value === Infinity && explore(curve, Infinity)) || valley), isClosed: true };
}

/**
 * Where f is undefined or level, looks over the whole interval for a value below `level`: evenly by multiples of the
 * golden section, and ever nearer each end.
 */
function explore(curve: Curve, level: number): Valley | undefined {
  const { lower: low, upper: high } = curve;
  for (let k = 2; k < MAX_EXPLORED && curve.mayContinue(); k++) {
    const offset = (high - low) * (k % 3 === 2 ? (k * GOLDEN_SECTION) % 1 : 2 ** (-k / 3));
    const x = k % 3 === 0 ? high - offset : low + offset;
    const value = curve.at(x);
    if (value < level) return { low, fLow: Infinity, x, value, high, fHigh: Infinity };
  }
  return undefined;
}

function withValues(curve: Curve, valley: Valley, tolerance: (x: number) => number, useParabolas: boolean): boolean {
  if (!narrowValley(curve.at, valley, tolerance, curve.mayContinue, useParabolas)) return false;
  for (const end of [curve.lower, curve.upper]) {
    if ((end !== valley.low && end !== valley.high) || end === valley.x || !curve.mayContinue()) continue;
    const value = curve.at(end);
    if (value <= valley.value) Object.assign(valley, { x: end, value });
  }
  return true;
}

function withSlopes(
  curve: Curve,
  derivative: (x: number) => number,
  valley: Valley,
  tolerance: (x: number) => number,
): { isNarrow: boolean; found: { derivative: number; curvature: number } } {
  const tangentAt = (x: number, value = curve.at(x)): Tangent => {
    return { x, value, slope: value < Infinity ? takeNumber(WHERE, 'derivative', derivative(x)) : NaN };
  };
  let start = tangentAt(valley.x, valley.value);
  let end = tangentAt(start.slope > 0 ? valley.low : valley.high);
  const isEndLower = end.value < start.value;
  if (isEndLower) [start, end] = [end, start];
  if (isEndLower && start.slope * (end.x - start.x) > 0) end = start;
  const { best, other, isNarrow } = narrowTangents(tangentAt, start, end, tolerance, curve.mayContinue);
  const [low, high] = best.x < other.x ? [best, other] : [other, best];
  // A difference of slopes across the last bracket would be all rounding.
  const reach = Math.sqrt(EPSILON) * Math.max(Math.abs(best.x), 1e-4 * (valley.high - valley.low));
  const near = best.x + (best.x + reach <= curve.upper ? reach : -Math.min(reach, best.x - curve.lower));
  const curvature = (takeNumber(WHERE, 'derivative', derivative(near)) - best.slope) / (near - best.x);
  Object.assign(valley, { low: low.x, fLow: low.value, x: best.x, value: best.value, high: high.x, fHigh: high.value });
  return { isNarrow, found: { derivative: best.slope, curvature } };
}

/** At a true minimum f rises ever more steeply with distance; beside a pole, ever less. */
function isPole(curve: Curve, { low, fLow, x, value, high, fHigh }: Valley, first: number, width: number): boolean {
  const rise = Math.min(low === x ? Infinity : fLow, high === x ? Infinity : fHigh) - value;
  if (!(rise > PLUNGE * (first - value) && rise < Infinity && first > value) || !curve.mayContinue()) return false;
  const reach = Math.min(1024 * (high - low), width / 4);
  const away = curve.at(x + reach <= curve.upper ? x + reach : x - reach);
  return away - value < 32 * rise && rise > 1e-6 * Math.abs(value) && reach < width / 4;
}
