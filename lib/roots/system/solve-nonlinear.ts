// Square systems of nonlinear equations: checks the arguments, and tries the methods in turn.
import { takeVector } from '../../core/callback.js';
import { checkFunction, invalid } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import type { Matrix } from '../../core/matrix.js';
import { checkOptions } from '../../core/options.js';
import { patternless } from '../../core/per-variable.js';
import { type VectorLike, copyFiniteVector, findNonFinite } from '../../core/vector-input.js';
import { axpy } from '../../core/vector.js';
import type { Jacobian } from '../../sparse/newton/jacobian.js';
import { Equations, type Failure, Interruption, WHERE } from './equations.js';
import { type Family, Homotopy } from './homotopy.js';
import { BOLD_RADIUS, Hybrid, TIMID_RADIUS } from './hybrid.js';
import { Linearization } from './linearization.js';
import { newton } from './newton.js';
import {
  type NonlinearOptions,
  type NonlinearResult,
  type NonlinearStatus,
  OPTIONS,
  type Residuals,
} from './options.js';
import { Judge } from './verdict.js';

const REASONS: Partial<Record<Failure, string>> = {
  singular: 'the Jacobian is singular or not finite; check that the equations are independent, or start elsewhere',
  stalled:
    'the residual has stopped falling short of zero, so there may be no root nearby; start elsewhere, or if f is noisy set residualTolerance',
  diverged: 'the iterates run off towards infinity, or f is zero only by underflow; start nearer the root',
};

/** As a last resort, the start is drawn towards the origin by these factors. */
const RETREATS = [0.1, 0.01];

/**
 * A root of n equations in n unknowns, from the start `x0`. NaN or Infinity from f shortens the step. Convergence is
 * reported only when Newton's correction from a fresh Jacobian is within `rtol`, or the residuals are down to their
 * rounding errors; neither test depends on the scale of f. A multiple root comes out to about half the digits.
 *
 * @throws `ConvergenceError` if no root is found; `ArgumentError` if f is not finite at the start.
 * @example
 * ```js
 * import { solveNonlinear } from 'householder/roots';
 * console.log(solveNonlinear(([a, b]) => [a * a + b * b - 4, a * b - 1], [2, 0]).x); // 1.9318516, 0.5176381
 * ```
 */
export function solveNonlinear<J extends Jacobian = Matrix>(
  f: Residuals,
  x0: VectorLike,
  options?: NonlinearOptions<J>,
): NonlinearResult {
  checkFunction(WHERE, 'f', f);
  const start = copyFiniteVector(WHERE, 'x0', x0);
  if (start.length === 0) throw invalid(WHERE, 'x0', 'a vector with at least one entry', x0);
  const settings = checkOptions(WHERE, options, OPTIONS);
  for (const name of ['family', 'maxStep'] as const) {
    if (settings[name] && (settings.method ?? 'homotopy') !== 'homotopy')
      throw new ArgumentError(`${WHERE}: ${name} is for method 'homotopy'`);
  }
  const equations = new Equations(f, start, settings);
  if (!equations.startAt(start)) {
    const bad = Math.max(findNonFinite(equations.residuals), 0);
    throw invalid(WHERE, `residual ${bad} at x0`, 'set to a finite number', equations.residuals[bad]);
  }

  const linearization = new Linearization(equations);
  let status: NonlinearStatus;
  let reason: string | undefined;
  try {
    status = attempt(equations, linearization, start);
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    ({ status, message: reason } = error);
  } finally {
    linearization.dispose();
  }
  const { x, residuals, norm } = status === 'solved' ? equations : equations.best;
  const { iterations, evaluations } = equations;
  const counts = { iterations, evaluations, jacobians: linearization.count };
  const result = { x: x.slice(), residuals: residuals.slice(), residualNorm: norm, status, ...counts, converged: true };
  if (status === 'solved') return result;
  reason = `${reason ?? REASONS[status]} (the least residual norm was ${norm})`;
  return giveUp(WHERE, reason, result, status === 'stopped' ? 'return' : settings.onFailure);
}

function attempt(equations: Equations, linearization: Linearization, start: Float64Array): NonlinearStatus {
  const { family, method = family && 'homotopy' } = equations.settings;
  const judge = new Judge(equations, linearization);
  const vetted = (status: NonlinearStatus): NonlinearStatus =>
    status === 'solved' && judge.hasUnderflowed(start) ? 'diverged' : status;
  const hybrid = (radius = BOLD_RADIUS): NonlinearStatus =>
    vetted(new Hybrid(equations, linearization, judge).run(radius));
  const damped = (): NonlinearStatus => vetted(newton(equations, linearization, judge, method === 'broyden'));
  const byHomotopy = (from: Float64Array): boolean => {
    if (!equations.startAt(from)) return false;
    const path = new Homotopy(equations, linearization, family ?? shrinkingResiduals(equations), !family);
    return (family ? [1] : [1, -1]).some((sense) => {
      const end = path.follow(from, sense);
      return end !== undefined && equations.startAt(end) && hybrid() === 'solved';
    });
  };
  if (method === 'homotopy')
    return !family && equations.meetsResidualTolerance ? vetted('solved') : byHomotopy(start) ? 'solved' : 'stalled';
  if (method === 'newton' || method === 'broyden') return damped();
  const status = hybrid();
  if (status === 'solved' || (equations.startAt(start) && hybrid(TIMID_RADIUS) === 'solved')) return 'solved';
  if (method === 'hybrid') return status;

  // A symmetric start may be what made the Jacobian singular.
  const nudged = start.map(
    (entry, j) => entry + 1e-3 * Math.max(Math.abs(entry), equations.typical[j]) * patternless(j),
  );
  if (equations.startAt(nudged) && damped() === 'solved') return 'solved';
  if (byHomotopy(nudged)) return 'solved';
  // Far out, the highest powers swamp the rest, and every Jacobian is nearly singular or the residuals level off.
  const isSolvedNearer = RETREATS.some((share) =>
    [() => hybrid(TIMID_RADIUS), damped].some(
      (run) => equations.startAt(nudged.map((entry) => share * entry)) && run() === 'solved',
    ),
  );
  return isSolvedNearer ? 'solved' : status;
}

/** The Newton homotopy f(x) − (1 − t) f(x0), where x0 is the current point. */
function shrinkingResiduals({ original, residuals }: Equations): Family {
  const first = residuals.slice();
  return (x, t, out) => {
    takeVector(WHERE, 'f', original(x, out), out);
    axpy(t - 1, first, out);
  };
}
