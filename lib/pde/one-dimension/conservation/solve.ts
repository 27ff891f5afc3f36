// Conservation laws, with diffusion and sources.
import { checkCount, checkFunction, checkInteger, invalid, oneOf } from '../../../core/check.js';
import { ArgumentError } from '../../../core/errors.js';
import { type OptionChecks, checkNamed } from '../../../core/options.js';
import { solveByLines } from '../lines/driver.js';
import { NEEDED, PROBLEM, type Problem1d, fillingAt } from '../lines/problem.js';
import type { Discretization } from '../lines/scheme.js';
import type { Solution1d } from '../lines/solution.js';
import type { ConservationBoundary, ConservationEnd, DiffusiveFlux, NumericalFlux, PointTerm } from './model.js';
import { type PhysicalFlux, type WaveSpeed, rusanovFlux } from './rusanov.js';
import { Upwind } from './upwind.js';

/** The argument of {@link solveConservation1d}. Give `numericalFlux` or `flux`. */
export interface ConservationProblem1d extends Problem1d {
  /** The flux between two states, such as one from {@link eulerFlux}. */
  numericalFlux?: NumericalFlux;
  /** The physical flux F, from which the local Lax–Friedrichs flux is made. */
  flux?: PhysicalFlux;
  /** With `flux`: the fastest wave speed. By default it is found by differences, which is several times slower. */
  waveSpeed?: WaveSpeed;
  /** D, which may depend on ∂u/∂x. */
  diffusion?: DiffusiveFlux;
  /** C, one factor for each component. The default is 1. */
  diffusionFactor?: PointTerm;
  /** S. */
  source?: PointTerm;
  /** P, row-major. It starts as the identity. */
  capacity?: PointTerm;
  /** The conditions at the first mesh point. */
  left: ConservationEnd;
  /** The conditions at the last mesh point. */
  right: ConservationEnd;
  /** How many mesh points an end's `near` holds. The default is 2. */
  neighbors?: number;
  /**
   * The time integrator. The default is `'explicit'` (Runge–Kutta 3(2)) for a flux alone, and otherwise `'bdf'`.
   * `'explicit'` can also take a `source` or `diffusion` that is not stiff.
   */
  method?: 'explicit' | 'bdf' | 'radau';
}

function checkEnd(where: string, name: string, value: unknown): ConservationEnd {
  if (typeof value === 'function') return fillingAt<ConservationBoundary>(2)(where, name, value);
  if (value === 'outflow' || value === 'periodic') return value;
  throw invalid(where, name, `a function, "outflow" or "periodic"`, value);
}

const ARGUMENTS = {
  ...PROBLEM,
  numericalFlux: fillingAt<NumericalFlux>(4),
  flux: fillingAt<PhysicalFlux>(3),
  waveSpeed: checkFunction<WaveSpeed>,
  diffusion: fillingAt<DiffusiveFlux>(4),
  diffusionFactor: fillingAt<PointTerm>(3),
  source: fillingAt<PointTerm>(3),
  capacity: fillingAt<PointTerm>(3),
  left: checkEnd,
  right: checkEnd,
  neighbors: checkCount,
  method: oneOf('explicit', 'bdf', 'radau'),
} satisfies OptionChecks<ConservationProblem1d>;

/**
 * Solves P ∂u/∂t + ∂F/∂x = C ∂D/∂x + S by limited upwind finite volumes. The error is of second order where the
 * solution is smooth; shocks stay sharp, do not oscillate, and move at the right speed. The tolerances control the
 * error in time only, and 1e-4 is usually enough with shocks.
 *
 * @throws `ConvergenceError`, with the solution so far, on blow-up, NaN or an exhausted budget.
 * @example
 * const burgers = solveConservation1d({
 *   components: 1, mesh: Array.from({ length: 101 }, (_, j) => j / 100), times: [0, 0.5], rtol: 1e-4,
 *   flux: (x, t, u) => [(u[0] * u[0]) / 2], left: 'periodic', right: 'periodic',
 *   initial: (x) => [Math.sin(2 * Math.PI * x)],
 * });
 * burgers.at(0.45, 0.5); // just before the shock
 */
export function solveConservation1d(problem: ConservationProblem1d): Solution1d {
  const where = 'solveConservation1d';
  const checked = checkNamed(where, problem, ARGUMENTS, [...NEEDED, 'left', 'right']);
  const { components, mesh, flux, waveSpeed, left, right, source, capacity, diffusion, diffusionFactor, coupled } =
    checked;
  const refuse = (complaint: string): never => {
    throw new ArgumentError(`${where}: ${complaint}`);
  };
  if (checked.numericalFlux && (flux ?? waveSpeed)) refuse('with numericalFlux, give neither flux nor waveSpeed');
  const numericalFlux =
    checked.numericalFlux ??
    (flux ? rusanovFlux(where, components, flux, waveSpeed) : refuse('give numericalFlux or flux'));
  const periodic = left === 'periodic';
  if (periodic !== (right === 'periodic')) refuse(`left and right must both be "periodic", or neither`);
  if (diffusionFactor && !diffusion) refuse('diffusionFactor needs diffusion');
  if (mesh.length < 4) throw invalid(where, 'mesh', 'at least 4 points', mesh);
  const neighbors = checkInteger(where, 'neighbors', checked.neighbors ?? 2, 1, mesh.length - 2);
  const { method = (source ?? capacity ?? diffusion ?? coupled) ? 'bdf' : 'explicit' } = checked;
  if (method === 'explicit' && (capacity ?? coupled)) refuse(`capacity and coupled need the method "bdf" or "radau"`);

  const fluxName = flux ? 'flux' : 'numericalFlux';
  const model = {
    numericalFlux,
    fluxName,
    ends: [left, right],
    neighbors,
    source,
    capacity,
    diffusion,
    diffusionFactor,
  };
  const create: Discretization['create'] = (space, calls) => new Upwind(model, space, calls);
  return solveByLines({ where, degree: 0, method, periodic, hasShocks: true, create }, checked);
}
