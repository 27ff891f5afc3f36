// Consistent initial values for F(t, y, y′) = 0 of index 1, without being told which unknowns are algebraic.
//
// With A = ∂F/∂y′, B = ∂F/∂y and a step h far below every time scale, G = A/h + B is the matrix of an implicit Euler
// step, and Q = I − G⁻¹A/h is, to O(h), the projector onto the null space of A. Newton's correction δ = −G⁻¹F is split
// by it: the part Qδ moves y, in directions that F does not differentiate, and the rest, over h, moves y′. So A·y keeps
// its value, even where A is singular without having a zero column, and the cost is that of a few implicit steps.
import { EPSILON } from '../../core/float.js';
import { findNonFinite } from '../../core/vector-input.js';
import { maxAbs } from '../../core/vector.js';
import { weightedNorm } from '../../core/weighted-norm.js';
import { type Control, vectors } from '../methods/system.js';
import { type ImplicitSystem, rowMagnitude } from './system.js';

/** h as a fraction of the shortest time scale. Q is applied thrice, so its error is the cube of this. */
const SHORTNESS = 1e-5;
const PROJECTIONS = 3;

/** The size of a correction that ends the iteration, in units of the tolerance. */
const CONVERGED = 1e-3;
/** A change in y below this fraction of its tolerance is not made, so that consistent values stay as given. */
const NEGLIGIBLE = 1e-6;
/** The algebraic part of y′ comes from a difference along y′ itself, which may start far off. */
const SLOPE_PASSES = 3;
const MAX_ITERATIONS = 40;
const LEAST_DAMPING = 1e-6;

class Projection {
  readonly y: Float64Array;
  readonly yp: Float64Array;
  readonly #system: ImplicitSystem;
  readonly #control: Control;
  readonly #t: number;
  readonly #span: number;
  readonly #weights: Float64Array;
  readonly #changeY: Float64Array;
  readonly #changeYp: Float64Array;
  readonly #work: Float64Array;
  #h = NaN;

