// Runs an initial-value problem from end to end and keeps the output that was asked for.
import { invalid } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { Matrix } from '../../core/matrix.js';
import { outputVector } from '../../core/vector-input.js';
import type { Course } from './course.js';
import { type OutputSettings, type StepSettings, checkBetween } from './options.js';
import type { Problem } from './problem.js';
import { Run } from './run.js';
import { DenseSolution, Tape, withMethods } from './storage.js';
import type { IvpResult } from './types.js';

/** Room for this many numbers is made at first, when the number of rows is unknown. */
const FIRST_CAPACITY = 1024;

class Recorder {
  readonly #where: string;
  readonly #course: Course;
  readonly #times: Float64Array | undefined;
  readonly #t: Tape;
  readonly #y: Tape;
  readonly #dydt: Tape | undefined;
  readonly #dense: DenseSolution | undefined;
  readonly #work: Float64Array;
  readonly #start: number;
  #reached: number;

  constructor(where: string, course: Course, { times, dense, derivatives }: OutputSettings) {
    const n = course.y.length;
    const rows = times ? times.length : Math.ceil(FIRST_CAPACITY / (n + 1));
    this.#where = where;
    this.#course = course;
    this.#times = times;
    this.#t = new Tape(where, rows);
    this.#y = new Tape(where, rows * n);
    this.#dydt = derivatives ? new Tape(where, rows * n) : undefined;
    this.#dense = dense ? new DenseSolution(where) : undefined;
    this.#work = new Float64Array(n);
    this.#start = this.#reached = course.t;
    this.#keepRows();
  }

  /** Keeps what the cursor has passed since the last call. */
  update(): void {
    const { t, polynomial } = this.#course;
    if (t === this.#reached) return;
    this.#reached = t;
    if (polynomial) this.#dense?.add(polynomial);
    this.#keepRows();
  }

  finish(run: Run): IvpResult {
    const { t: finalTime, y, events } = this.#course;
    const rows = this.#t.length;
    const data = {
      t: this.#t.finish(),
      y: new Matrix(rows, y.length, this.#y.finish()),
      finalTime,
      final: y.slice(),
      events,
      stats: run.stats(),
      converged: true,
    };
    const result: IvpResult = withMethods(data, evaluators(this.#where, this.#dense, this.#start, this.#course));
    if (this.#dydt) result.dydt = new Matrix(rows, y.length, this.#dydt.finish());
    if (run.assessment) result.globalError = run.assessment.report();
    return result;
  }

  #keepRows(): void {
    const { t, direction, polynomial } = this.#course;
    const times = this.#times;
    if (!times) return this.#keepCursor();
    for (let k = this.#t.length; k < times.length && direction * (times[k] - t) <= 0; k++) {
      if (times[k] === t || !polynomial) this.#keepCursor();
      else {
        this.#t.push(times[k]);
        polynomial.value(times[k], this.#work);
        this.#y.append(this.#work);
        if (this.#dydt) polynomial.derivative(times[k], this.#work);
        this.#dydt?.append(this.#work);
      }
    }
  }

  #keepCursor(): void {
    this.#t.push(this.#course.t);
    this.#y.append(this.#course.y);
    this.#dydt?.append(this.#course.slope);
  }
}

/** `at` and `derivativeAt`. They hold on to the interpolants and the last point, and to nothing else of the run. */
function evaluators(
  where: string,
  dense: DenseSolution | undefined,
  start: number,
  { t: end, y, slope }: Course,
): Pick<IvpResult, 'at' | 'derivativeAt'> {
  const evaluator =
    (name: string, part: 'value' | 'derivative', last: Float64Array) => (t: number, out?: Float64Array) => {
      if (!dense) throw new ArgumentError(`${where}: ${name} needs the option dense: true`);
      checkBetween(name, 't', t, start, end);
      const result = outputVector(name, out, last.length);
      if (t === end) result.set(last);
      else dense[part](t, result);
      return result;
    };
  return { at: evaluator('at', 'value', y), derivativeAt: evaluator('derivativeAt', 'derivative', slope) };
}

function checkTimes(where: string, times: Float64Array, start: number, end: number): void {
  times.forEach((t, k) => {
    const from = k > 0 ? times[k - 1] : start;
    if (t < Math.min(from, end) || t > Math.max(from, end)) {
      throw invalid(where, `times[${k}]`, `in order and within the span, so from ${from} to ${end}`, t);
    }
  });
}

export function integrate(
  where: string,
  problem: Problem,
  [start, end]: [number, number],
  y0: Float64Array,
  slope: Float64Array | undefined,
  settings: StepSettings & OutputSettings,
): IvpResult {
  const { times, dense = false, events } = settings;
  if (!Number.isFinite(end) && !events?.some((event) => event.terminal)) {
    throw invalid(where, 'span[1]', 'finite, unless an event is terminal', end);
  }
  if (times) checkTimes(where, times, start, end);
  const run = new Run(where, y0.length, problem, settings, dense || Boolean(times?.length));
  const { course } = run;
  run.renewBudgets();
  let failure = run.start(start, y0, end, slope);
  const recorder = new Recorder(where, course, settings);
  while (failure === undefined && course.t !== end && !course.isPaused && !run.isCancelled) {
    failure = run.advance(end);
    recorder.update();
  }
  const result = recorder.finish(run);
  if (failure !== undefined) return giveUp(where, failure, result, settings.onFailure);
  if (course.t === end || course.isPaused) return result;
  return giveUp(where, `onProgress stopped the run at t = ${course.t}`, result, 'return');
}
