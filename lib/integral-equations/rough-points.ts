// The jumps and kinks of a right-hand side. One that lies between the end of a panel and its nearest node is seen
// neither by that panel nor by its halves, so two discretisations can agree on a wrong answer. Bisection on samples that
// include the ends cannot miss it in that way.
import { takeNumber } from '../core/callback.js';
import { EPSILON } from '../core/float.js';

/** The eighth difference of nine equally spaced samples, scaled so that it does not magnify their errors. */
const DIFFERENCE = [1, -8, 28, -56, 70, -56, 28, -8, 1];
const DIFFERENCE_SUM = 256;
const PARTS = 8;

/** A difference is negligible below this share of the tolerance, or below the rounding of the samples. */
const NEGLIGIBLE = 1e-4;
const ROUNDING = 16 * EPSILON;

/** Every piece is halved this often, and one that is still rough after the second number of halvings holds a point. */
const LEAST_DEPTH = 2;
const ROUGH_DEPTH = 14;
/** Findings within this many widths of the wider one's piece are one point. */
const SEPARATION = 64;
/** The ends are sampled this share of the interval inside, since the function may be singular there. */
const INSET = 2 ** -40;
/** A finding within this share of the interval from an end is the roughness of the end itself. */
const CLEARANCE = 2 ** -24;
/** Enough for about twenty points. A function that needs more is noisy or tabulated, and is left to the refinement. */
const MAX_EVALUATIONS = 8192;

class Search {
  readonly found: { x: number; depth: number }[] = [];
  evaluations = 0;
  #size = 0;
  readonly #f: (x: number) => number;
  readonly #rtol: number;
  readonly #ends: [number, number];

  constructor(f: (x: number) => number, ends: [number, number], rtol: number) {
    this.#f = f;
    this.#ends = ends;
    this.#rtol = Math.max(NEGLIGIBLE * rtol, ROUNDING);
  }

  /** Whether the function is rough from `lower` to `upper`. `known` holds every second sample, if there is a parent. */
  examine(lower: number, upper: number, depth: number, known?: number[]): boolean {
    if (this.evaluations > MAX_EVALUATIONS) return false;
    const [a, b] = this.#ends;
    const spacing = (upper - lower) / PARTS;
    const samples = DIFFERENCE.map((_, k) =>
      known && k % 2 === 0 ? known[k / 2] : this.#sample(k === PARTS ? upper : lower + k * spacing),
    );
    const resolution = 4 * EPSILON * Math.max(Math.abs(a), Math.abs(b));
    if (depth >= LEAST_DEPTH && !this.#isRough(samples, resolution / spacing)) return false;
    if (upper - lower > resolution) {
      const middle = lower + (PARTS / 2) * spacing;
      const isLeft = this.examine(lower, middle, depth + 1, samples.slice(0, PARTS / 2 + 1));
      const isRight = this.examine(middle, upper, depth + 1, samples.slice(PARTS / 2));
      if (isLeft || isRight) return true;
    }
    if (depth >= ROUGH_DEPTH) this.#note(lower, depth);
    return true;
  }

  #sample(x: number): number {
    const value = this.#f(x);
    this.evaluations++;
    if (Number.isFinite(value)) this.#size = Math.max(this.#size, Math.abs(value));
    return value;
  }

  /** `jitter` is the rounding error of the samples' places, in units of their spacing. NaN counts as smooth. */
  #isRough(samples: number[], jitter: number): boolean {
    let [difference, leastRise] = [0, Infinity];
    samples.forEach((value, k) => {
      difference += (DIFFERENCE[k] / DIFFERENCE_SUM) * value;
      if (k > 0) leastRise = Math.min(leastRise, Math.abs(value - samples[k - 1]));
    });
    return Math.abs(difference) > this.#rtol * this.#size + jitter * leastRise;
  }

  #note(x: number, depth: number): void {
    const last = this.found.at(-1);
    const width = (this.#ends[1] - this.#ends[0]) / 2 ** Math.min(depth, last?.depth ?? depth);
    if (!last || x - last.x > SEPARATION * width) this.found.push({ x, depth });
    else if (depth > last.depth) Object.assign(last, { x, depth });
  }
}

/**
 * The points between a and b, ascending, at which `rhs` has a jump or a kink that matters at `rtol`. Each is just
 * below its jump. A point where `rhs` is not finite is passed over, since the solver may never need it.
 */
export function roughPoints(
  where: string,
  rhs: (x: number) => number,
  [a, b]: readonly number[],
  rtol: number,
): number[] {
  const inset = Math.max(INSET * (b - a), 4 * EPSILON * Math.max(Math.abs(a), Math.abs(b)));
  if (!(4 * inset < b - a)) return [];
  const search = new Search((x) => takeNumber(where, 'rhs', rhs(x)), [a, b], rtol);
  search.examine(a + inset, b - inset, 0);
  if (search.evaluations > MAX_EVALUATIONS) return [];
  return search.found.map(({ x }) => x).filter((x) => Math.min(x - a, b - x) > CLEARANCE * (b - a));
}

/** The ends of equal parts, with `points` added. An inner end gives way to a point that would leave a sliver beside it. */
export function cutAt(edges: readonly number[], points: readonly number[]): number[] {
  const gap = (edges[1] - edges[0]) / 4;
  const isKept = (edge: number, k: number): boolean =>
    k === 0 || k === edges.length - 1 || points.every((x) => Math.abs(x - edge) > gap);
  return [...edges.filter(isKept), ...points].sort((p, q) => p - q);
}
