// The choice of time steps. All levels take the same step, which the time monitor accepts or rejects.
import { Deadline } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { checkSpacing } from './domain.js';
import type { Grid } from './grid.js';
import { type Level, Levels } from './levels.js';
import { type Change, type Magnitudes, Monitors } from './monitors.js';
import { type CheckedProblem, WHERE } from './problem.js';
import type { AdaptiveStats } from './solution.js';

/** All that a run needs to go on. */
export interface State {
  readonly t: number;
  readonly levels: readonly Level[];
  /** The step that led here, or 0 at the start. */
  readonly step: number;
  /** The step that the monitor proposes. */
  readonly nextStep: number;
  /** Absent until the initial values are consistent. */
  readonly magnitudes?: Magnitudes;
}

/** Steps aim at this time monitor; 1 rejects them. */
const TARGET = 0.5;
/** BDF2 is stable while each step is less than this times the last. Otherwise, as at first, Euler's method is used. */
const STABLE_RATIO = 1 + Math.SQRT2;
const MOST_GROWTH = 2;
const MOST_SHRINKAGE = 0.1;
const AFTER_NEWTON_FAILURE = 0.25;
const FIRST_SHARE = 0.01;
const LONGEST_SHARE = 0.1;
/** The shortest step, relative to t; and to the run, for t near zero. */
const ROUNDING = 10 * EPSILON;
const SHORTEST_SHARE = 1e-30;
/** A monitor that keeps this share of itself when the step is at least halved comes from a jump. */
const JUMP_SHARE = 0.8;
/** A step may be stretched by this share to reach an output. */
const STRETCH = 1e-9;

export class March {
  state: State;
  /** The largest space monitor on the last level that was allowed, and the first time that it exceeded 1. */
  readonly shortfall = { monitor: 0, since: NaN };
  readonly #counts = { steps: 0, rejected: 0, unresolvedSteps: 0 };
  readonly #monitors: Monitors;
  readonly #levels: Levels;
  readonly #deadline: Deadline;
  readonly #maxSteps: number;
  readonly #minStep: number;
  readonly #maxStep: number;
  /** Whether the algebraic unknowns jumped in the last step. */
  #isJumping = false;

