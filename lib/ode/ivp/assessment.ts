// Global error assessment: a second integration at tighter tolerances runs alongside the first and stands for the truth.
import { invalid } from '../../core/check.js';
import { Control, MIN_RTOL, copy } from '../methods/system.js';
import { Course } from './course.js';
import type { Problem } from './problem.js';
import type { GlobalError } from './types.js';

const TIGHTENING = 1e-3;
const LEAST_RTOL = 100 * MIN_RTOL;

/** The steps that the second integration may take within one step of the first. */
const MAX_STEPS_BEHIND = 100_000;

export class Assessment {
  readonly shadow: Course;
  readonly #primary: Course;
  readonly #squares: Float64Array;
  readonly #before: Float64Array;
  #count = 0;
  #worst = 0;
  #worstTime = NaN;

  constructor(where: string, problem: Problem, primary: Course, breakpoints: Float64Array | undefined) {
    const n = primary.y.length;
    const control = new Control(n, 0, 0);
    control.dense = true;
    this.#primary = primary;
    this.#squares = new Float64Array(n);
    this.#before = new Float64Array(n);
    this.#tighten(control);
    this.shadow = new Course(where, problem, control, breakpoints);
  }

  /** Refuses relative tolerances that leave no room for a more accurate run. */
  static checkRoom(where: string, rtol: number | Float64Array): void {
    const tight = (typeof rtol === 'number' ? [rtol] : rtol).find((value) => value > 0 && value < LEAST_RTOL);
    if (tight !== undefined) throw invalid(where, 'rtol', `1e-13 or more for globalError`, tight);
  }

  /** Starts from the primary course's present point, taken as exact. */
  start(): string | undefined {
    const { t, y, end, slope } = this.#primary;
    if (this.#count === 0) this.#worstTime = t;
    return this.shadow.start(t, y, end, slope);
  }

  /** Catches up with the primary course and compares. Returns the reason for a failure. */
  follow(): string | undefined {
    const { shadow } = this;
    const { t, y, end, direction, control } = this.#primary;
    this.#tighten(shadow.control);
    shadow.end = end;
    shadow.direction = direction;
    copy(shadow.y, this.#before);
    for (let steps = 0; shadow.t !== t; steps++) {
      const failure = steps < MAX_STEPS_BEHIND ? shadow.advance(t) : 'it needs too many steps';
      if (failure !== undefined) return `the more accurate run for globalError failed: ${failure}`;
    }
    for (let i = 0; i < y.length; i++) {
      const size = Math.max(Math.abs(shadow.y[i]), Math.abs(this.#before[i]), control.atol[i] / control.rtol[i]);
      const error = Math.abs(y[i] - shadow.y[i]) / size;
      this.#squares[i] += error * error;
      if (error <= this.#worst) continue;
      this.#worst = error;
      this.#worstTime = t;
    }
    this.#count++;
    return undefined;
  }

  report(): GlobalError {
    const isLevel = this.shadow.t === this.#primary.t;
    return {
      rms: this.#squares.map((sum) => Math.sqrt(sum / Math.max(this.#count, 1))),
      max: this.#worst,
      t: this.#worstTime,
      final: this.#primary.y.map((value, i) => (isLevel ? value - this.shadow.y[i] : NaN)),
    };
  }

  #tighten(control: Control): void {
    const { rtol, atol, maxStep } = this.#primary.control;
    for (let i = 0; i < rtol.length; i++) {
      control.rtol[i] = Math.max(TIGHTENING * rtol[i], MIN_RTOL);
      control.atol[i] = TIGHTENING * atol[i];
    }
    control.maxStep = maxStep;
  }
}
