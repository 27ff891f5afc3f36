// The hypergeometric distribution. A probability is that of a 2×2 table, in the saddle-point form of C. Loader, "Fast
// and accurate computation of binomial probabilities" (2000), where the huge factorials cancel analytically. A tail
// is summed by recurrence, or for a wide distribution by the Euler–Maclaurin formula, so the work is bounded.
import { checkInteger, checkSize } from '../../core/check.js';
import { checkNamed } from '../../core/options.js';
import { quad } from '../../integrate/quad.js';
import { MAX_TRIES, neverAccepted } from '../../random/rejection.js';
import type { Rng } from '../../random/rng.js';
import { log1pMinusX } from '../../special/elementary/exponential.js';
import { logGammaPrefactor } from '../../special/incomplete/gamma.js';
import { NEGLIGIBLE } from '../../special/kernel/constants.js';
import { type DiscreteDistribution, discrete } from './discrete.js';

/** Parameters of {@link hypergeometric}. */
export interface HypergeometricParameters {
  /** The number of items. */
  population: number;
  /** How many of them are marked. */
  successes: number;
  /** How many are drawn, without replacement. */
  draws: number;
}

/** From this standard deviation on, two Euler–Maclaurin corrections reach rounding level in the farthest tail. */
const WIDE = 3000;

/** ln(xˣ e⁻ˣ/x!): what is left of a factorial when Stirling's leading terms are taken out. */
const logRemainder = (x: number): number => (x === 0 ? 0 : logGammaPrefactor(x, x));

/** ln of the Poisson probability of `count` = expected + excess. The excess is known better than that sum. */
function logCell(count: number, expected: number, excess: number): number {
  if (count === 0) return -expected;
  const isNear = Math.abs(excess) < count / 2;
  return (
    logRemainder(count) + (isNear ? count * log1pMinusX(-excess / count) : excess - count * Math.log(count / expected))
  );
}

/** The law of the top left cell of a 2×2 table with fixed margins. */
class Table {
  readonly population: number;
  readonly successes: number;
  readonly draws: number;
  readonly mean: number;
  readonly variance: number;
  /** The mean as an integer and a fraction, so that k − mean is accurate. */
  readonly #whole: number;
  readonly #fraction: number;
  readonly #logMargins: number;

  constructor(population: number, successes: number, draws: number) {
    this.population = population;
    this.successes = successes;
    this.draws = draws;
    const [product, size] = [BigInt(successes) * BigInt(draws), Math.max(1, population)];
    this.#whole = Number(product / BigInt(size));
    this.#fraction = Number(product % BigInt(size)) / size;
    this.mean = this.#whole + this.#fraction;
    this.variance = (this.mean * ((population - successes) / size) * (population - draws)) / Math.max(1, size - 1);
    const margins = [successes, population - successes, draws, population - draws];
    this.#logMargins = margins.reduce((sum, margin) => sum - logRemainder(margin), logRemainder(population));
  }

  /** ln P(k + offset), for an integer k and a real offset. */
  logMass(k: number, offset = 0): number {
    const { population, successes, draws } = this;
    const [failures, undrawn] = [population - successes, population - draws];
    const excess = k - this.#whole + offset - this.#fraction;
    return (
      this.#logMargins +
      logCell(k + offset, this.mean, excess) +
      logCell(successes - k - offset, (successes * undrawn) / population, -excess) +
      logCell(draws - k - offset, (failures * draws) / population, -excess) +
      logCell(failures - draws + k + offset, (failures * undrawn) / population, excess)
    );
  }

  /** P(X ≤ k), for k below the mean. */
  lowerTail(k: number): number {
    const first = Math.exp(this.logMass(k));
    if (first === 0) return 0;
    if (this.variance > WIDE * WIDE) return first * this.#integratedRatios(k);
    const { population, successes, draws } = this;
    const rest = population - successes - draws;
    let sum = 1;
    for (let j = k, term = 1; term > NEGLIGIBLE * sum; j--) {
      term *= (j * (rest + j)) / ((successes - j + 1) * (draws - j + 1));
      sum += term;
    }
    return first * sum;
  }

  /** Σ P(j)/P(k) over j ≤ k: the integral up to k + ½, corrected by central differences there. */
  #integratedRatios(k: number): number {
    const level = this.logMass(k);
    const ratio = (offset: number): number => Math.exp(this.logMass(k, offset) - level);
    const reach = Math.min(10 * Math.sqrt(this.variance), (45 * this.variance) / (this.mean - k));
    const { value } = quad(ratio, -reach, 0.5, { rtol: 1e-12, maxEvaluations: 1000, onFailure: 'return', rule: 41 });
    const [first, third] = [ratio(1) - 1, ratio(2) - 3 * ratio(1) + 3 - ratio(-1)];
    return value - first / 24 + (17 * third) / 5760;
  }

  /** A sampler by the ratio of uniforms, with the hat of E. Stadlober, J. Comput. Appl. Math. 31 (1990) 181. */
  sampler(lower: number, upper: number): (rng: Rng) => number {
    const width = Math.sqrt((8 / Math.E) * (this.variance + 0.5)) + 3 - 2 * Math.sqrt(3 / Math.E);
    const mode = (BigInt(this.draws + 1) * BigInt(this.successes + 1)) / (BigInt(this.population) + 2n);
    let logPeak: number | undefined;
    return (rng) => {
      logPeak ??= this.logMass(Number(mode));
      for (let tries = 0; tries < MAX_TRIES; tries++) {
        const u = rng.uniform();
        const k = this.#whole + Math.floor(this.#fraction + 0.5 + (width * (rng.uniform() - 0.5)) / u);
        if (k >= lower && k <= upper && 2 * Math.log(u) <= this.logMass(k) - logPeak) return k;
      }
      throw neverAccepted('a hypergeometric variate');
    };
  }
}

/**
 * The hypergeometric distribution: the number of marked items among those drawn without replacement.
 *
 * @throws `ArgumentError` unless the parameters are safe integers, 0 or more, and none exceeds `population`.
 * @example
 * hypergeometric({ population: 49, successes: 6, draws: 6 }).pmf(6); // 1/13983816
 */
export function hypergeometric(parameters: HypergeometricParameters): DiscreteDistribution {
  const where = 'hypergeometric';
  const checks = { population: checkSize, successes: checkSize, draws: checkSize };
  const { population, successes, draws } = checkNamed(where, parameters, checks, ['population', 'successes', 'draws']);
  checkInteger(where, 'successes', successes, 0, population);
  checkInteger(where, 'draws', draws, 0, population);
  const table = new Table(population, successes, draws);
  // The upper tail of the marked items is the lower tail of the unmarked ones.
  const mirror = new Table(population, population - successes, draws);
  const [lower, upper] = [Math.max(0, draws - (population - successes)), Math.min(draws, successes)];
  return discrete(where, {
    lower,
    upper,
    mean: table.mean,
    variance: table.variance,
    logPmf: (k) => table.logMass(k),
    tail(k, isUpper) {
      const isAbove = table.mean - k <= 0.5;
      const outer = isAbove ? mirror.lowerTail(draws - k - 1) : table.lowerTail(k);
      return isAbove === isUpper ? outer : 1 - outer;
    },
    draw: table.sampler(lower, upper),
  });
}
