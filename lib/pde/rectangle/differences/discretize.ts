// Second-order differences for a general elliptic equation on a rectangle. The cross derivative uses the two cells on
// the diagonal that its sign favours, so each row has seven points and is diagonally dominant when it can be.
import { checkFunction } from '../../../core/check.js';
import { ArgumentError } from '../../../core/errors.js';
import { allocate } from '../../../core/memory.js';
import { type Checked, type OptionChecks, checkNamed } from '../../../core/options.js';
import type { EdgeFunction } from '../../conditions/edge-condition.js';
import { checkFields, formatPoint } from '../../conditions/fields.js';
import { type GridAxis, RECTANGLE, type RectangleGrid, rectangleAxes } from '../grid.js';
import { GRID_ARRAYS } from '../stencil/grid-solver.js';
import { GridOperator } from '../stencil/operator.js';
import { PLANE_SLOTS, type Stencil } from '../stencil/stencil.js';
import { AxisRow, type ConvectionScheme, checkConvection, conditionsAt, givenValue, outwardAt } from './node-row.js';

/** The terms of uxx·u_xx + uxy·u_xy + uyy·u_yy + ux·u_x + uy·u_y + u·u = source at a point. Each starts at 0. */
export interface EllipticTerms {
  /** The factor of ∂²u/∂x². */
  uxx: number;
  /** The factor of ∂²u/∂x∂y, with uxy² < 4·uxx·uyy. */
  uxy: number;
  /** The factor of ∂²u/∂y². */
  uyy: number;
  /** The factor of ∂u/∂x. */
  ux: number;
  /** The factor of ∂u/∂y. */
  uy: number;
  /** The factor of u. */
  u: number;
  /** The right side. */
  source: number;
}

/** A linear elliptic equation on a rectangle. */
export interface EllipticEquation2d extends RectangleGrid {
  /** Fills the terms. It is not called where u is given. */
  coefficients: (x: number, y: number, out: EllipticTerms) => unknown;
  /** Fills the edge condition. A corner is asked once for each of its edges, and a Dirichlet condition prevails. */
  boundary: EdgeFunction;
  /** The differences for first derivatives, `'auto'` by default. */
  convection?: ConvectionScheme;
}

/** The result of {@link discretizeElliptic2d}. */
export interface EllipticDiscretization {
  /** The coefficients. Each equation is scaled so that its centre is about 1; Dirichlet nodes are pinned. */
  stencil: Stencil<Float64Array>;
  /** The right sides. */
  rhs: Float64Array;
  /** Whether every equation is diagonally dominant. If not, the solution may oscillate, and iteration may be slow. */
  diagonallyDominant: boolean;
}

export const EQUATION = {
  ...RECTANGLE,
  coefficients: checkFunction<EllipticEquation2d['coefficients']>,
  boundary: checkFunction<EdgeFunction>,
  convection: checkConvection,
} satisfies OptionChecks<EllipticEquation2d>;

export const NEEDED = ['x', 'y', 'grid', 'coefficients', 'boundary'] as const;

type Equation = Checked<typeof EQUATION, (typeof NEEDED)[number]>;

export interface Discrete {
  readonly axes: readonly GridAxis[];
  readonly operator: GridOperator;
  readonly rhs: Float64Array;
  /** What a unit source adds to each right side. */
  readonly load: Float64Array;
  /** The source at each real node. */
  readonly source: Float64Array;
  readonly diagonallyDominant: boolean;
  /** Whether the condition at any point of the edge involves u itself. */
  readonly hasValueCondition: boolean;
}

const FIELDS = ['uxx', 'uxy', 'uyy', 'ux', 'uy', 'u', 'source'];
const DOMINANCE_ROUNDING = 1 + 1e-14;

function readTerms(where: string, { coefficients }: Equation, x: number, y: number, out: EllipticTerms): void {
  out.uxx = out.uxy = out.uyy = out.ux = out.uy = out.u = out.source = 0;
  coefficients(x, y, out);
  const { uxx, uxy, uyy } = out;
  const isElliptic = uyy / uxx > 0 && Math.abs(uxy) < 2 * Math.sqrt(Math.abs(uxx)) * Math.sqrt(Math.abs(uyy));
  if (isElliptic && Number.isFinite(uxx + uxy + uyy + out.ux + out.uy + out.u + out.source)) return;
  checkFields(where, 'coefficients', out, FIELDS, [x, y]);
  const found = `uxx = ${uxx}, uxy = ${uxy} and uyy = ${uyy} at ${formatPoint([x, y])}`;
  throw new ArgumentError(`${where}: the equation must be elliptic, with uxy² < 4·uxx·uyy, got ${found}`);
}

/** Adds weight·h_x·h_y·u_xy, over the cell towards (di, dj), to the row whose centre is at `e`. */
function addCell(a: Float64Array, e: number, di: number, dj: number, weight: number): void {
  const signed = di * dj * weight;
  a[e] += signed;
  a[e + 3 * di] -= signed;
  a[e + dj] -= signed;
  a[e + 3 * di + dj] += signed;
}

