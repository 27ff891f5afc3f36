// The generator that users hold: a uniform engine, the samplers built on it, and its place in the tree of streams.
import {
  arrayOf,
  checkCount,
  checkFunction,
  checkInteger,
  checkNonNegative,
  checkPositive,
  checkSize,
  integerIn,
  invalid,
} from '../core/check.js';
import { ArgumentError, LimitError } from '../core/errors.js';
import { checkStored } from '../core/json.js';
import { MAX_LENGTH, allocate } from '../core/memory.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, checkFloat64Array, outputVector } from '../core/vector-input.js';
import {
  type Origin,
  type RngAlgorithm,
  checkAlgorithm,
  checkLuxury,
  checkSeedOrPair,
  resumeEngine,
  startEngine,
  toOrigin,
} from './algorithms.js';
import { MAX_POISSON_MEAN, drawBinomial, drawMultinomial, drawPoisson } from './counts.js';
import { LEHMER_MODULUS } from './engines/congruential.js';
import type { Engine } from './engines/engine.js';
import { External, lacksState } from './engines/external.js';
import { Xoshiro } from './engines/xoshiro.js';
import { type Seed, checkSeed } from './seeding.js';
import { drawDirection, drawGamma, drawUpTo } from './variates.js';
import { checkProbability, toProbabilities } from './weights.js';
import { drawNormal, fillNormal } from './ziggurat.js';

/** Options of {@link createRng}. */
export interface RngOptions {
  /** Fixes the stream for good. Left out, it comes from the operating system. `'ranecu'` also takes a pair. */
  seed?: Seed | readonly [number, number];
  /** The uniform generator; `'xoshiro128++'` by default. */
  algorithm?: RngAlgorithm;
  /** Starts at child number `stream` of the seed, as `spawn` numbers them from 0. An array is a path of descendants. */
  stream?: number | readonly number[];
  /** For `'ranlux'`: a level from 0 to 4 (3 by default), or the block length p from 24 to 2000. */
  luxury?: number;
  /** For `'lehmer'`: the multiplier modulo 2³¹ − 1; 16807 by default. */
  multiplier?: number;
  /** Your own generator of numbers in [0, 1), in place of all other options. It cannot be saved, skipped or spawned. */
  source?: () => number;
}

/** A generator as it is stored. */
export interface RngJson {
  format: 'householder.Rng';
  version: 1;
  algorithm: RngAlgorithm;
  /** In decimal, since it may exceed 2⁵³. */
  seed: string;
  /** The path from the seed's root stream. */
  stream: number[];
  luxury?: number;
  multiplier?: number;
  /** How many children it has had. */
  spawned: number;
  /** The words of the algorithm's state. */
  state: number[];
}

/** Options of {@link Rng.direction}. */
export interface DirectionOptions {
  /** The radius of the sphere; 1 by default. */
  radius?: number;
  /** Receives the point. */
  out?: Float64Array;
}

const OPTIONS = {
  seed: checkSeedOrPair,
  algorithm: checkAlgorithm,
  stream: (where, name, value) =>
    Array.isArray(value) ? arrayOf(checkSize)(where, name, value) : [checkSize(where, name, value)],
  luxury: checkLuxury,
  multiplier: integerIn(2, LEHMER_MODULUS - 2),
  source: checkFunction<() => number>,
} satisfies OptionChecks<RngOptions>;

const DIRECTION = { radius: checkNonNegative, out: checkFloat64Array } satisfies OptionChecks<DirectionOptions>;

/** Generators live on the JavaScript heap, and exhausting that would end the process. */
const MAX_SPAWN = 2 ** 20;

/**
 * A stream of random numbers, made by {@link createRng}. Invalid arguments throw an `ArgumentError`.
 *
 * @example
 * const rng = createRng({ seed: 1 });
 * const saved = JSON.stringify(rng);
 * rng.normal() === Rng.from(JSON.parse(saved)).normal(); // true
 */
export class Rng {
  #engine: Engine;
  readonly #origin: Origin | undefined;
  #spawned = 0;

