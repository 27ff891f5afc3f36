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

const NOWHERE: Point = { x: NaN, mantissa: NaN, exponent: 0 };

export class OpenIteration {
  readonly #settings: OpenSettings;
  #best = NOWHERE;
  /** The second point of the secant. */
  #previous = NOWHERE;
  /** The far end of the bracket, once the sign has changed, and the better end at that moment. */
  #other: Point | undefined;
  #first = NOWHERE;
  #least = NOWHERE;
  #step = Infinity;
  #stepBefore = Infinity;
  /** Set when a bracket within the tolerance leaves it open whether it holds a root. */
  #needsFullPrecision = false;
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
    const { maxIterations, derivative, lower, upper } = this.#settings;
    const start = (this.#best = this.#previous = yield* this.#sample(x0));
    if (Number.isNaN(start.mantissa)) return this.#outcome(`f is NaN at the start, ${x0}`);
    if (start.mantissa !== 0 && (isBracket || !derivative)) this.#absorb(yield* this.#sample(x1));

    while (this.#best.mantissa !== 0 && !this.#isNarrow()) {
      if (this.#isSpent || this.#iterations >= maxIterations) {
        return this.#outcome(
          `the limit on evaluations or iterations was reached at ${this.#best.x}; raise it, or give a bracket`,
        );
      }
      this.#iterations++;
      const next = yield* this.#advance(this.#propose(x1 - x0));
      if (!next) break;
      this.#absorb(next);
      // Relative accuracy is never reached on the way to a multiple root at zero, so zero is tried.
      if (!this.#other && Math.abs(this.#best.x) < Number.EPSILON * Math.abs(x0) && lower <= 0 && upper >= 0) {
        const origin = yield* this.#sample(0);
        if (origin.mantissa === 0) this.#best = origin;
      }
    }
    if (this.#hasClearlyFallen || (yield* this.#isRoot(this.#best, this.#previous))) return this.#outcome();
    return this.#outcome(
      this.#other
        ? `the sign change at ${this.#best.x} is a pole or a jump, not a root`
        : `the iteration stalled at ${this.#best.x}, which is not a root; try another start, or give a bracket`,
    );
  }

  get #isSpent(): boolean {
    return this.#evaluations + RESERVE >= this.#settings.maxEvaluations;
  }

  /** In the noise around a root the last value need not be the least, but at a pole it is far larger. */
  get #hasClearlyFallen(): boolean {
    const [best, first] = [this.#best, this.#first];
    return (
      Math.abs(first.mantissa) < Infinity &&
      Math.abs(ratio(best, first)) <= CLEAR_FALL &&
      Math.abs(ratio(best, this.#least)) < 1e3
    );
  }

  get #tolerance(): number {
    const { rtol, atol } = this.#needsFullPrecision ? { rtol: 0, atol: 0 } : this.#settings;
    return toleranceAt(this.#best.x, rtol, atol);
  }

  #isNarrow(): boolean {
    const width = Math.abs(this.#other ? this.#other.x - this.#best.x : this.#step);
    this.#needsFullPrecision ||= width <= this.#tolerance && !this.#hasClearlyFallen;
    return width <= this.#tolerance;
  }

  *#sample(x: number): Steps<Point> {
    this.#evaluations++;
    return { x, ...takeScaled(this.#settings.where, 'f', yield x) };
  }

  /** The next step from the best point; `blind` is the first one to take if the slope gives none. */
  #propose(blind: number): number {
    const { derivative } = this.#settings;
    const [best, previous, other, last] = [this.#best, this.#previous, this.#other, Math.abs(this.#step)];
    let step = derivative ? this.#newtonStep(best, derivative) : (previous.x - best.x) / (1 - ratio(previous, best));
    const least = this.#tolerance / 2;
    if (!other) {
      if (!Number.isFinite(step)) return last < Infinity ? 2 * this.#step : blind;
      return (Math.sign(step) || Math.sign(blind)) * Math.max(Math.min(Math.abs(step), MAX_GROWTH * last), least);
    }
    if (needsExponentSplit(best.x, other.x, this.#iterations)) return exponentSplit(best.x, other.x) - best.x;
    const half = other.x / 2 - best.x / 2;
    if (!(step / half >= 0 && step / half < 1.5 && Math.abs(step) < Math.abs(this.#stepBefore) / 2)) step = half;
    return Math.sign(half) * Math.max(Math.abs(step), least);
  }

  /** Takes the step, halving it until the point reached is of some use. */
  *#advance(step: number): Steps<Point | undefined> {
    const { lower, upper, derivative } = this.#settings;
    const best = this.#best;
    // A secant learns from a worse point, but Newton's method would only repeat its step.
    const bar = derivative ? best : this.#previous;
    const isUseful = (point: Point): boolean =>
      this.#other ? !Number.isNaN(point.mantissa) : straddles(point, best) || isLower(point, bar);
    let next = yield* this.#sample(
      Math.min(Math.max(best.x + step, lower, -Number.MAX_VALUE), upper, Number.MAX_VALUE),
    );
    while (!isUseful(next) && Math.abs(next.x - best.x) > this.#tolerance && !this.#isSpent) {
      next = yield* this.#sample(best.x / 2 + next.x / 2);
    }
    [this.#step, this.#stepBefore] = [next.x - best.x, this.#step];
    return isUseful(next) ? next : undefined;
  }

  #absorb(next: Point): void {
    const best = this.#best;
    if (!isLower(this.#least, best)) this.#least = best;
    if (straddles(next, best)) {
      if (!this.#other) this.#first = isLower(next, best) ? next : best;
      this.#other = best;
    }
    const other = this.#other;
    if (other && isLower(other, next)) [this.#best, this.#other, this.#previous] = [other, next, next];
    else [this.#best, this.#previous] = other || isLower(next, best) ? [next, best] : [best, next];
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
    const { lower, upper } = this.#settings;
    // An exact zero is a root, unless f has merely underflowed.
    if (point.mantissa === 0 && (previous.mantissa === 0 || Math.abs(previous.exponent + 1022) > 60)) return true;
    const reach = Math.max(16 * this.#tolerance, DOUBLE_ROOT_WIDTH * Math.abs(point.x));
    let rises = 0;
    for (const x of [point.x - reach, point.x + reach]) {
      if (x < lower || x > upper) continue;
      const rise = Math.abs(ratio(yield* this.#sample(x), point));
      if (rise < 2) return false;
      if (rise >= 2) rises++;
    }
    return rises > 0;
  }

  #outcome(failure?: string): OpenOutcome {
    const [best, other, step] = [this.#best, this.#other, Math.abs(this.#step)];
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
export function drive<X, Result, Value>(steps: Generator<X, Result, Value>, f: (x: X) => Value): Result {
  let state = steps.next();
  while (!state.done) state = steps.next(f(state.value));
  return state.value;
}
