// A limit on the step that the error estimate cannot supply. Where the solution is a polynomial, as between the jumps of
// a square wave, the estimate is zero, and steps would grow until whole periods fell between the samples of f. So no gap
// between samples may exceed the longest stretch that has been crossed without a rejection.

/** A retried step below this share of that stretch has met a jump. */
const JUMP = 0.01;
/** After a jump, and along a straight line, gaps are held to this share of it, for waves whose parts are unequal. */
const WARY_SHARE = 0.3;

/** A solution at rest tells nothing of what is to come. Its steps are held to this share of the span. */
const RESTING_SHARE = 0.05;

export class StepCeiling {
  /** The longest step allowed next. */
  limit = Infinity;
  #origin = NaN;
  #calmSince = NaN;
  #longestCalm = 0;
  #hasJumped = false;

  /** The run starts, or starts again, at t. What it has learnt of the equations still holds. */
  restart(t: number): void {
    if (Number.isNaN(this.#origin)) this.#origin = t;
    this.#calmSince = t;
  }

  /** Notes a step by a method whose steps are `reach` times the widest gap between its samples, or more. */
  record(from: number, to: number, wasRetried: boolean, isStraight: boolean, reach: number): void {
    if (wasRetried) {
      this.#calmSince = from;
      if (Math.abs(to - from) < JUMP * this.#longestCalm) this.#hasJumped = true;
    }
    this.#longestCalm = Math.max(this.#longestCalm, Math.abs(to - this.#calmSince));
    this.limit = reach * (this.#hasJumped || isStraight ? WARY_SHARE : 1) * this.#longestCalm;
  }

  /** Notes that the step just recorded left the solution where it was. */
  rest(end: number): void {
    this.limit = Math.min(this.limit, RESTING_SHARE * Math.abs(end - this.#origin));
  }
}
