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

/** The search starts on either side of this share of the interval, so that no round number is the end of a piece. */
const FIRST_CUT = Math.SQRT2 - 1;
/** A piece this many halvings down, whose halves are both smooth, may hold a kink. */
const KINK_DEPTH = 10;
/** It does if so many of its widths are smooth on either side. Findings nearer than that are one point. */
const SEPARATION = 64;
/** The ends are sampled this share of the interval inside, since the function may be singular there. */
const INSET = 2 ** -40;
/** A finding within this share of the interval from an end is the roughness of the end itself. */
const CLEARANCE = 2 ** -24;
/** Enough for about twenty points. A function that needs more is noisy or tabulated, and is left to the refinement. */
const MAX_EVALUATIONS = 8192;

const resolutionOf = (a: number, b: number): number => 4 * EPSILON * Math.max(Math.abs(a), Math.abs(b));

class Search {
  readonly found: number[] = [];
  evaluations = 0;
  #size = 0;
  readonly #f: (x: number) => number;
  readonly #rtol: number;
  readonly #lower: number;
  readonly #upper: number;
  /** The narrowest piece. */
  readonly #resolution: number;

  constructor(f: (x: number) => number, lower: number, upper: number, rtol: number) {
    this.#f = f;
    this.#lower = lower;
    this.#upper = upper;
    this.#rtol = Math.max(NEGLIGIBLE * rtol, ROUNDING);
    this.#resolution = resolutionOf(lower, upper);
  }

  /** Whether the function is rough from `lower` to `upper`. `known` holds every second sample, if there is a parent. */
  examine(lower: number, upper: number, depth: number, known?: number[]): boolean {
    if (this.evaluations > MAX_EVALUATIONS) return false;
    const width = upper - lower;
    const samples = this.#tabulate(lower, upper, known);
    if (depth > 0 && !this.#isRough(samples, width)) return false;
    if (width <= this.#resolution) return this.#note(lower, width);
    const middle = lower + width / 2;
    const isLeft = this.examine(lower, middle, depth + 1, samples.slice(0, PARTS / 2 + 1));
    const isRight = this.examine(middle, upper, depth + 1, samples.slice(PARTS / 2));
    if (isLeft || isRight || depth < KINK_DEPTH) return true;
    // A cut through a front that is steep but smooth would hide its flanks beside the cut.
    const isKink =
      this.#isSmooth(Math.max(lower - SEPARATION * width, this.#lower), lower) &&
      this.#isSmooth(upper, Math.min(upper + SEPARATION * width, this.#upper));
    return !isKink || this.#note(middle, width);
  }

  #tabulate(lower: number, upper: number, known?: number[]): number[] {
    return DIFFERENCE.map((_, k) =>
      known && k % 2 === 0 ? known[k / 2] : this.#sample(k === PARTS ? upper : lower + ((upper - lower) * k) / PARTS),
    );
  }

  #isSmooth(lower: number, upper: number): boolean {
    return !this.#isRough(this.#tabulate(lower, upper), upper - lower);
  }

  #sample(x: number): number {
    const value = this.#f(x);
    this.evaluations++;
    if (Number.isFinite(value)) this.#size = Math.max(this.#size, Math.abs(value));
    return value;
  }

  /** NaN counts as smooth. */
  #isRough(samples: number[], width: number): boolean {
    let [difference, leastRise] = [0, Infinity];
    samples.forEach((value, k) => {
      difference += (DIFFERENCE[k] / DIFFERENCE_SUM) * value;
      if (k > 0) leastRise = Math.min(leastRise, Math.abs(value - samples[k - 1]));
    });
    // The places of the samples are rounded too.
    return Math.abs(difference) > this.#rtol * this.#size + (this.#resolution / width) * PARTS * leastRise;
  }

  #note(x: number, width: number): true {
    if (x - (this.found.at(-1) ?? -Infinity) > SEPARATION * width) this.found.push(x);
    return true;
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
  const inset = Math.max(INSET * (b - a), resolutionOf(a, b));
  if (!(4 * inset < b - a)) return [];
  const search = new Search((x) => takeNumber(where, 'rhs', rhs(x)), a + inset, b - inset, rtol);
  const cut = a + FIRST_CUT * (b - a);
  search.examine(a + inset, cut, 0);
  search.examine(cut, b - inset, 0);
  if (search.evaluations > MAX_EVALUATIONS) return [];
  return search.found.filter((x) => Math.min(x - a, b - x) > CLEARANCE * (b - a));
}

/** The ends of equal parts, with `points` added. An inner end gives way to a point that would leave a sliver beside it. */
export function cutAt(edges: readonly number[], points: readonly number[]): number[] {
  const gap = (edges[1] - edges[0]) / 4;
  const isKept = (edge: number, k: number): boolean =>
    k === 0 || k === edges.length - 1 || points.every((x) => Math.abs(x - edge) > gap);
  return [...edges.filter(isKept), ...points].sort((p, q) => p - q);
}
