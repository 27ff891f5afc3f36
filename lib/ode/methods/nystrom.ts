// A Runge-Kutta-Nyström pair of orders 5 and 4 for y″ = f(t, y, y′): J. M. Fine, Low order practical
// Runge-Kutta-Nyström methods, Computing 38 (1987). The state is y followed by y′, and the dense output is the quintic
// through y, y′ and y″ at both ends of the step.
import { allocate } from '../../core/memory.js';
import { weightedNorm } from '../../core/weighted-norm.js';
import { combinationsOf } from './combination.js';
import { ExplicitIntegrator } from './integrator.js';
import type { StepPolynomial } from './step-polynomial.js';
import { StepSizeRule } from './step-size.js';
import { type Control, type ExplicitSystem } from './system.js';

/** Row 6 of `position` and `velocity` gives the new solution, and row 7 its error. */
// prettier-ignore
export const FINE = {
  c: [0, 8 / 39, 4 / 13, 5 / 6, 43 / 47, 1, 1],
  position: [
    [],
    [32 / 1521],
    [4 / 169, 4 / 169],
    [175 / 5184, 0, 1625 / 5184],
    [-342497279 / 5618900760, 6827067 / 46824173, 35048741 / 102161832, -2201514 / 234120865],
    [-7079 / 52152, 767 / 2173, 14027 / 52152, 30 / 2173],
    [4817 / 51600, 0, 388869 / 1216880, 3276 / 23575, -1142053 / 22015140],
    [8151 / 2633750, 0, -1377519 / 186334750, 586872 / 28879375, -36011118 / 2247378875],
  ],
  velocity: [
    [],
    [8 / 39],
    [1 / 13, 3 / 13],
    [7385 / 6912, -9425 / 2304, 13325 / 3456],
    [223324757 / 91364240, -174255393 / 18272848, 382840094 / 46824173, -39627252 / 234120865],
    [108475 / 36464, -9633 / 848, 7624604 / 806183, 8100 / 49979, -4568212 / 19446707],
    [4817 / 51600, 0, 1685099 / 3650640, 19656 / 23575, -53676491 / 88060560, 53 / 240],
    [8151 / 2633750, 0, -5969249 / 559004250, 3521232 / 28879375, -846261273 / 4494757750, 4187 / 36750, -1 / 25],
  ],
};

const ORDER = 5;
const LAST = 6;

export class Nystrom extends ExplicitIntegrator {
  readonly #position = combinationsOf(FINE.position);
  readonly #velocity = combinationsOf(FINE.velocity);
  readonly #rule = new StepSizeRule(ORDER);
  /** The accelerations at the stages, side by side. */
  readonly #stages: Float64Array;
  /** A state, and a view of each half. */
  readonly #state: Float64Array;
  readonly #statePosition: Float64Array;
  readonly #stateVelocity: Float64Array;

  /** `system` is the first-order form, of which only the second half of the slope is used. */
  constructor(system: ExplicitSystem, control: Control) {
    super(system, control, ORDER);
    const half = system.size / 2;
    this.#stages = allocate(system.where, (LAST + 1) * half);
    this.#state = new Float64Array(system.size);
    this.#statePosition = this.#state.subarray(0, half);
    this.#stateVelocity = this.#state.subarray(half);
    this.order = this.nextOrder = ORDER;
  }

  get stabilityLimit(): number {
    return 3;
  }

  protected chooseFirstStep(): number {
    return this.probeFirstStep(this.system, ORDER - 1);
  }

  protected forget(): void {
    this.#rule.forget();
  }

  protected attempt(): boolean {
    const { t, tNew, y, slopeNew } = this.state;
    const state = this.#state;
    const half = this.size / 2;
    const h = tNew - t;
    for (let i = 0; i < half; i++) this.#stages[i] = this.slope[half + i];
    for (let s = 1; s <= LAST; s++) {
      const c = FINE.c[s];
      for (let i = 0; i < half; i++) {
        state[i] = y[i] + c * h * y[half + i];
        state[half + i] = y[half + i];
      }
      this.#addStages(s, h);
      if (s === LAST) this.yNew.set(state);
      this.system.consume(c === 1 ? tNew : t + c * h, state, slopeNew);
      for (let i = 0; i < half; i++) this.#stages[s * half + i] = slopeNew[half + i];
    }
    state.fill(0);
    this.#addStages(LAST + 1, h);
    this.control.weigh(y, this.yNew, this.weights);
    const error = weightedNorm(state, this.weights);
    if (!(error < Infinity)) return this.reject('not-finite');
    if (error > 1) return this.reject('error', this.#rule.afterFailure(error));
    this.state.errorNorm = error;
    this.state.nextStep = this.#rule.afterSuccess(Math.abs(h), error, this.state.failures > 0);
    return true;
  }

  protected interpolate(polynomial: StepPolynomial, h: number): void {
    const { yPrevious, slopePrevious, slope } = this;
    const { data } = polynomial;
    const half = this.size / 2;
    const stride = this.size + 1;
    const weights = FINE.position[LAST];
    polynomial.begin(this.state.tPrevious, h, ORDER);
    for (let j = 1; j <= ORDER; j++) polynomial.term(j, 0);
    const first = polynomial.term(0, 0);
    for (let i = 0; i < half; i++) {
      // The velocity's coefficients come first. Summing the stages again avoids dividing a rounded y by h.
      const start = h * slopePrevious[half + i];
      let mean = -start / 2;
      for (let s = 0; s < weights.length; s++) mean += h * weights[s] * this.#stages[s * half + i];
      const change = this.y[half + i] - yPrevious[half + i] - start;
      const bend = h * slope[half + i] - start;
      const v = first + half + i;
      data[v] = yPrevious[half + i];
      data[v + stride] = start;
      data[v + 2 * stride] = 30 * mean - 12 * change + 1.5 * bend;
      data[v + 3 * stride] = -60 * mean + 28 * change - 4 * bend;
      data[v + 4 * stride] = 30 * mean - 15 * change + 2.5 * bend;
      data[v + 5 * stride] = 0;
      data[first + i] = yPrevious[i];
      for (let j = 1; j <= ORDER; j++) data[first + i + j * stride] = (h * data[v + (j - 1) * stride]) / j;
    }
  }

  #addStages(row: number, h: number): void {
    this.#position[row].apply(this.#statePosition, h * h, this.#stages, this.#statePosition);
    this.#velocity[row].apply(this.#stateVelocity, h, this.#stages, this.#stateVelocity);
  }
}