  constructor(system: ImplicitSystem, control: Control, t: number, span: number) {
    this.#system = system;
    this.#control = control;
    this.#t = t;
    this.#span = span;
    [this.y, this.yp, this.#weights, this.#changeY, this.#changeYp, this.#work] = vectors(system.where, 6, system.size);
  }

  /** Damped Newton iteration from the given values. Returns the reason for a failure. */
  run(y0: Float64Array, yp0: Float64Array): string | undefined {
    const { y, yp } = this;
    y.set(y0);
    yp.set(yp0);
    this.#system.residual(this.#t, y, yp, this.#work);
    const bad = findNonFinite(this.#work);
    if (bad >= 0) return `equation ${bad} gives ${this.#work[bad]}`;
    // Until the matrices show the time scale, the residual stands in for the size of y′.
    this.#h =
      Math.sign(this.#span) * Math.min(SHORTNESS * Math.abs(this.#span), maxAbs(y) / maxAbs(this.#work) || Infinity);
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.#control.weigh(y, y, this.#weights);
      if (!this.#system.linearize(this.#t, y, yp, this.#h, this.#weights)) return 'the Jacobian is not finite';
      this.#h = Math.sign(this.#span) * SHORTNESS * this.#timeScale();
      if (!this.#system.factor(1 / this.#h)) return 'the equations do not determine every unknown';
      const size = this.#correct();
      const enough = Math.max(CONVERGED, 100 * EPSILON * weightedNorm(y, this.#weights));
      const left = this.#descend(size, enough);
      if (left <= enough || (Number.isNaN(left) && size <= 1)) {
        for (let pass = 0; pass < SLOPE_PASSES; pass++) this.#differentiateConstraints();
        return undefined;
      }
      if (Number.isNaN(left)) break;
    }
    return "Newton's iteration does not converge; give values nearer to a solution, and check that the index is 1";
  }

  #timeScale(): number {
    const { jacobian, mass, size } = this.#system;
    let shortest = Math.abs(this.#span);
    for (let i = 0; i < size; i++) {
      const time = (mass ? rowMagnitude(mass, i) : 1) / rowMagnitude(jacobian, i);
      if (time > 0 && time < shortest) shortest = time;
    }
    return shortest;
  }

  /** v = Q·v */
  #project(v: Float64Array): void {
    const work = this.#work;
    for (let pass = 0; pass < PROJECTIONS; pass++) {
      this.#system.applyMass(v, work);
      this.#system.solve(work);
      for (let i = 0; i < v.length; i++) v[i] -= work[i] / this.#h;
    }
  }

  /** Finds what to subtract from y and y′, and returns its size. */
  #correct(): number {
    const [changeY, changeYp, h] = [this.#changeY, this.#changeYp, this.#h];
    this.#system.residual(this.#t, this.y, this.yp, changeYp);
    if (findNonFinite(changeYp) >= 0) return NaN;
    this.#system.solve(changeYp);
    changeY.set(changeYp);
    this.#project(changeY);
    for (let i = 0; i < changeY.length; i++) changeYp[i] = (changeYp[i] - changeY[i]) / h;
    return weightedNorm(changeY, this.#weights) + weightedNorm(changeYp, this.#weights, h / SHORTNESS);
  }

  /** Takes as much of the correction as makes the next one smaller. Returns the size of that, or NaN. */
  #descend(size: number, enough: number): number {
    const { y, yp } = this;
    const [fromY, fromYp, changeY, changeYp] = [y, yp, this.#changeY, this.#changeYp].map((v) => v.slice());
    for (let damping = 1; damping >= LEAST_DAMPING; damping /= 2) {
      for (let i = 0; i < y.length; i++) {
        if (Math.abs(changeY[i]) > NEGLIGIBLE * this.#weights[i]) y[i] = fromY[i] - damping * changeY[i];
        yp[i] = fromYp[i] - damping * changeYp[i];
      }
      const left = this.#correct();
      if (left <= Math.max(enough, (1 - damping / 4) * size)) return left;
      // A full move of y disturbs y′ by as much again, which the same matrix can put right if F is nearly linear.
      if (damping === 1 && left < Infinity) {
        for (let i = 0; i < y.length; i++) yp[i] -= this.#changeYp[i];
        const after = this.#correct();
        if (after <= size / 2) return after;
      }
    }
    y.set(fromY);
    yp.set(fromYp);
    return NaN;
  }

  /** F leaves the algebraic part of y′ open. It is fixed by dF/dt = 0, which lets the first step be a long one. */
  #differentiateConstraints(): void {
    const { y, yp } = this;
    const [t, rate, ahead] = [this.#t, this.#changeYp, this.#changeY];
    const length = Math.min(Math.max(Math.abs(this.#h), 1e3 * EPSILON * Math.abs(t)), Math.abs(this.#span) / 2);
    const later = t + Math.sign(this.#h) * length;
    for (let i = 0; i < y.length; i++) ahead[i] = y[i] + (later - t) * yp[i];
    this.#system.residual(later, ahead, yp, rate);
    this.#system.residual(t, y, yp, this.#work);
    for (let i = 0; i < y.length; i++) rate[i] = (rate[i] - this.#work[i]) / (later - t);
    if (findNonFinite(rate) >= 0) return;
    this.#system.solve(rate);
    this.#project(rate);
    for (let i = 0; i < y.length; i++) yp[i] -= rate[i];
  }
}

/**
 * Changes y′, and the algebraic part of y, so that F(t, y, y′) = 0. `span` is the signed time still to go. On failure
 * both are left alone, and the reason is returned.
 */
export function makeConsistent(
  system: ImplicitSystem,
  control: Control,
  t: number,
  y: Float64Array,
  yp: Float64Array,
  span: number,
): string | undefined {
  const projection = new Projection(system, control, t, Number.isFinite(span) ? span || 1 : Math.sign(span));
  let failure = projection.run(y, yp);
  if (failure !== undefined) {
    // Guesses of zero say nothing of the scale, and differences at the size of the tolerance may have been lost.
    system.leastSize = Math.max(maxAbs(y), 1);
    try {
      failure = projection.run(y, yp);
    } finally {
      system.leastSize = 0;
    }
  }
  if (failure !== undefined) return `found no consistent initial values at t = ${t}: ${failure}`;
  y.set(projection.y);
  yp.set(projection.yp);
  return undefined;
}
