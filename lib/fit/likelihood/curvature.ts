// The covariance at a minimum of a cost, from its Hessian (James, MINUIT reference manual: HESSE). It is measured along
// the parameters, and then again along its own eigenvectors, so that strong correlations cost no accuracy, and a flat or
// curved valley is told from a long one.
import { EPSILON } from '../../core/float.js';
import { Matrix } from '../../core/matrix.js';
import { axpy, dot, norm2 } from '../../core/vector.js';
import { DifferenceGradient } from '../../differentiate/difference-gradient.js';
import { DifferenceHessian } from '../../differentiate/difference-hessian.js';
import { eigh } from '../../linalg/eigh.js';
import { matmul } from '../../linalg/matmul.js';
import { indicesWhere } from '../result.js';
import type { Cost } from './cost.js';

/** Differences are taken over this fraction of a width, or more if the cost is so large that rounding demands it. */
const FRACTION = 0.003;

/** In units where a parabola of the measured width has curvature 1, a direction below this is not a parabola. */
const LEAST_CURVATURE = 0.01;

/** Above this, the minimum is a kink, whose local curvature would give far too small an error: whole widths are used. */
const KINKED = 9;

/** A direction wider than this many times the parameters' own widths is flat to rounding. */
const WIDEST = 1e8;

/** The axes are turned again, a few times at most, while the least curvature is below this. */
const WELL_ROUNDED = 0.25;
const MAX_ROTATIONS = 4;

/** A parameter with a larger share in a flat direction is undetermined. */
const LEAST_SHARE = 1e-3;

export interface Curvature {
  /** The covariance is root · rootᵀ. */
  root: Matrix;
  undetermined: number[];
  /** The fall in the cost that a Newton step promises, in units of the error level. */
  distance: number;
  /** Whether the cost curves downward in some direction. */
  isSaddle: boolean;
}

interface Axis {
  direction: Float64Array;
  /** As a multiple of the direction. */
  width: number;
}

/** Half the Hessian, and the gradient, of cost / errorLevel in multiples of each axis's width. */
function measure(cost: Cost, x: Float64Array, value: number, axes: Axis[], fraction: number): [Matrix, Float64Array] {
  // Two displacements are added at a time, and each may be doubled where the cost is undefined on one side.
  const steps = Float64Array.from(axes, ({ direction, width }) =>
    Math.min(fraction, cost.room(x, direction, 1) / (4 * width), cost.room(x, direction, -1) / (4 * width)),
  );
  const f = (w: Float64Array): number => {
    const point = x.slice();
    axes.forEach(({ direction, width }, k) => axpy(w[k] * width, direction, point));
    return (cost.at(point) - value) / cost.errorLevel;
  };
  const n = axes.length;
  const [hessian, gradient, origin] = [new Matrix(n, n), new Float64Array(n), new Float64Array(n)];
  new DifferenceHessian(n, { central: true, scale: steps.map((step) => step / EPSILON ** 0.25) }).compute(
    f,
    origin,
    0,
    hessian,
  );
  new DifferenceGradient(n, { central: true, scale: steps.map((step) => step / Math.cbrt(EPSILON)) }).compute(
    f,
    origin,
    0,
    gradient,
  );
  return [hessian.map((entry) => (Number.isFinite(entry) ? entry / 2 : 0)), gradient];
}

/** The directions Σₖ vectors[k][i] · widthₖ · directionₖ. */
function combine(axes: Axis[], vectors: Matrix): Float64Array[] {
  const scaled = Matrix.from(axes.map(({ direction, width }) => direction.map((entry) => entry * width)));
  const product = matmul(vectors, scaled, { transposeA: true });
  return axes.map((_, i) => product.row(i));
}

/** The curvature in the `free` parameters, whose widths with the others held are `units`. */
export function measureCurvature(cost: Cost, minimum: Float64Array, units: Float64Array, free: number[]): Curvature {
  const { lower, upper } = cost.parameters;
  const fraction = Math.min(Math.max(FRACTION, (EPSILON * Math.abs(cost.at(minimum) / cost.errorLevel)) ** 0.25), 0.5);
  // Central differences need room, so the centre is kept a small part of a width inside the limits.
  const x = minimum.map((entry, j) => {
    const margin = free.includes(j) ? Math.min(4 * fraction * units[j], (upper[j] - lower[j]) / 2) : 0;
    return Math.min(Math.max(entry, lower[j] + margin), upper[j] - margin);
  });
  const value = cost.at(x);
  const result = { root: new Matrix(x.length, 0), undetermined: free, distance: 0, isSaddle: false };
  if (free.length === 0) return result;
  let axes: Axis[] = free.map((j) => ({ direction: units.map((unit, k) => (k === j ? unit : 0)), width: 1 }));
  const flat: Float64Array[] = [];
  let [hessian, gradient] = measure(cost, x, value, axes, fraction);
  let { values, vectors } = eigh(hessian);
  for (let pass = 0; pass < MAX_ROTATIONS && (pass === 0 || values[0] < WELL_ROUNDED); pass++) {
    const all = combine(axes, vectors).map((direction) => ({ direction, width: cost.width(x, value, direction) }));
    axes = all.filter(({ direction, width }) => width * norm2(direction.map((entry, j) => entry / units[j])) < WIDEST);
    flat.push(...all.filter((axis) => !axes.includes(axis)).map(({ direction }) => direction));
    if (axes.length === 0) return result;
    [hessian, gradient] = measure(cost, x, value, axes, fraction);
    if (hessian.diagonal().some((entry) => entry > KINKED)) [hessian, gradient] = measure(cost, x, value, axes, 1);
    ({ values, vectors } = eigh(hessian));
  }
  const directions = combine(axes, vectors);
  const sound = indicesWhere(axes.length, (k) => values[k] > LEAST_CURVATURE);
  flat.push(...directions.filter((_, k) => !sound.includes(k)));
  const shares = flat.map((direction) => direction.map((entry, j) => Math.abs(entry / units[j])));
  return {
    root: Matrix.fromFunction(x.length, sound.length, (j, k) => directions[sound[k]][j] / Math.sqrt(values[sound[k]])),
    undetermined: free.filter((j) => shares.some((share) => share[j] > LEAST_SHARE * Math.max(...share))),
    distance: sound.reduce((sum, k) => sum + dot(vectors.column(k), gradient) ** 2 / (4 * values[k]), 0),
    isSaddle: values[0] < -LEAST_CURVATURE,
  };
}
