// The table of generators: for each, the shape of its state and how a seed fills it.
import { checkInteger, invalid, oneOf } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { LEHMER_MODULUS, Lehmer, RANECU_MODULI, Ranecu } from './engines/congruential.js';
import { type Engine, checkState } from './engines/engine.js';
import { LUXURY_LEVELS, RANLUX_LIMITS, Ranlux, seedRanlux } from './engines/ranlux.js';
import { MAX_RANMAR_SEED, RANMAR_LIMITS, Ranmar, seedRanmar } from './engines/ranmar.js';
import { Xoshiro } from './engines/xoshiro.js';
import { type Seed, checkSeed, freshSeed, streamWords } from './seeding.js';

/** The uniform generators. All but the first are there to reproduce existing work. */
export type RngAlgorithm = 'xoshiro128++' | 'ranlux' | 'ranmar' | 'ranecu' | 'lehmer';

/** All that determines a stream. */
export interface Origin {
  readonly algorithm: RngAlgorithm;
  readonly seed: Seed;
  readonly stream: readonly number[];
  readonly luxury?: number;
  readonly multiplier?: number;
}

interface Algorithm {
  /** Entry i of a state is from `least` to `limits[i]` − 1. */
  readonly limits: readonly number[];
  readonly least: number;
  /** The published seeding, if there is one, and the seeds that it takes. */
  readonly seeding?: { readonly lower: number; readonly upper: number; state(seed: number): number[] };
  create(state: number[], origin: Origin): Engine;
}

const DEFAULT_LUXURY = 3;
const MAX_BLOCK_LENGTH = 2000;
const MINIMAL_STANDARD = 16807;

const ALGORITHMS: Record<RngAlgorithm, Algorithm> = {
  'xoshiro128++': { limits: Array<number>(4).fill(2 ** 32), least: 0, create: (state) => new Xoshiro(state) },
  ranlux: {
    limits: RANLUX_LIMITS,
    least: 0,
    seeding: { lower: 1, upper: RANECU_MODULI[0] - 1, state: seedRanlux },
    create: (state, { luxury = DEFAULT_LUXURY }) => new Ranlux(state, LUXURY_LEVELS.at(luxury) ?? luxury),
  },
  ranmar: {
    limits: RANMAR_LIMITS,
    least: 0,
    seeding: { lower: 0, upper: MAX_RANMAR_SEED, state: seedRanmar },
    create: (state) => new Ranmar(state),
  },
  ranecu: {
    limits: RANECU_MODULI,
    least: 1,
    seeding: { lower: 1, upper: RANECU_MODULI[1] - 1, state: (seed) => [seed, seed] },
    create: (state) => new Ranecu(state),
  },
  lehmer: {
    limits: [LEHMER_MODULUS],
    least: 1,
    seeding: { lower: 1, upper: LEHMER_MODULUS - 1, state: (seed) => [seed] },
    create: ([x], { multiplier = MINIMAL_STANDARD }) => new Lehmer(x, multiplier),
  },
};

export const checkAlgorithm = oneOf('xoshiro128++', 'ranlux', 'ranmar', 'ranecu', 'lehmer');

export function checkLuxury(where: string, name: string, value: unknown): number {
  const luxury = checkInteger(where, name, value, 0, MAX_BLOCK_LENGTH);
  if (luxury < LUXURY_LEVELS.length || luxury >= LUXURY_LEVELS[0]) return luxury;
  throw invalid(where, name, `a level from 0 to 4, or a block length from 24 to ${MAX_BLOCK_LENGTH}`, value);
}

export function checkSeedOrPair(where: string, name: string, value: unknown): Seed | number[] {
  if (!Array.isArray(value) || value.length !== 2) return checkSeed(where, name, value);
  return RANECU_MODULI.map((modulus, i) => checkInteger(where, `${name}[${i}]`, value[i], 1, modulus - 1));
}

/** Fills in the defaults, and refuses options that the algorithm would ignore. */
export function toOrigin(where: string, given: Partial<Omit<Origin, 'seed'>> & { seed?: Seed | number[] }): Origin {
  const { algorithm = 'xoshiro128++', stream = [], luxury, multiplier } = given;
  const { seed = freshSeed(ALGORITHMS[algorithm].seeding?.upper ?? Number.MAX_SAFE_INTEGER) } = given;
  const only = (owner: RngAlgorithm, what: string): void => {
    if (algorithm !== owner) throw new ArgumentError(`${where}: ${what} is for '${owner}' only, got '${algorithm}'`);
  };
  if (luxury !== undefined) only('ranlux', 'luxury');
  if (multiplier !== undefined) only('lehmer', 'multiplier');
  if (Array.isArray(seed)) only('ranecu', 'a pair of seeds');
  // RANECU's two seeds are held as one, first · 2³² + second.
  const single = Array.isArray(seed) ? (BigInt(seed[0]) << 32n) + BigInt(seed[1]) : seed;
  return { algorithm, seed: single, stream, luxury, multiplier };
}

/** The engine at the start of a stream. Only a root stream has a published seeding; the others hash their path. */
export function startEngine(where: string, origin: Origin): Engine {
  const { algorithm, seed, stream } = origin;
  const chosen = ALGORITHMS[algorithm];
  const { limits, least, seeding } = chosen;
  if (!seeding || stream.length > 0) {
    const words = streamWords(seed, stream, limits.length);
    return chosen.create(
      words.map((word, i) => least + (word % (limits[i] - least))),
      origin,
    );
  }
  if (algorithm === 'ranecu' && seed >= 2 ** 32) {
    const pair = [BigInt(seed) >> 32n, BigInt.asUintN(32, BigInt(seed))].map(Number);
    checkSeedOrPair(where, 'seed', pair);
    return chosen.create(pair, origin);
  }
  const checked = checkInteger(where, `the seed of '${algorithm}'`, Number(seed), seeding.lower, seeding.upper);
  return chosen.create(seeding.state(checked), origin);
}

/** The engine in a saved state. */
export function resumeEngine(where: string, origin: Origin, saved: unknown): Engine {
  const chosen = ALGORITHMS[origin.algorithm];
  const state = checkState(where, saved, chosen.limits, chosen.least);
  // Each recurrence has a fixed point, from which it would repeat one number for ever.
  const history = state.slice(0, 24);
  if (chosen.least === 0 && history.every((x) => x === history[0])) {
    throw new ArgumentError(`${where}: state is degenerate: its words are all ${history[0]}`);
  }
  return chosen.create(state, origin);
}
