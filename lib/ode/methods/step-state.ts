// Where an integration stands: fitting steps to the end point, accepting and retrying them, and saying why a step is
// impossible. It is one class for all methods, and not their base class, so that its code sees one kind of object and
// stays fast in a program that uses many methods.
import { EPSILON } from '../../core/float.js';
import { maxAbs } from '../../core/vector.js';
import { StepCeiling } from './step-ceiling.js';
import type { StepPolynomial } from './step-polynomial.js';
import { type Control, type Counters, type System, copy, vectors } from './system.js';

/** Why the last attempt at a step failed. */
export type Trouble = 'error' | 'not-finite' | 'newton' | 'singular';

/** A step of fewer units in the last place of t cannot place its stages. */
const MIN_STEP_ULPS = 4;
const MIN_STEP = 1e-280;
/** Only the error test or the user may ask for a step below this many times the least. */
const ROOMY_STEP = 25;

/** An end point up to this many steps away is reached in two equal ones, so that no sliver is left. */
const SLIVER = 1.1;
/** A step is stretched by this much to absorb the rounding of the steps before it. */
const STRETCH = 1 + 1e-9;

/** A change of less than this share of the tolerance counts as none. */
const UNCHANGED = 1e-6;

/** A solution is said to blow up if its time scale has fallen to this fraction of the time elapsed. */
const BLOW_UP_TIME = 1e-9;
const NEAR_OVERFLOW = 1e150;

export class StepState {
  readonly control: Control;
  readonly counters: Counters;
  /** The solution at `t`, and its derivative. The arrays stay the same ones. */
  readonly y: Float64Array;
  readonly slope: Float64Array;
  readonly yPrevious: Float64Array;
  readonly slopePrevious: Float64Array;
  /** Where an attempt leaves its result. */
  readonly yNew: Float64Array;
  readonly slopeNew: Float64Array;
  /** The errors that the last attempt allowed. */
  readonly weights: Float64Array;
  t = NaN;
  /** Where the last step began. */
  tPrevious = NaN;
  /** The end of the step being attempted, at which f is evaluated instead of at a t + h that may round past `end`. */
  tNew = NaN;
  /** The point never to pass. It may be moved between steps, but not behind `t`. */
  end = NaN;
  direction = 1;
  /** The length of the next attempt, without sign. */
  nextStep = NaN;
  /** The estimated local error of the last step, in units of the tolerance. */
  errorNorm = 0;
  /** How often the present step has been rejected, and why it last was. */
  failures = 0;
  trouble: Trouble = 'error';
  /** A step is at least this many times the widest gap between its samples of f. */
  reach = 2;
  ceiling = new StepCeiling();
  /** The interpolant of the last step, once it has been made. */
  polynomial: StepPolynomial | undefined;
  #wanted = NaN;
  #tStart = NaN;
  #startSize = NaN;
  #hasBent = false;

  constructor({ where, size, counters }: System, control: Control) {
    this.control = control;
    this.counters = counters;
    [this.y, this.slope, this.weights, this.yPrevious, this.slopePrevious, this.yNew, this.slopeNew] = vectors(
      where,
      7,
      size,
    );
  }

  place(t: number, y: Float64Array, end: number): void {
    this.t = this.tPrevious = this.#tStart = t;
    this.end = end;
    if (end !== t) this.direction = end > t ? 1 : -1;
    copy(y, this.y);
    this.#startSize = maxAbs(y);
    this.polynomial = undefined;
  }

  /** Carries on from where another method has got to. */
  takeOver(other: StepState): void {
    this.place(other.t, other.y, other.end);
    copy(other.slope, this.slope);
    this.nextStep = other.nextStep;
    this.ceiling = other.ceiling;
    this.#tStart = other.#tStart;
    this.#startSize = other.#startSize;
    this.#hasBent = other.#hasBent;
  }

  /** The shortest step that anything but the error test or the user may ask for. */
  get roomyStep(): number {
    return ROOMY_STEP * this.#leastStep();
  }

