// The one driver of all initial-value problems. A course is a cursor that moves along the solution: over a step at a
// time, or only as far as a terminal event or a given time, while the engine may be up to one step ahead of it.
import { EPSILON, MIN_NORMAL } from '../../core/float.js';
import type { StepPolynomial } from '../methods/step-polynomial.js';
import { type Control, copy } from '../methods/system.js';
import type { Engine } from './engine.js';
import { EventSearch } from './event-search.js';
import type { Problem } from './problem.js';
import type { EventFunction, OdeEvent } from './types.js';

/** How far from a breakpoint the equations are evaluated, and how near in time events count as simultaneous. */
const nudge = (t: number): number => (Number.isFinite(t) ? 8 * EPSILON * Math.abs(t) + MIN_NORMAL : 0);

export class Course {
  readonly engine: Engine;
  readonly control: Control;
  /** The cursor, and the solution there. */
  t = NaN;
  readonly y: Float64Array;
  readonly slope: Float64Array;
  end = NaN;
  direction = 1;
  /** The interpolant of the step that holds the cursor, if `control.dense` is set, and the ends of that step. */
  polynomial: StepPolynomial | undefined;
  stepStart = NaN;
  stepEnd = NaN;
  /** The events that the cursor has passed. The owner may empty the list. */
  events: OdeEvent[] = [];
  /** Whether the last move ended at a terminal event. */
  isPaused = false;

  readonly #where: string;
  readonly #breakpoints: Float64Array | undefined;
  /** The breakpoints on either side of the engine. */
  #below = -Infinity;
  #above = Infinity;
  #search: EventSearch | undefined;
  /** The events of the present step, of which the cursor has passed `#passed`. */
  readonly #pending: OdeEvent[] = [];
  #passed = 0;
  #isSearched = true;
  /** False after a start that failed or that had nowhere to go, so that the next step tries again. */
  #isStarted = false;

  constructor(where: string, problem: Problem, control: Control, breakpoints?: Float64Array) {
    const confine = (t: number): number =>
      Math.max(this.#below + nudge(this.#below), Math.min(t, this.#above - nudge(this.#above)));
    this.#where = where;
    this.#breakpoints = breakpoints;
    this.control = control;
    this.engine = problem(control, breakpoints && confine);
    this.y = new Float64Array(control.rtol.length);
    this.slope = new Float64Array(control.rtol.length);
  }

  /** Begins afresh. Returns the reason if that is impossible. */
  start(t: number, y: Float64Array, end: number, slope?: Float64Array): string | undefined {
    this.t = this.stepStart = this.stepEnd = t;
    this.end = end;
    if (end !== t) this.direction = end > t ? 1 : -1;
    copy(y, this.y);
    if (slope) copy(slope, this.slope);
    this.polynomial = undefined;
    this.#pending.length = this.#passed = 0;
    this.#search?.forget();
    return this.#restart();
  }

  /** Looks for these events from the cursor on. */
  watch(functions: readonly EventFunction[], careful: boolean): void {
    this.#search = functions.length > 0 ? new EventSearch(this.#where, functions, careful, this.control) : undefined;
    if (this.#search) this.control.dense = true;
    this.#pending.length = this.#passed = 0;
    this.#isSearched = false;
  }

  /** Whether the next move takes a new step. */
  get needsStep(): boolean {
    return this.t === this.engine.state.t;
  }

  /** Moves over one step at most, and not beyond `limit`, which lies ahead. Returns the reason for a failure. */
  advance(limit: number): string | undefined {
    this.isPaused = false;
    if (this.needsStep) {
      const failure = this.#step();
      if (failure !== undefined) return failure;
    }
    const { integrator, state } = this.engine;
    const { direction } = this;
    if (this.control.dense) this.polynomial = integrator.interpolant();
    this.stepStart = state.tPrevious;
    this.stepEnd = state.t;
    let target = direction * (limit - state.t) < 0 ? limit : state.t;
    if (this.#search && this.polynomial) {
      if (!this.#isSearched) {
        this.#pending.length = this.#passed = 0;
        this.#search.search({ from: this, to: state, polynomial: this.polynomial }, this.#pending);
        this.#isSearched = true;
      }
      const { obstacle } = this.#search;
      const isBlocked = obstacle !== undefined && direction * (obstacle.t - target) <= 0;
      target = this.#passEvents(this.#search.functions, isBlocked ? obstacle.t : target);
      if (isBlocked && !this.isPaused) return obstacle.reason;
    }
    this.t = target;
    if (target === state.t) {
      copy(state.y, this.y);
      copy(state.slope, this.slope);
    } else {
      this.polynomial?.value(target, this.y);
      this.polynomial?.derivative(target, this.slope);
    }
    return undefined;
  }

  #step(): string | undefined {
    const isAtBreakpoint = this.t === (this.direction > 0 ? this.#above : this.#below);
    if (isAtBreakpoint || !this.#isStarted) {
      const failure = this.#restart();
      if (failure !== undefined) return failure;
    }
    this.engine.state.end = this.#stop();
    this.#isSearched = false;
    return this.engine.step() ? undefined : this.engine.integrator.explain();
  }

  #restart(): string | undefined {
    const { t, direction } = this;
    const { integrator } = this.engine;
    const isBelow = (point: number): boolean => point < t || (point === t && direction > 0);
    this.#isStarted = false;
    this.#below = this.#breakpoints?.findLast(isBelow) ?? -Infinity;
    this.#above = this.#breakpoints?.find((point) => !isBelow(point)) ?? Infinity;
    const failure = integrator.start(t, this.y, this.#stop(), this.slope);
    if (failure !== undefined) return failure;
    copy(integrator.y, this.y);
    copy(integrator.slope, this.slope);
    this.#isStarted = this.end !== t;
    return undefined;
  }

  #stop(): number {
    return this.direction > 0 ? Math.min(this.end, this.#above) : Math.max(this.end, this.#below);
  }

  /** Lists the events up to `target`, or up to a terminal one and those simultaneous with it. Returns where to stop. */
  #passEvents(functions: readonly EventFunction[], target: number): number {
    for (; this.#passed < this.#pending.length; this.#passed++) {
      const event = this.#pending[this.#passed];
      if (this.direction * (event.t - target) > (this.isPaused ? nudge(target) : 0)) break;
      this.events.push(event);
      if (this.isPaused || !functions[event.index].terminal) continue;
      this.isPaused = true;
      target = event.t;
    }
    return target;
  }
}
