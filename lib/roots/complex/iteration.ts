// Muller's (MTAC 10 (1956) 208-215), the secant and Newton's iterations for a complex zero, as a coroutine that yields
// each z and is sent f(z). Known zeros are divided out.
import { Complex } from '../../core/complex.js';
import { EPSILON } from '../../core/float.js';
import { toleranceAt } from '../scalar/bracket.js';
import { DOUBLE_ROOT_WIDTH } from '../scalar/scan.js';
import { type Scaled, complexRatio, normalized, shifted, takeScaledComplex } from '../scaled.js';

export interface IterationSettings {
  readonly where: string;
  readonly method: 'muller' | 'secant' | 'newton';
  readonly derivative?: (z: Complex) => unknown;
  readonly known: readonly Complex[];
  /** f is called only where this holds. */
  readonly isAllowed: (z: Complex) => boolean;
  readonly rtol: number;
  readonly atol?: number;
  readonly maxIterations: number;
}

export interface IterationOutcome {
  z: Complex;
  value: Complex;
  error: number;
  roundingLimited: boolean;
  iterates: Complex[];
  iterations: number;
  evaluations: number;
  failure?: string;
}

/** The scaled value is that of the deflated function. */
interface Point extends Scaled<Complex> {
  readonly z: Complex;
  readonly raw: Scaled<Complex>;
}

type Steps<Result> = Generator<Complex, Result, unknown>;

/** A step is halved while it raises |f| by more than this factor. */
const MAX_RISE = 10;
const MAX_HALVINGS = 40;
const MAX_GROWTH = 10;

/** After this many steps without a new least |f|, the iteration is wandering in the noise, or lost. */
const PATIENCE = 20;

/** The radii, relative to |z|, within which a zero is sought when noise has stopped the iteration. */
const NOISE_RADII = [1e-6, 1e-4, 1e-2];

const sizeRatio = (a: Point, b: Point): number => complexRatio(a, b).abs();
const isUsable = (point: Point): boolean => point.mantissa.abs() < Infinity;

export class ComplexIteration {
  readonly #settings: IterationSettings;
  #evaluations = 0;

  constructor(settings: IterationSettings) {
    this.#settings = settings;
  }

