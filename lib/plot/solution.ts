// Solutions of ordinary differential equations, against time or in the phase plane.
import { checkBoolean, checkInteger, invalid, isObject } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { Matrix, type MatrixLike, toMatrix } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, checkLength, copyFiniteVector, toVector } from '../core/vector-input.js';
import { type Series, drawChart } from './figure/series.js';
import { type FunctionPlotOptions, LABELED_OPTIONS } from './function.js';

/** The result of an initial-value solver, which has `t`, or of a boundary-value solver, which has `mesh`. */
export type PlottableSolution = ({ t: VectorLike } | { mesh: VectorLike }) & {
  y: MatrixLike;
  at?: (t: number) => VectorLike;
};

/** Options of {@link plotSolution}. */
export interface SolutionPlotOptions extends FunctionPlotOptions {
  /** The indices of the components to draw; all by default. `labels` has a name for each of these. */
  components?: VectorLike;
  /** Draws the second of two components against the first. */
  phase?: boolean;
}

const OPTIONS = {
  ...LABELED_OPTIONS,
  components: copyFiniteVector,
  phase: checkBoolean,
} satisfies OptionChecks<SolutionPlotOptions>;

const SMOOTH_POINTS = 2000;
const MAX_CURVES = 200;

/** The solution at more points inside each step, if it has dense output and its steps are few. */
function refine(where: string, solution: Record<string, unknown>, t: Float64Array, y: Matrix): [Float64Array, Matrix] {
  const parts = Math.floor(SMOOTH_POINTS / t.length);
  if (typeof solution.at !== 'function' || t.length < 2 || parts < 2) return [t, y];
  const dense = solution as { at(t: number): unknown };
  try {
    dense.at(t[0]);
  } catch (error) {
    // A run without dense output has an `at` that refuses.
    if (error instanceof ArgumentError) return [t, y];
    throw error;
  }
  const times = new Float64Array(parts * (t.length - 1) + 1).map((_, k) => {
    const i = Math.floor(k / parts);
    return k % parts === 0 ? t[i] : t[i] + ((t[i + 1] - t[i]) * (k % parts)) / parts;
  });
  const states = new Matrix(times.length, y.cols);
  times.forEach((time, k) => {
    const state = toVector(where, 'solution.at(t)', dense.at(time));
    checkLength(where, 'solution.at(t)', state, y.cols);
    states.data.set(state, k * y.cols);
  });
  return [times, states];
}

/**
 * Draws the components of a result of `solveIvp`, `solveDae`, `solveBvp` or their like, and returns an SVG document.
 * Dense output, if the result has it, makes the curves smooth between steps.
 *
 * @throws `ArgumentError` for more than 200 components, or for a phase plot of other than two; `EnvironmentError` if
 * the optional packages are not installed.
 * @example
 * ```js
 * import { solveIvp } from 'householder/ode';
 * import { plotSolution } from 'householder/plot';
 * const swing = solveIvp((t, [angle, speed]) => [speed, -Math.sin(angle)], [0, 20], [3, 0], { dense: true });
 * console.log(plotSolution(swing, { labels: ['angle', 'speed'], phase: true }));
 * ```
 */
export function plotSolution(solution: PlottableSolution, options?: SolutionPlotOptions): string {
  const where = 'plotSolution';
  const given: unknown = solution;
  if (!isObject(given)) throw invalid(where, 'solution', 'the result of an ODE solver', given);
  const key = 'mesh' in given ? 'mesh' : 't';
  const steps = copyFiniteVector(where, `solution.${key}`, given[key]);
  const states = toMatrix(where, 'solution.y', given.y);
  checkLength(where, `solution.${key}`, steps, states.rows);
  const settings = checkOptions(where, options, OPTIONS);
  const { phase, components } = settings;
  const count = components?.length ?? states.cols;
  checkInteger(where, 'the number of components', count, phase ? 2 : 1, phase ? 2 : MAX_CURVES);
  const chosen = Array.from({ length: count }, (_, k) =>
    checkInteger(where, `components[${k}]`, components?.[k] ?? k, 0, states.cols - 1),
  );
  const { labels = chosen.map((j) => `y${j}`) } = settings;
  checkLength(where, 'labels', labels, count);

  const [t, y] = refine(where, given, steps, states);
  const all = chosen.map((j, k): Series => ({ x: t, y: y.column(j), style: 'line', label: labels[k] }));
  if (!phase) return drawChart(where, { xLabel: key === 't' ? 't' : 'x', ...settings }, all, 0);
  const orbit: Series = { x: all[0].y, y: all[1].y, style: 'line' };
  return drawChart(where, { xLabel: labels[0], yLabel: labels[1], ...settings }, [orbit]);
}
