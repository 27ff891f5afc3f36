// Sequential quadratic programming with a damped BFGS Hessian (Powell, 1978; Nocedal and Wright, chapter 18). As in
// the unconstrained methods, convergence is decided by a subproblem with a measured Hessian, never by a short step.
import { ArgumentError } from '../../core/errors.js';
import { patternless } from '../../core/per-variable.js';
import { maxAbs } from '../../core/vector.js';
import { Bfgs } from '../local/bfgs.js';
import { Watch } from '../local/descent.js';
import { NOISE_MARGIN, STIFFENINGS, isNegligible, planPoll } from '../local/examiner.js';
import { Halt, Problem } from '../local/problem.js';
import { multiplyTransposed, multiplyUpper } from '../quadratic/triangular.js';
import { Constraints } from './constraints.js';
import { Lagrangian } from './lagrangian.js';
import { MeritSearch } from './merit.js';
import { Restoration, projectStart } from './restoration.js';

/** An infeasible point from which only this share of the step is taken needs its feasibility restored. */
const CRAWL = 1e-3;

const MAX_RESTORATIONS = 40;
const MAX_ESCAPES = 10;

/** A run that checks a degenerate point starts this share of the distance travelled away from it. */
const DISPLACEMENT = 0.01;

/** When no step helps, a violation that this many tolerances would mend is put down to noise. */
const NOISY_FEASIBILITY = 100;

/** A polled point satisfies the constraints only nearly, so its gain must be well clear of what the model can resolve. */
const POLL_MARGIN = 1e6;

/** Values of f that differ by this share of its terms and its whole change are the same. */
const SAME_VALUE = 1e-8;

/** The largest error in a value, over the typical one. */
const NOISE_PEAK = 4;

const STALLED =
  'no better point was found, although x is not optimal; check that f and the constraints are smooth and match their gradients';

const DEGENERATE = 'the gradients of the active constraints vanish or are dependent at x; rewrite the constraints';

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
    this.#begin();
    for (let escapes = 0; escapes < MAX_ESCAPES; escapes++) {
      this.#iterate();
      if (!this.#isDegenerate() || !(this.#escapes(1) || this.#escapes(-1))) return;
      this.#problem.advance();
    }
    throw new Halt('stalled', DEGENERATE);
  }

  /** Steps until the test of optimality is passed. */
  #iterate(): void {
    const problem = this.#problem;
    const { constraints, search } = this;
    const direction = this.#direction;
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

  /**
   * Where the active normals vanish or become dependent, as that of c² = 0 does, the multipliers grow without limit,
   * and a point that is no minimum can pass the test of optimality.
   */
  #isDegenerate(): boolean {
    const { multipliers } = this.search;
    const measured = this.#lagrangian?.measuredWith ?? multipliers;
    const sizes = multipliers.map((entry, k) => Math.max(Math.abs(entry), Math.abs(measured[k])));
    return this.constraints.isUnsteady(sizes.subarray(this.#problem.n));
  }

  /** Makes a short run from one side of x, and moves to its end if that is feasible and lower. */
  #escapes(side: number): boolean {
    const problem = this.#problem;
    const { where, x, n, start, value, rounding } = problem;
    const travel = Math.min(maxAbs(x.map((entry, i) => (entry - start[i]) / problem.sizeOf(i))) || 1, 1);
    const aside = x.map((entry, i) => {
      const move = side * DISPLACEMENT * travel * problem.sizeOf(i) * patternless(i);
      return entry + (problem.isPinned(i, -move) ? -move : move);
    });
    const settings = {
      ...problem.settings,
      scale: problem.typical,
      maxIterations: 100 + 10 * n,
      onProgress: undefined,
    };
    const other = new Problem(where, problem.valueAt, aside, settings);
    const run = new Sqp(other);
    try {
      if (run.constraints.linearCount > 0) projectStart(other, run.constraints);
      if (!run.#moveTo(other.x)) return false;
      other.firstValue = other.value;
      run.#iterate();
    } catch (error) {
      // Its own failure is no matter, but the caller's budgets are.
      if (!(error instanceof Halt) || (error.status === 'limit' && other.iterations < other.maxIterations)) throw error;
    } finally {
      problem.gradientEvaluations += other.gradientEvaluations;
    }
    const terms = problem.gradient.reduce((sum, slope, i) => sum + Math.abs(slope) * problem.sizeOf(i), 0);
    const margin = SAME_VALUE * (Math.abs(problem.firstValue - value) + terms) + NOISE_MARGIN * rounding;
    return other.value < value - margin && run.constraints.isFeasible(NOISY_FEASIBILITY) && this.#moveTo(other.x);
  }

  /** Moves to a point and differentiates there. False if anything is not finite. */
  #moveTo(point: Float64Array): boolean {
    const { x } = this.#problem;
    return (
      this.search.trial(
        1,
        point.map((entry, i) => entry - x[i]),
      ) < Infinity && this.search.accept()
    );
  }

  /** Fits the differences to f and the active constraints. Noise can look like a kink, until it is allowed for. */
  #calibrate({ blend }: Lagrangian): void {
    const problem = this.#problem;
    const { differences, value } = problem;
    const { rounding } = this.search;
    differences.calibrate(blend, value, rounding);
    const noise = differences.isRough ? problem.noiseIn(blend) : 0;
    if (noise > rounding) differences.calibrate(blend, value, NOISE_PEAK * noise);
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
    this.#calibrate(lagrangian);
    if (!this.#moveTo(problem.x)) return giveUp();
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
        'f or a constraint has a kink or is very noisy at x, where optimality cannot be tested; rewrite it with smooth constraints',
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
    const plan = planPoll(problem, pull, model.isDoubtful);
    // With the linear term g − RᵀRv, the subproblem's step is the feasible one nearest to v.
    multiplyUpper(model.factor, pull, pull);
    multiplyTransposed(model.factor, pull, pull);
    for (const { length, distance } of plan) {
      const linear = pull.map((entry, i) => problem.gradient[i] - entry * length);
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