  /** The same as {@link createRng}. */
  constructor(options?: RngOptions) {
    const { source, ...rest } = checkOptions('createRng', options, OPTIONS);
    if (source) {
      const [other] = Object.keys(rest);
      if (other) throw new ArgumentError(`createRng: source cannot be combined with ${other}`);
      this.#engine = new External(source);
    } else {
      this.#origin = toOrigin('createRng', rest);
      this.#engine = startEngine('createRng', this.#origin);
    }
  }

  /** Resumes a stored generator exactly where it was, its count of children included. */
  static from(stored: RngJson): Rng {
    const where = 'Rng.from';
    const { algorithm, seed, stream, luxury, multiplier, spawned, state } = checkStored(
      where,
      stored,
      'householder.Rng',
      1,
    );
    if (typeof seed !== 'string' || !/^-?\d{1,80}$/.test(seed))
      throw invalid(where, 'seed', 'a string of digits', seed);
    const options = {
      algorithm: checkAlgorithm(where, 'algorithm', algorithm),
      seed: Number.isSafeInteger(Number(seed)) ? Number(seed) : BigInt(seed),
      stream: arrayOf(checkSize)(where, 'stream', stream),
      luxury,
      multiplier,
    };
    const origin = toOrigin(where, checkOptions(where, options, OPTIONS));
    const rng = new Rng(origin);
    rng.#engine = resumeEngine(where, origin, state);
    rng.#spawned = checkSize(where, 'spawned', spawned);
    return rng;
  }

  /** The seed, whether given or drawn: log it to repeat an unseeded run. `undefined` with a `source`. */
  get seed(): Seed | undefined {
    return this.#origin?.seed;
  }

  /** A uniform variate strictly between 0 and 1, with 52 random bits from the default algorithm. */
  uniform(): number {
    return this.#engine.uniform();
  }

