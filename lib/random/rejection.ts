// The budget of every rejection loop.
import { ConvergenceError } from '../core/errors.js';

/** Each of our rejection methods accepts more than one try in five, so a sound generator never comes near this. */
export const MAX_TRIES = 1000;

export function neverAccepted(what: string): ConvergenceError<undefined> {
  const advice = 'the uniform generator is not random; check its source or multiplier';
  return new ConvergenceError(`Rng: ${MAX_TRIES} tries at ${what} were all rejected, so ${advice}`, undefined);
}
