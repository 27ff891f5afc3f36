// Systems ∂u/∂t = f(x, t, u, ∂u/∂x, ∂²u/∂x²) that have no flux form, by three-point differences.
import type { VectorReturn } from '../../../core/callback.js';
import { oneOf } from '../../../core/check.js';
import { type OptionChecks, checkNamed } from '../../../core/options.js';
import { type Calls, cleared, readRange, scratch, writeRange } from '../lines/calls.js';
import { solveByLines } from '../lines/driver.js';
import { NEEDED, PROBLEM, type Problem1d, fillingAt } from '../lines/problem.js';
import type { Scheme } from '../lines/scheme.js';
import type { Solution1d } from '../lines/solution.js';
import type { Space, Weights } from '../lines/space.js';
import { nearestThree } from './differences.js';

/** Fills one residual for each component at an end. `v` and `vt` are the coupled unknowns and their rates. */
export type EvolutionBoundary = (
  t: number,
  u: Float64Array,
  ux: Float64Array,
  out: Float64Array,
  v: Float64Array,
  vt: Float64Array,
) => VectorReturn;

/** The argument of {@link solveEvolution1d}. */
export interface EvolutionProblem1d extends Problem1d {
  /** Fills ∂u/∂t at an inner mesh point. */
  equation: (
    x: number,
    t: number,
    u: Float64Array,
    ux: Float64Array,
    uxx: Float64Array,
    out: Float64Array,
    v: Float64Array,
    vt: Float64Array,
  ) => VectorReturn;
  /** The conditions at the first mesh point. */
  left: EvolutionBoundary;
  /** The conditions at the last mesh point. */
  right: EvolutionBoundary;
  /** The time integrator. The default is `'bdf'`. */
  method?: 'bdf' | 'radau';
}

const ARGUMENTS = {
  ...PROBLEM,
  equation: fillingAt<EvolutionProblem1d['equation']>(5),
  left: fillingAt<EvolutionBoundary>(3),
  right: fillingAt<EvolutionBoundary>(3),
  method: oneOf('bdf', 'radau'),
} satisfies OptionChecks<EvolutionProblem1d>;

type Model = Pick<EvolutionProblem1d, 'equation' | 'left' | 'right'>;

class EvolutionDifferences implements Scheme {
  readonly #model: Model;
  readonly #space: Space;
  readonly #calls: Calls;
  readonly #endWeights: Weights[];
  readonly #u: Float64Array;
  readonly #ux: Float64Array;
  readonly #uxx: Float64Array;
  readonly #result: Float64Array;

  constructor(model: Model, space: Space, calls: Calls) {
    this.#model = model;
    this.#space = space;
    this.#calls = calls;
    this.#endWeights = [space.mesh[0], space.mesh[space.mesh.length - 1]].map((x) => space.fixedWeights(x));
    [this.#u, this.#ux, this.#uxx, this.#result] = scratch(4, space.components);
  }

  validate(y: Float64Array): void {
    this.#calls.checkResiduals('left', this.#u.length, (out) => this.#callEnd(0, y, out));
    this.#calls.checkResiduals('right', this.#u.length, (out) => this.#callEnd(1, y, out));
  }

  residual(y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { mesh, size, components: c } = this.#space;
    const { equation } = this.#model;
    const calls = this.#calls;
    const result = this.#result;
    for (let j = 1, k = c; j < mesh.length - 1; j++, k += c) {
      const before = mesh[j] - mesh[j - 1];
      const after = mesh[j + 1] - mesh[j];
      for (let i = 0; i < c; i++) {
        const behind = (y[k + i] - y[k - c + i]) / before;
        const ahead = (y[k + c + i] - y[k + i]) / after;
        this.#ux[i] = (after * behind + before * ahead) / (before + after);
        this.#uxx[i] = (2 * (ahead - behind)) / (before + after);
      }
      const u = readRange(y, k, this.#u);
      calls.take(
        'equation',
        mesh[j],
        equation(mesh[j], calls.t, u, this.#ux, this.#uxx, cleared(result), calls.v, calls.vt),
        result,
      );
      for (let i = 0; i < c; i++) out[k + i] = yp[k + i] - result[i];
    }
    for (let side = 0; side < 2; side++) {
      calls.take(
        side === 0 ? 'left' : 'right',
        mesh[side * (mesh.length - 1)],
        this.#callEnd(side, y, cleared(result)),
        result,
      );
      writeRange(result, out, side * (size - c));
    }
  }

  reach(row: number): [number, number] {
    return nearestThree(this.#space, row);
  }

  #callEnd(side: number, y: Float64Array, out: Float64Array): unknown {
    const calls = this.#calls;
    const boundary = side === 0 ? this.#model.left : this.#model.right;
    this.#endWeights[side].apply(y, 1, this.#ux);
    return boundary(
      calls.t,
      readRange(y, side * (this.#space.size - this.#u.length), this.#u),
      this.#ux,
      out,
      calls.v,
      calls.vt,
    );
  }
}

/**
 * Solves ∂u/∂t = f(x, t, u, ∂u/∂x, ∂²u/∂x²), where f may be nonlinear in the second derivative. The error is of second
 * order on a smoothly graded mesh. Prefer {@link solveParabolic1d} where the equation has a flux: it conserves.
 *
 * @throws `ConvergenceError`, with the solution so far, on blow-up, NaN or an exhausted budget.
 * @example
 * solveEvolution1d({
 *   components: 1, mesh: [0, 0.25, 0.5, 0.75, 1], times: [0, 0.1],
 *   equation: (x, t, u, ux, uxx) => [Math.atan(uxx[0])],
 *   left: (t, u) => [u[0]], right: (t, u) => [u[0]],
 *   initial: (x) => [x * (1 - x)],
 * }).at(0.5, 0.1);
 */
export function solveEvolution1d(problem: EvolutionProblem1d): Solution1d {
  const where = 'solveEvolution1d';
  const checked = checkNamed(where, problem, ARGUMENTS, [...NEEDED, 'equation', 'left', 'right']);
  const { method = 'bdf' } = checked;
  return solveByLines(
    { where, degree: 0, method, create: (space, calls) => new EvolutionDifferences(checked, space, calls) },
    checked,
  );
}
