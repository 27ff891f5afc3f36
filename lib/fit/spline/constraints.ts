// Conditions on a fitted spline, as linear constraints on its coefficients.
import { arrayOf, checkBoolean, checkNumber, checkSize, invalid, oneOf } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { Matrix } from '../../core/matrix.js';
import { type Checked, objectOf } from '../../core/options.js';
import { type VectorLike, checkLength, toFinitePair, toFiniteVector } from '../../core/vector-input.js';
import { ROUNDING_SLACK } from '../../interpolate/domain.js';
import { perAxis, spread } from '../../interpolate/grid/tensor-product.js';
import { differentiateSeries } from '../../interpolate/spline/basis.js';
import { checkLimitPair } from '../../optimize/limits.js';
import { type LinearRows, checkDenseSize } from './coefficients.js';
import type { SplineSpace } from './space.js';

/** lower ≤ a value, a derivative or an integral ≤ upper. A missing limit is infinite; lower = upper is an equality. */
export interface SplineConstraint {
  /** The point at which the spline is constrained; within the knots, unless `outside` is `'extrapolate'`. */
  at?: number | VectorLike;
  /** The order of the derivative there, for each variable of a surface. Default 0. */
  derivative?: number | ArrayLike<number>;
  /** In place of `at`, for a curve: the limits of a constrained integral. */
  integral?: VectorLike;
  /** The lower limit. */
  lower?: number;
  /** The upper limit. */
  upper?: number;
}

/** A property that holds everywhere; for a surface, along every axis. */
export type SplineShape = 'nonnegative' | 'increasing' | 'decreasing' | 'convex' | 'concave';

/** The options that constrain a spline. */
export interface SplineConstraintOptions {
  /** Conditions at chosen points. */
  constraints?: readonly SplineConstraint[];
  /** Imposed on the B-spline coefficients of the derivative concerned: always sufficient, and exact if it is linear. */
  shape?: SplineShape | readonly SplineShape[];
  /** Join the two ends as smoothly as the pieces join, for all axes or for each. */
  periodic?: boolean | readonly boolean[];
}

/** The derivative whose sign each shape fixes, and that sign. */
const SHAPES = { nonnegative: [0, 1], increasing: [1, 1], decreasing: [1, -1], convex: [2, 1], concave: [2, -1] };

const checkShapeName = oneOf('nonnegative', 'increasing', 'decreasing', 'convex', 'concave');

const CONSTRAINT = {
  at: (where: string, name: string, value: unknown) =>
    toFiniteVector(where, name, typeof value === 'number' ? [value] : value),
  derivative: perAxis(checkSize),
  integral: toFinitePair,
  lower: checkNumber,
  upper: checkNumber,
};

export const CONSTRAINT_OPTIONS = {
  constraints: arrayOf(objectOf(CONSTRAINT)),
  shape: (where: string, name: string, value: unknown): SplineShape[] =>
    arrayOf(checkShapeName)(where, name, Array.isArray(value) ? value : [value]),
  periodic: perAxis(checkBoolean),
};

interface Row {
  normal: Float64Array;
  lower: number;
  upper: number;
}

/** Beyond the knots a row describes the end piece, which is the spline's value there only if it extrapolates. */
function checkWithin(where: string, name: string, x: number, [first, last]: readonly number[]): void {
  const slack = ROUNDING_SLACK * Math.max(Math.abs(first), Math.abs(last));
  if (x < first - slack || x > last + slack)
    throw invalid(where, name, `from ${first} to ${last}, unless outside is 'extrapolate'`, x);
}

