// An integration that its caller drives: a step or an output time at a call.
import { checkFunction, checkNumber, invalid } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import { type VectorLike, outputVector } from '../../core/vector-input.js';
import type { DaeResidual } from '../implicit/system.js';
import type { OdeFunction } from '../methods/system.js';
import { ADJUSTABLE_OPTIONS, DAE_STEPPER_OPTIONS, STEPPER_OPTIONS, checkBetween, toSpan, toState } from './options.js';
import { daeProblem, odeProblem } from './problem.js';
import { Run } from './run.js';
import type { AdjustableOptions, DaeStepperOptions, GlobalError, IvpStats, OdeEvent, StepperOptions } from './types.js';

/**
 * An integration in progress, from {@link createStepper} or {@link createDaeStepper}. A call that fails throws a
 * `ConvergenceError` whose `result` is `{ t, y, stats }`, and leaves the stepper at that last good point, from which it
 * can go on.
 */
export class Stepper {
  readonly #run: Run;
  #isBusy = false;

  /** @internal */
  constructor(run: Run) {
    this.#run = run;
  }

  /** The time reached. */
  get t(): number {
    return this.#run.course.t;
  }

  /** A copy of the solution at `t`. */
  get y(): Float64Array {
    return this.#run.course.y.slice();
  }

  /** A copy of its derivative. */
  get dydt(): Float64Array {
    return this.#run.course.slope.slice();
  }

  /** The point that is never passed. */
  get end(): number {
    return this.#run.course.end;
  }

  /** The events met in the last call of `step` or `advanceTo`. */
  get events(): OdeEvent[] {
    return this.#run.course.events.slice();
  }

  /** The work done since the stepper was made. */
  get stats(): IvpStats {
    return this.#run.stats();
  }

  /** The assessment so far, with the option `globalError`. */
  get globalError(): GlobalError | undefined {
    return this.#run.assessment?.report();
  }

  /**
   * Takes one accepted step, or finishes one that was left part of the way, pausing at a terminal event. Returns false,
   * having done nothing, if `t` is already `end`.
   */
  step(): boolean {
    const { t, end } = this;
    this.#move('step', end, true);
    return t !== end;
  }

  /**
   * Goes on to time t, between the present time and `end`, and returns the solution there. The steps are not shortened
   * to meet it. A terminal event, or `onProgress`, pauses the stepper earlier: compare `stepper.t`.
   */
  advanceTo(t: number): Float64Array {
    this.#move('advanceTo', checkBetween('Stepper.advanceTo', 't', t, this.t, this.end), false);
    return this.y;
  }

  /** The solution at any time within the last step. */
  at(t: number, out?: Float64Array): Float64Array {
    return this.#evaluate('Stepper.at', 'value', this.#run.course.y, t, out);
  }

  /** Its derivative. */
  derivativeAt(t: number, out?: Float64Array): Float64Array {
    return this.#evaluate('Stepper.derivativeAt', 'derivative', this.#run.course.slope, t, out);
  }

  /** Moves the end point, nearer or farther but not behind `t`, keeping the step size and the history. */
  setEnd(end: number): void {
    const { course } = this.#run;
    this.#checkIdle('setEnd');
    const side = Math.sign(checkNumber('Stepper.setEnd', 'end', end) - course.t);
    if (side === -course.direction) {
      if (course.polynomial || course.end !== course.t)
        throw invalid('Stepper.setEnd', 'end', `at or beyond t = ${course.t}`, end);
      course.direction = side;
    }
    course.end = end;
  }

  /** Changes the tolerances, the longest step or the events from here on. Options left out stay as they are. */
  setOptions(options: AdjustableOptions): void {
    this.#checkIdle('setOptions');
    this.#run.adjust(checkOptions('Stepper.setOptions', options, ADJUSTABLE_OPTIONS));
  }

  /** Restarts at the present time from a new solution, as after an impact, or after the equations have changed. */
  reset(y: VectorLike): void {
    const { t, end, dydt } = this;
    const state = toState('Stepper.reset', 'y', y, dydt.length);
    this.#attempt('reset', () => this.#run.start(t, state, end, dydt));
  }

