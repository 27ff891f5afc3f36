// Tensor-product spline interpolation: the one-dimensional problem is solved along each axis in turn.
import { arrayOf, isObject, oneOf } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import type { MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { BSplineBasis } from '../spline/basis.js';
import { basisFor, checkKnots, factorCollocation } from '../spline/collocation.js';
import { type KnotRule, checkKnotRule } from '../spline/knots.js';
import { checkDegree, checkRepresentable } from '../spline/spline.js';
import { changeLines, readAxes, readValues } from './table.js';
import { GRID_OUTSIDE_OPTIONS, type GridOutsideOptions, perAxis, spread } from './tensor-product.js';
import { type TensorSpline, tensorSplineOn } from './tensor-spline.js';

/** The options of {@link gridInterpolant}. */
export interface GridInterpolantOptions extends GridOutsideOptions {
  /** Degree 0, 1, 3 or 5 on every axis, lowered on an axis that has too few nodes for it; `'linear'` by default. */
  method?: 'nearest' | 'linear' | 'cubic' | 'quintic';
  /** In place of `method`: exactly this degree, on all axes or on each. */
  degree?: number | ArrayLike<number>;
  /** A rule for all axes, or for each axis a rule or its knots; `'not-a-knot'` by default. */
  knots?: KnotRule | readonly (KnotRule | VectorLike)[];
}

const DEGREES = { nearest: 0, linear: 1, cubic: 3, quintic: 5 };

const OPTIONS = {
  ...GRID_OUTSIDE_OPTIONS,
  method: oneOf('nearest', 'linear', 'cubic', 'quintic'),
  degree: perAxis(checkDegree),
  knots: (where: string, name: string, value: unknown) =>
    isObject(value) ? arrayOf(checkKnots)(where, name, value) : checkKnotRule(where, name, value),
} satisfies OptionChecks<GridInterpolantOptions>;

/** An axis with one node has one constant piece, wide enough for any coordinate. */
const EVERYWHERE = [-Number.MAX_VALUE / 2, Number.MAX_VALUE / 2];

/** Gives the spline through values on a grid that is already fixed. */
export type PreparedGridInterpolant = (values: VectorLike | MatrixLike) => TensorSpline;

function prepare(where: string, list: unknown, options: unknown): PreparedGridInterpolant {
  const { method, degree, knots = 'not-a-knot', outside = 'throw' } = checkOptions(where, options, OPTIONS);
  if (method !== undefined && degree !== undefined)
    throw new ArgumentError(`${where}: give method or degree, not both`);
  const axes = readAxes(where, list, 1);
  const lowered = axes.map(({ x }) => Math.min(DEGREES[method ?? 'linear'], x.length - 1));
  const degrees = spread(where, 'degree', degree ?? lowered, axes.length);
  const rules = spread<KnotRule | Float64Array>(where, 'knots', knots, axes.length);
  const beyond = spread(where, 'outside', outside, axes.length);
  const bases = axes.map(({ x }, k) => {
    if (x.length <= degrees[k]) {
      throw new ArgumentError(`${where}: axes[${k}] needs over ${degrees[k]} points for that degree, got ${x.length}`);
    }
    return x.length === 1 ? new BSplineBasis(EVERYWHERE, 0) : basisFor(where, x, degrees[k], rules[k]);
  });
  // Up to degree 1, the knots of these rules make each coefficient the value at its node.
  const isCardinal = (k: number): boolean => degrees[k] <= 1 && (rules[k] === 'not-a-knot' || rules[k] === 'averaged');
  const matrices = bases.map((basis, k) => (isCardinal(k) ? undefined : factorCollocation(where, basis, axes[k].x)));
  return (values) => {
    const data = readValues(where, values, axes);
    matrices.forEach((matrix, k) => matrix && changeLines(data, axes, k, (line) => matrix.solve(line)));
    return tensorSplineOn(bases, checkRepresentable(where, data), beyond);
  };
}

/**
 * The tensor-product spline through values on a rectangular grid in any number of dimensions, built in time
 * proportional to their number. Each axis ascends or descends, evenly or not; along one with a single node the result
 * is constant. `values` has the last axis fastest, and in two dimensions may be a matrix.
 *
 * @throws `ArgumentError` for nodes that repeat, are out of order or are not finite, or a wrong number of values.
 * @example
 * gridInterpolant([[0, 1], [0, 2]], [0, 2, 1, 5], { method: 'linear' }).at([0.5, 1]); // 2
 */
export function gridInterpolant(
  axes: readonly VectorLike[],
  values: VectorLike | MatrixLike,
  options?: GridInterpolantOptions,
): TensorSpline {
  return prepare('gridInterpolant', axes, options)(values);
}

/**
 * Places the knots and factors the matrices of {@link gridInterpolant} once, for many sets of values on one grid.
 *
 * @throws As `gridInterpolant` does.
 * @example
 * const through = prepareGridInterpolant([[0, 1, 2], [0, 1]], { method: 'cubic' });
 * through([0, 0, 1, 1, 4, 4]).at([1.5, 0.5]); // 2.25
 */
export function prepareGridInterpolant(
  axes: readonly VectorLike[],
  options?: GridInterpolantOptions,
): PreparedGridInterpolant {
  return prepare('prepareGridInterpolant', axes, options);
}