  /** Sets `tNew` for the next attempt. False if no step is possible. */
  aim(): boolean {
    const { t, end } = this;
    const remaining = Math.abs(end - t);
    let wanted = this.nextStep;
    if (wanted > this.ceiling.limit && this.control.hasCeiling)
      wanted = Math.min(wanted, Math.max(this.ceiling.limit, this.roomyStep));
    if (wanted > this.control.maxStep) wanted = this.control.maxStep;
    const isLast = remaining <= STRETCH * wanted;
    if (!isLast && !(wanted >= this.#leastStep())) return false;
    this.#wanted = wanted;
    this.tNew = isLast ? end : t + this.direction * (remaining < SLIVER * wanted ? remaining / 2 : wanted);
    return Number.isFinite(this.tNew);
  }

  /** Counts a failed attempt. The next is shorter by a tenth at least, so retries come to an end. */
  retreat(): void {
    this.failures++;
    this.counters.rejected++;
    this.nextStep = Math.min(this.nextStep, 0.9 * this.#wanted);
  }

  accept(): void {
    const { t, tNew, y, slope, yPrevious, slopePrevious, yNew, slopeNew } = this;
    for (let i = 0; i < y.length; i++) {
      yPrevious[i] = y[i];
      y[i] = yNew[i];
      slopePrevious[i] = slope[i];
      slope[i] = slopeNew[i];
    }
    // A step cut short by the end point says little about the next, should the end be moved.
    if (tNew === this.end && Math.abs(tNew - t) < this.#wanted / 2)
      this.nextStep = Math.max(this.nextStep, this.#wanted);
    // A solution that has bent and then settled is as good as straight. The first steps of any are too short to bend.
    const isLevel = this.#isWithin(slope, slopePrevious, 1 / Math.abs(tNew - t));
    const isExact = this.errorNorm < UNCHANGED && this.#isWithin(slope, slopePrevious, UNCHANGED / Math.abs(tNew - t));
    const isStraight = isExact || (isLevel && this.#hasBent);
    if (!isLevel) this.#hasBent = true;
    this.ceiling.record(t, tNew, this.failures > 0, isStraight, this.reach);
    if (isExact && this.#isWithin(y, yPrevious, UNCHANGED)) this.ceiling.rest(this.end);
    this.tPrevious = t;
    this.t = tNew;
    this.counters.steps++;
    this.polynomial = undefined;
  }

  /** The likely cause of a failed `step`, and what to try. */
  explain(): string {
    const { t } = this;
    const size = maxAbs(this.y);
    const isRacing = size < BLOW_UP_TIME * Math.abs(t - this.#tStart) * maxAbs(this.slope);
    if (size > NEAR_OVERFLOW || (isRacing && size > 100 * this.#startSize)) {
      return `the solution blows up near t = ${t}, where it has reached ${size.toPrecision(3)}`;
    }
    if (!Number.isFinite(t + this.direction * this.nextStep)) return `t overflows after ${t}; give a finite end`;
    switch (this.trouble) {
      case 'not-finite':
        return `the equations give NaN or an infinity just after t = ${t}, however short the step; check their domain`;
      case 'singular':
        return `the iteration matrix is singular at t = ${t}; check that the equations determine every unknown`;
      case 'newton':
        return `Newton's iteration fails at t = ${t}, however short the step; the equations may have no solution beyond it, or an index above 1, or the Jacobian may be wrong`;
      case 'error':
        return `the step vanishes at t = ${t}; the solution may be singular there, or the tolerances too tight (a component that is zero needs atol above 0)`;
    }
  }

  #leastStep(): number {
    return Math.max(MIN_STEP_ULPS * EPSILON * Math.abs(this.t), MIN_STEP);
  }

  #isWithin(now: Float64Array, before: Float64Array, share: number): boolean {
    const { weights } = this;
    for (let i = 0; i < now.length; i++) {
      if (Math.abs(now[i] - before[i]) > share * weights[i]) return false;
    }
    return true;
  }
}
