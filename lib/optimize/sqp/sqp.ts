// Sequential quadratic programming with a damped BFGS Hessian (Powell, 1978; Nocedal and Wright, chapter 18). As in
// the unconstrained methods, convergence is decided by a subproblem with a measured Hessian, never by a short step.
import { ArgumentError } from '../../core/errors.js';

import { maxAbs } from '../../core/vector.js';
import { Bfgs } from '../local/bfgs.js';
import { Watch } from '../local/descent.js';
import { DOUBTFUL_POLL_DISTANCES, NOISE_MARGIN, POLL_DISTANCES, STIFFENINGS, isNegligible } from '../local/examiner.js';
import { Halt, type Problem } from '../local/problem.js';
import { multiplyTransposed, multiplyUpper } from '../quadratic/triangular.js';
import { Constraints } from './constraints.js';
import { Lagrangian } from './lagrangian.js';
import { MeritSearch } from './merit.js';
import { Restoration, projectStart } from './restoration.js';

/** An infeasible point from which only this share of the step is taken needs its feasibility restored. */
const CRAWL = 1e-3;

const MAX_RESTORATIONS = 40;

/** When no step helps, a violation that this many tolerances would mend is put down to noise. */
const NOISY_FEASIBILITY = 100;

/** A polled point satisfies the constraints only nearly, so its gain must be well clear of what the model can resolve. */
const POLL_MARGIN = 1e6;

const STALLED =
  'no better point was found, although x is not optimal; check that f and the constraints are smooth and match their gradients';

export class Sqp {
  readonly constraints: Constraints;
  readonly search: MeritSearch;
  readonly #problem: Problem;
  readonly #direction: Float64Array;
  readonly #isDifferenced: boolean;
  #lagrangian: Lagrangian | undefined;
  #restoration: Restoration | undefined;
  #restorations = 0;

  constructor(problem: Problem) {
    this.#problem = problem;
    this.constraints = new Constraints(problem);
    this.search = new MeritSearch(problem, this.constraints);
    this.#direction = new Float64Array(problem.n);
    this.#isDifferenced = !problem.settings.gradient || this.constraints.nonlinear.some(({ gradient }) => !gradient);
  }

  run(): void {
    const problem = this.#problem;
    const { constraints, search } = this;
    const direction = this.#direction;
    this.#begin();
    const hessian = new Bfgs(problem);
    const watch = new Watch(problem);
    for (let isAfresh = true; ;) {
      let outcome: 'moved' | 'optimal' | 'restore' = 'restore';
      if (this.#solve(hessian.factor, problem.gradient, isAfresh)) {
        const isDue = watch.isDue(direction, 1, -search.slope(direction) / 2, search.rounding, this.#isDifferenced);
        if (!isDue && search.run(direction, hessian.factor, problem.gradient)) {
          hessian.update(search.step, search.change, true);
          if (search.share > CRAWL || constraints.isFeasible(1 / Math.sqrt(problem.rtol))) outcome = 'moved';
        } else outcome = this.#examine(hessian);
      } else if (constraints.isFeasible(1)) {
        hessian.restart();
        outcome = this.#examine(hessian);
      }
      if (outcome === 'optimal') return;
      problem.advance();
      isAfresh = outcome === 'restore';
      if (isAfresh) this.#restore(hessian);
    }
  }

  #begin(): void {
    const problem = this.#problem;
    const { constraints } = this;
    if (constraints.linearCount > 0) projectStart(problem, constraints);
    problem.begin(true);
    const { values, program } = constraints;
    if (!constraints.evaluate(problem.x, values) || !constraints.differentiate(problem.x, values, program.matrix)) {
      throw new ArgumentError(`${problem.where}: the constraints and their gradients must be finite at the start`);
    }
    problem.violation = constraints.largestViolation();
  }

  #restore(hessian: Bfgs): void {
    if (++this.#restorations > MAX_RESTORATIONS) throw new Halt('stalled', STALLED);
    (this.#restoration ??= new Restoration(this.#problem, this.constraints)).run();
    hessian.restart();
  }

  /** Solves the subproblem for the step and the multipliers. False if the linearisation is inconsistent. */
  #solve(factor: Float64Array, linear: Float64Array, isAfresh: boolean): boolean {
    const { program } = this.constraints;
    this.constraints.linearize();
    if (program.solve(factor, linear) !== 'optimal' || !(maxAbs(program.x) < Infinity)) return false;
    this.#direction.set(program.x);
    this.search.reweigh(isAfresh);
    return true;
  }

