// Finds roots between samples of f: where the sign changes, and where |f| dips, since a dip may hide a double root
// or a close pair. Also the outward search from a guess.
import { takeNumber } from '../../core/callback.js';
import { EPSILON } from '../../core/float.js';
import { Bracket, type BracketMethod, toleranceAt } from './bracket.js';
import { resolveCrossing } from './crossing.js';
import { narrowValley } from './valley.js';

/** A double root moves by √ε when f is rounded, so a dip that reaches zero within this relative distance is one. */
export const DOUBLE_ROOT_WIDTH = 2 * Math.sqrt(EPSILON);

/** Values below this are on their way to underflow. */
export const UNDERFLOWING = 1e-310;

/** Enough to narrow an interval to the spacing of the doubles at its ends. */
export const MAX_HALVINGS = 60;

export interface Sample {
  readonly x: number;
  readonly value: number;
}

/** A root, and the other end of its last bracket: x again if there is none. */
export interface Located extends Sample {
  readonly other: number;
}

export interface ScanSettings {
  readonly method: BracketMethod;
  readonly rtol: number;
  readonly atol: number;
  readonly maxEvaluations: number;
  readonly maxIterations: number;
}

export class Scanner {
  evaluations = 0;
  iterations = 0;
  /** The sample of least |f|. */
  best: Sample = { x: NaN, value: NaN };
  readonly #where: string;
  readonly #f: (x: number) => unknown;
  readonly #settings: ScanSettings;

  constructor(where: string, f: (x: number) => unknown, settings: ScanSettings) {
    this.#where = where;
    this.#f = f;
    this.#settings = settings;
  }

  get isSpent(): boolean {
    return this.evaluations >= this.#settings.maxEvaluations || this.iterations >= this.#settings.maxIterations;
  }

