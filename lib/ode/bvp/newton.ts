// Damped Newton iteration with the natural monotonicity test: a step is good if the next correction, from the same
// Jacobian, is shorter (Deuflhard, Newton Methods for Nonlinear Problems, §3.3).
import { weightedNorm } from '../methods/system.js';
import type { Session } from './equations.js';

/** A discretised boundary-value problem. */
export interface Discretization {
  readonly points: number;
  /** Forms and factors the Jacobian at x. Returns the reason if it cannot. */
  linearize(x: Float64Array): string | undefined;
  /** step = −J⁻¹·F(x) with the last Jacobian. False if F is not defined at x. */
  correct(x: Float64Array, step: Float64Array): boolean;
  /** The error allowed in each unknown, between x and x + step. */
  weigh(x: Float64Array, step: Float64Array, weights: Float64Array): void;
}

/** In units of the tolerance: a correction that ends the iteration, and one that does if rounding prevents a smaller. */
const CONVERGED = 1e-3;
const STAGNANT = 0.3;
/** While corrections shrink by this factor, the Jacobian is kept. */
const FAST = 0.05;
const LEAST_DAMPING = 1e-5;

export const SINGULAR =
  'the linearised problem is singular; check that the conditions are independent and determine a unique solution, or try another guess';

function largestRatio(step: Float64Array, weights: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < step.length; i++) largest = Math.max(largest, Math.abs(step[i]) / weights[i]);
  return largest;
}

/** Solves for x in place, leaving the last accepted iterate on a failure, whose reason is returned. */
export function solveByNewton(problem: Discretization, x: Float64Array, session: Session): string | undefined {
  const [step, next, trial, weights] = Array.from({ length: 4 }, () => new Float64Array(x.length));
  let damping = 1;
  let needsJacobian = true;
  for (let iteration = 0; iteration < session.maxIterations && session.halt === undefined; iteration++) {
    const isFresh: boolean = needsJacobian;
    if (isFresh) {
      const failure = problem.linearize(x);
      if (failure !== undefined) return failure;
      if (!problem.correct(x, step)) return SINGULAR;
    }
    problem.weigh(x, step, weights);
    const size = weightedNorm(step, weights);
    const largest = largestRatio(step, weights);
    let left: number;
    for (damping = Math.min(1, 4 * damping); ; damping *= left < Infinity ? 0.5 : 0.25) {
      for (let i = 0; i < x.length; i++) trial[i] = x[i] + damping * step[i];
      left = problem.correct(trial, next) ? weightedNorm(next, weights) : Infinity;
      if (left <= (1 - damping / 4) * size || !isFresh) break;
      if (largest <= STAGNANT) return undefined;
      if (damping < LEAST_DAMPING) {
        return "Newton's iteration makes no progress; there may be no solution near the guess: try another, or continuation";
      }
    }
    needsJacobian = !(damping === 1 && left <= FAST * size);
    if (!(left <= size)) continue;
    x.set(trial);
    step.set(next);
    session.report(x, problem.points, damping * largest);
    if (damping < 1) continue;
    // The weights of a first, wild step say nothing of the solution's size.
    problem.weigh(x, step, weights);
    if (largestRatio(step, weights) <= CONVERGED) {
      for (let i = 0; i < x.length; i++) x[i] += step[i];
      return session.halt;
    }
  }
  return (
    session.halt ??
    `Newton's iteration does not converge in maxIterations (${session.maxIterations}); try another guess, or continuation`
  );
}
