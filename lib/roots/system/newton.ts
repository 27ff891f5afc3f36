// Damped Newton and Broyden iterations. A step is accepted when the next correction, with the same Jacobian, is shorter
// (P. Deuflhard, Newton Methods for Nonlinear Problems, §3.3). Unlike a fall in |f|, that test is unchanged by scaling
// or mixing the equations.
import { createVectors } from '../../core/per-variable.js';
import { norm2 } from '../../core/vector.js';
import { type Equations, type Failure, INFINITE_GROWTH, WHERE } from './equations.js';
import type { Linearization } from './linearization.js';
import type { Judge } from './verdict.js';

/** A step may move a variable by this many times its size. */
const LONGEST_STEP = 1e3;

const LEAST_DAMPING = 1e-8;

/** An updated Jacobian is kept only while each correction is at most this share of the last. */
const BROYDEN_CONTRACTION = 0.7;

/** The iteration is going nowhere after this many Jacobians without a tenth off the least residual. */
const PATIENCE = 50;

export function newton(
  equations: Equations,
  linearization: Linearization,
  judge: Judge,
  useUpdates: boolean,
): 'solved' | Failure {
  const [step, next, point, values, weights, scaled] = createVectors(WHERE, 6, equations.n);
  const lengthOf = (vector: Float64Array): number => {
    for (let j = 0; j < vector.length; j++) scaled[j] = vector[j] * weights[j];
    return norm2(scaled);
  };
  let [record, idle, damping] = [Infinity, 0, 1];
  for (let isStale = true; !equations.meetsResidualTolerance; equations.advance()) {
    if (isStale) {
      if (!judge.refresh()) return 'singular';
      [record, idle] = equations.norm < 0.9 * record ? [equations.norm, 0] : [record, idle + 1];
      if (idle > PATIENCE || equations.growth > INFINITE_GROWTH) return judge.atStall();
    }
    const { isFresh } = linearization;
    for (let j = 0; j < weights.length; j++) weights[j] = 1 / equations.sizeOf(j);
    linearization.correction(equations.residuals, step);
    const isShort = equations.inTolerances(step) <= 1;
    if (isShort && isFresh && judge.confirms(step)) return 'solved';
    isStale = true;
    if (isShort && !isFresh) continue;

    const length = lengthOf(step);
    const first = Math.min(1, LONGEST_STEP / length);
    let [norm, contraction] = [Infinity, Infinity];
    for (damping = Math.min(first, 10 * damping); damping >= LEAST_DAMPING * first && damping > 0;) {
      equations.stepTo(damping, step, point);
      norm = equations.evaluate(point, values);
      linearization.correction(values, next);
      contraction = lengthOf(next) / length;
      if (contraction < 1 - damping / 4 || !isFresh) break;
      // The departure from the linear model measures the nonlinearity, and so the damping that it allows.
      for (let j = 0; j < next.length; j++) next[j] -= (1 - damping) * step[j];
      const allowed = (damping * damping * length) / (2 * lengthOf(next));
      damping = allowed > 0 ? Math.min(Math.max(allowed, damping / 10), damping / 2) : damping / 2;
    }
    if (!(contraction < 1 - damping / 4)) {
      if (isFresh) return judge.atStall();
      continue;
    }
    if (useUpdates && damping === 1 && contraction < BROYDEN_CONTRACTION)
      isStale = !linearization.update(step, values, weights);
    equations.moveTo(point, values, norm);
  }
  return 'solved';
}
