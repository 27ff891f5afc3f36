// Adaptive quadrature of a real function of one variable. The method is in adaptive/.
import { takeNumber } from '../core/callback.js';
import { checkBoolean, checkFunction, checkNumber, integerIn, invalid } from '../core/check.js';
import { Deadline, giveUp } from '../core/convergence.js';
import { EPSILON } from '../core/float.js';
import { type Checked, type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, toFiniteVector } from '../core/vector-input.js';
import type { Panel } from './adaptive/panel.js';
import type { Integrand } from './adaptive/piece.js';
import { piecesOf } from './adaptive/range.js';
import { recenter } from './adaptive/recenter.js';
import { type Goal, Subdivision, type Trouble } from './adaptive/subdivision.js';
import { type QuadWeight, checkWeight, planWeighted } from './adaptive/weights.js';
import { INTEGRAL_OPTIONS, type IntegralOptions, type IntegralResult } from './result.js';
import { type KronrodSize, checkKronrodSize } from './rules/kronrod.js';

/** Options of {@link quad}. `rtol` is 1e-10 and `maxEvaluations` a million by default. */
export interface QuadOptions extends IntegralOptions {
  /** Points of the range, in any order, where the integrand is singular, jumps or peaks. They are never evaluated. */
  points?: VectorLike;
  /** A factor of the integrand to treat analytically; `f` is then the rest. */
  weight?: QuadWeight;
  /** The number of nodes of the Gauss–Kronrod rule. By default it is 21, and 61 where the integrand oscillates. */
  rule?: KronrodSize;
  /** The number of equal panels to start with between break points, 1 by default. More find narrower peaks. */
  panels?: number;
  /** Whether to return the final subdivision as `mesh`. */
  mesh?: boolean;
}

/** The result of {@link quad}. */
export interface QuadResult extends IntegralResult {
  /** With `mesh: true`, the interior ends of the final panels, ascending. It can be the `points` of a similar integral. */
  mesh?: Float64Array;
}

export const QUAD_OPTIONS = {
  ...INTEGRAL_OPTIONS,
  points: toFiniteVector,
  weight: checkWeight,
  rule: checkKronrodSize,
  panels: integerIn(1, 1e6),
  mesh: checkBoolean,
} satisfies OptionChecks<QuadOptions>;

export type QuadSettings = Checked<typeof QUAD_OPTIONS>;

export const QUAD_RTOL = 1e-10;
export const QUAD_EVALUATIONS = 1e6;

/** Edges that differ by less than this fraction leave no room for a rule's nodes between them. */
const TOUCHING = 2 ** 12 * EPSILON;

/** The break points strictly inside the range, ascending, without those that all but repeat another or a limit. */
function interiorPoints(where: string, points: Float64Array | undefined, lower: number, upper: number): number[] {
  const inside: number[] = [];
  if (!points) return inside;
  for (const x of points.toSorted()) {
    if (x < lower || x > upper) throw invalid(where, 'each of points', `from ${lower} to ${upper}`, x);
    if (Math.min(x - (inside.at(-1) ?? lower), upper - x) > TOUCHING * Math.abs(x)) inside.push(x);
  }
  return inside;
}

function meshOf(panels: readonly Panel[], lower: number, upper: number): Float64Array {
  const ends = panels.flatMap((panel) => [panel.lower, panel.upper].map((t) => panel.piece.toX?.(t) ?? t));
  return Float64Array.from(new Set(ends.filter((x) => x > lower && x < upper))).sort();
}

/** Why the tolerance was missed, and what to try. */
export function explain({ kind, x }: Trouble, error: number): string {
  const size = error.toPrecision(2);
  switch (kind) {
    case 'notFinite':
      return `the integrand is NaN or infinite, or its integral overflows, at x = ${x}; check its domain and its scale`;
    case 'divergent':
      return `the integral diverges at x = ${x}, or converges too slowly; a pole or an endless oscillation needs a weight`;
    case 'singular':
      if (!Number.isFinite(x)) {
        return `the tail towards ${x} decays too slowly, or diverges; take any oscillating factor out as a weight`;
      }
      return `the singularity at x = ${x} leaves an error of ${size}; use a weight, a change of variable or a larger rtol`;
    case 'rounding':
      return `rounding, largest near x = ${x}, leaves an error of ${size}; set atol above that, or raise rtol`;
    case 'noisy':
      return `the integrand is noisy near x = ${x}, and the error stays at ${size}; raise rtol or atol`;
    case 'budget':
      return (
        `maxEvaluations or timeLimit ran out with an error of ${size}, largest near x = ${x}; the integral may diverge ` +
        `there. Raise the limit, give points, or take an oscillating factor out as a weight`
      );
  }
}

