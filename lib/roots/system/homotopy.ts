// Follows the solutions of H(x, t) = 0 from t = 0 to t = 1 by pseudo-arclength continuation, which passes the turning
// points at which stepping in t fails. Allgower and Georg, Numerical Continuation Methods (1990), chapters 3 and 6.
import type { VectorReturn } from '../../core/callback.js';
import { createVectors } from '../../core/per-variable.js';
import { axpy } from '../../core/vector.js';
import { type Equations, WHERE } from './equations.js';
import type { Linearization } from './linearization.js';

export type Family = (x: Float64Array, t: number, out: Float64Array) => VectorReturn;

const MAX_PATH_STEPS = 500;
const MAX_CORRECTIONS = 6;
const SHORTEST_STEP = 1e-9;

/** Points need only be this near the path, relative to the step. */
const PATH_ACCURACY = 1e-3;

/** Successive tangents must have at least this cosine, so that the path is not swapped for another. */
const LEAST_COSINE = 0.8;

/** A multiple root is a turning point at t = 1, which the path only touches. */
const NEARLY_ONE = 1 - 1e-6;

const T_DIFFERENCE = 1e-7;

export class Homotopy {
  readonly #equations: Equations;
  readonly #linearization: Linearization;
  /** Whether ∂H/∂x is the Jacobian of f. */
  readonly #sharesJacobian: boolean;
  readonly #family: Family;
  /** The last point on the path, and the unit tangent there. */
  readonly #anchor: Float64Array;
  readonly #tangent: Float64Array;
  #tangentT = 0;
  /** dx/dt at the current point. */
  readonly #velocity: Float64Array;
  readonly #work: Float64Array;
  readonly #weights: Float64Array;
  #t = 0;

  constructor(equations: Equations, linearization: Linearization, family: Family, sharesJacobian: boolean) {
    this.#equations = equations;
    this.#linearization = linearization;
    this.#family = family;
    this.#sharesJacobian = sharesJacobian;
    [this.#anchor, this.#tangent, this.#velocity, this.#work, this.#weights] = createVectors(WHERE, 5, equations.n);
  }

  /** Leaves `start` with t rising (`sense` 1) or falling (−1), and returns a point near the path at t = 1. */
  follow(start: Float64Array, sense: number): Float64Array | undefined {
    const equations = this.#equations;
    const family = this.#family;
    this.#t = 0;
    equations.f = (x, out) => family(x, this.#t, out);
    try {
      return this.#settle(start) ? this.#track(sense) : undefined;
    } finally {
      equations.f = equations.original;
    }
  }

  /** Newton's method at t = 0, for a start that is only near the path. */
  #settle(start: Float64Array): boolean {
    const equations = this.#equations;
    for (let k = 0; k < 5 * MAX_CORRECTIONS && equations.startAt(k === 0 ? start : equations.x); k++) {
      this.#weigh();
      if (!this.#linearize()) return false;
      this.#linearization.correction(equations.residuals, this.#work);
      if (this.#dot(this.#work, this.#work) < 1e-12) return true;
      axpy(1, this.#work, equations.x);
    }
    return false;
  }

  #track(sense: number): Float64Array | undefined {
    const equations = this.#equations;
    const { maxStep = 0.5 } = equations.settings;
    const [anchor, tangent, velocity] = [this.#anchor, this.#tangent, this.#velocity];
    let length = maxStep / 4;
    let orientation = sense;
    for (let steps = 0; steps < MAX_PATH_STEPS && equations.growth < 1e15 && this.#t > -1e6; steps++) {
      const anchorT = this.#t;
      anchor.set(equations.x);
      this.#weigh();
      this.#tangentT = orientation / Math.sqrt(this.#weightT(anchorT) + this.#dot(velocity, velocity));
      velocity.forEach((rate, j) => (tangent[j] = rate * this.#tangentT));
      let corrections: number;
      for (;;) {
        if (this.#tangentT > 0) length = Math.min(length, (1 - anchorT) / this.#tangentT);
        corrections = this.#step(anchorT, length);
        const alignment = this.#dot(tangent, velocity) + this.#weightT(anchorT) * this.#tangentT;
        const cosine = alignment / Math.sqrt(this.#weightT(anchorT) + this.#dot(velocity, velocity));
        orientation = Math.sign(cosine);
        if (corrections > 0 && Math.abs(cosine) > LEAST_COSINE) break;
        if (!((length /= 2) > SHORTEST_STEP)) return undefined;
      }
      equations.advance();
      if (this.#t >= 1)
        return anchor.map((from, j) => from + ((equations.x[j] - from) * (1 - anchorT)) / (this.#t - anchorT));
      if (this.#t > NEARLY_ONE) return equations.x.slice();
      if (corrections <= 3) length = Math.min(2 * length, maxStep);
    }
    return undefined;
  }

  /** Predicts along the tangent and corrects across it. Returns the number of corrections, or 0 if they fail. */
  #step(anchorT: number, length: number): number {
    const equations = this.#equations;
    const [tangent, velocity, work] = [this.#tangent, this.#velocity, this.#work];
    const { x } = equations;
    x.set(this.#anchor);
    axpy(length, tangent, x);
    this.#t = anchorT + length * this.#tangentT;
    if (!equations.startAt(x) || !this.#linearize()) return 0;
    const across = this.#dot(tangent, velocity) + this.#weightT(anchorT) * this.#tangentT;
    for (let k = 1, last = length; k <= MAX_CORRECTIONS; k++) {
      this.#linearization.correction(equations.residuals, work);
      const changeT = -this.#dot(tangent, work) / across;
      axpy(changeT, velocity, work);
      const size = Math.sqrt(this.#dot(work, work) + this.#weightT(anchorT) * changeT * changeT);
      if (!(size <= last / 2)) return 0;
      axpy(1, work, x);
      this.#t += changeT;
      if (!equations.startAt(x)) return 0;
      if (size <= PATH_ACCURACY * length) return k;
      last = size;
    }
    return 0;
  }

  /** Forms the Jacobian and dx/dt at the current point. */
  #linearize(): boolean {
    const equations = this.#equations;
    const [t, work] = [this.#t, this.#work];
    if (!this.#linearization.refresh(this.#sharesJacobian)) return false;
    const difference = (t > 0.5 ? -T_DIFFERENCE : T_DIFFERENCE) * Math.max(1, Math.abs(t));
    this.#t = t + difference;
    const norm = equations.evaluate(equations.x, work);
    this.#t = t;
    work.forEach((value, i) => (work[i] = (value - equations.residuals[i]) / difference));
    this.#linearization.correction(work, this.#velocity);
    return norm < Infinity;
  }

  /** Lengths are root-mean-square changes relative to the current sizes; a variable near zero is sized by its speed. */
  #weigh(): void {
    const equations = this.#equations;
    for (let j = 0; j < equations.n; j++) {
      const size = Math.max(equations.sizeOf(j), 1e-3 * Math.min(Math.abs(this.#velocity[j]), 1) || 0);
      this.#weights[j] = 1 / (equations.n * size * size);
    }
  }

  #weightT(t: number): number {
    return 1 / Math.max(1, t * t);
  }

  #dot(a: Float64Array, b: Float64Array): number {
    return a.reduce((sum, entry, j) => sum + entry * this.#weights[j] * b[j], 0);
  }
}
