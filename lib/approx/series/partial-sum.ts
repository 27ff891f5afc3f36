// The running sum of a series, and what a method makes of the whole.
import { sumError } from '../../core/error-free.js';

/** A compensated running sum. */
export class PartialSum {
  /** The largest so far, which sets the level of rounding. */
  largest = 0;
  #sum = 0;
  #lost = 0;

  add(term: number): number {
    this.#lost += sumError(this.#sum, term, this.#sum + term);
    this.#sum += term;
    this.largest = Math.max(this.largest, Math.abs(this.#sum));
    return this.value;
  }

  get value(): number {
    return this.#sum + this.#lost;
  }
}

export interface Tail {
  value: number;
  error: number;
  converged: boolean;
}

/** The tolerance for a given sum. */
export type Allowance = (sum: number) => number;

/** After this many zeros in a row, a series that has begun is taken to have ended. */
export const LONGEST_GAP = 100;

/** Partial sums beyond this are diverging, and the next term may overflow. */
export const HUGE = 1e290;
