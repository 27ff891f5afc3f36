// A Sturm-Liouville problem's coefficients, sampled once on a grid that is geometric towards singular and infinite
// ends. For each λ the samples say, without further evaluations, where the solution oscillates and where it has died.
import { takeNumber } from '../../core/callback.js';
import { Deadline } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';

export type Coefficient = (x: number) => number;

export interface Coefficients {
  readonly p: Coefficient;
  readonly q: Coefficient;
  readonly w: Coefficient;
}

export interface Sample {
  readonly x: number;
  readonly p: number;
  readonly q: number;
  readonly w: number;
  /** (p′/2p)², where p changes faster than any modest power towards an infinite end; otherwise 0. */
  drift: number;
}

/** An end of the interval, with the condition (a + λ·c)·u + (b + λ·d)·p·u′ = 0. */
export interface End {
  readonly x: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  /** `'singular'` where p vanishes, or a coefficient is not finite, at a finite end. */
  readonly kind: 'regular' | 'singular' | 'infinite';
  /** The direction from this end into the interval. */
  readonly inward: 1 | -1;
}

export const dependsOnLambda = ({ c, d }: End): boolean => c !== 0 || d !== 0;

const UNIFORM_CELLS = 256;
const PER_OCTAVE = 4;
/** The grid reaches to these powers of two, as distances from an end or from the origin. */
const NEAREST_OCTAVE = -100;
const FARTHEST_OCTAVE = 50;
/** It keeps this many roundings of x away from a singular end. */
const END_ULPS = 16;

/** Each round halves the cells beside the minima of q/w, of which only so many of the lowest are followed. */
const REFINEMENTS = 24;
const MOST_MINIMA = 16;

/** Cells are halved, so many times at most, while p changes across them by more than this factor. */
const STEEP_RATIO = 3;
const STEEP_ROUNDS = 8;
/** A power of the distance above this is taken for exponential behaviour. */
const MODEST_POWER = 8;

/** A coefficient that changes by this factor between two points very near an end is singular there. */
const SINGULAR_RATIO = 1.5;

const isUsable = ({ p, q, w }: Sample): boolean => p > 0 && w >= 0 && p + w + Math.abs(q) < 1e200 && p > 1e-200;

export class Survey {
  readonly where: string;
  readonly left: End;
  readonly right: End;
  readonly breakpoints: ReadonlySet<number>;
  /** In ascending order. They include a regular end, and stop short of any other. */
  readonly samples: Sample[];
  evaluations = 0;
  deadline = new Deadline();
  readonly #coefficients: Coefficients;

  constructor(
    where: string,
    coefficients: Coefficients,
    [a, b]: number[],
    [left, right]: number[][],
    breakpoints: Float64Array,
  ) {
    this.where = where;
    this.#coefficients = coefficients;
    this.breakpoints = new Set(breakpoints);
    const length = Math.min(b - a, Math.max(Math.min(Math.abs(a), Math.abs(b)), 1));
    const endAt = (x: number, condition: number[], inward: 1 | -1): End => ({
      x,
      a: condition[0],
      b: condition[1],
      c: condition.at(2) ?? 0,
      d: condition.at(3) ?? 0,
      kind: this.#classify(x, inward * length),
      inward,
    });
    this.left = endAt(a, left, 1);
    this.right = endAt(b, right, -1);
    this.samples = this.#trim(this.#grid(breakpoints).map((x) => this.sample(x)));
    this.#refineSteepCells();
    this.#refineMinima();
    this.#measureDrift();
  }

  sample(x: number): Sample {
    const { p, q, w } = this.#coefficients;
    const { where } = this;
    this.evaluations++;
    return {
      x,
      p: takeNumber(where, 'p', p(x)),
      q: takeNumber(where, 'q', q(x)),
      w: takeNumber(where, 'w', w(x)),
      drift: 0,
    };
  }

  /** The distance of x from a finite end, or towards an infinite one its distance from the other end or the origin. */
  distance(end: End, x: number): number {
    const other = end === this.left ? this.right.x : this.left.x;
    return Math.abs(x - (end.kind !== 'infinite' ? end.x : Number.isFinite(other) ? other : 0));
  }

