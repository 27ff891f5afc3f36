// First-order systems by the box scheme, which centres every term between two mesh points (Keller, in Numerical
// Solution of Partial Differential Equations II, 1971).
import type { VectorReturn } from '../../core/callback.js';
import { oneOf } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { type OptionChecks, checkNamed } from '../../core/options.js';
import { type Calls, cleared, readInterval, readRange, scratch, writeRange } from './lines/calls.js';
import { solveByLines } from './lines/driver.js';
import { NEEDED, PROBLEM, type Problem1d, fillingAt } from './lines/problem.js';
import type { Scheme } from './lines/scheme.js';
import type { Solution1d } from './lines/solution.js';
import type { Space } from './lines/space.js';

/** Gives the residuals of one end: the first entries of `out`, or an array, and always equally many. */
export type FirstOrderBoundary = (
  t: number,
  u: Float64Array,
  ut: Float64Array,
  out: Float64Array,
  v: Float64Array,
  vt: Float64Array,
) => VectorReturn;

/** The argument of {@link solveFirstOrder1d}. */
export interface FirstOrderProblem1d extends Problem1d {
  /** Fills one residual for each component, midway between two mesh points. */
  equation: (
    x: number,
    t: number,
    u: Float64Array,
    ux: Float64Array,
    ut: Float64Array,
    out: Float64Array,
    v: Float64Array,
    vt: Float64Array,
  ) => VectorReturn;
  /** The conditions at the first mesh point, if it has any. The two ends together have one for each component. */
  left?: FirstOrderBoundary;
  /** The conditions at the last mesh point, if it has any. */
  right?: FirstOrderBoundary;
  /** The time integrator. The default is `'radau'`, which is stable for waves that nothing damps. */
  method?: 'bdf' | 'radau';
}

const ARGUMENTS = {
  ...PROBLEM,
  equation: fillingAt<FirstOrderProblem1d['equation']>(5),
  left: fillingAt<FirstOrderBoundary>(3),
  right: fillingAt<FirstOrderBoundary>(3),
  method: oneOf('bdf', 'radau'),
} satisfies OptionChecks<FirstOrderProblem1d>;

const END_NAMES = ['left', 'right'] as const;

/** The callbacks, and the number of conditions on the left, which the first state reveals. */
type Model = Pick<FirstOrderProblem1d, 'equation' | 'left' | 'right'> & { leftCount: number };

/** The rows are the left conditions, the intervals, and the right conditions, so the matrix is banded. */
class Box implements Scheme {
  readonly #model: Model;
  readonly #space: Space;
  readonly #calls: Calls;
  readonly #u: Float64Array;
  readonly #ux: Float64Array;
  readonly #ut: Float64Array;
  readonly #result: Float64Array;
  #endResults: Float64Array[] | undefined;

  constructor(model: Model, space: Space, calls: Calls) {
    this.#model = model;
    this.#space = space;
    this.#calls = calls;
    [this.#u, this.#ux, this.#ut, this.#result] = scratch(4, space.components);
  }

  validate(y: Float64Array): void {
    const { components } = this.#space;
    const rest = new Float64Array(y.length);
    const [left, right] = END_NAMES.map((name, side) =>
      this.#calls.countResiduals(name, components, (out) => this.#callEnd(side, y, rest, out)),
    );
    this.#model.leftCount = left;
    if (left + right === components) return;
    throw new ArgumentError(
      `${this.#calls.where}: the ends need ${components} conditions in all, but left gives ${left} and right gives ${right}`,
    );
  }

  residual(y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { mesh, size, components: c } = this.#space;
    const { equation, leftCount } = this.#model;
    const calls = this.#calls;
    const result = this.#result;
    for (let j = 0, k = 0; j < mesh.length - 1; j++, k += c) {
      const x = (mesh[j] + mesh[j + 1]) / 2;
      readInterval(y, k, mesh[j + 1] - mesh[j], this.#u, this.#ux);
      for (let i = 0; i < c; i++) this.#ut[i] = (yp[k + i] + yp[k + c + i]) / 2;
      calls.take(
        'equation',
        x,
        equation(x, calls.t, this.#u, this.#ux, this.#ut, cleared(result), calls.v, calls.vt),
        result,
      );
      writeRange(result, out, leftCount + k);
    }
    this.#endResults ??= [new Float64Array(leftCount), new Float64Array(c - leftCount)];
    for (let side = 0; side < 2; side++) {
      const residuals = cleared(this.#endResults[side]);
      calls.take(END_NAMES[side], mesh[side * (mesh.length - 1)], this.#callEnd(side, y, yp, residuals), residuals);
      writeRange(residuals, out, side * (size - residuals.length));
    }
  }

  reach(row: number): [number, number] {
    const interval = Math.floor((row - this.#model.leftCount) / this.#space.components);
    return [interval, interval + 1];
  }

  #callEnd(side: number, y: Float64Array, yp: Float64Array, out: Float64Array): unknown {
    const calls = this.#calls;
    const k = side * (this.#space.size - this.#u.length);
    const boundary = this.#model[END_NAMES[side]];
    return boundary?.(calls.t, readRange(y, k, this.#u), readRange(yp, k, this.#ut), out, calls.v, calls.vt);
  }
}

/**
 * Solves F(x, t, u, ∂u/∂x, ∂u/∂t) = 0 by Keller's box scheme, which is of second order on any mesh and does not damp
 * waves. It suits smooth solutions; for shocks use {@link solveConservation1d}. Each condition belongs at the end
 * where its characteristic enters.
 *
 * @throws `ArgumentError` if the conditions do not number `components`; `ConvergenceError` if the run fails.
 * @example
 * solveFirstOrder1d({
 *   components: 1, mesh: [0, 0.25, 0.5, 0.75, 1], times: [0, 1],
 *   equation: (x, t, u, ux, ut) => [ut[0] + ux[0]],
 *   left: (t, u) => [u[0] + Math.sin(t)],
 *   initial: (x) => [Math.sin(x)],
 * }).at(0.5, 1); // about sin(−0.5)
 */
export function solveFirstOrder1d(problem: FirstOrderProblem1d): Solution1d {
  const where = 'solveFirstOrder1d';
  const checked = checkNamed(where, problem, ARGUMENTS, [...NEEDED, 'equation']);
  // Above order 2 the BDF methods are unstable on the imaginary axis, where this scheme puts its eigenvalues.
  const { equation, left, right, method = 'radau', maxOrder = 2 } = checked;
  const model = { equation, left, right, leftCount: 0 };
  return solveByLines(
    { where, degree: 0, method, create: (space, calls) => new Box(model, space, calls) },
    { ...checked, maxOrder },
  );
}
