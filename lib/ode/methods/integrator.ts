// What all step-by-step methods share: fitting steps to the end point, retrying, and saying why a step is impossible.
// A method knows only how to attempt a step and how to interpolate it.
import { EPSILON } from '../../core/float.js';
import { findNonFinite } from '../../core/vector-input.js';
import { maxAbs } from '../../core/vector.js';
import { weightedNorm } from '../../core/weighted-norm.js';
import { StepCeiling } from './step-ceiling.js';
import { StepPolynomial } from './step-polynomial.js';
import { type Control, type Counters, type ExplicitSystem, type System, copy, vectors } from './system.js';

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

/** A step that meets NaN, or whose Newton iteration fails, tells nothing of the right length but that it is shorter. */
const RETREAT = 0.25;

/** A solution that moves by less than this share of its tolerance in a step is at rest. */
const RESTING = 1e-6;

/** A solution is said to blow up if its time scale has fallen to this fraction of the time elapsed. */
const BLOW_UP_TIME = 1e-9;
const NEAR_OVERFLOW = 1e150;

export abstract class Integrator {
  readonly size: number;
  readonly control: Control;
  readonly counters: Counters;
  /** The solution at `t`, and its derivative. The arrays stay the same ones; do not change them. */
  readonly y: Float64Array;
  readonly slope: Float64Array;
  /** The errors that the last attempt allowed. */
  readonly weights: Float64Array;
  t = NaN;
  /** Where the last step began. */
  tPrevious = NaN;
  /** The point never to pass. It may be moved between steps, but not behind `t`. */
  end = NaN;
  direction = 1;
  /** The length of the next attempt, without sign. */
  nextStep = NaN;
  /** The order of the last step, and of the next. */
  order = 0;
  nextOrder = 0;
  /** The estimated local error of the last step, in units of the tolerance. */
  errorNorm = 0;

  protected readonly yPrevious: Float64Array;
  protected readonly slopePrevious: Float64Array;
  /** Where `attempt` leaves its result. */
  protected readonly yNew: Float64Array;
  protected readonly slopeNew: Float64Array;
  /** The end of the step being attempted, at which f is evaluated instead of at a t + h that may round past `end`. */
  protected tNew = NaN;
  /** How often the present step has been rejected. */
  protected failures = 0;
  /** A step is at least this many times the widest gap between its samples of f. */
  protected reach = 2;
  protected ceiling = new StepCeiling();

  readonly #where: string;
  readonly #maxDegree: number;
  #polynomial: StepPolynomial | undefined;
  #hasPolynomial = false;
  #trouble: Trouble = 'error';
  #tStart = NaN;
  #startSize = NaN;

  constructor({ where, size, counters }: System, control: Control, maxDegree: number) {
    this.size = size;
    this.control = control;
    this.counters = counters;
    this.#where = where;
    this.#maxDegree = maxDegree;
    [this.y, this.slope, this.weights, this.yPrevious, this.slopePrevious, this.yNew, this.slopeNew] = vectors(
      where,
      7,
      size,
    );
  }

  /** Begins afresh at (t, y); `slope` is a guess for implicit systems. Returns the reason if that is impossible. */
  start(t: number, y: Float64Array, end: number, slope?: Float64Array): string | undefined {
    this.place(t, y, end);
    this.ceiling.restart(t);
    if (slope) copy(slope, this.slope);
    const failure = this.findSlope();
    if (failure !== undefined) return failure;
    this.control.weigh(this.y, this.y, this.weights);
    const chosen = this.control.firstStep || (end === t ? 0 : this.chooseFirstStep());
    this.nextStep = Math.max(chosen || 0, ROOMY_STEP * MIN_STEP_ULPS * EPSILON * Math.abs(t), MIN_STEP);
    this.forget();
    return undefined;
  }

  /** Carries on from where another method has got to. */
  takeOver(other: Integrator): void {
    this.place(other.t, other.y, other.end);
    copy(other.slope, this.slope);
    this.nextStep = other.nextStep;
    this.ceiling = other.ceiling;
    this.#tStart = other.#tStart;
    this.#startSize = other.#startSize;
    this.forget();
  }

  /** Takes one accepted step towards `end`. On false, `t` and `y` are unchanged, and `explain` gives the reason. */
  step(): boolean {
    const { t, end, direction } = this;
    const remaining = Math.abs(end - t);
    const least = Math.max(MIN_STEP_ULPS * EPSILON * Math.abs(t), MIN_STEP);
    const longest = Math.min(this.control.maxStep, Math.max(this.ceiling.limit, ROOMY_STEP * least));
    // Every rejection shortens the step by a tenth at least, which bounds this loop.
    for (this.failures = 0; ; this.failures++) {
      const wanted = Math.min(this.nextStep, longest);
      const isLast = remaining <= STRETCH * wanted;
      if (!isLast && !(wanted >= least)) return false;
      const tNew = isLast ? end : t + direction * (remaining < SLIVER * wanted ? remaining / 2 : wanted);
      if (!Number.isFinite(tNew)) return false;
      this.tNew = tNew;
      if (this.attempt()) {
        // A step cut short by the end point says little about the next, should the end be moved.
        if (isLast && remaining < wanted / 2) this.nextStep = Math.max(this.nextStep, wanted);
        this.#accept();
        return true;
      }
      this.counters.rejected++;
      this.nextStep = Math.min(this.nextStep, 0.9 * wanted);
    }
  }

