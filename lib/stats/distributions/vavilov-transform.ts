// The transform of Vavilov's law, and its inversion. Y = κ (λ − mean) is a centred sum of jumps t in (0, 1) that occur
// at the rate κ (1/t² − β²/t). Its density is a Fourier series, as in B. Schorr, Comput. Phys. Commun. 7 (1974) 215;
// but ours is taken on a line through a nearby saddle point, so that it keeps its relative accuracy in the tails.
import { Complex } from '../../core/complex.js';
import { expIntegralE1 } from '../../special/complex/exponential-integral.js';
import { EULER, TWO_PI } from '../../special/kernel/constants.js';

/** Inside this radius the closed forms cancel, and power series are summed. */
const SERIES_RADIUS = 2;
const SERIES_TERMS = 28;
/** A probability or a term of e^−DEPTH is neglected. */
const DEPTH = 40;
/** The terms can revive at multiples of 2π, the jumps being limited to 1, unless they have fallen this far. */
const BEYOND_REVIVAL = 2000;
const MAX_TERMS = 2 ** 20;
/** Rotation by recurrence is restarted this often, so that its rounding does not build up. */
const RESTART = 256;

/** The cumulant generating function K(z) = ln E[exp(zY)]. */
export class Cumulants {
  readonly #kappa: number;
  readonly #beta2: number;

  constructor(kappa: number, beta2: number) {
    this.#kappa = kappa;
    this.#beta2 = beta2;
  }

  /** The derivative of K of this order, by its series. */
  #series(z: Complex, order: number): Complex {
    let [re, im] = [0, 0];
    for (let n = SERIES_TERMS; n >= order; n--) {
      const cumulant = n < 2 ? 0 : this.#kappa * (1 / (n - 1) - this.#beta2 / n);
      const divisor = n + 1 - order;
      [re, im] = [cumulant + (re * z.re - im * z.im) / divisor, (re * z.im + im * z.re) / divisor];
    }
    return new Complex(re, im);
  }

  /** ∫₀¹ (exp(zt) − 1)/t dt */
  static #entire(z: Complex): Complex {
    const opposite = new Complex(-z.re, -z.im);
    const [e1, log] = [expIntegralE1(opposite), opposite.log()];
    return new Complex(-e1.re - log.re - EULER, -e1.im - log.im);
  }

  at(re: number, im = 0): Complex {
    const z = new Complex(re, im);
    if (z.abs() < SERIES_RADIUS) return this.#series(z, 0);
    const [kappa, beta2] = [this.#kappa, this.#beta2];
    const [e, exp] = [Cumulants.#entire(z), z.exp()];
    return new Complex(
      kappa * ((re - beta2) * e.re - im * e.im + 1 - exp.re + (1 + beta2) * re),
      kappa * ((re - beta2) * e.im + im * e.re - exp.im + (1 + beta2) * im),
    );
  }

  /** K′(c): the mean of the law tilted by exp(cY). */
  slope(c: number): number {
    const z = new Complex(c, 0);
    if (Math.abs(c) < SERIES_RADIUS) return this.#series(z, 1).re;
    return this.#kappa * (Cumulants.#entire(z).re - this.#beta2 * (Math.expm1(c) / c - 1));
  }

  /** K″(c): its variance. */
  curvature(c: number): number {
    if (Math.abs(c) < SERIES_RADIUS) return this.#series(new Complex(c, 0), 2).re;
    const relative = Math.expm1(c) / c;
    return this.#kappa * (relative - (this.#beta2 * (Math.exp(c) - relative)) / c);
  }

  /** A point on the side `sign` beyond which the tilted law is negligible, by Chernoff's bound. */
  reach(c: number, sign: number): number {
    const level = this.at(c).re;
    let best = Infinity;
    // The bound has one minimum, and the steps end there, or at the latest in overflow.
    for (let step = Math.min(1 + Math.max(0, -c), 1 / Math.sqrt(this.curvature(c))) / 8; ; step *= 1.2) {
      const bound = (this.at(c + sign * step).re - level + DEPTH) / step;
      if (!(bound < best)) return sign * best;
      best = bound;
    }
  }
}

/** The inverse transform by the trapezoidal rule on the line Re z = c ≠ 0, for y near K′(c). */
export class TiltedSeries {
  readonly #c: number;
  readonly #center: number;
  /** K(c) − c K′(c): the logarithm of Chernoff's bound at the centre. */
  readonly #level: number;
  readonly #period: number;
  /** The real and imaginary parts of the density's terms, and of the tail's. */
  readonly #density: number[] = [];
  readonly #tail: number[] = [];

  constructor(cumulants: Cumulants, c: number) {
    const atC = cumulants.at(c).re;
    this.#c = c;
    this.#center = cumulants.slope(c);
    this.#level = atC - c * this.#center;
    // The period must hold the tilted law. The tail's images are then either negligible, or certain and subtracted.
    const [low, high] = [cumulants.reach(c, -1), cumulants.reach(c, 1)];
    const certain = Math.max(high, cumulants.reach(0, 1)) - Math.min(low, cumulants.reach(0, -1));
    this.#period = Math.min(certain, Math.max(high - low, (DEPTH - this.#level) / Math.abs(c)));

    const step = TWO_PI / this.#period;
    for (let k = 0, lastLarge = 0; k < MAX_TERMS && (k - 1) * step < lastLarge + TWO_PI; k++) {
      const tau = k * step;
      const { re, im } = cumulants.at(c, tau);
      if (re - atC < -BEYOND_REVIVAL) break;
      if (re - atC > -DEPTH) lastLarge = tau;
      const term = new Complex(re - atC + (k === 0 ? 0 : Math.LN2), im - tau * this.#center).exp();
      const quotient = term.divide(new Complex(c, tau));
      this.#density.push(term.re, term.im);
      this.#tail.push(quotient.re, quotient.im);
    }
  }

  #sum(terms: number[], y: number): number {
    const angle = (TWO_PI * (y - this.#center)) / this.#period;
    const [turnCos, turnSin] = [Math.cos(angle), Math.sin(angle)];
    let sum = 0;
    for (let start = 0; start < terms.length; start += 2 * RESTART) {
      let cos = Math.cos((start / 2) * angle);
      let sin = Math.sin((start / 2) * angle);
      for (let i = start, end = Math.min(terms.length, start + 2 * RESTART); i < end; i += 2) {
        sum += terms[i] * cos + terms[i + 1] * sin;
        const next = cos * turnCos - sin * turnSin;
        sin = sin * turnCos + cos * turnSin;
        cos = next;
      }
    }
    return sum / this.#period;
  }

  logDensity(y: number): number {
    return this.#level - this.#c * (y - this.#center) + Math.log(this.#sum(this.#density, y));
  }

  /** The upper tail if c > 0, otherwise the lower. */
  outerTail(y: number): number {
    const bound = Math.exp(this.#level - this.#c * (y - this.#center));
    return Math.sign(this.#c) * bound * this.#sum(this.#tail, y) - 1 / Math.expm1(Math.abs(this.#c) * this.#period);
  }
}