  /** A standard normal variate. */
  normal(): number {
    return drawNormal(this.#engine);
  }

  /** Fills `out` with what as many calls of `uniform` would give, and returns it. */
  fillUniform(out: Float64Array): Float64Array {
    checkFloat64Array('Rng.fillUniform', 'out', out);
    const engine = this.#engine;
    if (engine instanceof Xoshiro) engine.fillUniform(out);
    else for (let i = 0; i < out.length; i++) out[i] = engine.uniform();
    return out;
  }

  /** Fills `out` with what as many calls of `normal` would give, and returns it. */
  fillNormal(out: Float64Array): Float64Array {
    checkFloat64Array('Rng.fillNormal', 'out', out);
    fillNormal(this.#engine, out);
    return out;
  }

  /** A uniform integer from `lower` up to, but not including, `upper`. There may be up to 2⁵³ − 1 choices. */
  integer(lower: number, upper: number): number {
    checkInteger('Rng.integer', 'lower', lower);
    checkInteger('Rng.integer', 'upper', upper, lower + 1, Math.min(0, lower) + Number.MAX_SAFE_INTEGER);
    return lower + drawUpTo(this.#engine, upper - 1 - lower);
  }

  /** An exponential variate of mean 1. */
  exponential(): number {
    return -Math.log(this.#engine.uniform());
  }

  /** A gamma variate of scale 1, in constant time. Twice `gamma(df / 2)` is a chi-squared variate. */
  gamma(shape: number): number {
    return drawGamma(this.#engine, checkPositive('Rng.gamma', 'shape', shape));
  }

  /** A Poisson variate, exact and in constant time for any mean from 0 to 9e15. */
  poisson(mean: number): number {
    if (checkNonNegative('Rng.poisson', 'mean', mean) > MAX_POISSON_MEAN) {
      throw invalid('Rng.poisson', 'mean', 'at most 9e15, for the count to be an exact integer', mean);
    }
    return drawPoisson(this.#engine, mean);
  }

  /** The number of successes in `n` trials of probability `p`, exact and in constant time. */
  binomial(n: number, p: number): number {
    return drawBinomial(this.#engine, checkSize('Rng.binomial', 'n', n), checkProbability('Rng.binomial', 'p', p));
  }

  /** How many of `n` trials fall in each category, in time independent of `n`. The probabilities must sum to 1. */
  multinomial(n: number, probabilities: VectorLike): Float64Array {
    const where = 'Rng.multinomial';
    const checked = toProbabilities(where, 'probabilities', probabilities);
    const counts = new Float64Array(checked.length);
    drawMultinomial(this.#engine, checkSize(where, 'n', n), checked, counts);
    return counts;
  }

  /** A uniform point on the unit sphere in `dimension` dimensions: on a circle for 2. */
  direction(dimension: number, options?: DirectionOptions): Float64Array {
    const where = 'Rng.direction';
    const { radius = 1, out } = checkOptions(where, options, DIRECTION);
    const point = outputVector(where, out, checkCount(where, 'dimension', dimension));
    drawDirection(this.#engine, radius, point);
    return point;
  }

  /** Puts an array or typed array in a uniformly random order, in place (Fisher and Yates), and returns it. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    const given: unknown = items;
    const writable = Array.isArray(given) ? !Object.isFrozen(given) : ArrayBuffer.isView(given) && 'length' in given;
    if (!writable) throw invalid('Rng.shuffle', 'items', 'a writable array or typed array', items);
    for (let i = items.length - 1; i > 0; i--) {
      const j = drawUpTo(this.#engine, i);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }

  /** The integers from 0 to n − 1 in a uniformly random order. */
  permutation(n: number): Int32Array {
    const where = 'Rng.permutation';
    const { buffer } = allocate(where, Math.ceil(checkInteger(where, 'n', n, 0, MAX_LENGTH) / 2));
    const indices = new Int32Array(buffer, 0, n);
    for (let i = 0; i < n; i++) indices[i] = i;
    return this.shuffle(indices);
  }

  /**
   * The next `n` children: streams independent of this one and of each other. A child depends only on the seed and
   * on its number, not on what has been drawn, and `createRng({ seed, stream })` makes any one of them directly.
   */
  spawn(n: number): Rng[] {
    const origin = this.#origin;
    if (!origin) throw lacksState('Rng.spawn');
    if (checkSize('Rng.spawn', 'n', n) > MAX_SPAWN) {
      throw new LimitError(`Rng.spawn: n is limited to ${MAX_SPAWN}, got ${n}; use createRng({ seed, stream })`);
    }
    return Array.from({ length: n }, () => new Rng({ ...origin, stream: [...origin.stream, this.#spawned++] }));
  }

  /** Passes over `count` uniform variates, in time proportional to log(count). */
  skip(count: number | bigint): this {
    if (checkSeed('Rng.skip', 'count', count) < 0) throw invalid('Rng.skip', 'count', '0 or more', count);
    this.#engine.skip(BigInt(count));
    return this;
  }

  /** The whole state, for `JSON.stringify` or for posting to a worker. {@link Rng.from} resumes it. */
  toJSON(): RngJson {
    if (!this.#origin) throw lacksState('Rng.toJSON');
    const { algorithm, seed, stream, luxury, multiplier } = this.#origin;
    return {
      format: 'householder.Rng',
      version: 1,
      algorithm,
      seed: String(seed),
      stream: [...stream],
      ...(luxury !== undefined && { luxury }),
      ...(multiplier !== undefined && { multiplier }),
      spawned: this.#spawned,
      state: this.#engine.save(),
    };
  }
}

/**
 * Makes a random number generator. A seed gives the same stream in every release. The default algorithm is
 * xoshiro128++, started from a ChaCha20 hash of the seed. None is fit for cryptography.
 *
 * @throws `ArgumentError` for a seed outside the algorithm's range, or an option that belongs to another algorithm.
 * @example
 * const rng = createRng({ seed: 2024 });
 * const noise = rng.fillNormal(new Float64Array(1000));
 * const [first, second] = rng.spawn(2);
 * second.uniform() === createRng({ seed: 2024, stream: 1 }).uniform(); // true
 */
export function createRng(options?: RngOptions): Rng {
  return new Rng(options);
}
