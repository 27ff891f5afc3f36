// A course under its user's options: tolerances, budgets, progress reports and the assessment of the global error.
import { Deadline } from '../../core/convergence.js';
import { Control } from '../methods/system.js';
import { Assessment } from './assessment.js';
import { Course } from './course.js';
import { type Adjustments, type StepSettings, checkTolerances } from './options.js';
import type { Problem } from './problem.js';
import type { IvpStats } from './types.js';

const DEFAULT_RTOL = 1e-6;
const DEFAULT_ATOL = 1e-9;
const DEFAULT_MAX_STEPS = 200_000;

export class Run {
  readonly course: Course;
  readonly assessment: Assessment | undefined;
  /** Whether `onProgress` has asked to stop since the budgets were renewed. */
  isCancelled = false;
  readonly #where: string;
  #settings: StepSettings;
  #lastStep = Infinity;
  #lastEvaluation = Infinity;
  #deadline = new Deadline();

  constructor(where: string, size: number, problem: Problem, settings: StepSettings, dense: boolean) {
    const { rtol = DEFAULT_RTOL, atol = DEFAULT_ATOL, breakpoints, globalError, events } = settings;
    checkTolerances(where, size, rtol, atol);
    if (globalError) Assessment.checkRoom(where, rtol);
    const control = new Control(size, rtol, atol);
    control.maxStep = settings.maxStep ?? Infinity;
    control.firstStep = settings.firstStep ?? 0;
    control.maxOrder = settings.maxOrder ?? Infinity;
    control.dense = dense;
    this.#where = where;
    this.#settings = settings;
    this.course = new Course(where, problem, control, breakpoints);
    this.assessment = globalError ? new Assessment(where, problem, this.course, breakpoints) : undefined;
    if (events) this.course.watch(events, settings.eventSearch !== 'simple');
  }

  /** As `Course.start`. */
  start(t: number, y: Float64Array, end: number, slope?: Float64Array): string | undefined {
    return this.course.start(t, y, end, slope) ?? this.assessment?.start();
  }

  adjust(changes: Adjustments): void {
    const { course } = this;
    const settings = { ...this.#settings, ...changes };
    const { rtol = DEFAULT_RTOL, atol = DEFAULT_ATOL, maxStep = Infinity, events = [] } = settings;
    checkTolerances(this.#where, course.y.length, rtol, atol);
    if (this.assessment) Assessment.checkRoom(this.#where, rtol);
    this.#settings = settings;
    course.control.setTolerances(rtol, atol);
    course.control.maxStep = maxStep;
    if (changes.events ?? changes.eventSearch) course.watch(events, settings.eventSearch !== 'simple');
  }

  renewBudgets(): void {
    const { maxSteps = DEFAULT_MAX_STEPS, maxEvaluations = Infinity, timeLimit } = this.#settings;
    this.#lastStep = this.course.engine.state.counters.steps + maxSteps;
    this.#lastEvaluation = this.#count('evaluations') + maxEvaluations;
    if (timeLimit !== undefined) this.#deadline = new Deadline(timeLimit);
    this.isCancelled = false;
  }

  /** As `Course.advance`, within the budgets. */
  advance(limit: number): string | undefined {
    const { course } = this;
    const { onProgress } = this.#settings;
    const isNewStep = course.needsStep;
    const failure =
      (isNewStep ? this.#checkBudgets() : undefined) ?? course.advance(limit) ?? this.assessment?.follow();
    if (failure === undefined && isNewStep && onProgress) {
      this.isCancelled = onProgress({ t: course.t, y: course.y.slice(), stats: this.stats() }) === false;
    }
    return failure;
  }

  stats(): IvpStats {
    const { integrator, state, switches, method, stiff } = this.course.engine;
    const { order, nextOrder } = integrator;
    const { counters, nextStep, errorNorm } = state;
    return {
      steps: counters.steps,
      rejected: counters.rejected,
      evaluations: this.#count('evaluations'),
      jacobians: this.#count('jacobians'),
      factorizations: this.#count('factorizations'),
      switches,
      method,
      stiff,
      lastStep: Math.abs(this.course.stepEnd - this.course.stepStart),
      nextStep: Math.min(nextStep, state.control.maxStep),
      order,
      nextOrder,
      errorNorm,
    };
  }

  #count(work: 'evaluations' | 'jacobians' | 'factorizations'): number {
    const extra = this.assessment ? this.assessment.shadow.engine.state.counters[work] : 0;
    return this.course.engine.state.counters[work] + extra;
  }

  #checkBudgets(): string | undefined {
    if (this.course.engine.state.counters.steps >= this.#lastStep) return this.#exhausted('maxSteps');
    if (this.#lastEvaluation < Infinity && this.#count('evaluations') >= this.#lastEvaluation) {
      return this.#exhausted('maxEvaluations');
    }
    return this.#deadline.passed ? this.#exhausted('timeLimit') : undefined;
  }

  #exhausted(budget: 'maxSteps' | 'maxEvaluations' | 'timeLimit'): string {
    const { stiff, method, lastStep } = this.stats();
    const bdfAdvice = method === 'bdf' ? "; for fast oscillations that are damped, use 'radau', or maxOrder 2" : '';
    const advice =
      stiff && method !== 'radau'
        ? "the problem is stiff: use the method 'bdf' or 'radau', with bandwidth or sparsity if it is large"
        : `steps are ${lastStep.toPrecision(2)} long: raise it, loosen the tolerances, or look for a discontinuity there${bdfAdvice}`;
    return `${budget} (${this.#settings[budget] ?? DEFAULT_MAX_STEPS}) ran out at t = ${this.course.t}; ${advice}`;
  }
}