function pointRow(
  space: SplineSpace,
  name: string,
  constraint: Checked<typeof CONSTRAINT>,
  extrapolates: boolean,
): Row {
  const { where, bases } = space;
  const { at, derivative, integral, lower = -Infinity, upper = Infinity } = constraint;
  if (constraint.lower === undefined && constraint.upper === undefined)
    throw new ArgumentError(`${where}: ${name} needs lower or upper`);
  checkLimitPair(where, (limit) => `${name}.${limit}`, lower, upper);
  if (integral && !at && derivative === undefined && bases.length === 1) {
    if (!extrapolates) for (const x of integral) checkWithin(where, `${name}.integral`, x, bases[0].domain);
    return { normal: bases[0].integrate(...integral), lower, upper };
  }
  if (!at || integral) throw new ArgumentError(`${where}: ${name} needs either at, or for a curve integral alone`);
  checkLength(where, `${name}.at`, at, bases.length);
  if (!extrapolates) at.forEach((x, axis) => checkWithin(where, `${name}.at`, x, bases[axis].domain));
  if (bases.length > 1 && typeof derivative === 'number' && derivative > 0) {
    throw invalid(where, `${name}.derivative`, 'an order for each variable', derivative);
  }
  const orders = spread(where, `${name}.derivative`, derivative ?? 0, bases.length);
  const [row, normal] = [new Float64Array(space.width), new Float64Array(space.size)];
  const points = Array.from(at, (x) => Float64Array.of(x));
  normal.set(row, space.fill(points, 0, orders, 1, row));
  return { normal, lower, upper };
}

/** Imposes conditions on the coefficients along one axis, on every line of the tensor in that direction. */
function alongAxis({ bases, strides, size }: SplineSpace, axis: number, conditions: Row[]): Row[] {
  const [stride, rows] = [strides[axis], [] as Row[]];
  for (let start = 0; start < size; start++) {
    if (Math.floor(start / stride) % bases[axis].size !== 0) continue;
    for (const condition of conditions) {
      const normal = new Float64Array(size);
      condition.normal.forEach((entry, j) => (normal[start + j * stride] = entry));
      rows.push({ ...condition, normal });
    }
  }
  return rows;
}

function shapeRows(space: SplineSpace, axis: number, shape: SplineShape): Row[] {
  const [order, sign] = SHAPES[shape];
  if (order === 0 && axis > 0) return [];
  let basis = space.bases[axis];
  const { size, degree, knots } = basis;
  // Where the spline may jump or kink, the signs of its derivative do not settle its shape.
  const repeats = degree + 1 - order;
  if (
    order > 0 &&
    (repeats < 1 || knots.some((t, i) => i > degree && i + repeats < size && t === knots[i + repeats]))
  ) {
    throw new ArgumentError(`${space.where}: shape '${shape}' needs a degree of ${order} or more, and simple knots`);
  }
  let { data } = Matrix.identity(size);
  for (let k = 0; k < order; k++) [basis, data] = differentiateSeries(basis, data, size);
  const conditions = Array.from({ length: basis.size }, (_, j) => {
    return { normal: data.slice(j * size, (j + 1) * size).map((entry) => sign * entry), lower: 0, upper: Infinity };
  });
  return alongAxis(space, axis, conditions);
}

function periodicRows(space: SplineSpace, axis: number): Row[] {
  const basis = space.bases[axis];
  const conditions = Array.from({ length: basis.degree }, (_, order) => {
    const ends = basis.designMatrix(basis.domain, order);
    return { normal: ends.row(0).map((entry, j) => entry - ends.get(1, j)), lower: 0, upper: 0 };
  });
  return alongAxis(space, axis, conditions);
}

/** The rows of all the constraints, if there are any. */
export function constrain(
  space: SplineSpace,
  settings: Checked<typeof CONSTRAINT_OPTIONS> & { outside?: unknown },
): LinearRows {
  const { where, bases } = space;
  const { constraints = [], shape = [] } = settings;
  const periodic = spread(where, 'periodic', settings.periodic ?? false, bases.length);
  if (constraints.length + shape.length === 0 && !periodic.includes(true)) return undefined;
  checkDenseSize(where, space.size);
  const extrapolates = [settings.outside].flat().every((rule) => rule === 'extrapolate');
  const rows = [
    ...constraints.map((constraint, k) => pointRow(space, `constraints[${k}]`, constraint, extrapolates)),
    ...bases.flatMap((_, axis) => [...new Set(shape)].flatMap((name) => shapeRows(space, axis, name))),
    ...bases.flatMap((_, axis) => (periodic[axis] ? periodicRows(space, axis) : [])),
  ];
  return {
    matrix: Matrix.from(rows.map(({ normal }) => normal)),
    lower: Float64Array.from(rows, ({ lower }) => lower),
    upper: Float64Array.from(rows, ({ upper }) => upper),
  };
}
