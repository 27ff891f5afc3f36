// Parabolic-elliptic systems in a slab, a cylinder or a sphere.
import { checkFunction, integerIn, invalid, oneOf } from '../../../core/check.js';
import { type OptionChecks, checkNamed } from '../../../core/options.js';
import { solveByLines } from '../lines/driver.js';
import { NEEDED, PROBLEM, type Problem1d } from '../lines/problem.js';
import type { Discretization } from '../lines/scheme.js';
import type { Solution1d } from '../lines/solution.js';
import { Collocation } from './collocation.js';
import { ParabolicDifferences } from './differences.js';
import type { ParabolicBoundary, ParabolicEquation } from './terms.js';

/** The argument of {@link solveParabolic1d}. */
export interface ParabolicProblem1d extends Problem1d {
  /** m = 0 (the default), 1 or 2. In a cylinder or a sphere x is the radius, and may start at 0. */
  geometry?: 'slab' | 'cylinder' | 'sphere';
  /** The terms of the equation. They may jump at mesh points, and are never sampled exactly at one. */
  equation: ParabolicEquation;
  /** The conditions at the first mesh point. At the origin it may be left out, and any beta but 0 means symmetry. */
  left?: ParabolicBoundary;
  /** The conditions at the last mesh point. */
  right: ParabolicBoundary;
  /** Chebyshev collocation with polynomials of this degree, 1 to 200, between mesh points. By default, differences. */
  degree?: number;
  /** The time integrator. The default is `'bdf'`. */
  method?: 'bdf' | 'radau';
}

const GEOMETRIES = ['slab', 'cylinder', 'sphere'] as const;

const ARGUMENTS = {
  ...PROBLEM,
  geometry: oneOf(...GEOMETRIES),
  equation: checkFunction<ParabolicEquation>,
  left: checkFunction<ParabolicBoundary>,
  right: checkFunction<ParabolicBoundary>,
  degree: integerIn(1, 200),
  method: oneOf('bdf', 'radau'),
} satisfies OptionChecks<ParabolicProblem1d>;

/**
 * Solves Σⱼ capacity[i][j] ∂u[j]/∂t = x⁻ᵐ ∂(xᵐ flux[i])/∂x + source[i], where every term may depend on x, t, u and
 * ∂u/∂x, and some equations may be elliptic. Differences are of second order in the mesh spacing; collocation
 * converges faster than any power of `degree` for a smooth solution. The tolerances control the error in time only.
 *
 * @throws `ConvergenceError`, with the solution so far, on blow-up, NaN or an exhausted budget.
 * @example
 * const heat = solveParabolic1d({
 *   components: 1, geometry: 'sphere', mesh: [0, 0.5, 1], degree: 8, times: [0, 0.1],
 *   equation(x, t, u, ux, out) { out.flux[0] = ux[0]; },
 *   right(t, u, ux, out) { out.gamma[0] = u[0]; },
 *   initial: (x) => [1 - x * x],
 * });
 * heat.at(0, 0.1); // the temperature at the centre
 */
export function solveParabolic1d(problem: ParabolicProblem1d): Solution1d {
  const where = 'solveParabolic1d';
  const checked = checkNamed(where, problem, ARGUMENTS, [...NEEDED, 'equation', 'right']);
  const { geometry = 'slab', mesh, equation, left, right, degree = 0, method = 'bdf' } = checked;
  const power = GEOMETRIES.indexOf(geometry);
  if (power > 0 && mesh[0] < 0) throw invalid(where, 'mesh[0]', `0 or more in a ${geometry}`, mesh[0]);
  if (power === 0 || mesh[0] > 0) checkFunction(where, 'left', left);
  const model = { power, equation, ends: [left, right] };
  const create: Discretization['create'] = (space, calls) =>
    new (degree === 0 ? ParabolicDifferences : Collocation)(model, space, calls);
  return solveByLines({ where, degree, method, create }, checked);
}