  /** Tests optimality with a measured Hessian, and takes its step if the test fails. */
  #examine(hessian: Bfgs): 'moved' | 'optimal' | 'restore' {
    const problem = this.#problem;
    const { constraints, search } = this;
    const direction = this.#direction;
    const lagrangian = (this.#lagrangian ??= new Lagrangian(problem, constraints, search.multipliers));
    const { model, linear } = lagrangian;
    const giveUp = (): 'restore' => {
      if (constraints.isFeasible(NOISY_FEASIBILITY)) throw new Halt('stalled', STALLED);
      return 'restore';
    };
    problem.differences.calibrate(lagrangian.blend, problem.value, search.rounding);
    if (!(search.trial(0, direction.fill(0)) < Infinity && search.accept())) return giveUp();
    // A quasi-Newton matrix that led here may be far too stiff, and its multipliers with it.
    if (!this.#solve(hessian.factor, problem.gradient, true)) hessian.restart();
    if (!this.#solve(hessian.factor, problem.gradient, true)) return giveUp();
    if (!lagrangian.measure() || !this.#solve(model.factor, linear, true)) return giveUp();
    const decrease = (): number => -search.slope(direction) / 2;
    let noise = search.rounding;
    const moved = (): 'moved' => {
      hessian.restart(model.factor);
      return 'moved';
    };
    if (!isNegligible(problem, model, direction, decrease(), noise) || !constraints.isFeasible(1)) {
      if (search.run(direction, model.factor, linear)) return moved();
      for (const share of STIFFENINGS) {
        model.stiffen(share);
        if (!this.#solve(model.factor, linear, true)) return giveUp();
        const isWorthTrying = decrease() > noise || !constraints.isFeasible(1);
        if (isWorthTrying && search.run(direction, model.factor, linear)) return moved();
      }

      noise = Math.max(noise, problem.noiseIn(lagrangian.blend));
      const isNoise = decrease() <= NOISE_MARGIN * noise + model.coarsest;
      if (!isNoise || !constraints.isFeasible(NOISY_FEASIBILITY))
        return this.#poll(lagrangian, noise) ? moved() : giveUp();
    }
    if (this.#isDifferenced && problem.differences.isRough && this.#hasFreedom()) {
      throw new Halt(
        'stalled',
        'f or a constraint has a kink at x, where optimality cannot be tested; rewrite it with smooth constraints',
      );
    }
    if (this.#poll(lagrangian, noise)) return moved();
    this.#polish(lagrangian, noise);
    return 'optimal';
  }

  /** Whether the active constraints leave any direction free. */
  #hasFreedom(): boolean {
    return this.search.multipliers.filter((multiplier) => multiplier !== 0).length < this.#problem.n;
  }

  /** Looks both ways along the direction of least curvature, bending it to follow the constraints. */
  #poll({ model }: Lagrangian, noise: number): boolean {
    const problem = this.#problem;
    const { constraints, search } = this;
    const { merit } = search;
    if (!model.free.includes(1)) return false;
    const pull = new Float64Array(problem.n);
    model.weakest(pull);
    const size = problem.inNeighborhoods(pull);
    // With the linear term g − RᵀRv, the subproblem's step is the feasible one nearest to v.
    multiplyUpper(model.factor, pull, pull);
    multiplyTransposed(model.factor, pull, pull);
    for (const distance of (model.isDoubtful ? DOUBTFUL_POLL_DISTANCES : POLL_DISTANCES).flatMap((length) => [
      length,
      -length,
    ])) {
      const linear = pull.map((entry, i) => problem.gradient[i] - (entry * distance) / size);
      constraints.linearize();
      if (constraints.program.solve(model.factor, linear) !== 'optimal') continue;
      let value = search.trial(1, constraints.program.x);
      for (let k = 0; k < 3 && value < Infinity && constraints.nonlinear.length > 0; k++) {
        value = search.correctedTrial(model.factor, linear);
      }
      const margin = 8 * noise + POLL_MARGIN * distance * distance * model.coarsest;
      if (value < merit - margin && search.isTrialNearlyFeasible(distance) && search.accept()) return true;
    }
    return false;
  }

  /** A last Newton step squares what is left of the error, and the multipliers follow. */
  #polish({ model, linear }: Lagrangian, noise: number): void {
    const { search, constraints } = this;
    if (!this.#solve(model.factor, linear, true) || maxAbs(this.#direction) === 0) return;
    const ceiling = search.merit + 4 * noise;
    if (!(search.trial(1, this.#direction) <= ceiling && search.isTrialNearlyFeasible(0) && search.accept())) return;
    constraints.linearize();
    if (constraints.program.solve(model.factor, this.#problem.gradient) === 'optimal') search.reweigh(true);
  }
}
