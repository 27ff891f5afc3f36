// Numerical fluxes for the Euler equations of a perfect gas.
import { checkCount, checkFinite, checkPositive, invalid, oneOf } from '../../../core/check.js';
import { ArgumentError } from '../../../core/errors.js';
import { type OptionChecks, checkOptions } from '../../../core/options.js';
import { type VectorLike, checkLength, outputVector, toVector } from '../../../core/vector-input.js';
import { UnphysicalState } from '../conservation/model.js';
import { hllSolver, osherSolver, roeSolver } from './approximate.js';
import { exactSolver } from './exact.js';
import { Gas } from './gas.js';

/** The options of {@link eulerFlux}. */
export interface EulerFluxOptions {
  /** The ratio of specific heats, above 1. The default is 1.4. */
  gamma?: number;
  /** For `'osher'`: the order of the waves on its path. The default is `'physical'`, which is the more robust. */
  ordering?: 'physical' | 'original';
  /** For `'exact'`: the relative error of the pressure between the waves. The default is 1e-13. */
  rtol?: number;
  /** For `'exact'`: the most Newton iterations for that pressure. The default is 100. */
  maxIterations?: number;
}

/** The flux between two states of (density, momentum, total energy). It fills and returns `out`, or a new array. */
export type EulerFlux = (x: number, t: number, left: VectorLike, right: VectorLike, out?: Float64Array) => Float64Array;

const OPTIONS = {
  gamma: checkFinite,
  ordering: oneOf('physical', 'original'),
  rtol: checkPositive,
  maxIterations: checkCount,
} satisfies OptionChecks<EulerFluxOptions>;

const checkKind = oneOf('roe', 'osher', 'hll', 'exact');

/** Below this, Newton's steps for the pressure are rounding. */
const LEAST_RTOL = 4 * Number.EPSILON;

function readGas(name: string, value: unknown, gas: Gas, allowsVacuum: boolean): Gas {
  const state = toVector('eulerFlux', name, value);
  checkLength('eulerFlux', name, state, 3);
  const density = state[0];
  if (allowsVacuum && density === 0 && state[1] === 0 && state[2] === 0) return gas.set(0, 0, 0);
  const velocity = state[1] / density;
  const pressure = (gas.gamma - 1) * (state[2] - (state[1] * velocity) / 2);
  if (density > 0 && density < Infinity && pressure > 0 && pressure < Infinity)
    return gas.set(density, velocity, pressure);
  throw new UnphysicalState(
    `eulerFlux: the ${name} state must have a positive density and pressure, got ${density} and ${pressure}`,
  );
}

/**
 * A `numericalFlux` for the Euler equations in (density, momentum, total energy); it can also be called alone.
 * `'roe'` is sharp and has an entropy fix, `'osher'` is differentiable, `'hll'` (HLLEM) withstands strong shocks and
 * rarefactions, and `'exact'` is Godunov's, which also takes a vacuum, given as three zeros or arising between the
 * states. The function throws an `ArgumentError` on a density or pressure that is not positive.
 *
 * @example
 * eulerFlux('exact', { gamma: 1.4 })(0, 0, [1, 0, 2.5], [0.125, 0, 0.25]); // through the diaphragm of Sod's tube
 */
export function eulerFlux(kind: 'roe' | 'osher' | 'hll' | 'exact', options?: EulerFluxOptions): EulerFlux {
  const where = 'eulerFlux';
  checkKind(where, 'kind', kind);
  const { gamma = 1.4, ordering, rtol, maxIterations } = checkOptions(where, options, OPTIONS);
  if (!(gamma > 1)) throw invalid(where, 'gamma', 'above 1', gamma);
  if (ordering && kind !== 'osher') throw new ArgumentError(`${where}: ordering belongs to "osher"`);
  if ((rtol ?? maxIterations) && kind !== 'exact')
    throw new ArgumentError(`${where}: rtol and maxIterations belong to "exact"`);
  const solve = {
    roe: roeSolver,
    hll: hllSolver,
    osher: () => osherSolver(gamma, ordering === 'original' ? 1 : -1),
    exact: () => exactSolver(gamma, Math.max(rtol ?? 1e-13, LEAST_RTOL), maxIterations ?? 100),
  }[kind]();
  const [leftGas, rightGas] = [new Gas(gamma), new Gas(gamma)];
  return (_x, _t, left, right, out) => {
    const flux = outputVector(where, out, 3);
    readGas('left', left, leftGas, kind === 'exact');
    readGas('right', right, rightGas, kind === 'exact');
    flux[0] = flux[1] = flux[2] = 0;
    solve(leftGas, rightGas, flux);
    return flux;
  };
}
