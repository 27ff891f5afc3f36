// The modified Newton method for the equations of one level.
import type { Deadline } from '../../core/convergence.js';
import type { Equations, Stage } from './equations.js';
import { Linearization } from './linearization.js';
import { SMALL_SHARE } from './monitors.js';
import type { AdaptiveLevelStats } from './solution.js';
import { INTERIOR_ARGUMENTS } from './stencil.js';

export interface NewtonSettings {
  /** The error allowed in each unknown, relative to |u| + scale/100. */
  readonly tolerance: number;
  readonly maxJacobians: number;
  readonly maxNewtonIterations: number;
  readonly maxLinearIterations: number;
  readonly deadline: Deadline;
}

/** Corrections that shrink more slowly than this call for a new Jacobian. */
const SLOWEST_RATE = 0.7;
/** A first correction gives no rate, so it ends the iteration only if it is this far within the tolerance. */
const NEGLIGIBLE = 1e-3;
/** How often a correction is halved when it leads to where the equations are not finite. */
const MOST_HALVINGS = 8;
/** Initial values can be far from consistent, and there is no step to shorten. */
const JACOBIANS_AT_START = 50;
const SLOW = "Newton's method did not converge";

export class Newton {
  readonly stats: AdaptiveLevelStats = {
    evaluations: 0,
    jacobians: 0,
    newtonIterations: 0,
    linearIterations: 0,
    mostNewtonIterations: 0,
    mostLinearIterations: 0,
    mostPoints: 0,
  };
  readonly #linear: Linearization;
  readonly #scales: Float64Array;
  readonly #settings: NewtonSettings;

  constructor(equations: Equations, scales: Float64Array, settings: NewtonSettings) {
    this.#linear = new Linearization(equations, scales);
    this.#scales = scales;
    this.#settings = settings;
  }

  /** Improves `stage.u` in place. Returns the reason if it fails. */
  solve(stage: Stage): string | undefined {
    const { stats } = this;
    const before = stats.newtonIterations;
    const maxJacobians = Math.max(this.#settings.maxJacobians, stage.anchor ? 0 : JACOBIANS_AT_START);
    stats.mostPoints = Math.max(stats.mostPoints, stage.grid.size);
    let failure: string | undefined = SLOW;
    for (let k = 0; k < maxJacobians && failure === SLOW; k++) {
      stats.jacobians++;
      stats.evaluations += 1 + INTERIOR_ARGUMENTS * this.#scales.length;
      failure = this.#linear.form(stage) ?? this.#iterate(stage);
    }
    stats.mostNewtonIterations = Math.max(stats.mostNewtonIterations, stats.newtonIterations - before);
    return failure;
  }

  /** Iterates with one Jacobian. */
  #iterate(stage: Stage): string | undefined {
    const { stats } = this;
    const linear = this.#linear;
    const { tolerance, maxNewtonIterations, maxLinearIterations, deadline } = this.#settings;
    for (let k = 1, previous = Infinity; ; k++) {
      if (deadline.passed) return 'the timeLimit ran out';
      const isTrusted = linear.solve(maxLinearIterations);
      stats.newtonIterations++;
      stats.linearIterations += linear.iterations;
      stats.mostLinearIterations = Math.max(stats.mostLinearIterations, linear.iterations);
      if (!isTrusted) return 'Bi-CGSTAB did not converge (the Jacobian is singular, or maxLinearIterations too few)';
      const size = this.#measure(stage.u) / tolerance;
      const rate = size / previous;
      // The error that is left is the sum of a geometric series; corrections at the level of rounding have no rate.
      const isDone = k === 1 ? size <= NEGLIGIBLE : size <= 1 || (rate < SLOWEST_RATE && size * rate <= 1 - rate);
      if (!isDone && !(rate < SLOWEST_RATE)) return SLOW;
      this.#move(stage.u, 1);
      if (isDone) return undefined;
      if (k === maxNewtonIterations) return SLOW;
      stats.evaluations++;
      const fault = linear.evaluate(stage);
      if (fault !== undefined) return this.#retreat(stage) ? SLOW : fault;
      previous = size;
    }
  }

  /** Takes back ever more of the last correction, until the equations are finite. */
  #retreat(stage: Stage): boolean {
    for (let k = 0, share = 0.5; k < MOST_HALVINGS; k++, share /= 2) {
      this.#move(stage.u, -share);
      this.stats.evaluations++;
      if (this.#linear.evaluate(stage) === undefined) return true;
    }
    return false;
  }

  #move(u: Float64Array, share: number): void {
    const { correction } = this.#linear;
    const m = this.#scales.length;
    for (let c = 0; c < m; c++) {
      const factor = share * this.#scales[c];
      for (let k = c; k < u.length; k += m) u[k] += factor * correction[k];
    }
  }

  /** The largest relative correction. A mean would let a small front hide among many settled points. */
  #measure(u: Float64Array): number {
    const { correction } = this.#linear;
    const m = this.#scales.length;
    let largest = 0;
    for (let c = 0; c < m; c++) {
      const reciprocal = 1 / this.#scales[c];
      for (let k = c; k < u.length; k += m) {
        largest = Math.max(largest, Math.abs(correction[k]) / (SMALL_SHARE + Math.abs(u[k]) * reciprocal));
      }
    }
    return largest;
  }
}
