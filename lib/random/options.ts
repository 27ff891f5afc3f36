// The `seed` and `rng` options that everything random takes.
import { invalid } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import type { OptionChecks } from '../core/options.js';
import { Rng } from './rng.js';
import { type Seed, checkSeed } from './seeding.js';

/** Where a function takes its random numbers from. Give at most one of the two. */
export interface RandomOptions {
  /** Draws from a new generator with this seed. */
  seed?: Seed;
  /** Draws from this generator, and so advances it. */
  rng?: Rng;
}

export function checkRng(where: string, name: string, value: unknown): Rng {
  if (!(value instanceof Rng)) throw invalid(where, name, 'a generator from createRng', value);
  return value;
}

/** Spread this into an option table. */
export const RANDOM_OPTIONS = { seed: checkSeed, rng: checkRng } satisfies OptionChecks<RandomOptions>;

/** The generator that checked options ask for. With neither option it has `defaultSeed`, or else a fresh seed. */
export function chooseRng(where: string, { seed, rng }: RandomOptions, defaultSeed?: Seed): Rng {
  if (rng && seed !== undefined) throw new ArgumentError(`${where}: give seed or rng, not both`);
  return rng ?? new Rng({ seed: seed ?? defaultSeed });
}
