// The secant and Newton iterations, as a coroutine that yields each x and is sent f(x). Steps are halved until |f|
// falls, and kept inside the bracket once the sign has changed. At a root of multiplicity m, Newton's step is taken
// m times (Schröder), with m estimated from the slope of f / f′.
import { scaleByPowerOfTwo } from '../../core/float.js';
import { type Scaled, ratio, takeScaled } from '../scaled.js';
import { exponentSplit, needsExponentSplit, toleranceAt } from './bracket.js';
import { CLEAR_FALL } from './crossing.js';
import { DOUBLE_ROOT_WIDTH } from './scan.js';

export interface OpenSettings {
  readonly where: string;
  readonly derivative?: (x: number) => unknown;
  readonly lower: number;
  readonly upper: number;
  readonly rtol: number;
  readonly atol: number;
  readonly maxEvaluations: number;
  readonly maxIterations: number;
}

export interface OpenOutcome {
  x: number;
  value: number;
  /** The other end of the bracket, if the sign changed. */
  other?: number;
  /** The size of the last correction. */
  error: number;
  multiplicity?: number;
  evaluations: number;
  iterations: number;
  failure?: string;
}

interface Point extends Scaled {
  readonly x: number;
}

type Steps<Result> = Generator<number, Result, unknown>;

/** A step may be this many times the last, so that a nearly level tangent cannot throw x to infinity. */
const MAX_GROWTH = 100;

/** The evaluations that the closing test may need. */
const RESERVE = 3;

const isLower = (a: Point, b: Point): boolean => Math.abs(ratio(a, b)) < 1;
const straddles = (a: Point, b: Point): boolean => a.mantissa * b.mantissa < 0;

export class OpenIteration {
  readonly #settings: OpenSettings;
  #evaluations = 0;
  #iterations = 0;
  #multiplicity = 1;
  /** The last Newton correction f / f′, where it was taken, and the multiplicity that it suggested. */
  #last = { x: NaN, correction: NaN, estimate: NaN };

  constructor(settings: OpenSettings) {
    this.#settings = settings;
  }