  #move(name: string, limit: number, once: boolean): void {
    const run = this.#run;
    const { course } = run;
    this.#attempt(name, () => {
      course.events.length = 0;
      run.renewBudgets();
      while (course.t !== limit) {
        const failure = run.advance(limit);
        if (failure !== undefined || once || course.isPaused || run.isCancelled) return failure;
      }
      return undefined;
    });
  }

  #attempt(name: string, action: () => string | undefined): void {
    this.#checkIdle(name);
    this.#isBusy = true;
    try {
      throwIfFailed(`Stepper.${name}`, action(), this);
    } finally {
      this.#isBusy = false;
    }
  }

  #checkIdle(name: string): void {
    if (this.#isBusy) throw new ArgumentError(`Stepper.${name}: a stepper cannot be changed from its own callbacks`);
  }

  #evaluate(where: string, part: 'value' | 'derivative', here: Float64Array, t: number, out: unknown): Float64Array {
    const { polynomial, stepStart, stepEnd } = this.#run.course;
    checkBetween(where, 't', t, stepStart, stepEnd);
    const result = outputVector(where, out, here.length);
    if (t === this.t || !polynomial) result.set(here);
    else polynomial[part](t, result);
    return result;
  }
}

function throwIfFailed(where: string, failure: string | undefined, stepper: Stepper): void {
  if (failure === undefined) return;
  const { t, y, stats } = stepper;
  giveUp(where, failure, { t, y, stats, converged: false }, 'throw');
}

function launch(
  where: string,
  run: Run,
  [start, end]: [number, number],
  y: Float64Array,
  slope?: Float64Array,
): Stepper {
  const stepper = new Stepper(run);
  throwIfFailed(where, run.start(start, y, end, slope), stepper);
  return stepper;
}

/**
 * Starts the problem of {@link solveIvp}, and returns an object that advances it on request, in constant memory.
 * span[1] may be infinite. The stepper keeps `f` and the other callbacks.
 *
 * @throws ConvergenceError if f is not finite at the start.
 * @example
 * const stepper = createStepper((t, y) => [-y[0]], [0, 10], [1]);
 * stepper.advanceTo(1)[0]; // 0.36788
 * while (stepper.step()) console.log(stepper.t, stepper.y[0]);
 */
export function createStepper(f: OdeFunction, span: VectorLike, y0: VectorLike, options?: StepperOptions): Stepper {
  const where = 'createStepper';
  checkFunction(where, 'f', f);
  const ends = toSpan(where, span);
  const y = toState(where, 'y0', y0);
  const settings = checkOptions(where, options, STEPPER_OPTIONS);
  const problem = odeProblem(where, y.length, f, settings.method ?? 'auto', settings);
  return launch(where, new Run(where, y.length, problem, settings, true), ends, y);
}

/**
 * Starts the problem of {@link solveDae}, and returns an object that advances it on request. Before the first step, its
 * `y` and `dydt` are the consistent initial values.
 *
 * @throws ConvergenceError if no consistent initial values are found.
 * @example
 * const residual = (t, y, yp) => [yp[0] + y[0], y[1] - y[0] * y[0]];
 * const { y, dydt } = createDaeStepper(residual, [0, 1], [2, 0], [0, 0]); // y = 2, 4 and dydt = -2, -8
 */
export function createDaeStepper(
  residual: DaeResidual,
  span: VectorLike,
  y0: VectorLike,
  yp0: VectorLike,
  options?: DaeStepperOptions,
): Stepper {
  const where = 'createDaeStepper';
  checkFunction(where, 'residual', residual);
  const ends = toSpan(where, span);
  const y = toState(where, 'y0', y0);
  const yp = toState(where, 'yp0', yp0, y.length);
  const settings = checkOptions(where, options, DAE_STEPPER_OPTIONS);
  return launch(
    where,
    new Run(where, y.length, daeProblem(where, y.length, residual, settings), settings, true),
    ends,
    y,
    yp,
  );
}