  /** Rounding can leave a coefficient finite at an end where it is not, as with cos(π/2), so its trend is looked at too. */
  #classify(x: number, length: number): End['kind'] {
    if (!Number.isFinite(x)) return 'infinite';
    const [at, near] = [this.sample(x), this.sample(x + 1e-10 * length)];
    const middle = this.sample(x + 1e-5 * length);
    const grows = (name: 'q' | 'w'): boolean =>
      Math.abs(at[name]) > SINGULAR_RATIO * Math.abs(near[name]) &&
      Math.abs(near[name]) > SINGULAR_RATIO * Math.abs(middle[name]);
    const isSteady = at.p < SINGULAR_RATIO * near.p && near.p < SINGULAR_RATIO * at.p;
    return isUsable(at) && isSteady && !grows('q') && !grows('w') ? 'regular' : 'singular';
  }

  #grid(breakpoints: Float64Array): number[] {
    const { left, right } = this;
    const length = right.x - left.x;
    const points = [...breakpoints];
    const spread = (origin: number, direction: number, unit: number, highest: number): void => {
      for (let k = NEAREST_OCTAVE * PER_OCTAVE; k <= highest * PER_OCTAVE; k++) {
        const distance = unit * Math.pow(2, k / PER_OCTAVE);
        if (distance >= END_ULPS * EPSILON * Math.abs(origin)) points.push(origin + direction * distance);
      }
    };
    for (const end of [left, right]) {
      if (end.kind === 'regular') points.push(end.x);
      if (length === Infinity && end.kind !== 'infinite') spread(end.x, end.inward, 1, FARTHEST_OCTAVE);
      else if (end.kind === 'singular') spread(end.x, end.inward, length, -Math.log2(UNIFORM_CELLS) + 2);
      else if (left.kind === 'infinite' && right.kind === 'infinite') spread(0, -end.inward, 1, FARTHEST_OCTAVE);
    }
    for (let k = 1; length < Infinity && k < UNIFORM_CELLS; k++) points.push(left.x + (length * k) / UNIFORM_CELLS);
    const inside = points.filter((x) => x >= left.x && x <= right.x);
    return [...new Set(inside)].sort((x, y) => x - y);
  }

  /** Drops the samples, towards an end that is not regular, at which the coefficients overflow or underflow. */
  #trim(samples: Sample[]): Sample[] {
    const isSound = (sample: Sample): boolean => isUsable(sample) && sample.w > 1e-200;
    const first = this.left.kind === 'regular' ? 0 : samples.findIndex(isSound);
    const last = this.right.kind === 'regular' ? samples.length - 1 : samples.findLastIndex(isSound);
    const kept = samples.slice(Math.max(first, 0), last + 1);
    const isNegative = ({ p, w }: Sample): boolean => p < 0 || w < 0;
    const isEmpty = kept.length < 3 || !kept.some(isSound);
    const bad =
      samples.find(isNegative) ?? (isEmpty ? samples[samples.length >> 1] : kept.find((sample) => !isUsable(sample)));
    if (bad || isEmpty) {
      const found = bad ? `, got p = ${bad.p}, q = ${bad.q} and w = ${bad.w} at x = ${bad.x}` : '';
      throw new ArgumentError(`${this.where}: p and w must be positive, and q finite, inside the interval${found}`);
    }
    return kept;
  }

  /** A well that is narrow for its distance from the origin would otherwise lie between two samples. */
  #refineMinima(): void {
    const { samples } = this;
    const depth = (i: number): number => samples[i].q / samples[i].w;
    for (let round = 0; round < REFINEMENTS; round++) {
      const minima = [...samples.keys()]
        .slice(1, -1)
        .filter((i) => depth(i) < depth(i - 1) && depth(i) <= depth(i + 1));
      // A well is resolved once the rise beside it is small against the energy of a wave as short as its cells.
      const unresolved = minima.filter((i) => {
        const width = samples[i + 1].x - samples[i - 1].x;
        return (Math.max(depth(i - 1), depth(i + 1)) - depth(i)) * samples[i].w * width * width > 0.1 * samples[i].p;
      });
      if (unresolved.length === 0) return;
      const chosen = unresolved.sort((i, j) => depth(i) - depth(j)).slice(0, MOST_MINIMA);
      const points = chosen.flatMap((i) => [i - 1, i + 1].map((j) => (samples[i].x + samples[j].x) / 2));
      this.#insert(points);
    }
  }

  /** One Prüfer scale has to serve for a whole cell. */
  #refineSteepCells(): void {
    const { samples } = this;
    for (let round = 0; round < STEEP_ROUNDS; round++) {
      const isSteep = (i: number): boolean =>
        i > 0 && Math.abs(Math.log(samples[i].p / samples[i - 1].p)) > Math.log(STEEP_RATIO);
      this.#insert([...samples.keys()].filter(isSteep).map((i) => (samples[i - 1].x + samples[i].x) / 2));
    }
  }

  #insert(points: number[]): void {
    const { samples } = this;
    if (points.length === 0) return;
    const known = new Set(samples.map(({ x }) => x));
    const added = [...new Set(points)].filter((x) => !known.has(x)).map((x) => this.sample(x));
    for (const sample of added.filter(isUsable)) samples.push(sample);
    samples.sort((s, t) => s.x - t.x);
  }

  /** A weight such as Hermite's confines solutions as a potential does. Only an unbroken run to the end counts. */
  #measureDrift(): void {
    const { samples } = this;
    for (const end of [this.left, this.right].filter(({ kind }) => kind === 'infinite')) {
      for (let i = end.inward > 0 ? 0 : samples.length - 1; samples[i + end.inward]; i += end.inward) {
        const [here, next] = [samples[i], samples[i + end.inward]];
        const rate = Math.log(next.p / here.p) / (next.x - here.x);
        if (!(Math.abs(rate) * this.distance(end, here.x) > MODEST_POWER)) break;
        here.drift = (rate * rate) / 4;
      }
    }
  }
}
