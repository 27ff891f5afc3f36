// Newton's method on a discretised boundary-value problem, within the budgets of its session.
import { DampedNewton, type NewtonEquations } from '../../core/damped-newton.js';
import type { Session } from './equations.js';

/** A discretised boundary-value problem. */
export interface Discretization extends Pick<NewtonEquations, 'correct' | 'weigh'> {
  readonly points: number;
  /** Forms and factors the Jacobian at x. Returns the reason if it cannot. */
  linearize(x: Float64Array): string | undefined;
}

/** In units of the tolerance, a correction that ends the iteration if rounding prevents a smaller. */
const STAGNANT = 0.3;

export const SINGULAR =
  'the linearised problem is singular; check that the conditions are independent and determine a unique solution, or try another guess';

/** Solves for x in place, leaving the last accepted iterate on a failure, whose reason is returned. */
export function solveByNewton(problem: Discretization, x: Float64Array, session: Session): string | undefined {
  if (session.halt !== undefined) return session.halt;
  let failure: string | undefined;
  const equations: NewtonEquations = {
    linearize: (point) => (failure = problem.linearize(point)) === undefined,
    correct: (point, step) => problem.correct(point, step),
    weigh: (point, step, weights) => problem.weigh(point, step, weights),
    isNoise: (_point, _step, size) => size <= STAGNANT,
    onStep(point, size) {
      session.report(point, problem.points, size);
      return session.halt === undefined;
    },
  };
  switch (new DampedNewton(equations, x.length, session.maxIterations).solve(x)) {
    case 'solved':
    case 'stopped':
      return session.halt;
    case 'singular':
      return failure ?? SINGULAR;
    case 'stalled':
      return "Newton's iteration makes no progress; there may be no solution near the guess: try another, or continuation";
    case 'exhausted':
      return `Newton's iteration does not converge in maxIterations (${session.maxIterations}); try another guess, or continuation`;
  }
}
