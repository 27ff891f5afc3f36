// What the Monte Carlo methods have in common: running moments, and estimates that come in rounds.
import type { Rng } from '../../random/rng.js';
import type { Box } from '../multiple/box.js';

/** The best estimate after a round of sampling. */
export interface Estimate {
  value: number;
  standardError: number;
}

/** A method yields an estimate after each round, and ends when the box's budget allows no further one. */
export type Method = (box: Box, rng: Rng) => Generator<Estimate>;

/** The running mean and variance (Welford, 1962), scaled so that squares neither overflow nor underflow. */
export class Moments {
  count = 0;
  mean = 0;
  #unit = 0;
  #squares = 0;

  add(value: number): void {
    const step = value - this.mean;
    this.mean += step / ++this.count;
    if (step === 0) return;
    if (Math.abs(step) > this.#unit) {
      this.#squares *= (this.#unit / step) * (this.#unit / step);
      this.#unit = Math.abs(step);
    }
    this.#squares += (step / this.#unit) * ((value - this.mean) / this.#unit);
  }

  get deviation(): number {
    return this.#unit * Math.sqrt(this.#squares / (this.count - 1));
  }

  get standardError(): number {
    return this.deviation / Math.sqrt(this.count);
  }
}

/** The evaluations of a first round. Fewer would give too unsteady an estimate of the variance. */
export const FIRST_ROUND = 4096;
/** The fewest evaluations that any method can work with. */
export const LEAST_BUDGET = 256;