  /** f at x; NaN once the budget is spent, which ends every search. */
  sample(x: number): Sample {
    if (this.isSpent) return { x, value: NaN };
    this.evaluations++;
    return this.record(x, takeNumber(this.#where, 'f', this.#f(x)));
  }

  record(x: number, value: number): Sample {
    const sample = { x, value };
    if (Math.abs(value) < Math.abs(this.best.value) || Number.isNaN(this.best.value)) this.best = sample;
    return sample;
  }

  /** The root between two samples, if their signs differ and the change is no pole or jump. */
  crossing(a: Sample, b: Sample): Located[] {
    if (!(Math.sign(a.value) * Math.sign(b.value) < 0)) return [];
    const { method, rtol, atol, maxEvaluations, maxIterations } = this.#settings;
    const bracket = new Bracket(this.#where, this.#f, a.x, a.value, b.x, b.value);
    bracket.maxEvaluations = maxEvaluations - this.evaluations;
    bracket.maxIterations = maxIterations - this.iterations;
    const crossing = resolveCrossing(bracket, method, rtol, atol);
    this.evaluations += bracket.evaluations;
    this.iterations += bracket.iterations;
    const { x, value } = this.record(bracket.best, bracket.fBest);
    return crossing === 'root' ? [{ x, value, other: value === 0 ? x : bracket.other }] : [];
  }

  /** The roots between a and c, if all three samples have one sign and |f| is least at b. */
  dip(a: Sample, b: Sample, c: Sample): Located[] {
    const sign = Math.sign(b.value);
    const depth = sign * b.value;
    if (!(depth > 0 && sign * a.value > depth && sign * c.value >= depth)) return [];
    const [low, high] = a.x < c.x ? [a, c] : [c, a];
    const valley = { low: low.x, fLow: Infinity, x: b.x, value: depth, high: high.x, fHigh: Infinity };
    const height = (x: number): number => {
      const value = sign * this.sample(x).value;
      return Number.isNaN(value) ? Infinity : value;
    };
    const floor = EPSILON * (high.x - low.x);
    // Once both ends are within a few per cent of the lowest value, the dip has bottomed out above zero.
    const isOpen = (): boolean => valley.value > 0 && Math.max(valley.fLow, valley.fHigh) > 1.01 * valley.value;
    const tolerance = (x: number): number => toleranceAt(x, 0, floor);
    narrowValley(height, valley, tolerance, () => isOpen() && !this.isSpent);

    const bottom = { x: valley.x, value: sign * valley.value };
    if (valley.value < 0) return [...this.crossing(a, bottom), ...this.crossing(bottom, c)];
    const reach = DOUBLE_ROOT_WIDTH * Math.abs(bottom.x) + 8 * floor;
    const rises = (x: number): boolean => sign * this.sample(x).value >= 2 * valley.value;
    const touches = rises(Math.max(low.x, bottom.x - reach)) && rises(Math.min(high.x, bottom.x + reach));
    return touches ? [{ ...bottom, other: bottom.x }] : [];
  }

  /** The last sample that passes `test` on the way from `inside`, which does, to `outside`, which does not. */
  edge(inside: Sample, outside: number, test: (value: number) => boolean): Sample {
    for (let k = 0; k < MAX_HALVINGS; k++) {
      const x = inside.x / 2 + outside / 2;
      if (x === inside.x || x === outside) break;
      const middle = this.sample(x);
      if (test(middle.value)) inside = middle;
      else outside = x;
    }
    return inside;
  }

  /**
   * For a point `zero` where f is 0, and a sample `from` where it is not: the last sample on the way at which f is not 0,
   * if it is underflowing there, as exp(−x) does. Otherwise `zero` is a true root.
   */
  underflowEdge(from: Sample, zero: number): Sample | undefined {
    const near = this.sample(zero + (from.x / 1024 - zero / 1024));
    const last = Math.abs(near.value) > 0 ? near : this.edge(from, zero, (value) => value !== 0);
    return Math.abs(last.value) > UNDERFLOWING ? undefined : last;
  }

  /** The root between a sample and the edge of f's domain, which lies before `outside`. */
  beforeEdge(inside: Sample, outside: number): Located[] {
    const sign = Math.sign(inside.value);
    const isDefined = (value: number): boolean => !Number.isNaN(value);
    // Most domains end at zero, which halving would never reach.
    const zero = Math.sign(inside.x) * Math.sign(outside) <= 0 ? this.sample(0) : undefined;
    const last = zero && sign * zero.value <= 0 ? zero : this.edge(inside, outside, isDefined);
    return last.value === 0 ? [{ ...last, other: last.x }] : this.crossing(inside, last);
  }
}

/** The first step away from a guess, relative to its size. */
export const FIRST_STEP = 0.02;

/** Steps double this many times; then they grow ever faster, to cover all the doubles within the budget. */
const STEADY_STEPS = 40;

/** Walks away from `start` on both sides in turn, with growing steps, until a root turns up. */
export function searchOutward(
  scanner: Scanner,
  start: Sample,
  step: number,
  lower: number,
  upper: number,
): Located | undefined {
  const limits = [Math.min(upper, Number.MAX_VALUE), Math.max(lower, -Number.MAX_VALUE)];
  const paths = [[start], [start]];
  const isOpen = limits.map((limit) => limit !== start.x);
  for (let k = 0; isOpen.includes(true) && !scanner.isSpent; k++, step *= 2 ** Math.max(1, (k - STEADY_STEPS) / 2)) {
    for (const [side, path] of paths.entries()) {
      if (!isOpen[side]) continue;
      const last = path[path.length - 1];
      const before = path.at(-2) ?? paths[1 - side].at(1);
      const next = scanner.sample(
        side === 0 ? Math.min(start.x + step, limits[0]) : Math.max(start.x - step, limits[1]),
      );
      path.push(next);
      isOpen[side] = next.x !== limits[side] && Math.abs(next.value) > 0;
      let found: Located[];
      if (Number.isNaN(next.value)) found = scanner.beforeEdge(last, next.x);
      else if (next.value === 0) found = scanner.underflowEdge(last, next.x) ? [] : [{ ...next, other: next.x }];
      else found = [...scanner.crossing(last, next), ...(before ? scanner.dip(before, last, next) : [])];
      if (found.length > 0) return found[0];
    }
  }
  return undefined;
}
