// A user's function of one variable, counted and checked at every call.
import { takeNumber } from '../core/callback.js';
import { checkFunction, invalid } from '../core/check.js';

export class Sampled {
  evaluations = 0;
  readonly #where: string;
  readonly #name: string;
  readonly #f: (x: number) => number;

  constructor(where: string, name: string, f: unknown) {
    this.#where = where;
    this.#name = name;
    this.#f = checkFunction<(x: number) => number>(where, name, f);
  }

  at(x: number): number {
    const value = this.unchecked(x);
    if (!Number.isFinite(value)) throw this.refusal(x, value);
    return value;
  }

  /** As `at`, but the value need not be finite. */
  unchecked(x: number): number {
    this.evaluations++;
    const f = this.#f;
    return takeNumber(this.#where, this.#name, f(x));
  }

  refusal(x: number, value: number): Error {
    return invalid(this.#where, `${this.#name}(${x})`, 'finite', value);
  }
}