  /** Starts from three distinct points, the best guess last; the secant method uses two, and Newton's one. */
  *run(starts: readonly Complex[]): Steps<IterationOutcome> {
    const { method, rtol, maxIterations } = this.#settings;
    const spread = starts[2].subtract(starts[1]).abs();
    const { atol = EPSILON * EPSILON * spread } = this.#settings;
    const points: Point[] = [];
    for (const z of starts.slice(method === 'muller' ? 0 : method === 'secant' ? 1 : 2))
      points.push(yield* this.#sample(z));
    let best = points.reduce((a, b) => (!isUsable(a) || b.mantissa.equals(0) || sizeRatio(b, a) < 1 ? b : a));
    let [iterations, idle, last] = [0, 0, method === 'newton' ? Infinity : 10 * spread];
    const finish = (error: number, roundingLimited: boolean, failure?: string): IterationOutcome => {
      const value = shifted(best.raw.mantissa, best.raw.exponent);
      const iterates = points.map(({ z }) => z);
      return {
        z: best.z,
        value,
        error,
        roundingLimited,
        iterates,
        iterations,
        evaluations: this.#evaluations,
        failure,
      };
    };
    if (!points.every(isUsable) && !best.mantissa.equals(0))
      return finish(Infinity, false, 'f is not finite at the start, or the start is not allowed');

    while (!best.mantissa.equals(0) && idle < PATIENCE && last > toleranceAt(best.z.abs(), rtol, atol)) {
      if (iterations === maxIterations) break;
      iterations++;
      const current = points[points.length - 1];
      let step = this.#propose(points);
      if (!(step.abs() < Infinity)) {
        if (method === 'newton')
          return finish(Infinity, false, `the derivative vanishes at ${current.z.toString()}; start elsewhere`);
        step = Complex.fromPolar(last, iterations);
      }
      if (step.abs() > MAX_GROWTH * last) step = step.multiply((MAX_GROWTH * last) / step.abs());
      let next = yield* this.#sample(current.z.add(step));
      for (let k = 0; k < MAX_HALVINGS && !(sizeRatio(next, current) <= (method === 'newton' ? 1 : MAX_RISE)); k++) {
        next = yield* this.#sample(current.z.add((step = step.divide(2))));
      }
      if (!isUsable(next)) break;
      last = next.z.subtract(current.z).abs();
      points.push(next);
      points.shift();
      [best, idle] = sizeRatio(next, best) < 1 ? [next, 0] : [best, idle + 1];
    }

    const tolerance = toleranceAt(best.z.abs(), rtol, atol);
    const isSettled = last <= tolerance || best.mantissa.equals(0);
    if (iterations === maxIterations && !isSettled)
      return finish(last, false, 'maxIterations was reached; raise it, or start nearer');
    const reach = Math.max(16 * tolerance, DOUBLE_ROOT_WIDTH * best.z.abs());
    if (yield* this.#encloses(best, reach, 2))
      return finish(best.mantissa.equals(0) ? 0 : isSettled ? last : reach, !isSettled);
    for (const share of NOISE_RADII) {
      const radius = share * Math.max(best.z.abs(), spread);
      if (yield* this.#encloses(best, radius, 1000)) return finish(radius, true);
    }
    return finish(
      Infinity,
      false,
      `the iteration stalled at ${best.z.toString()}, which is not a zero; start elsewhere`,
    );
  }

  *#sample(z: Complex): Steps<Point> {
    const { where, known, isAllowed } = this.#settings;
    let raw = { mantissa: new Complex(NaN), exponent: 0 };
    if (z.abs() < Infinity && isAllowed(z)) {
      this.#evaluations++;
      raw = takeScaledComplex(where, 'f', yield new Complex(z.re, z.im));
    }
    const deflated = known.reduce(
      ({ mantissa, exponent }, zero) => normalized(mantissa.divide(z.subtract(zero)), exponent),
      raw,
    );
    return { z, raw, mantissa: deflated.mantissa, exponent: deflated.exponent };
  }

  /** The step from the last point. Only ratios of values enter, so their scale is of no account. */
  #propose(points: Point[]): Complex {
    const { where, derivative, known } = this.#settings;
    const current = points[points.length - 1];
    if (derivative) {
      const rate = complexRatio(takeScaledComplex(where, 'derivative', derivative(current.z.add(0))), current.raw);
      return known.reduce((sum, zero) => sum.add(current.z.subtract(zero).reciprocal()), rate.negate()).reciprocal();
    }
    const previous = points[points.length - 2];
    const unit = previous.z.subtract(current.z);
    const slope = complexRatio(previous, current).subtract(1);
    if (points.length === 2) return unit.divide(slope).negate();
    // The parabola 1 + b t + a t², where z = current + t · unit.
    const t = points[0].z.subtract(current.z).divide(unit);
    const a = complexRatio(points[0], current).subtract(1).divide(t).subtract(slope).divide(t.subtract(1));
    const b = slope.subtract(a);
    const root = b.abs() > 1e150 ? b : b.multiply(b).subtract(a.multiply(4)).sqrt();
    return unit.multiply(-2).divide(b.add(root).abs() >= b.subtract(root).abs() ? b.add(root) : b.subtract(root));
  }

  /** Whether |f| is `rise` times higher all round a circle; an analytic function has such a hollow only at a zero. */
  *#encloses(center: Point, radius: number, rise: number): Steps<boolean> {
    let seen = 0;
    for (const angle of [0.5, 2.6, 4.7]) {
      const point = yield* this.#sample(center.z.add(Complex.fromPolar(radius, angle)));
      // Where f is zero all around, it has merely underflowed.
      if (point.mantissa.equals(0) || sizeRatio(point, center) < rise) return false;
      if (isUsable(point)) seen++;
    }
    return seen > 0;
  }
}

/** Three starting points around a guess, with the guess last unless it is a known zero. */
export function startsAround(guess: Complex, spread: number, isUsableStart: (z: Complex) => boolean): Complex[] {
  const ring = [0.3, 2.4, 4.5, 1.3, 3.4, 5.5].map((angle, k) =>
    guess.add(Complex.fromPolar(spread * (1 - k / 10), angle)),
  );
  const usable = [guess, ...ring].filter(isUsableStart);
  return [...usable, ...ring].slice(0, 3).reverse();
}
