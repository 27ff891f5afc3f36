// How every iterative solver gives up: by `ConvergenceError`, or on request by returning `converged: false`.
import { oneOf } from './check.js';
import { ConvergenceError } from './errors.js';

/** The option that every iterative solver takes. */
export interface FailureOptions {
  /** `'throw'` (the default) throws a `ConvergenceError` on a missed tolerance; `'return'` returns its `result`. */
  onFailure?: 'throw' | 'return';
}

/** The fields that the result of every iterative solver has. */
export interface Outcome {
  /** Whether the tolerance was met. */
  converged: boolean;
  /** Why it was not, and what to try. Absent on success. */
  message?: string;
}

export const checkOnFailure = oneOf('throw', 'return');

/** Marks the best result so far as failed, then throws it inside a `ConvergenceError` or returns it. */
export function giveUp<Result extends Outcome>(
  where: string,
  reason: string,
  result: Result,
  onFailure: FailureOptions['onFailure'],
): Result {
  result.converged = false;
  result.message = `${where}: ${reason}`;
  if (onFailure === 'return') return result;
  throw new ConvergenceError(result.message, result);
}

/** The moment at which a `timeLimit` in milliseconds runs out. Without a limit, the clock is never read. */
export class Deadline {
  readonly #end: number;

  constructor(timeLimit = Infinity) {
    this.#end = timeLimit < Infinity ? performance.now() + timeLimit : Infinity;
  }

  get passed(): boolean {
    return this.#end < Infinity && performance.now() > this.#end;
  }
}
