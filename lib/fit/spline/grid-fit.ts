// Spline fits on a grid, an axis at a time: the least-squares problem is a Kronecker product (de Boor, ch. XVII).
import { checkNonNegative } from '../../core/check.js';
import { SingularMatrixError } from '../../core/errors.js';
import type { MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, toVector } from '../../core/vector-input.js';
import { axpy, dot } from '../../core/vector.js';
import {
  GRID_OUTSIDE_OPTIONS,
  type GridOutsideOptions,
  perAxis,
  spread,
} from '../../interpolate/grid/tensor-product.js';
import { type TensorSpline, tensorSplineOn } from '../../interpolate/grid/tensor-spline.js';
import { checkDegree } from '../../interpolate/spline/spline.js';
import { type LineMap, mapAxes, readGridData } from '../kernels/lines.js';
import { type Goodness, judge, printedAs } from '../result.js';
import { Weighting } from '../weighting.js';
import { describeSplineFit, solveCoefficients } from './coefficients.js';
import { SMOOTHING_OPTIONS } from './smoothing.js';
import { SplineSpace } from './space.js';
import { type Knots, basesFor } from './spline-fit.js';

/** Options of {@link gridSplineFit}. */
export interface GridSplineFitOptions extends GridOutsideOptions {
  /** The degree in every variable, or in each. Default 3. */
  degree?: number | ArrayLike<number>;
  /** A vector of weights for each axis; the weight of a point is their product. */
  weights?: readonly VectorLike[];
  /** The λ of the one-dimensional fits along every axis, or along each. Default 0. */
  smoothing?: number | ArrayLike<number>;
  /** The derivative whose square those fits penalise. Default 2. */
  penaltyOrder?: number;
}

/** What {@link gridSplineFit} returns. */
export interface GridSplineFit extends Goodness {
  /** The fitted function. */
  spline: TensorSpline;
  /** Its values on the grid, row-major. */
  fitted: Float64Array;
  /** The trace of the influence matrix. */
  effectiveParameters: number;
}

const OPTIONS = {
  ...GRID_OUTSIDE_OPTIONS,
  degree: perAxis(checkDegree),
  weights: perAxis(toVector),
  smoothing: perAxis(checkNonNegative),
  penaltyOrder: SMOOTHING_OPTIONS.penaltyOrder,
} satisfies OptionChecks<GridSplineFitOptions>;

/** The map from values along an axis to coefficients, by the seminormal equations with one correction. */
function fitAlong(
  space: SplineSpace,
  x: Float64Array,
  weighting: Weighting,
  smoothing: number,
  order: number,
): LineMap & { trace: number } {
  const { where, bases, size, width } = space;
  const data = space.observe([x], new Float64Array(x.length), weighting.factors);
  const penalty = smoothing > 0 ? space.roughness(order) : data;
  const { trace, undetermined } = solveCoefficients(where, { data, penalty: () => penalty, smoothing, weighting });
  if (undetermined.length > 0) {
    const advice = 'smooth, use fewer knots, or use surfaceFit';
    throw new SingularMatrixError(
      `${where}: the grid does not determine B-spline ${undetermined[0]} of an axis; ${advice}`,
    );
  }
  const system = smoothing > 0 ? data.merge(where, penalty, Math.sqrt(smoothing)) : data;
  const rows = Array.from(x, (point) => bases[0].at(point));
  const weights = weighting.apply(weighting.apply(x.map(() => 1)));
  const apply = (line: Float64Array): Float64Array => {
    const c = new Float64Array(size);
    for (let pass = 0; pass < 2; pass++) {
      const step = smoothing > 0 ? penalty.pull(c, smoothing) : new Float64Array(size);
      rows.forEach(({ first, values }, i) => {
        let residual = line[i];
        for (let k = 0; k < width; k++) residual -= values[k] * c[first + k];
        for (let k = 0; k < width; k++) step[first + k] += weights[i] * residual * values[k];
      });
      axpy(1, system.solve(system.solveTransposed(step)), c);
    }
    return c;
  };
  return { from: x.length, to: size, apply, trace };
}

/**
 * The least-squares tensor-product spline for values on a grid (row-major, or a matrix in two dimensions), in a time
 * proportional to their number. For an error on each point, or for constraints, use {@link surfaceFit}.
 *
 * @throws `SingularMatrixError` if an axis has too few points between its knots.
 * @example
 * ```js
 * import { gridSplineFit } from 'householder/fit';
 * const axis = Array.from({ length: 20 }, (_, i) => i / 19);
 * const values = axis.map((x) => axis.map((y) => Math.sin(x + y)));
 * console.log(gridSplineFit([axis, axis], values, 4).spline.at([0.5, 0.5]));
 * ```
 */
export function gridSplineFit(
  axes: readonly VectorLike[],
  values: VectorLike | MatrixLike,
  knots: number | readonly Knots[],
  options?: GridSplineFitOptions,
): GridSplineFit {
  const where = 'gridSplineFit';
  const [lists, data] = readGridData(where, axes, values);
  const { degree = 3, weights, smoothing = 0, penaltyOrder = 2, outside } = checkOptions(where, options, OPTIONS);
  const bases = basesFor(where, lists, knots, degree);
  const lambdas = spread(where, 'smoothing', smoothing, lists.length);
  const weightings = spread<Float64Array | undefined>(where, 'weights', weights, lists.length).map(
    (along, k) => new Weighting(where, { weights: along }, lists[k].length),
  );
  const maps = lists.map((x, k) =>
    fitAlong(new SplineSpace(where, [bases[k]]), x, weightings[k], lambdas[k], penaltyOrder),
  );
  const spline = tensorSplineOn(bases, mapAxes(where, data, maps), outside);
  const fitted = spline.evaluateGrid(lists);
  axpy(-1, fitted, data);
  const weigh = lists.map(({ length }, k) => ({
    from: length,
    to: length,
    apply: (line: Float64Array) => weightings[k].apply(line),
  }));
  const residuals = weights ? mapAxes(where, data, weigh) : data;
  const effectiveParameters = maps.reduce((product, { trace }) => product * trace, 1);
  const count = weightings.reduce((product, weighting) => product * weighting.count, 1);
  const goodness = judge(dot(residuals, residuals), count - effectiveParameters, false);
  return printedAs({ spline, fitted, ...goodness, effectiveParameters }, (fit) =>
    describeSplineFit(fit, spline.coefficients.length),
  );
}
