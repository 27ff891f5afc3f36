// Finds every zero in a region. The boundary says how many are left and where their centre is; Muller's iteration,
// with the known zeros divided out, starts from there; and a small circle round each find gives its multiplicity.
import { Complex } from '../../core/complex.js';
import { patternless } from '../../core/per-variable.js';
import { polynomialRoots } from '../polynomial/polynomial-roots.js';
import { drive } from '../scalar/open.js';
import { Contour, type Logarithm } from './contour.js';
import { ComplexIteration, type IterationOutcome, startsAround } from './iteration.js';
import { type Region, disc } from './region.js';

/** Give up after this many starts in a row find nothing new. */
const MAX_IDLE_STARTS = 200;

/** The first circle round a zero, relative to the region. It grows until f is clear of its noise. */
const FIRST_RADIUS = 1e-5;

/** The least circle that the doubles resolve, relative to its centre. */
const LEAST_RADIUS = 1e-10;

/** A circle round a cluster is this many times the cluster's size. */
const CLUSTER_MARGIN = 4;

/** A small circle that needs more pieces than this lies in the noise of f. */
const MAX_PIECES = 2000;

/** Power sums below this, on the unit scale, are errors of quadrature. */
export const SUM_ERROR = 1e-6;

export class Locator {
  zeros: Complex[] = [];
  readonly #where: string;
  readonly #f: (z: Complex) => unknown;
  readonly #logOf: Logarithm;
  readonly #region: Region;

  constructor(where: string, f: (z: Complex) => unknown, logOf: Logarithm, region: Region) {
    this.#where = where;
    this.#f = f;
    this.#logOf = logOf;
    this.#region = region;
  }

  /** The region's power sums, less those of the zeros found. */
  remainder(sums: Complex[]): Complex[] {
    const { center, radius } = this.#region;
    return this.zeros.reduce((rest, zero) => {
      let power = new Complex(1);
      return rest.map((sum, p) =>
        sum.subtract(p === 0 ? power : (power = power.multiply(zero.subtract(center).divide(radius)))),
      );
    }, sums);
  }

