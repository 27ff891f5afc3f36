// A density on one interval, as its interpolant at Chebyshev points (Clenshaw and Curtis), whose integral is inverted
// by Newton's method. The ends are among the points, so a jump anywhere in the interval shows in the error estimate.
import { EPSILON } from '../../core/float.js';
import { COSINES, DEGREE, chebyshevSum, coefficientsOf } from './chebyshev.js';

/** The end points move inwards by this part of the width, since the density may be infinite there or jump. */
const INSET = 2 ** -44;
const MAX_NEWTON_STEPS = 60;
/** Newton's method doubles the digits, so the error after a step this small is at rounding level. */
const LAST_STEP = 1e-8;

export class Panel {
  readonly lower: number;
  readonly upper: number;
  readonly mass: number;
  /** An estimate of the largest error in the integral over any part of the panel. */
  readonly error: number;
  /** The error that the rounding of the abscissas alone would cause, which halving cannot remove. */
  readonly noise: number;
  /** The density and its integral, as series in t from −1 to 1. */
  readonly #density: number[];
  readonly #integral: number[];

  constructor(density: (x: number) => number, lower: number, upper: number) {
    this.lower = lower;
    this.upper = upper;
    const half = upper / 2 - lower / 2;
    const first = lower + Math.max(INSET * half, 0.75 * EPSILON * Math.abs(lower));
    const last = upper - Math.max(INSET * half, 0.75 * EPSILON * Math.abs(upper));
    const values: number[] = [];
    for (let j = 0; j <= DEGREE; j++) {
      values.push(density(Math.max(first, Math.min(last, lower + half + half * COSINES[j]))));
    }
    const c = (this.#density = coefficientsOf(values));
    const integral = [0];
    for (let k = 0; k <= DEGREE; k++) {
      integral.push(((k === 0 ? 2 * c[0] : c[k]) - (k + 2 > DEGREE ? 0 : c[k + 2])) / (2 * k + 2));
    }
    integral[0] = -chebyshevSum(integral, -1);
    this.#integral = integral;
    this.mass = half * Math.max(0, chebyshevSum(integral, 1));
    this.error = half * (Math.abs(c[DEGREE]) + Math.abs(c[DEGREE - 1]));
    this.noise = EPSILON * Math.abs(lower) * Math.abs(c[1]);
  }

  /** The point that has this fraction of the panel's mass below it. */
  locate(fraction: number): number {
    const half = this.upper / 2 - this.lower / 2;
    const target = (fraction * this.mass) / half;
    let low = -1;
    let high = 1;
    let t = 2 * fraction - 1;
    for (let step = 0; step < MAX_NEWTON_STEPS && fraction > 0 && fraction < 1; step++) {
      const residual = chebyshevSum(this.#integral, t) - target;
      if (residual < 0) low = t;
      else high = t;
      const change = residual / chebyshevSum(this.#density, t);
      const inside = t - change >= low && t - change <= high;
      t = inside ? t - change : (low + high) / 2;
      if (inside && Math.abs(change) < LAST_STEP) break;
    }
    return t < 0 ? this.lower + half * (1 + t) : this.upper - half * (1 - t);
  }
}