  /** The interpolant of the last step. Ask for it before the next call of `step`, which overwrites what it needs. */
  interpolant(): StepPolynomial {
    const polynomial = (this.#polynomial ??= new StepPolynomial(this.#where, this.size, this.#maxDegree));
    if (!this.#hasPolynomial) this.interpolate(polynomial, this.t - this.tPrevious);
    this.#hasPolynomial = true;
    return polynomial;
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
    switch (this.#trouble) {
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

  /** Sets `slope` at the start, and may correct `y`. Returns the reason for a failure. */
  protected abstract findSlope(): string | undefined;

  protected abstract chooseFirstStep(): number;

  /** Drops all memory of earlier steps. */
  protected abstract forget(): void;

  /** Tries the step to `tNew`, filling `yNew` and `slopeNew`. Either way, it sets `nextStep`. */
  protected abstract attempt(): boolean;

  /** Fills in the interpolant of the step just accepted, whose signed length was h. */
  protected abstract interpolate(polynomial: StepPolynomial, h: number): void;

  /** Rejects the attempt, and asks for one `factor` times as long. */
  protected reject(trouble: Trouble, factor = RETREAT): false {
    this.#trouble = trouble;
    this.nextStep = factor * Math.abs(this.tNew - this.t);
    return false;
  }

  protected place(t: number, y: Float64Array, end: number): void {
    this.t = this.tPrevious = this.#tStart = t;
    this.end = end;
    if (end !== t) this.direction = end > t ? 1 : -1;
    copy(y, this.y);
    this.#startSize = maxAbs(y);
    this.#hasPolynomial = false;
  }

  /** The first step for an error of order h^(order + 1), from a trial of Euler's method (Hairer, Nørsett and Wanner, §II.4). */
  protected probeFirstStep(system: ExplicitSystem, order: number): number {
    const { t, y, slope, weights, yNew, slopeNew, direction } = this;
    const span = Math.min(Math.abs(this.end - t), this.control.maxStep);
    const size = weightedNorm(y, weights);
    const speed = weightedNorm(slope, weights);
    const isScaled = size > 1e-5 && speed > 1e-5 && speed < 1e100;
    const trial = Math.min(isScaled ? (0.01 * size) / speed : 1e-6 * Math.min(span, 1), span / 2);
    for (let i = 0; i < y.length; i++) yNew[i] = y[i] + direction * trial * slope[i];
    system.consume(t + direction * trial, yNew, slopeNew);
    for (let i = 0; i < y.length; i++) slopeNew[i] -= slope[i];
    const largest = Math.max(speed, weightedNorm(slopeNew, weights) / trial);
    if (!(largest < 1e100)) return trial;
    // The textbook rule depends on the unit of time. The second limit is the same rule in the solution's own unit.
    const power = 1 / (order + 1);
    return Math.min(Math.pow(0.01 / largest, power), 100 * trial * (isScaled && size > 1 ? Math.pow(size, -power) : 1));
  }

  #accept(): void {
    const { y, slope, yPrevious, slopePrevious, yNew, slopeNew } = this;
    for (let i = 0; i < y.length; i++) {
      yPrevious[i] = y[i];
      y[i] = yNew[i];
      slopePrevious[i] = slope[i];
      slope[i] = slopeNew[i];
    }
    this.ceiling.record(this.t, this.tNew, this.failures > 0, this.reach);
    if (this.errorNorm < RESTING && this.#isAtRest()) this.ceiling.rest(this.end);
    this.tPrevious = this.t;
    this.t = this.tNew;
    this.counters.steps++;
    this.#hasPolynomial = false;
  }

  #isAtRest(): boolean {
    const { y, yPrevious, weights } = this;
    for (let i = 0; i < y.length; i++) if (Math.abs(y[i] - yPrevious[i]) > RESTING * weights[i]) return false;
    return true;
  }
}

/** slope = f(t, y), or the reason why a run cannot start there. */
export function startingSlope(
  system: ExplicitSystem,
  t: number,
  y: Float64Array,
  slope: Float64Array,
): string | undefined {
  system.evaluate(t, y, slope);
  const bad = findNonFinite(slope);
  return bad < 0 ? undefined : `component ${bad} of the derivative is ${slope[bad]} at the start, t = ${t}`;
}

/** A method that only ever evaluates f. */
export abstract class ExplicitIntegrator extends Integrator {
  readonly system: ExplicitSystem;

  constructor(system: ExplicitSystem, control: Control, maxDegree: number) {
    super(system, control, maxDegree);
    this.system = system;
  }

  /** About how far the stability region of the last step's formula reaches along the negative real axis. */
  abstract get stabilityLimit(): number;

  /** The relative change in the slope over the last step. */
  slopeChange(): number {
    const { slope, slopeNew, weights } = this;
    for (let i = 0; i < slope.length; i++) slopeNew[i] = slope[i] - this.slopePrevious[i];
    return weightedNorm(slopeNew, weights) / weightedNorm(slope, weights);
  }

  protected findSlope(): string | undefined {
    return startingSlope(this.system, this.t, this.y, this.slope);
  }

  /** Evaluates `slopeNew` at the end of the step, and says whether it is finite. */
  protected evaluateEnd(): boolean {
    this.system.evaluate(this.tNew, this.yNew, this.slopeNew);
    return findNonFinite(this.slopeNew) < 0;
  }
}
