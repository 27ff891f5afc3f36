// What all step-by-step methods share. A method knows only how to attempt a step and how to interpolate it.
import { findNonFinite } from '../../core/vector-input.js';
import { weightedNorm } from '../../core/weighted-norm.js';
import { StepPolynomial } from './step-polynomial.js';
import { StepState, type Trouble } from './step-state.js';
import { type Control, type Counters, type ExplicitSystem, type System, copy } from './system.js';

/** A step that meets NaN, or whose Newton iteration fails, tells nothing of the right length but that it is shorter. */
const RETREAT = 0.25;

export abstract class Integrator {
  readonly state: StepState;
  readonly size: number;
  /** These are the state's own. Do not change the arrays. */
  readonly control: Control;
  readonly counters: Counters;
  readonly y: Float64Array;
  readonly slope: Float64Array;
  readonly weights: Float64Array;
  /** The order of the last step, and of the next. */
  order = 0;
  nextOrder = 0;

  protected readonly yPrevious: Float64Array;
  protected readonly slopePrevious: Float64Array;
  protected readonly yNew: Float64Array;
  protected readonly slopeNew: Float64Array;

  readonly #where: string;
  readonly #maxDegree: number;
  #polynomial: StepPolynomial | undefined;

  constructor(system: System, control: Control, maxDegree: number) {
    const state = (this.state = new StepState(system, control));
    this.size = system.size;
    this.control = control;
    this.counters = state.counters;
    this.y = state.y;
    this.slope = state.slope;
    this.weights = state.weights;
    this.yPrevious = state.yPrevious;
    this.slopePrevious = state.slopePrevious;
    this.yNew = state.yNew;
    this.slopeNew = state.slopeNew;
    this.#where = system.where;
    this.#maxDegree = maxDegree;
  }

  get t(): number {
    return this.state.t;
  }

  /** As `StepState.end`. */
  get end(): number {
    return this.state.end;
  }

  set end(end: number) {
    this.state.end = end;
  }

  /** Begins afresh at (t, y); `slope` is a guess for implicit systems. Returns the reason if that is impossible. */
  start(t: number, y: Float64Array, end: number, slope?: Float64Array): string | undefined {
    const { state } = this;
    state.place(t, y, end);
    state.ceiling.restart(t);
    if (slope) copy(slope, state.slope);
    const failure = this.findSlope();
    if (failure !== undefined) return failure;
    state.control.weigh(state.y, state.y, state.weights);
    const chosen = state.control.firstStep || (end === t ? 0 : this.chooseFirstStep());
    state.nextStep = Math.max(chosen || 0, state.roomyStep);
    this.forget();
    return undefined;
  }

  /** Carries on from where another method has got to. */
  takeOver(other: Integrator): void {
    this.state.takeOver(other.state);
    this.forget();
  }

  /** Takes one accepted step towards `end`. On false, `t` is unchanged, and `explain` gives the reason. */
  step(): boolean {
    const { state } = this;
    for (state.failures = 0; state.aim(); state.retreat()) {
      if (!this.attempt()) continue;
      state.accept();
      return true;
    }
    return false;
  }

  /** The interpolant of the last step. Ask for it before the next call of `step`, which overwrites what it needs. */
  interpolant(): StepPolynomial {
    const { state } = this;
    if (state.polynomial) return state.polynomial;
    const polynomial = (this.#polynomial ??= new StepPolynomial(this.#where, this.size, this.#maxDegree));
    this.interpolate(polynomial, state.t - state.tPrevious);
    return (state.polynomial = polynomial);
  }

  /** As `StepState.explain`. */
  explain(): string {
    return this.state.explain();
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
    const { state } = this;
    state.trouble = trouble;
    state.nextStep = factor * Math.abs(state.tNew - state.t);
    return false;
  }

  /** The first step for an error of order h^(order + 1), from a trial of Euler's method (Hairer, Nørsett and Wanner, §II.4). */
  protected probeFirstStep(system: ExplicitSystem, order: number): number {
    const { t, y, slope, weights, yNew, slopeNew, direction, end } = this.state;
    const span = Math.min(Math.abs(end - t), this.control.maxStep);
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
    this.system.evaluate(this.state.tNew, this.yNew, this.slopeNew);
    return findNonFinite(this.slopeNew) < 0;
  }
}
