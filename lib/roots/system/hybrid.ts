// Powell's hybrid method: dogleg steps in a trust region, between steepest descent on |f|² and Newton's step, with
// Broyden updates while they predict well. In Numerical Methods for Nonlinear Algebraic Equations (1970), chapter 6.
import { createVectors } from '../../core/per-variable.js';
import { axpy, norm2 } from '../../core/vector.js';
import { type Equations, type Failure, INFINITE_GROWTH, WHERE } from './equations.js';
import type { Linearization } from './linearization.js';
import type { Judge } from './verdict.js';

/** First radii, relative to the scaled size of x: the usual one, and one that begins with steepest descent. */
export const BOLD_RADIUS = 100;
export const TIMID_RADIUS = 0.1;

/** The method has stalled when this many Jacobians in a row have lowered |f| by less than SLOW_GAIN in all. */
const SLOW_JACOBIANS = 12;
const SLOW_GAIN = 0.9;

/** 1 − (a / b)² */
const fallOfSquare = (a: number, b: number): number => 1 - (a / b) * (a / b);

export class Hybrid {
  readonly #equations: Equations;
  readonly #linearization: Linearization;
  readonly #judge: Judge;
  /** The trust region is a ball in the variables weights[j] · x[j]. */
  readonly #weights: Float64Array;
  readonly #newton: Float64Array;
  readonly #step: Float64Array;
  readonly #work: Float64Array;
  readonly #point: Float64Array;
  readonly #values: Float64Array;

  constructor(equations: Equations, linearization: Linearization, judge: Judge) {
    this.#equations = equations;
    this.#linearization = linearization;
    this.#judge = judge;
    [this.#weights, this.#newton, this.#step, this.#work, this.#point, this.#values] = createVectors(
      WHERE,
      6,
      equations.n,
    );
  }

  run(firstRadius: number): 'solved' | Failure {
    const [equations, linearization, judge] = [this.#equations, this.#linearization, this.#judge];
    const norms: number[] = [];
    let radius = NaN;
    let poorSteps = 0;
    for (let isStale = true; !equations.meetsResidualTolerance; equations.advance()) {
      if (isStale) {
        if (equations.growth > INFINITE_GROWTH) return 'diverged';
        if (!this.#refresh()) return 'singular';
        if (
          norms.push(equations.norm) > SLOW_JACOBIANS &&
          equations.norm > SLOW_GAIN * norms[norms.length - 1 - SLOW_JACOBIANS]
        )
          break;
        radius ||= firstRadius * (this.#length(equations.x) || equations.norm);
        poorSteps = 0;
      }
      const { isFresh } = linearization;
      linearization.correction(equations.residuals, this.#newton);
      const isShort = equations.inTolerances(this.#newton) <= 1;
      if (isShort && isFresh && judge.confirms(this.#newton)) return 'solved';
      const length = this.#dogleg(radius);
      const isLost = !(equations.inTolerances(this.#step) > 1e-6);
      if (isLost && isFresh) break;
      isStale = isLost || (isShort && !isFresh);
      // The region may have shrunk on account of the updates alone.
      if (isStale) radius = Math.max(radius, isLost ? this.#length(equations.x) * 1e-6 : 0);
      if (isStale) continue;

      const { agreement, norm } = this.#tryStep();
      poorSteps = agreement >= 0.1 ? 0 : poorSteps + 1;
      if (poorSteps > 0) radius = isFresh || poorSteps === 1 ? length / 2 : radius;
      else if (agreement > 0.5) radius = Math.max(radius, 2 * length);
      const isAccepted = agreement > 1e-4;
      // A failed step from a fresh Jacobian only calls for a shorter one.
      if (isAccepted || (!isFresh && norm < Infinity))
        isStale = !linearization.update(this.#step, this.#values, this.#weights);
      isStale ||= poorSteps >= 2 && !linearization.isFresh;
      if (isAccepted) equations.moveTo(this.#point, this.#values, norm);
    }
    return equations.meetsResidualTolerance ? 'solved' : judge.atStall();
  }

  #refresh(): boolean {
    if (!this.#judge.refresh()) return false;
    const equations = this.#equations;
    this.#linearization.columnNorms.forEach((norm, j) => {
      this.#weights[j] = Math.max(this.#weights[j], norm) || equations.norm / equations.sizeOf(j);
    });
    return true;
  }

  #length(step: Float64Array): number {
    for (let j = 0; j < step.length; j++) this.#point[j] = this.#weights[j] * step[j];
    return norm2(this.#point);
  }

  /** Fills the step, and returns its length. */
  #dogleg(radius: number): number {
    const { residuals, norm, n } = this.#equations;
    const [weights, newton, step, work] = [this.#weights, this.#newton, this.#step, this.#work];
    const newtonLength = this.#length(newton);
    step.set(newton);
    if (newtonLength <= radius) return newtonLength;

    for (let i = 0; i < n; i++) work[i] = residuals[i] / norm;
    this.#linearization.applyTransposed(work, step);
    for (let j = 0; j < n; j++) step[j] /= weights[j];
    const steepness = norm2(step);
    for (let j = 0; j < n; j++) step[j] = steepness > 0 ? -step[j] / steepness / weights[j] : 0;
    this.#linearization.apply(step, work);
    const rate = norm2(work);
    const cauchyLength = Math.min(steepness > 0 ? (norm / rate) * (steepness / rate) : 0, radius);
    for (let j = 0; j < n; j++) step[j] *= cauchyLength;
    if (cauchyLength === radius || !(newtonLength < Infinity)) return cauchyLength;

    // From the Cauchy point towards Newton's, as far as the edge; lengths are in units of the radius.
    for (let j = 0; j < n; j++) work[j] = newton[j] - step[j];
    const legLength = this.#length(work);
    let along = 0;
    for (let j = 0; j < n; j++) along += ((weights[j] * step[j]) / radius) * ((weights[j] * work[j]) / legLength);
    const room = fallOfSquare(cauchyLength, radius);
    axpy((room / (along + Math.sqrt(along * along + room))) * (radius / legLength), work, step);
    return radius;
  }

  /** Evaluates at the end of the step. `agreement` is the actual fall in |f|² over the predicted one. */
  #tryStep(): { agreement: number; norm: number } {
    const equations = this.#equations;
    this.#linearization.apply(this.#step, this.#work);
    axpy(1, equations.residuals, this.#work);
    equations.stepTo(1, this.#step, this.#point);
    const norm = equations.evaluate(this.#point, this.#values);
    const predicted = fallOfSquare(norm2(this.#work), equations.norm);
    return { agreement: predicted > 0 ? fallOfSquare(norm, equations.norm) / predicted : -1, norm };
  }
}