/** On an edge one cell serves: an error of first order there leaves the solution of second order. */
function addCross(a: Float64Array, e: number, outX: number, outY: number, weight: number): void {
  const diagonal = weight > 0 ? 1 : -1;
  if (outX !== 0 || outY !== 0) return addCell(a, e, -(outX || diagonal * outY), -(outY || diagonal * outX), weight);
  addCell(a, e, 1, diagonal, weight / 2);
  addCell(a, e, -1, -diagonal, weight / 2);
}

/** Scales the row whose centre is at `e`, and says whether it is diagonally dominant. */
function scaleRow(a: Float64Array, e: number, scale: number): boolean {
  let sum = 0;
  for (let k = e - 4; k <= e + 4; k++) sum += Math.abs((a[k] *= scale));
  // A centre that cancels by chance must not pass for a pinned node.
  if (a[e] === 0) a[e] = Number.EPSILON * sum;
  return sum <= 2 * DOMINANCE_ROUNDING * Math.abs(a[e]);
}

export function discretize(where: string, equation: Equation): Discrete {
  const { boundary, convection = 'auto', grid } = equation;
  const axes = rectangleAxes(where, equation, GRID_ARRAYS);
  const [x, y] = axes;
  const operator = new GridOperator(where, grid);
  const { entries: a, positions } = operator;
  const [rhs, load, source] = [operator.newVector(), operator.newVector(), allocate(where, positions.length)];
  const [alongX, alongY] = axes.map((axis) => new AxisRow(axis, convection));
  const terms = { uxx: 0, uxy: 0, uyy: 0, ux: 0, uy: 0, u: 0, source: 0 };
  let diagonallyDominant = true;
  let hasValueCondition = false;
  for (let i = 0, node = 0; i < grid[0]; i++) {
    for (let j = 0; j < grid[1]; j++, node++) {
      const p = positions[node];
      const e = 9 * p + 4;
      const conditions = conditionsAt(where, boundary, axes, i, j);
      if (conditions[0]?.a || conditions[1]?.a) hasValueCondition = true;
      const value = givenValue(conditions);
      if (value !== undefined) {
        a[e] = 0;
        rhs[p] = value;
        continue;
      }
      readTerms(where, equation, x.nodes[i], y.nodes[j], terms);
      const sign = terms.uxx > 0 ? 1 : -1;
      const cross = (sign * terms.uxy) / (x.step * y.step);
      alongX.set(sign * terms.uxx, sign * terms.ux, Math.abs(cross) / 2);
      alongY.set(sign * terms.uyy, sign * terms.uy, Math.abs(cross) / 2);
      // Rows are weighted by the areas of their cells, which makes the Laplacian symmetric.
      const scale = ((conditions[0] ? 0.5 : 1) * (conditions[1] ? 0.5 : 1)) / (alongX.center + alongY.center);
      alongX.close(i, conditions[0]);
      alongY.close(j, conditions[1]);
      a[e - 3] = alongX.lower;
      a[e - 1] = alongY.lower;
      a[e] = alongX.center + alongY.center + sign * terms.u;
      a[e + 1] = alongY.upper;
      a[e + 3] = alongX.upper;
      if (cross !== 0) addCross(a, e, outwardAt(i, x), outwardAt(j, y), cross);
      if (!scaleRow(a, e, scale)) diagonallyDominant = false;
      source[node] = terms.source;
      load[p] = sign * scale;
      rhs[p] = scale * (sign * terms.source - alongX.constant - alongY.constant);
    }
    checkFields(where, 'coefficients', terms, FIELDS, [x.nodes[i], y.nodes[grid[1] - 1]]);
  }
  return { axes, operator, rhs, load, source, diagonallyDominant, hasValueCondition };
}

/**
 * The difference equations that {@link solveElliptic2d} solves, in the form that {@link solveStencil} takes: to
 * inspect them, or to pin further nodes.
 *
 * @throws `ArgumentError` where the equation is not elliptic, or a = b = 0 on the edge.
 * @example
 * const { stencil, rhs } = discretizeElliptic2d({
 *   x: [0, 1], y: [0, 1], grid: [3, 3],
 *   coefficients(x, y, out) { out.uxx = out.uyy = 1; out.source = -16; },
 *   boundary(x, y, out) { out.a = 1; },
 * });
 * [stencil.center[4], stencil.west[4], rhs[4]]; // [1, -0.25, 1]
 */
export function discretizeElliptic2d(equation: EllipticEquation2d): EllipticDiscretization {
  const where = 'discretizeElliptic2d';
  const { operator, rhs, diagonallyDominant } = discretize(where, checkNamed(where, equation, EQUATION, NEEDED));
  const { entries, positions, shape } = operator;
  const stencil: Stencil<Float64Array> = { shape: [...shape], center: new Float64Array(0) };
  PLANE_SLOTS.forEach((slot, k) => {
    stencil[slot] = allocate(where, positions.length).map((_, node) => entries[9 * positions[node] + k]);
  });
  return { stencil, rhs: operator.gather(rhs), diagonallyDominant };
}
