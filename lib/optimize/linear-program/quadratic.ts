// Other ways to solve a convex quadratic program. The active-set method of HiGHS is apt to cycle, or to stop short, when
// the Hessian is singular.
import { NumericalError } from '../../core/errors.js';
import { Matrix } from '../../core/matrix.js';
import { addSparse, diagonalOf } from '../../sparse/csr/arithmetic.js';
import { type Csr, bandPattern, denseData, withValues } from '../../sparse/csr/storage.js';
import { minimizeQuadratic } from '../quadratic/minimize-quadratic.js';
import type { Claim, Engine } from './engine.js';
import { WHERE } from './options.js';
import type { Program } from './program.js';
import { type Units, inUnits } from './units.js';

/** The dense method cannot be interrupted while it factors the Hessian, so it is kept to sizes at which that is brief. */
const MOST_DENSE_COLUMNS = 500;
const MOST_DENSE_ROWS = 5000;

/** The weights of the proximal term, relative to the diagonal. A small one converges sooner, and a large one is safer. */
const PROXIMAL_WEIGHTS = [1e-5, 1e-3, 1e-1];
const PROXIMAL_STEPS = 8;

/** H + diag(`shift`). */
export function withShift(hessian: Csr, shift: Float64Array): Csr {
  return addSparse(WHERE, hessian, withValues(bandPattern(WHERE, shift.length, shift.length, 0, 0), shift), 1);
}

function denseClaim(engine: Engine, program: Program, units: Units): Claim {
  const { hessian, objective, matrix, lower, upper, rowLower, rowUpper } = inUnits(program, units);
  const dense = (a: Csr): Matrix => new Matrix(a.rows, a.cols, denseData(WHERE, a));
  const linear = matrix.rows > 0 ? { matrix: dense(matrix), lower: rowLower, upper: rowUpper } : undefined;
  let reason = engine.interruption(0);
  if (reason) return { status: 'limit', reason };
  try {
    const { converged, x, multipliers, iterations } = minimizeQuadratic(dense(hessian), objective, {
      lower,
      upper,
      linear,
      onProgress: (progress) => !(reason = engine.interruption(progress.iterations)),
      onFailure: 'return',
    });
    engine.iterations += iterations;
    return {
      status: converged ? 'optimal' : reason ? 'limit' : 'unknown',
      reason,
      x: x.map((value, j) => value * units.columns[j]),
      duals: multipliers.linear.map((dual, i) => dual * (units.objective / units.rows[i])),
    };
  } catch (error) {
    // Its test of convexity is a little stricter than ours.
    if (error instanceof NumericalError) return { status: 'unknown' };
    throw error;
  }
}

/** Rockafellar's proximal-point method: each step adds a strictly convex term that is centred on the last solution. */
function* proximalClaims(engine: Engine, program: Program, units: Units): Generator<Claim> {
  const curvatures = diagonalOf(program.hessian).map(
    (entry, j) => entry || units.objective / units.columns[j] / units.columns[j],
  );
  let center: Float64Array = new Float64Array(curvatures.length);
  for (const weight of PROXIMAL_WEIGHTS) {
    const shift = curvatures.map((curvature) => weight * curvature);
    const hessian = withShift(program.hessian, shift);
    for (let step = 0; step < PROXIMAL_STEPS; step++) {
      const objective = program.objective.map((cost, j) => cost - shift[j] * center[j]);
      const claim = engine.run({ ...program, hessian, objective }, { units, strict: step > 1 });
      yield claim;
      if (claim.status !== 'optimal' || !claim.x) break;
      center = claim.x;
    }
  }
}

export function* quadraticClaims(engine: Engine, program: Program, units: Units): Generator<Claim> {
  const { rows, cols } = program.matrix;
  const isSmall = cols <= MOST_DENSE_COLUMNS && rows <= MOST_DENSE_ROWS;
  if (isSmall) yield denseClaim(engine, program, units);
  yield* proximalClaims(engine, program, units);
}
