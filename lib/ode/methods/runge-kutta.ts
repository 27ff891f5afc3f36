// Explicit Runge-Kutta pairs with local extrapolation and dense output (Hairer, Nørsett and Wanner, Solving Ordinary
// Differential Equations I, §II.4 to II.6 and II.10).
import { allocate } from '../../core/memory.js';
import { weightedNorm } from '../../core/weighted-norm.js';
import { close853 } from './close-853.js';
import { type Combination, combinationsOf } from './combination.js';
import { ExplicitIntegrator } from './integrator.js';
import type { StepPolynomial } from './step-polynomial.js';
import { StepSizeRule } from './step-size.js';
import { type Control, type ExplicitSystem, copy, vectors } from './system.js';
import { DORMAND_PRINCE_853 } from './tableau-853.js';
import type { Tableau } from './tableaux.js';

export class RungeKutta extends ExplicitIntegrator {
  readonly #tableau: Tableau;
  readonly #rows: Combination[];
  readonly #error: Combination;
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
    this.#error = combinationsOf(tableau.errors)[0];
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
    const { t, tNew, y, yNew } = this.state;
    const { system } = this;
    const { last, c } = this.#tableau;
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
    // The estimates of the 8(5,3) method do without the last stage, which a rejected step is therefore spared.
    const is853 = this.#tableau === DORMAND_PRINCE_853;
    const error = is853 ? close853(y, h, stages, this.control, yNew, this.weights) : this.#close(h);
    if (!(error < Infinity)) return this.reject('not-finite');
    if (error > 1) return this.reject('error', this.#rule.afterFailure(error));
    if (is853 && !this.evaluateEnd()) return this.reject('not-finite');
    this.state.errorNorm = error;
    this.state.nextStep = this.#rule.afterSuccess(Math.abs(h), error, this.state.failures > 0);
    return true;
  }

  protected interpolate(polynomial: StepPolynomial, h: number): void {
    const { tPrevious, yPrevious, y, slopePrevious, slope } = this.state;
    const { size } = this;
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

  /** Fills `yNew` and `slopeNew`, and returns the error in units of the tolerance. */
  #close(h: number): number {
    const { last } = this.#tableau;
    this.#rows[last].apply(this.y, h, this.#stages, this.yNew);
    if (!this.evaluateEnd()) return NaN;
    copy(this.slopeNew, this.#stage[last]);
    this.control.weigh(this.y, this.yNew, this.weights);
    this.#error.apply(this.#zero, h, this.#stages, this.#work);
    return weightedNorm(this.#work, this.weights);
  }
}
