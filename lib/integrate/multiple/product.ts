// Compound rules on a grid of cells: products of Gauss–Legendre rules, or Stroud's monomial rules (Approximate
// Calculation of Multiple Integrals, 1971), whose cost grows only as a power of the dimension.
import { checkCount, integerIn, oneOf } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { sumError } from '../../core/error-free.js';
import { ArgumentError, LimitError } from '../../core/errors.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, toFiniteVector } from '../../core/vector-input.js';
import { type Level, ROUNDING } from '../refinement.js';
import { INTEGRAL_OPTIONS, type IntegralOptions, type IntegralResult } from '../result.js';
import { legendreRule } from '../rules/legendre.js';
import { Box, type PointFunction } from './box.js';
import { CUBATURE_RTOL } from './cubature.js';

/** Options of {@link fixedCubature}. */
export interface FixedCubatureOptions {
  /** The Gauss–Legendre nodes per cell along every axis, or along each; 4 by default. */
  order?: number | VectorLike;
  /** Uses Stroud's rule of this degree instead, with 1, 2n or 2n² + 1 points per cell in n dimensions. */
  stroud?: 1 | 3 | 5;
  /** The number of equal cells along every axis, or along each; 1 by default. */
  panels?: number | VectorLike;
  /** The most evaluations, ten million by default. */
  maxEvaluations?: number;
}

/** Options of {@link productCubature}: the grid to start from, and when to stop. `rtol` is 1e-6 by default. */
export interface ProductCubatureOptions extends FixedCubatureOptions, IntegralOptions {}

/** The result of {@link productCubature}. */
export interface ProductCubatureResult extends IntegralResult {
  /** The final Gauss order along each axis; absent for Stroud's rules. Pass it and `panels` back to resume. */
  order?: number[];
  /** The final number of cells along each axis. */
  panels: number[];
}

/** Reads a count that is given once, or once for each axis. */
export function perAxis(where: string, name: string, value: unknown, dimension: number): number[] {
  const check = integerIn(1, 1e7);
  if (typeof value === 'number') return new Array<number>(dimension).fill(check(where, name, value));
  const counts = toFiniteVector(where, name, value);
  checkLength(where, name, counts, dimension);
  return Array.from(counts, (count, j) => check(where, `${name}[${j}]`, count));
}

/** For an option that can only be checked once the dimension is known. */
export const checkLater = (_where: string, _name: string, value: unknown): unknown => value;

const FIXED_OPTIONS = {
  order: checkLater,
  stroud: oneOf(1, 3, 5),
  panels: checkLater,
  maxEvaluations: checkCount,
} satisfies OptionChecks<FixedCubatureOptions>;
const PRODUCT_OPTIONS = { ...FIXED_OPTIONS, ...INTEGRAL_OPTIONS } satisfies OptionChecks<ProductCubatureOptions>;

/** Refinement doubles the Gauss order up to this, and then the cells. */
const HIGHEST_ORDER = 32;

interface Grid {
  readonly order: number[];
  readonly panels: number[];
  readonly stroud: 1 | 3 | 5 | undefined;
}

function readGrid(
  box: Box,
  { order, stroud, panels = 1 }: { order?: unknown; stroud?: 1 | 3 | 5; panels?: unknown },
): Grid {
  const { where, dimension } = box;
  if (stroud && order !== undefined) throw new ArgumentError(`${where}: give order or stroud, not both`);
  const grid = {
    order: perAxis(where, 'order', stroud ? 1 : (order ?? 4), dimension),
    panels: perAxis(where, 'panels', panels, dimension),
    stroud,
  };
  if (cost(grid) <= box.remaining) return grid;
  throw new LimitError(`${where}: the rule has ${cost(grid)} points, more than maxEvaluations allows`);
}

function cost({ order, panels, stroud }: Grid): number {
  const n = order.length;
  return order.reduce((count, m, j) => count * m * panels[j], stroud === 5 ? 2 * n * n + 1 : stroud === 3 ? 2 * n : 1);
}

/** Takes a sample at the current point with this weight. */
type Visit = (weight: number) => void;

/** Stroud's 2n points of degree 3 lie on a curve that keeps inside the cell in every dimension. */
function visitThirdDegree(u: Float64Array, half: number[], visit: Visit): void {
  const n = u.length;
  const center = Array.from(u);
  for (let k = 1; k <= 2 * n; k++) {
    for (let j = 0; j < n; j++) {
      const angle = (((j | 1) * k) / n) * Math.PI;
      const offset = j % 2 ? Math.sin(angle) : j + 1 < n ? Math.cos(angle) : Math.cos(angle) / Math.SQRT2;
      u[j] = center[j] + Math.sqrt(2 / 3) * offset * half[j];
    }
    visit(1 / (2 * n));
  }
}

/** The centre, and the points √(3/5) away along one axis or two. */
function visitFifthDegree(u: Float64Array, half: number[], visit: Visit): void {
  const n = u.length;
  const alongAxis = (j: number, next: () => void): void => {
    const center = u[j];
    for (let side = -1; side <= 1; side += 2) {
      u[j] = center + side * Math.sqrt(3 / 5) * half[j];
      next();
    }
    u[j] = center;
  };
  const onEdge = (): void => visit(25 / 324);
  visit((25 * n * n - 115 * n + 162) / 162);
  for (let i = 0; i < n; i++) {
    alongAxis(i, () => {
      visit((70 - 25 * n) / 162);
      for (let j = 0; j < i; j++) alongAxis(j, onEdge);
    });
  }
}

