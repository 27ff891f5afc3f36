// What the stiff methods share: a consistent start, the first step, and the way back to the constraints.
import { weightedNorm } from '../../core/weighted-norm.js';
import { Integrator, startingSlope } from '../methods/integrator.js';
import type { Trouble } from '../methods/step-state.js';
import { type Control } from '../methods/system.js';
import { makeConsistent } from './consistent.js';
import { type ImplicitSystem, StiffSystem } from './system.js';

/**
 * An interpolant's error is taken to be this share of h times the jump in its slope at the start of the step. A method
 * can be accurate at the ends of a step far too long to interpolate, in stiff and algebraic components.
 */
export const SLOPE_JUMP_SHARE = 0.1;

/** After so many rejections of one step, a drift from the algebraic equations of up to so many tolerances is undone. */
const STUBBORN_FAILURES = 6;
const MOST_DRIFT = 30;

export abstract class ImplicitIntegrator<Equations extends ImplicitSystem = ImplicitSystem> extends Integrator {
  readonly system: Equations;
  /** Whether `start` makes the values that it is given consistent. */
  correctsStart = true;

  constructor(system: Equations, control: Control, maxDegree: number) {
    super(system, control, maxDegree);
    this.system = system;
  }

  protected override reject(trouble: Trouble, factor?: number): false {
    if (this.state.failures === STUBBORN_FAILURES && this.system.mass && this.correctsStart) this.#undoDrift();
    return super.reject(trouble, factor);
  }

  protected findSlope(): string | undefined {
    const { t, y, slope } = this.state;
    const { system } = this;
    if (system instanceof StiffSystem && !system.mass) return startingSlope(system.explicit, t, y, slope);
    return this.correctsStart ? makeConsistent(system, this.control, t, y, slope, this.state.end - t) : undefined;
  }

  /** The first step for an error of order h^(order + 1). */
  protected firstStepFor(order: number): number {
    const { system } = this;
    if (system instanceof StiffSystem && !system.mass) return this.probeFirstStep(system.explicit, order);
    // Without y″ to go by, y is let change by about its tolerance.
    const span = Math.abs(this.state.end - this.state.t);
    const longest = 1e-3 * (span < Infinity ? span : 1);
    return Math.max(Math.min(longest, 0.5 / weightedNorm(this.slope, this.weights)), 1e-30 * longest);
  }

  /**
   * A step may leave an algebraic unknown further off than its estimate says. The next has to jump back, and that looks
   * like an error however short it is. A greater distance would mean another branch of the solution.
   */
  #undoDrift(): void {
    const { t, end, y, slope, yNew, slopeNew, weights } = this.state;
    // The Jacobian and its factors are about to be overwritten.
    this.forget();
    yNew.set(y);
    slopeNew.set(slope);
    const failure = makeConsistent(this.system, this.control, t, yNew, slopeNew, end - t);
    this.control.weigh(y, y, weights);
    const drift = yNew.map((value, i) => value - y[i]);
    if (failure !== undefined || !(weightedNorm(drift, weights) < MOST_DRIFT)) return;
    y.set(yNew);
    slope.set(slopeNew);
  }
}