  /** Iterates from x0 and a second point x1, which Newton's method needs only if the two are a bracket. */
  *run(x0: number, x1: number, isBracket: boolean): Steps<OpenOutcome> {
    const { rtol, atol, maxEvaluations, maxIterations, derivative, lower, upper } = this.#settings;
    let best = yield* this.#sample(x0);
    let previous = best.mantissa === 0 || (derivative && !isBracket) ? best : yield* this.#sample(x1);
    if (isLower(previous, best)) [best, previous] = [previous, best];
    let other = straddles(best, previous) ? previous : undefined;
    let first = best;
    let [step, stepBefore] = [Infinity, Infinity];
    const finish = (failure?: string): OpenOutcome => this.#outcome(best, other, Math.abs(step), failure);
    if (Number.isNaN(best.mantissa)) return finish(`f is NaN at the start, ${x0}`);

    while (best.mantissa !== 0) {
      if (this.#evaluations + RESERVE >= maxEvaluations || this.#iterations >= maxIterations) {
        return finish(`the limit on evaluations or iterations was reached at ${best.x}; raise it, or give a bracket`);
      }
      this.#iterations++;
      const tolerance = toleranceAt(best.x, rtol, atol);
      let trial = derivative ? this.#newtonStep(best, derivative) : (previous.x - best.x) / (1 - ratio(previous, best));
      if (other) {
        const span = other.x - best.x;
        if (Math.abs(span) <= tolerance) break;
        if (!(trial / span >= 0 && trial / span < 0.75 && Math.abs(trial) < Math.abs(stepBefore) / 2)) trial = span / 2;
        if (needsExponentSplit(best.x, other.x, this.#iterations)) trial = exponentSplit(best.x, other.x) - best.x;
      } else if (Number.isFinite(trial))
        trial = Math.sign(trial) * Math.min(Math.abs(trial), MAX_GROWTH * Math.abs(step));
      else trial = Math.abs(step) < Infinity ? 2 * step : x1 - x0;
      if (Math.abs(trial) < tolerance / 2) trial = (Math.sign(other ? other.x - best.x : trial) * tolerance) / 2;

      let next = yield* this.#sample(Math.min(Math.max(best.x + trial, lower), upper));
      // A secant learns from a worse point, but Newton's method would only repeat its step.
      const isUseless = (): boolean =>
        Number.isNaN(next.mantissa) ||
        (!other &&
          !straddles(next, best) &&
          !isLower(next, best) &&
          (derivative !== undefined || !isLower(next, previous)));
      while (isUseless() && Math.abs(next.x - best.x) > tolerance && this.#evaluations + RESERVE < maxEvaluations) {
        next = yield* this.#sample(best.x / 2 + next.x / 2);
      }
      [step, stepBefore] = [next.x - best.x, step];
      if (isUseless()) break;

      if (straddles(next, best)) {
        if (!other) first = isLower(next, best) ? next : best;
        other = best;
      }
      [best, previous] = other || isLower(next, best) ? [next, best] : [best, next];
      if (other && isLower(other, best)) [best, other, previous] = [other, best, best];
      if (!other && Math.abs(step) <= tolerance) break;
      // Relative accuracy is never reached on the way to a multiple root at zero, so zero is tried.
      if (!other && Math.abs(best.x) < Number.EPSILON * Math.abs(x0) && lower <= 0 && upper >= 0) {
        const origin = yield* this.#sample(0);
        if (origin.mantissa === 0) best = origin;
      }
    }
    if (other && Math.abs(ratio(best, first)) <= CLEAR_FALL) return finish();
    if (yield* this.#isRoot(best, previous)) return finish();
    return finish(
      other
        ? `the sign change at ${best.x} is a pole or a jump, not a root`
        : `the iteration stalled at ${best.x}, which is not a root; try another start, or give a bracket`,
    );
  }

  *#sample(x: number): Steps<Point> {
    this.#evaluations++;
    return { x, ...takeScaled(this.#settings.where, 'f', yield x) };
  }

  #newtonStep(point: Point, derivative: (x: number) => unknown): number {
    const correction = ratio(point, takeScaled(this.#settings.where, 'derivative', derivative(point.x)));
    const estimate = (point.x - this.#last.x) / (correction - this.#last.correction);
    const nearest = Math.round(estimate);
    const isSettled = Math.abs(estimate - nearest) < 0.1 && Math.abs(this.#last.estimate - nearest) < 0.3;
    // From afar a cluster looks like one multiple root, so a poor fit returns to plain steps, except at rounding level.
    if (isSettled && nearest >= 1) this.#multiplicity = nearest;
    else if (Math.abs(point.x - this.#last.x) > DOUBLE_ROOT_WIDTH * Math.abs(point.x)) this.#multiplicity = 1;
    this.#last = { x: point.x, correction, estimate };
    return -this.#multiplicity * correction;
  }

  /** A short step proves nothing: |f| must rise steeply on each side, as it does not at a pole, a jump or a minimum. */
  *#isRoot(point: Point, previous: Point): Steps<boolean> {
    const { rtol, atol, lower, upper } = this.#settings;
    // An exact zero is a root, unless f has merely underflowed.
    if (point.mantissa === 0 && (previous.mantissa === 0 || Math.abs(previous.exponent + 1022) > 60)) return true;
    const reach = Math.max(16 * toleranceAt(point.x, rtol, atol), DOUBLE_ROOT_WIDTH * Math.abs(point.x));
    let rises = 0;
    for (const x of [point.x - reach, point.x + reach]) {
      if (x < lower || x > upper) continue;
      const rise = Math.abs(ratio(yield* this.#sample(x), point));
      if (rise < 2) return false;
      if (rise >= 2) rises++;
    }
    return rises > 0;
  }

  #outcome(best: Point, other: Point | undefined, step: number, failure?: string): OpenOutcome {
    const isExact = best.mantissa === 0;
    return {
      x: best.x,
      value: scaleByPowerOfTwo(best.mantissa, best.exponent),
      other: isExact ? best.x : other?.x,
      error: isExact ? 0 : other ? Math.abs(other.x - best.x) : step,
      multiplicity: this.#settings.derivative && this.#multiplicity,
      evaluations: this.#evaluations,
      iterations: this.#iterations,
      failure,
    };
  }
}

/** Runs a coroutine to its end, answering each point that it yields with f there. */
export function drive<X, Result>(steps: Generator<X, Result, unknown>, f: (x: X) => unknown): Result {
  let state = steps.next();
  while (!state.done) state = steps.next(f(state.value));
  return state.value;
}