function applyGrid(box: Box, { order, panels, stroud }: Grid): Level {
  const n = box.dimension;
  const rules = order.map((m) => legendreRule(box.where, m));
  const half = panels.map((count) => 0.5 / count);
  const index = new Array<number>(n).fill(0);
  const u = new Float64Array(n);
  let [sum, lost, magnitude, scale] = [0, 0, 0, 1];
  const visit: Visit = (weight) => {
    const term = scale * weight * box.at(u);
    lost += sumError(sum, term, sum + term);
    sum += term;
    magnitude += Math.abs(term);
  };
  for (let carry = 0; carry < n && box.faults === 0;) {
    scale = 1;
    for (let j = 0; j < n; j++) {
      const node = index[j] % order[j];
      u[j] = half[j] * ((2 * (index[j] - node)) / order[j] + 1 + rules[j].nodes[node]);
      scale *= half[j] * rules[j].weights[node];
    }
    if (stroud === 5) visitFifthDegree(u, half, visit);
    else if (stroud === 3) visitThirdDegree(u, half, visit);
    else visit(1);
    for (carry = 0; carry < n && ++index[carry] === order[carry] * panels[carry]; carry++) index[carry] = 0;
  }
  return { value: sum + lost, magnitude };
}

/**
 * The integral of f over a box by one fixed compound rule, with no estimate of its error.
 *
 * @throws `ConvergenceError` if f is not finite at a node; `LimitError` if the rule has over `maxEvaluations` points.
 * @example
 * fixedCubature(([x, y]) => x * y * y, [0, 0], [1, 1], { order: [1, 2] }).value; // 1/6
 */
export function fixedCubature(
  f: PointFunction,
  lower: VectorLike,
  upper: VectorLike,
  options?: FixedCubatureOptions,
): { value: number; evaluations: number } {
  const settings = checkOptions('fixedCubature', options, FIXED_OPTIONS);
  const box = new Box('fixedCubature', f, lower, upper, settings);
  const grid = readGrid(box, settings);
  const value = box.isEmpty ? 0 : applyGrid(box, grid).value;
  const { evaluations } = box;
  if (box.faults > 0) giveUp(box.where, box.faultMessage, { value: NaN, evaluations, converged: false }, 'throw');
  return { value, evaluations };
}

function refined(grid: Grid, j: number): Grid {
  const key = grid.stroud || 2 * grid.order[j] > HIGHEST_ORDER ? 'panels' : 'order';
  return { ...grid, [key]: grid[key].with(j, 2 * grid[key][j]) };
}

/**
 * The integral of a smooth f over a box by a compound rule that is refined one axis at a time, until no further axis
 * changes it. Gauss products beat `cubature` at high accuracy in few dimensions; Stroud's rules reach 50 and more.
 * `error` is twice the sum of those changes, so it misses what only a joint refinement of axes would show.
 *
 * @throws `ConvergenceError` if f is not finite or the tolerance is missed; `LimitError` if the first rule is too large.
 * @example
 * productCubature(([x, y, z]) => Math.cos(x + y + z), [0, 0, 0], [1, 1, 1], { rtol: 1e-12 }).value;
 */
export function productCubature(
  f: PointFunction,
  lower: VectorLike,
  upper: VectorLike,
  options?: ProductCubatureOptions,
): ProductCubatureResult {
  const where = 'productCubature';
  const settings = checkOptions(where, options, PRODUCT_OPTIONS);
  const { rtol = CUBATURE_RTOL, atol = 0, onFailure } = settings;
  const box = new Box(where, f, lower, upper, settings);
  let grid = readGrid(box, settings);
  let base = box.isEmpty ? { value: 0, magnitude: 0 } : applyGrid(box, grid);
  let error = box.isEmpty ? 0 : Infinity;
  const result = (): ProductCubatureResult => {
    const { order, panels, stroud } = grid;
    return {
      value: base.value,
      error,
      evaluations: box.evaluations,
      converged: true,
      ...(stroud ? {} : { order }),
      panels,
    };
  };
  while (error > 0 && box.faults === 0 && 2 * box.dimension * cost(grid) <= box.remaining) {
    const trials = grid.order.map((_, j) => applyGrid(box, refined(grid, j)));
    const changes = trials.map(({ value }) => Math.abs(value - base.value));
    const rounding = ROUNDING * base.magnitude;
    const largest = changes.reduce((p, q) => Math.max(p, q));
    error = 2 * changes.reduce((sum, change) => sum + change) + rounding;
    if (box.faults > 0 || !(error < Infinity)) break;
    if (error <= Math.max(atol, rtol * Math.abs(base.value))) return result();
    if (largest <= rounding) {
      if (Math.abs(base.value) <= error) return result();
      return giveUp(
        where,
        `rounding leaves an error of ${error.toPrecision(2)}; set atol above that`,
        result(),
        onFailure,
      );
    }
    const axis = changes.indexOf(largest);
    [grid, base] = [refined(grid, axis), trials[axis]];
  }
  if (box.faults > 0) return giveUp(where, box.faultMessage, { ...result(), value: NaN, error: Infinity }, onFailure);
  const reason = `the limit on work was reached with an error of ${error.toPrecision(2)}; raise rtol or maxEvaluations`;
  return error === 0 ? result() : giveUp(where, reason, result(), onFailure);
}
