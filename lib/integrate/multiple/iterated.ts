// Iterated integrals, whose inner limits may depend on the outer variables: `quad` or a Gauss rule at each level.
import { takeNumber } from '../../core/callback.js';
import { type Check, arrayOf, checkFunction, checkNumber, invalid } from '../../core/check.js';
import { Deadline, giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import type { Trouble } from '../adaptive/subdivision.js';
import { explain, integrateAdaptively } from '../quad.js';
import { INTEGRAL_OPTIONS, type IntegralOptions, type IntegralResult } from '../result.js';
import { BOX_EVALUATIONS, type PointFunction } from './box.js';
import { checkLater, fixedCubature, perAxis } from './product.js';

/** A limit of integration: a number, or a function of the variables outside it, outermost first. */
export type IteratedLimit = number | PointFunction;

/** Options of {@link iteratedIntegral}. `rtol` is 1e-8 and `maxEvaluations` ten million by default. */
export interface IteratedOptions extends IntegralOptions {
  /** Uses a fixed Gauss–Legendre rule with this many nodes at every level, or at each. `error` is then Infinity. */
  order?: number | VectorLike;
  /** The number of equal panels at every level, or at each; 1 by default. */
  panels?: number | VectorLike;
}

const OPTIONS = { ...INTEGRAL_OPTIONS, order: checkLater, panels: checkLater } satisfies OptionChecks<IteratedOptions>;
const WHERE = 'iteratedIntegral';
const MAX_LEVELS = 20;
/** The part of its tolerance that a level passes inwards. */
const INNER_SHARE = 1 / 4;
const MAX_PASSES = 3;

const checkLimit: Check<IteratedLimit> = (where, name, value) =>
  typeof value === 'function' ? (value as PointFunction) : checkNumber(where, name, value);

/** The caller's functions, each given a copy of the variables that it may see. */
class Nest {
  evaluations = 0;
  readonly x: Float64Array;
  readonly #copies: Float64Array[];
  readonly #f: PointFunction;
  readonly #limits: IteratedLimit[][];

  constructor(f: PointFunction, limits: IteratedLimit[][]) {
    this.#f = f;
    this.#limits = limits;
    this.x = new Float64Array(limits.length);
    this.#copies = Array.from({ length: limits.length + 1 }, (_, level) => new Float64Array(level));
  }

  #outer(level: number): Float64Array {
    const copy = this.#copies[level];
    for (let j = 0; j < level; j++) copy[j] = this.x[j];
    return copy;
  }

  limit(level: number, side: 0 | 1): number {
    const limit = this.#limits[level][side];
    return typeof limit === 'number'
      ? limit
      : checkNumber(WHERE, `the result of limits[${level}][${side}]`, limit(this.#outer(level)));
  }

  value(): number {
    const f = this.#f;
    this.evaluations++;
    return takeNumber(WHERE, 'f', f(this.#outer(this.x.length)));
  }
}

/** The Gauss product rule on the unit cube, mapped level by level. */
function integrateFixed(nest: Nest, order: number[], panels: number[], maxEvaluations: number): IntegralResult {
  const { x } = nest;
  const mapped = (u: Float64Array): number => {
    let jacobian = 1;
    for (let level = 0; level < x.length; level++) {
      const [a, b] = [nest.limit(level, 0), nest.limit(level, 1)];
      if (!Number.isFinite(b - a))
        throw new ArgumentError(`${WHERE}: a fixed order needs finite limits, got ${a} and ${b}`);
      x[level] = a + u[level] * (b - a);
      jacobian *= b - a;
    }
    const value = jacobian * nest.value();
    if (Number.isFinite(value)) return value;
    const result = { value: NaN, error: Infinity, evaluations: nest.evaluations, converged: false };
    return giveUp(WHERE, `the integrand is NaN or infinite at x = [${x.join(', ')}]`, result, 'throw').value;
  };
  const estimate = fixedCubature(
    mapped,
    x.map(() => 0),
    x.map(() => 1),
    { order, panels, maxEvaluations },
  );
  return { ...estimate, error: Infinity, converged: true };
}

interface Nested {
  value: number;
  error: number;
  /** The worst trouble at this level or inside it, with the number of its variable. */
  trouble?: Trouble & { level: number };
}

/** ∫ e dx from samples of e, each of which counts for the stretch that is nearest to it. */
function integrateErrors(samples: [x: number, error: number][], a: number, b: number): number {
  samples.sort((p, q) => p[0] - q[0]);
  const edge = (i: number, end: number, near: number): number =>
    i > 0 && i < samples.length ? samples[i - 1][0] / 2 + samples[i][0] / 2 : Number.isFinite(end) ? end : near;
  return samples.reduce(
    (sum, [x, e], i) => sum + e * (edge(i + 1, Math.max(a, b), x) - edge(i, Math.min(a, b), x)) || sum,
    0,
  );
}

function integrateLevel(
  nest: Nest,
  level: number,
  rtol: number,
  atol: number,
  panels: number[],
  isSpent: () => boolean,
): Nested {
  const [a, b] = [nest.limit(level, 0), nest.limit(level, 1)];
  const isLast = level + 1 === nest.x.length;
  const samples: [number, number][] = [];
  let worst: Nested | undefined;
  const g = (t: number): number => {
    nest.x[level] = t;
    if (isLast) return nest.value();
    const inner = integrateLevel(
      nest,
      level + 1,
      INNER_SHARE * rtol,
      (INNER_SHARE * atol) / Math.abs(b - a),
      panels,
      isSpent,
    );
    if (inner.trouble && !(worst && worst.error >= inner.error)) worst = inner;
    // A line on which the inner integral fails may be a singularity that this level can step around.
    if (inner.error === Infinity && !isSpent()) return NaN;
    samples.push([t, inner.error]);
    return inner.value;
  };
  const share = isLast ? 1 : 1 / 2;
  const goal = { rtol: share * rtol, atol: share * atol, panels: panels[level] };
  let inherited = { error: 0, samples: 0 };
  const floor = (): number => {
    if (samples.length > 1.25 * inherited.samples)
      inherited = { error: integrateErrors(samples, a, b), samples: samples.length };
    return inherited.error;
  };
  const { result, trouble } = integrateAdaptively(WHERE, g, a, b, goal, { isSpent, floor });
  const isInherited = !trouble || (trouble.kind === 'notFinite' && worst?.error === Infinity);
  const error = result.error + integrateErrors(samples, a, b);
  return { value: result.value, error, trouble: isInherited ? worst?.trouble : { ...trouble, level } };
}

/**
 * The iterated integral of f, with one pair of limits for each variable, outermost first. Each level has all of `quad`'s
 * powers, so this is the way to integrate singular functions of two or three variables. Describe a region by
 * the limits, not by a function that is zero outside it: a thin slice can fall between the samples. `error`
 * includes the errors of the inner integrals.
 *
 * @throws `ConvergenceError`, naming the variable and the place, if the tolerance is missed.
 * @example
 * iteratedIntegral(([x, y]) => x * y, [[0, 1], [0, ([x]) => x]]).value; // 1/8
 */
export function iteratedIntegral(
  f: PointFunction,
  limits: readonly (readonly IteratedLimit[])[],
  options?: IteratedOptions,
): IntegralResult {
  checkFunction(WHERE, 'f', f);
  const pairs = arrayOf(arrayOf(checkLimit))(WHERE, 'limits', limits);
  if (pairs.length === 0 || pairs.length > MAX_LEVELS || pairs.some((pair) => pair.length !== 2)) {
    throw invalid(WHERE, 'limits', `1 to ${MAX_LEVELS} pairs [lower, upper]`, limits);
  }
  const settings = checkOptions(WHERE, options, OPTIONS);
  const { rtol = 1e-8, atol = 0, maxEvaluations = BOX_EVALUATIONS, order, onFailure } = settings;
  const panels = perAxis(WHERE, 'panels', settings.panels ?? 1, pairs.length);
  const nest = new Nest(f, pairs);
  if (order !== undefined) {
    if ((settings.rtol ?? settings.atol ?? settings.timeLimit ?? onFailure) !== undefined) {
      throw new ArgumentError(`${WHERE}: a fixed order takes no rtol, atol, timeLimit or onFailure`);
    }
    return integrateFixed(nest, perAxis(WHERE, 'order', order, pairs.length), panels, maxEvaluations);
  }
  const deadline = new Deadline(settings.timeLimit);
  // Inner ranges that are empty cost no evaluations, so each visit to a level is charged too.
  let visits = 0;
  const isSpent = (): boolean => Math.max(nest.evaluations, ++visits) >= maxEvaluations || deadline.passed;
  let best = integrateLevel(nest, 0, rtol, atol, panels, isSpent);
  const tolerance = (): number => Math.max(atol, rtol * Math.abs(best.value));
  const isRounding = (): boolean => !best.trouble || best.trouble.kind === 'rounding';
  // Inner integrals that cancel need a tighter tolerance than the whole.
  for (let pass = 1, factor = 1; pass < MAX_PASSES && best.error > tolerance() && isRounding(); pass++) {
    factor *= tolerance() / (4 * best.error);
    const next = integrateLevel(nest, 0, factor * rtol, factor * atol, panels, isSpent);
    if (!(next.error < best.error / 2)) break;
    best = next;
  }
  const { value, error, trouble = { kind: 'rounding', x: nest.x[0], level: 0 } } = best;
  const result = { value, error, evaluations: nest.evaluations, converged: true };
  if (error < Infinity && (error <= tolerance() || (isRounding() && Math.abs(value) <= error))) return result;
  return giveUp(WHERE, `in variable ${trouble.level}, ${explain(trouble, error)}`, result, onFailure);
}
