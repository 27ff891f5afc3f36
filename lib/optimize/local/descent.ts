// The driver of the line-search methods: follow the method's directions until they give out, then test for optimality.
import { dot } from '../../core/vector.js';
import { Examiner } from './examiner.js';
import { LineSearch } from './line-search.js';
import type { Problem } from './problem.js';

/** What distinguishes one line-search method from another. */
export interface DirectionRule {
  /** The share of the first slope that may remain at the end of a line search. */
  readonly flatness: number;
  /** Fills `out` with a direction, and returns the multiple of it to try first. */
  direction(out: Float64Array): number;
  /** Learns from a step and the change in the gradient over it. */
  update(step: Float64Array, change: Float64Array): void;
  /** Forgets what it learnt, in favour of the factor of a measured Hessian if there is one. */
  restart(measured?: Float64Array): void;
}

/** Decides when a method's own progress has become so slight that a measured Hessian is worth its cost. */
export class Watch {
  readonly #problem: Problem;
  #threshold = Infinity;
  #lastTest = 0;

  constructor(problem: Problem) {
    this.#problem = problem;
  }

  /** `length` · `direction` is the proposed step, and promises the given decrease. */
  isDue(direction: Float64Array, length: number, decrease: number, rounding: number, isDifferenced: boolean): boolean {
    const problem = this.#problem;
    const { rtol, firstValue, value, iterations, n } = problem;
    const isSlight = decrease <= Math.min(rtol * rtol * Math.abs(firstValue - value), this.#threshold);
    const isDue =
      isSlight ||
      !(decrease > rounding && length * problem.inTolerances(direction) > 1) ||
      iterations - this.#lastTest > 100 + 10 * n ||
      (isDifferenced && length === 1 && !problem.differences.central && problem.differences.isMinute(direction));
    if (isSlight) this.#threshold = decrease * 1e-4;
    if (isDue) this.#lastTest = iterations;
    return isDue;
  }
}

export function descend(problem: Problem, rule: DirectionRule): void {
  const search = new LineSearch(problem);
  const examiner = new Examiner(problem, search);
  const watch = new Watch(problem);
  const direction = new Float64Array(problem.n);
  for (;;) {
    const length = rule.direction(direction);
    const decrease = (-length * dot(problem.gradient, direction)) / 2;
    const isDue = watch.isDue(direction, length, decrease, problem.rounding, !problem.settings.gradient);
    if (!isDue && search.run(direction, length, rule.flatness)) rule.update(search.step, search.change);
    else if (examiner.isOptimal()) return;
    else rule.restart(examiner.model.factor);
    problem.advance();
  }
}
