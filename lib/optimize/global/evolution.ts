// Differential evolution (Storn and Price, J. Global Optim. 11 (1997) 341-359), in which each member carries its own
// mutation and crossover rates (Brest and others, IEEE Trans. Evol. Comput. 10 (2006) 646-657). Of two points, the less
// infeasible wins, and then the lower (Deb, 2000).
import { createVectors } from '../../core/per-variable.js';
import type { Rng } from '../../random/rng.js';
import type { Limits } from '../limits.js';

export interface Score {
  value: number;
  violation: number;
}

export interface Member extends Score {
  readonly x: Float64Array;
  mutation: number;
  crossover: number;
}

/** The chance that a trial draws a new rate instead of inheriting one. */
const RENEWAL = 0.1;

export const isBetter = (a: Score, b: Score): boolean =>
  a.violation === b.violation ? a.value < b.value : a.violation < b.violation;

export class Population {
  readonly members: Member[];
  readonly #box: Limits;
  readonly #rng: Rng;
  #trial: Member;

  /** Spreads the members over a Latin hypercube; they are not yet scored. */
  constructor(where: string, size: number, box: Limits, rng: Rng) {
    const points = createVectors(where, size + 1, box.lower.length);
    [this.#trial, ...this.members] = points.map((x) => ({
      x,
      value: Infinity,
      violation: Infinity,
      mutation: 0.5,
      crossover: 0.9,
    }));
    this.#box = box;
    this.#rng = rng;
    box.lower.forEach((low, i) => {
      this.members.forEach(({ x }, k) => {
        const other = this.members[this.#below(k + 1)].x;
        x[i] = other[i];
        other[i] = Math.min(low + ((k + rng.uniform()) / size) * (box.upper[i] - low), box.upper[i]);
      });
    });
  }

  #below(count: number): number {
    return Math.floor(this.#rng.uniform() * count);
  }

  get best(): Member {
    return this.members.reduce((best, member) => (isBetter(member, best) ? member : best));
  }

  /** The largest extent of the population in any variable, as a share of the box. */
  get spread(): number {
    const { lower, upper } = this.#box;
    const { x: center } = this.best;
    const extent = ({ x }: Member): number =>
      x.reduce((most, entry, i) => Math.max(most, Math.abs(entry - center[i]) / (upper[i] - lower[i]) || 0), 0);
    return this.members.reduce((most, member) => Math.max(most, extent(member)), 0);
  }

  /** Whether the values, or else all the variables, agree to the given share of their size. */
  hasGathered(share: number): boolean {
    const { best, members } = this;
    const isNear = (entry: number, i: number): boolean =>
      Math.abs(entry - best.x[i]) <= share * Math.max(Math.abs(best.x[i]), 1);
    return (
      members.every(({ value }) => !(value - best.value > share * Math.abs(best.value))) ||
      members.every(({ x }) => x.every(isNear))
    );
  }

  /** Gives each member one challenger. `score` fills in a member's value and violation, or returns false to end. */
  evolve(score: (member: Member) => boolean): boolean {
    const { members } = this;
    for (let k = 0; k < members.length; k++) {
      const trial = this.#breed(k);
      if (!score(trial)) return false;
      if (!isBetter(members[k], trial)) [members[k], this.#trial] = [trial, members[k]];
    }
    return true;
  }

  #breed(k: number): Member {
    const { members } = this;
    const { lower, upper } = this.#box;
    const [rng, trial, parent] = [this.#rng, this.#trial, members[k]];
    // Three different others: each draw skips over the indices already taken.
    const taken = [k];
    while (taken.length < 4) {
      const draw = this.#below(members.length - taken.length);
      taken.push(taken.toSorted((a, b) => a - b).reduce((index, used) => (index >= used ? index + 1 : index), draw));
    }
    const [, base, from, to] = taken.map((index) => members[index].x);
    trial.mutation = rng.uniform() < RENEWAL ? 0.1 + 0.9 * rng.uniform() : parent.mutation;
    trial.crossover = rng.uniform() < RENEWAL ? rng.uniform() : parent.crossover;
    const certain = this.#below(lower.length);
    for (let i = 0; i < lower.length; i++) {
      const isCrossed = i === certain || rng.uniform() < trial.crossover;
      const entry = isCrossed ? base[i] + trial.mutation * (to[i] - from[i]) : parent.x[i];
      // Going halfway to a bound, instead of onto it, keeps the population diverse.
      trial.x[i] =
        entry < lower[i] ? lower[i] / 2 + parent.x[i] / 2 : entry > upper[i] ? upper[i] / 2 + parent.x[i] / 2 : entry;
    }
    return trial;
  }
}