  constructor(problem: CheckedProblem, base: Grid, past: State | undefined, unit = 1) {
    const { times, minStep = 0, firstStep } = problem;
    const span = times[times.length - 1] - times[0];
    this.#deadline = new Deadline(problem.timeLimit);
    this.#monitors = new Monitors(problem, past?.magnitudes ?? { unit });
    this.#levels = new Levels(problem, this.#monitors, this.#deadline);
    this.#maxSteps = problem.maxSteps ?? 100_000;
    this.#maxStep = problem.maxStep ?? Math.max(LONGEST_SHARE * span, minStep, firstStep ?? 0);
    this.#minStep = Math.max(minStep, SHORTEST_SHARE * span, Number.MIN_VALUE);
    checkOrder('minStep', minStep, 'maxStep', this.#maxStep);
    checkOrder('minStep', minStep, 'firstStep', firstStep ?? Infinity);
    checkOrder('firstStep', firstStep ?? 0, 'maxStep', this.#maxStep);
    checkSpacing(WHERE, 'x', base.x, this.#levels.maxLevels - 1);
    checkSpacing(WHERE, 'y', base.y, this.#levels.maxLevels - 1);
    const nextStep = firstStep ?? past?.nextStep ?? FIRST_SHARE * (times[1] - times[0]);
    this.state = { ...(past ?? { t: times[0], levels: [this.#levels.sample(base)], step: 0 }), nextStep };
  }

  get stats(): AdaptiveStats {
    return { ...this.#counts, levels: this.#levels.solvers.map(({ stats }) => ({ ...stats })) };
  }

  /** Refines the initial values and makes them consistent, unless that has been done. Returns the reason if it fails. */
  start(): string | undefined {
    const { t, levels, nextStep, magnitudes } = this.state;
    if (magnitudes) return undefined;
    const found = this.#levels.start(levels[0].grid, t, nextStep);
    if (!Array.isArray(found)) return `at the start, ${found.reason}`;
    this.state = { ...this.state, levels: found, magnitudes: this.#monitors.magnitudes };
    this.#noteShortfall();
    return undefined;
  }

  /** The next step, shortened so that a whole number of such steps reaches `target`. */
  plan(target: number, wanted = this.state.nextStep): number {
    const { t, step } = this.state;
    const longest = Math.max(this.#shortest, Math.min(wanted, this.#maxStep, MOST_GROWTH * step || Infinity));
    const left = target - t;
    return left > 0 ? left / Math.ceil((1 - STRETCH) * (left / longest)) : longest;
  }

  /** Takes one step towards `target`, after as many rejections as it needs. Returns the reason if it fails. */
  advance(target: number): string | undefined {
    const { t, levels, step: last } = this.state;
    if (this.#counts.steps >= this.#maxSteps)
      return `took maxSteps = ${this.#maxSteps} steps to reach t = ${t}; raise it, or loosen timeTolerance`;
    for (let wanted = this.state.nextStep, rejectedAt = Infinity; ; this.#counts.rejected++) {
      const planned = this.plan(target, wanted);
      const isShortest = Math.min(wanted, planned) <= this.#shortest;
      const end = planned >= target - t ? target : t + planned;
      const step = end - t;
      const found = this.#levels.step(levels, end, step, step < STABLE_RATIO * last ? step / last : 0);
      let reason = 'the solution changes faster than timeTolerance allows';
      if (Array.isArray(found)) {
        const change = this.#measure(found);
        // No step is short enough for algebraic unknowns that jump, with their data or with the grid.
        const isJump = change.all > 1 && (this.#isJumping || change.all > JUMP_SHARE * rejectedAt);
        if (isJump) change.all = change.differential;
        if (change.all <= 1) return void this.#accept(found, end, change, isJump);
        rejectedAt = change.all;
        wanted = planned * Math.max(MOST_SHRINKAGE, TARGET / change.all || 0);
      } else {
        if (this.#deadline.passed) return `the timeLimit ran out at t = ${t}`;
        if (found.isFinal) return `at t = ${t}, ${found.reason}`;
        reason = found.reason;
        wanted = planned * AFTER_NEWTON_FAILURE;
      }
      if (isShortest)
        return `at t = ${t}, ${reason}, even with a step of ${step}; check the equations, minStep and scale`;
    }
  }

  get #shortest(): number {
    return Math.max(this.#minStep, ROUNDING * Math.abs(this.state.t));
  }

  #measure(levels: readonly Level[]): Change {
    const change = { all: 0, differential: 0 };
    for (const { before, u, differential } of levels) this.#monitors.inTime(before, u, differential, change);
    return change;
  }

  #accept(levels: readonly Level[], t: number, change: Change, isJump: boolean): void {
    const step = t - this.state.t;
    // Algebraic unknowns may keep the step from growing. Were they to shrink it, the noise of regridding could stall it.
    const factor = Math.max(TARGET / change.all, Math.min(1, TARGET / change.differential));
    for (const { u } of levels) this.#monitors.observe(u, false);
    const { magnitudes } = this.#monitors;
    this.state = { t, levels, step, nextStep: step * Math.min(MOST_GROWTH, factor), magnitudes };
    this.#isJumping = isJump;
    this.#counts.steps++;
    if (this.#noteShortfall()) this.#counts.unresolvedSteps++;
  }

  #noteShortfall(): boolean {
    const { t, levels } = this.state;
    const { spaceMonitor } = levels[levels.length - 1];
    if (spaceMonitor <= 1) return false;
    if (this.shortfall.monitor === 0) this.shortfall.since = t;
    this.shortfall.monitor = Math.max(this.shortfall.monitor, spaceMonitor);
    return true;
  }
}

function checkOrder(lowName: string, low: number, highName: string, high: number): void {
  if (low > high) throw new ArgumentError(`${WHERE}: ${lowName} = ${low} must not exceed ${highName} = ${high}`);
}
