// Consistent values for a system of index 2, which the box scheme gives when an equation has no time derivative. A
// few very short implicit Euler steps settle its hidden constraints.
import { axpy } from '../../../core/vector.js';
import { weightedNorm } from '../../../core/weighted-norm.js';
import type { ImplicitSystem } from '../../../ode/implicit/system.js';
import { type Control } from '../../../ode/methods/system.js';

/** The first step takes the jump, the second clears its impulse, and the third gives a clean derivative. */
const STEPS = 3;
const MOST_ITERATIONS = 12;
/** The size of a correction that ends Newton's iteration, in units of the tolerance. */
const CONVERGED = 0.1;

/** Changes y, and fills `slope`, by steps of length h. Returns false if one fails. */
export function relax(
  system: ImplicitSystem,
  control: Control,
  t: number,
  h: number,
  y: Float64Array,
  slope: Float64Array,
): boolean {
  const [weights, change] = [new Float64Array(y.length), new Float64Array(y.length)];
  for (let step = 1; step <= STEPS; step++) {
    slope.fill(0);
    for (let iteration = 0, size = Infinity; !(size <= CONVERGED); iteration++) {
      control.weigh(y, y, weights);
      if (
        iteration === MOST_ITERATIONS ||
        !system.linearize(t + step * h, y, slope, h, weights) ||
        !system.factor(1 / h)
      )
        return false;
      system.residual(t + step * h, y, slope, change);
      system.solve(change);
      axpy(-1, change, y);
      axpy(-1 / h, change, slope);
      size = weightedNorm(change, weights);
    }
  }
  axpy(-STEPS * h, slope, y);
  return true;
}
