// A semi-discrete system and the integrator that advances it, through changes of mesh.
import { weightedNorm } from '../../../core/weighted-norm.js';
import { Bdf } from '../../../ode/implicit/bdf.js';
import { Radau } from '../../../ode/implicit/radau.js';
import { DaeSystem } from '../../../ode/implicit/system.js';
import type { Integrator } from '../../../ode/methods/integrator.js';
import { RungeKutta } from '../../../ode/methods/runge-kutta.js';
import { type Control, Counters, ExplicitSystem } from '../../../ode/methods/system.js';
import { BOGACKI_SHAMPINE } from '../../../ode/methods/tableaux.js';
import { Calls } from './calls.js';
import type { CheckedProblem } from './problem.js';
import { relax } from './relax.js';
import { proposeMesh } from './remesh.js';
import type { Discretization } from './scheme.js';
import { SemiDiscrete } from './semi-discrete.js';
import { type Profile1d, type Stats1d, createProfile } from './solution.js';
import { Space } from './space.js';
import type { Tolerances } from './tolerances.js';

/** The steps that settle a start of index 2, as a fraction of the run: shorter ones would amplify rounding. */
const RELAXATION = 1e-6;
/** How far, relative to t, a run is moved to pass a jump, and how often in a row. */
const HOP = 256 * Number.EPSILON;
const MOST_HOPS = 3;

export class March {
  readonly calls: Calls;
  system: SemiDiscrete;
  integrator: Integrator;
  readonly #discretization: Discretization;
  readonly #problem: CheckedProblem;
  readonly #tolerances: Tolerances;
  readonly #control: Control;
  readonly #counters = new Counters();
  #remeshes = 0;
  #hops = 0;

  constructor(
    discretization: Discretization,
    problem: CheckedProblem,
    space: Space,
    y: Float64Array,
    tolerances: Tolerances,
  ) {
    this.calls = new Calls(discretization.where, problem.coupled?.initial.length ?? 0);
    this.#discretization = discretization;
    this.#problem = problem;
    this.#tolerances = tolerances;
    this.#control = tolerances.control;
    this.system = new SemiDiscrete(discretization, space, this.calls, problem.coupled);
    this.system.validate(problem.times[0], y);
    this.integrator = this.#createIntegrator();
  }

  get stats(): Stats1d {
    const { steps, rejected, evaluations, jacobians, factorizations } = this.#counters;
    return { steps, rejected, evaluations, jacobians, factorizations, remeshes: this.#remeshes };
  }

  /** Begins at (t, y), which is made consistent. Returns the reason if that is impossible. */
  start(t: number, y: Float64Array, end: number, guess?: Float64Array): string | undefined {
    const { integrator } = this;
    if (!(integrator instanceof Bdf || integrator instanceof Radau)) return integrator.start(t, y, end);
    integrator.correctsStart = true;
    const failure = integrator.start(t, y, end, guess);
    if (failure === undefined || this.calls.fault) return failure;
    const [relaxed, slope] = [y.slice(), new Float64Array(y.length)];
    if (!relax(integrator.system, this.#control, t, RELAXATION * (end - t), relaxed, slope)) return failure;
    integrator.correctsStart = false;
    return integrator.start(t, relaxed, end, slope);
  }

  /**
   * Takes one step, or returns the reason why it cannot. No step can cross a jump in an algebraic equation, such as an
   * end value that is switched on. The run then starts afresh just beyond it, but not beyond `nextOutput`.
   */
  step(nextOutput: number): string | undefined {
    const { integrator, calls } = this;
    if (integrator.step()) {
      this.#hops = 0;
      this.#tolerances.follow(integrator.y);
      return undefined;
    }
    const { t, end } = integrator;
    const { fault } = calls;
    const failure = integrator.explain();
    const later = Math.min(t + HOP * Math.max(Math.abs(t), RELAXATION * (end - t)), nextOutput, end);
    const isSlow = (later - t) * weightedNorm(integrator.slope, integrator.weights) < 1;
    if (fault || !isSlow || ++this.#hops > MOST_HOPS) return failure;
    const y = integrator.y.slice();
    this.#control.firstStep = 0;
    return this.start(later, y, end) === undefined ? undefined : failure;
  }

  /** A copy of the state at a time within the last step. */
  stateAt(t: number): Float64Array {
    const { integrator } = this;
    const y = integrator.y.slice();
    if (t !== integrator.t) integrator.interpolant().value(t, y);
    this.calls.begin(t, y);
    if (this.#discretization.method === 'explicit') this.system.scheme.closeEnds?.(y);
    return y;
  }

  profileAt(t: number): Profile1d {
    const { where, hasShocks = false } = this.#discretization;
    return createProfile(where, t, this.system.space, this.stateAt(t), hasShocks);
  }

  /** Moves to a mesh that suits the solution, if it differs enough. Returns the reason if the run cannot go on. */
  remesh(): string | undefined {
    const { where, degree, hasShocks = false } = this.#discretization;
    const { system, integrator: old } = this;
    const y = this.stateAt(old.t);
    const mesh = proposeMesh(system.space, y, this.calls, this.#problem.remesh ?? {}, hasShocks);
    if (!mesh) return undefined;
    const space = new Space(where, mesh, system.space.components, degree);
    const transfer = system.transfer(y, space);
    this.dispose();
    this.#remeshes++;
    this.system = new SemiDiscrete(this.#discretization, space, this.calls, this.#problem.coupled);
    const next = (this.integrator = this.#createIntegrator());
    if (next instanceof Bdf && old instanceof Bdf && next.adopt(old, transfer) === undefined) return undefined;
    const [moved, slope] = [new Float64Array(y.length), new Float64Array(y.length)];
    transfer(y, moved);
    transfer(old.slope, slope);
    this.#control.firstStep = old.state.nextStep;
    return this.start(old.t, moved, old.end, slope);
  }

  dispose(): void {
    const { integrator } = this;
    if (integrator instanceof Bdf || integrator instanceof Radau) integrator.system.dispose();
  }

  #createIntegrator(): Integrator {
    const { where, method } = this.#discretization;
    const { system } = this;
    if (method === 'explicit') {
      return new RungeKutta(
        new ExplicitSystem(where, system.size, system.slope, this.#counters),
        this.#control,
        BOGACKI_SHAMPINE,
      );
    }
    const equations = new DaeSystem(
      where,
      system.size,
      system.residual,
      { sparsity: system.pattern() },
      undefined,
      this.#counters,
    );
    return method === 'bdf' ? new Bdf(equations, this.#control) : new Radau(equations, this.#control);
  }
}
