// A general linear elliptic equation on a rectangle, by differences and multigrid.
import { oneOf } from '../../../core/check.js';
import { SingularMatrixError } from '../../../core/errors.js';
import { type OptionChecks, checkNamed } from '../../../core/options.js';
import { axpy } from '../../../core/vector.js';
import {
  type CompatibilityOptions,
  type CompatibilityOutcome,
  checkBalance,
  checkIncompatible,
} from '../../conditions/compatibility.js';
import { type RectangleField, meanMagnitude, rectangleField, roughness, trapezoidalMean } from '../grid.js';
import { type GridOutcome, GridSolver } from '../stencil/grid-solver.js';
import { type GridIterationOptions, ITERATION_OPTIONS } from '../stencil/iteration.js';
import { anchor, eliminatePinned, isFloating } from '../stencil/operator.js';
import { type NodeValues, checkNodeValues, readGuess } from '../stencil/stencil.js';
import { type Discrete, EQUATION, type EllipticEquation2d, NEEDED, discretize } from './discretize.js';

/** The argument of {@link solveElliptic2d}. */
export interface EllipticProblem2d extends EllipticEquation2d, GridIterationOptions, CompatibilityOptions {
  /** The default, `'auto'`, is multigrid, and then sparse elimination if that stalls, as on an indefinite equation. */
  method?: 'auto' | 'multigrid' | 'direct';
  /** The starting guess, such as the `values` of a nearby problem. The default is 0. */
  guess?: NodeValues;
}

/** The result of {@link solveElliptic2d}. */
export interface EllipticSolution2d extends RectangleField, GridOutcome, CompatibilityOutcome {
  /** Whether every difference equation is diagonally dominant. If not, the solution may oscillate. */
  diagonallyDominant: boolean;
}

const ARGUMENTS = {
  ...EQUATION,
  ...ITERATION_OPTIONS,
  method: oneOf('auto', 'multigrid', 'direct'),
  guess: checkNodeValues,
  incompatible: checkIncompatible,
} satisfies OptionChecks<EllipticProblem2d>;

/**
 * Solves uxx·u_xx + uxy·u_xy + uyy·u_yy + ux·u_x + uy·u_y + u·u = source on a rectangle, with a·u + b·∂u/∂n = c on
 * its edge. The differences are of second order where they resolve the convection, and multigrid solves them in a
 * time proportional to the points. If nothing fixes the level of u, the solution is the one with mean 0.
 *
 * @throws `ArgumentError` where the equation is not elliptic, or a = b = 0; `SingularMatrixError` if there is no
 * solution; `ConvergenceError`; `LimitError` if the grid does not fit in memory.
 * @example
 * const torsion = solveElliptic2d({
 *   x: [0, 1], y: [0, 1], grid: [65, 65],
 *   coefficients(x, y, out) { out.uxx = out.uyy = 1; out.source = -1; },
 *   boundary(x, y, out) { out.a = 1; },
 * });
 * torsion.at(0.5, 0.5); // 0.07366
 */
export function solveElliptic2d(problem: EllipticProblem2d): EllipticSolution2d {
  const where = 'solveElliptic2d';
  const checked = checkNamed(where, problem, ARGUMENTS, NEEDED);
  const discrete = discretize(where, checked);
  const { axes, operator, diagonallyDominant } = discrete;
  const system = eliminatePinned(operator, discrete.rhs);
  const guess = readGuess(system, checked.guess);
  const solver = new GridSolver(system, checked);
  const { values, removedConstant } = isFloating(system)
    ? solveFloating(discrete, solver, guess, checked.incompatible)
    : { values: operator.gather(solver.solve(system.rhs, guess)), removedConstant: 0 };
  axpy(1, operator.gather(system.pinned), values);
  return solver.finish({ ...rectangleField(where, axes, values), removedConstant, diagonallyDominant });
}

/**
 * The anchored equations have a solution for any source, and it solves the real ones if it is 0 at the anchor. So the
 * response to a unit source gives the constant to remove, with no need of the adjoint's null vector.
 */
function solveFloating(
  { operator, rhs, load, source, hasValueCondition }: Discrete,
  solver: GridSolver,
  guess: Float64Array,
  incompatible: CompatibilityOptions['incompatible'],
): { values: Float64Array; removedConstant: number } {
  const { where, shape, positions } = operator;
  if (hasValueCondition) {
    const cause = 'the conditions on u are too weak, or only where a strong flow leaves the region';
    throw new SingularMatrixError(`${where}: the level of u is not determined to working precision: ${cause}`);
  }
  const middle = positions[(shape[0] >> 1) * shape[1] + (shape[1] >> 1)];
  anchor(operator, middle);
  const response = solver.solve(load);
  if (!solver.converged) return { values: operator.gather(guess), removedConstant: 0 };
  const x = solver.solve(rhs, guess);
  const removedConstant = x[middle] / response[middle];
  axpy(-removedConstant, response, x);
  const values = operator.gather(x);
  const mean = trapezoidalMean(values, shape);
  for (let node = 0; node < values.length; node++) values[node] -= mean;
  if (solver.converged) {
    // With variable coefficients, the imbalance of a true solution depends on its own smoothness too.
    const magnitude = meanMagnitude(rhs) / meanMagnitude(load);
    const excuse =
      (roughness(source, shape) + (magnitude * roughness(values, shape)) / (meanMagnitude(values) || 1)) / 4;
    checkBalance(where, removedConstant, { magnitude, excuse }, incompatible);
  }
  return { values, removedConstant };
}