/** {@link quad} on checked arguments, for the integrators built on it. It returns its trouble instead of throwing. */
export function integrateAdaptively(
  where: string,
  f: Integrand,
  a: number,
  b: number,
  settings: QuadSettings,
  { isSpent, floor }: Partial<Pick<Goal, 'isSpent' | 'floor'>> = {},
): { result: QuadResult; trouble: Trouble | undefined } {
  const { rtol = QUAD_RTOL, atol = 0, maxEvaluations = QUAD_EVALUATIONS, rule, panels = 1, weight } = settings;
  const lower = Math.min(a, b);
  const upper = Math.max(a, b);
  const range = { lower, upper, points: interiorPoints(where, settings.points, lower, upper), panels };
  const result: QuadResult = { value: 0, error: 0, evaluations: 0, converged: true };
  if (a === b) return { result: settings.mesh ? { ...result, mesh: new Float64Array(0) } : result, trouble: undefined };

  let counted: Integrand = (x) => {
    result.evaluations++;
    return takeNumber(where, 'f', f(x));
  };
  if (upper - lower < TOUCHING * Math.abs(lower)) counted = keptInside(counted, lower, upper);
  const deadline = new Deadline(settings.timeLimit);
  const goal = {
    rtol,
    atol,
    floor,
    isSpent: isSpent ?? (() => result.evaluations >= maxEvaluations || deadline.passed),
  };
  const plan = weight
    ? planWeighted(where, counted, range, a, weight)
    : { pieces: piecesOf(counted, range), value: 0, error: 0 };
  let subdivision = new Subdivision(rule, goal);
  let trouble: Trouble | undefined =
    plan.error < Infinity
      ? subdivision.run(plan.pieces, plan)
      : { kind: 'divergent', x: upper === Infinity ? upper : lower };
  const pieces = trouble?.kind === 'singular' ? recenter(subdivision.panels, subdivision.stuck) : undefined;
  if (pieces) {
    const second = new Subdivision(rule, goal);
    const left = second.run(pieces, plan);
    // Fresh panels may pass over a narrow peak that the first ones found.
    const agrees = Math.abs(second.value - subdivision.value) <= subdivision.error + second.error;
    if (agrees && second.error < subdivision.error && (!left || left.kind === 'singular' || left.kind === 'rounding'))
      [subdivision, trouble] = [second, left];
  }
  const isMeaningless = trouble?.kind === 'divergent' || trouble?.kind === 'notFinite';
  result.value = a < b ? subdivision.value : 0 - subdivision.value;
  result.error = isMeaningless ? Infinity : subdivision.error;
  if (settings.mesh) result.mesh = meshOf(subdivision.panels, lower, upper);
  return { result, trouble };
}

/** In a range only a few doubles wide, nodes round to the limits; those move to the middle. */
function keptInside(f: Integrand, lower: number, upper: number): Integrand {
  return (x) => f(x > lower && x < upper ? x : lower / 2 + upper / 2);
}

/**
 * The integral of f from a to b, by adaptive Gauss–Kronrod quadrature with extrapolation at singularities. The limits
 * may be infinite or reversed, and are never evaluated. Integrable singularities, jumps and kinks need no help, though
 * `points` saves work; a peak too narrow for any sample to touch does need `points`.
 *
 * `error` includes rounding and errs on the high side. An integral that is zero converges at the rounding level of ∫|f|.
 *
 * @throws `ConvergenceError`, naming the place, if the integral diverges, f is NaN, or rounding or a limit stops it
 * short of the tolerance; `ArgumentError` for a NaN limit, a point outside the range or a pole at a limit.
 * @example
 * quad((x) => Math.log(x) / Math.sqrt(x), 0, 1).value; // -4
 * quad((x) => 1 / (1 + x * x), 0, Infinity, { weight: { kind: 'cos', omega: 2 } }).value; // π e⁻² / 2
 */
export function quad(f: (x: number) => number, a: number, b: number, options?: QuadOptions): QuadResult {
  checkFunction('quad', 'f', f);
  checkNumber('quad', 'a', a);
  checkNumber('quad', 'b', b);
  const settings = checkOptions('quad', options, QUAD_OPTIONS);
  const { result, trouble } = integrateAdaptively('quad', f, a, b, settings);
  return trouble ? giveUp('quad', explain(trouble, result.error), result, settings.onFailure) : result;
}
