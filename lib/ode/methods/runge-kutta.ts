// Explicit Runge-Kutta pairs with local extrapolation and dense output (Hairer, Nørsett and Wanner, Solving Ordinary
// Differential Equations I, §II.4 to II.6 and II.10).
import { allocate } from '../../core/memory.js';
import { type Combination, combinationsOf } from './combination.js';
import { ExplicitIntegrator } from './integrator.js';
import type { StepPolynomial } from './step-polynomial.js';
import { StepSizeRule } from './step-size.js';
import { type Control, type ExplicitSystem, copy, vectors, weightedNorm } from './system.js';
import type { Tableau } from './tableaux.js';

/** The share of the third-order estimate in the error of the 8(5,3) method. */
const COARSE_SHARE = 0.01;

export class RungeKutta extends ExplicitIntegrator {
  readonly #tableau: Tableau;
  readonly #rows: Combination[];
  readonly #errors: Combination[];
  readonly #rule: StepSizeRule;
  /** The stages, side by side, and a view of each. */
  readonly #stages: Float64Array;
  readonly #stage: Float64Array[];
  readonly #work: Float64Array;
  readonly #zero: Float64Array;

  constructor(system: ExplicitSystem, control: Control, tableau: Tableau) {
    super(system, control, 3 + tableau.dense.length);
    const { where, size } = system;
    this.#tableau = tableau;
    this.#rows = combinationsOf(tableau.a);
    this.#errors = combinationsOf(tableau.errors);
    this.#rule = new StepSizeRule(tableau.order);
    this.#stages = allocate(where, tableau.c.length * size);
    this.#stage = vectors(where, tableau.c.length, size, this.#stages);
    this.#work = new Float64Array(size);
    this.#zero = new Float64Array(size);
    this.order = this.nextOrder = tableau.order;
  }

  get stabilityLimit(): number {
    return this.#tableau.stabilityLimit;
  }

  protected chooseFirstStep(): number {
    return this.probeFirstStep(this.system, this.order - 1);
  }

  protected forget(): void {
    this.#rule.forget();
  }

  protected attempt(): boolean {
    const { t, tNew, y, yNew, system } = this;
    const { last, c, errors } = this.#tableau;
    const rows = this.#rows;
    const stages = this.#stages;
    const stage = this.#stage;
    const work = this.#work;
    const h = tNew - t;
    stages.fill(0);
    copy(this.slope, stage[0]);
    this.counters.evaluations += last - 1;
    for (let s = 1; s < last; s++) {
      rows[s].apply(y, h, stages, work);
      system.call(c[s] === 1 ? tNew : t + c[s] * h, work, stage[s]);
    }
    rows[last].apply(y, h, stages, yNew);

    // Where the estimate does without the last stage, a rejected step is spared it.
    const needsLast = errors[0].length > last;
    if (needsLast) {
      if (!this.evaluateEnd()) return this.reject('not-finite');
      copy(this.slopeNew, stage[last]);
    }
    const error = this.#estimate(h);
    if (!(error < Infinity)) return this.reject('not-finite');
    if (error > 1) return this.reject('error', this.#rule.afterFailure(error));
    if (!needsLast && !this.evaluateEnd()) return this.reject('not-finite');
    this.errorNorm = error;
    this.nextStep = this.#rule.afterSuccess(Math.abs(h), error, this.failures > 0);
    return true;
  }

  protected interpolate(polynomial: StepPolynomial, h: number): void {
    const { tPrevious, yPrevious, y, slopePrevious, slope, size } = this;
    const { last, c, dense } = this.#tableau;
    const work = this.#work;
    copy(slope, this.#stage[last]);
    for (let s = last + 1; s < c.length; s++) {
      this.#rows[s].apply(yPrevious, h, this.#stages, work);
      this.system.consume(tPrevious + c[s] * h, work, this.#stage[s]);
    }
    const { data } = polynomial;
    polynomial.begin(tPrevious, h, 3 + dense.length);
    const constant = polynomial.term(0, 0);
    const linear = polynomial.term(1, 1);
    const quadratic = polynomial.term(2, 0);
    const cubic = polynomial.term(3, 1);
    for (let i = 0; i < size; i++) {
      const change = y[i] - yPrevious[i];
      data[constant + i] = yPrevious[i];
      data[linear + i] = change;
      data[quadratic + i] = change - h * slopePrevious[i];
      data[cubic + i] = h * (slopePrevious[i] + slope[i]) - 2 * change;
    }
    const extras = combinationsOf(dense);
    for (let j = 0; j < extras.length; j++) {
      // The tableau's factors are 1 − θ where Newton's form has θ − 1.
      extras[j].apply(this.#zero, j & 2 ? -h : h, this.#stages, work);
      const place = polynomial.term(4 + j, j & 1);
      for (let i = 0; i < size; i++) data[place + i] = work[i];
    }
  }

  #estimate(h: number): number {
    const errors = this.#errors;
    const work = this.#work;
    this.control.weigh(this.y, this.yNew, this.weights);
    errors[0].apply(this.#zero, h, this.#stages, work);
    const fine = weightedNorm(work, this.weights);
    if (errors.length === 1 || fine === 0) return fine;
    errors[1].apply(this.#zero, h, this.#stages, work);
    const ratio = weightedNorm(work, this.weights) / fine;
    return fine / Math.sqrt(1 + COARSE_SHARE * ratio * ratio);
  }
}