  /** `sums` are the region's power sums of orders 0 to 2 at least. */
  run(sums: Complex[]): void {
    const { center, radius } = this.#region;
    for (let idle = 0, tries = 0; this.zeros.length < sums[0].re && idle < MAX_IDLE_STARTS; tries++) {
      const [left, first, second] = this.remainder(sums);
      const mean = first.divide(left.re);
      const spread = second.divide(left.re).subtract(mean.multiply(mean)).sqrt();
      // First the points that would be exact for one or two zeros, then others among them, then anywhere.
      const offset = idle < 2 ? spread.multiply(1 - 2 * idle) : spread.multiply(2 * patternless(tries));
      const anywhere = Complex.fromPolar(Math.sqrt(Math.abs(patternless(tries))), 2.4 * tries);
      const guess = center.add((idle < 4 || idle % 3 === 0 ? mean.add(offset) : anywhere).multiply(radius));
      const count = this.zeros.length;
      if (this.#region.depth(guess) > 0)
        this.#register(this.#iterate(guess, radius / (20 + 2 * sums[0].re), this.zeros));
      idle = this.zeros.length > count ? 0 : idle + 1;
    }
  }

  #iterate(guess: Complex, spread: number, known: Complex[]): IterationOutcome {
    const region = this.#region;
    const isAllowed = (z: Complex): boolean => region.depth(z) >= 0;
    const iteration = new ComplexIteration({
      where: this.#where,
      method: 'muller',
      known,
      isAllowed,
      rtol: 1e-14,
      maxIterations: 150,
    });
    const starts = startsAround(
      guess,
      Math.min(spread, region.depth(guess)),
      (z) => !known.some((zero) => zero.equals(z)),
    );
    return drive(iteration.run(starts), this.#f);
  }

  /** Counts the zeros near where an iteration ended. Even a failed one may have stopped at a multiple zero. */
  #register({ z, failure, roundingLimited }: IterationOutcome): void {
    const room = 0.9 * this.#region.depth(z);
    const first = Math.min(Math.max(FIRST_RADIUS * this.#region.radius, 1e-8 * z.abs()), room);
    for (let radius = first, k = 0; radius > 0 && k < 10; radius = Math.min(4 * radius, room), k++) {
      const contour = new Contour(this.#logOf, disc(z, radius), MAX_PIECES);
      if (contour.obstacle) continue;
      const others = this.zeros.filter((zero) => zero.subtract(z).abs() >= radius);
      if (contour.count <= this.zeros.length - others.length) return;
      const isSimple = contour.count === 1 && !failure && !roundingLimited;
      const found = isSimple ? [z] : this.#resolve(contour, z, radius, others, radius === room || k === 9);
      if (!found) continue;
      this.zeros = [...others, ...found];
      return;
    }
  }

  /** Zeros that look like one multiple zero from a circle, told apart on a smaller one if f is clear of its noise there. */
  #magnify(count: number, mean: Complex, radius: number, others: Complex[]): Complex[] | undefined {
    // |f| at the mean is in proportion to the product of the distances to the zeros.
    const fall = this.#logOf(mean).re - this.#logOf(mean.add(radius / 2)).re;
    const smaller = CLUSTER_MARGIN * (radius / 2) * Math.exp(fall / count);
    const least = Math.max(LEAST_RADIUS * mean.abs(), LEAST_RADIUS * FIRST_RADIUS * this.#region.radius);
    if (!(smaller > least && smaller < radius / 2)) return undefined;
    const contour = new Contour(this.#logOf, disc(mean, smaller), MAX_PIECES);
    return contour.obstacle || contour.count !== count
      ? undefined
      : this.#resolve(contour, mean, smaller, others, false);
  }

  /** The zeros in a small circle, from their power sums; undefined if a larger circle would be clearer. */
  #resolve(
    contour: Contour,
    center: Complex,
    radius: number,
    others: Complex[],
    isLast: boolean,
  ): Complex[] | undefined {
    const { count } = contour;
    const mean = center.add(contour.powerSums(1)[1].multiply(radius / count));
    const sums = contour.powerSums(count, mean, radius);
    if (sums.every((sum, p) => p === 0 || sum.abs() < SUM_ERROR / 100))
      return this.#magnify(count, mean, radius, others) ?? Array.from({ length: count }, () => mean);
    // Newton's identities give the polynomial with these power sums, highest coefficient first.
    const coefficients = [new Complex(1)];
    for (let k = 1; k <= count; k++) {
      coefficients.push(
        coefficients.reduce((sum, c, j) => sum.add(c.multiply(sums[k - j])), new Complex(0)).divide(-k),
      );
    }
    if (!coefficients.every((c) => c.abs() < 1e100)) return undefined;
    const estimates = polynomialRoots(coefficients.reverse())
      .toArray()
      .map((u) => mean.add(u.multiply(radius)));
    const found: Complex[] = [];
    for (const estimate of estimates) {
      const { z, failure, roundingLimited } = this.#iterate(estimate, radius * 1e-4, [...others, ...found]);
      if (!failure && !roundingLimited && z.subtract(center).abs() < radius) found.push(z);
    }
    // Zeros that are really distinct reproduce the sums; those that noise made up do not.
    const squares = found.reduce(
      (sum, z) =>
        sum.add(
          z
            .subtract(mean)
            .multiply(z.subtract(mean))
            .divide(radius * radius),
        ),
      new Complex(0),
    );
    const total = found.reduce((sum, z) => sum.add(z.subtract(mean).divide(radius)), new Complex(0));
    const misfit = total.abs() + (count > 1 ? squares.subtract(sums[2]).abs() : 0);
    if (found.length === count && misfit < SUM_ERROR / 100) return found;
    return isLast ? estimates : undefined;
  }
}
