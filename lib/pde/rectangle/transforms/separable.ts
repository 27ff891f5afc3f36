// u_xx + p·u_yy + q·u_y + r·u = source with constant p, q and r: a fast transform along x leaves an ordinary
// differential equation in y for each mode (Le Bail, J. Comput. Phys. 9, 1972).
import { checkBoolean, checkFinite, checkFunction, invalid } from '../../../core/check.js';
import { ArgumentError, LimitError, SingularMatrixError } from '../../../core/errors.js';
import { allocate } from '../../../core/memory.js';
import { type OptionChecks, checkNamed, objectOf } from '../../../core/options.js';
import { findNonFinite } from '../../../core/vector-input.js';
import { BandLu } from '../../../linalg/kernels/band-lu.js';
import { finiteOnPlane, notFiniteAt } from '../../conditions/fields.js';
import { type DirectProgressOptions, checkDirectProgress, partCounter } from '../../conditions/progress.js';
import { RECTANGLE, type RectangleField, type RectangleGrid, rectangleAxes, rectangleField } from '../grid.js';
import { RESONANCE } from './helmholtz.js';
import { type ModalAxis, eigenvaluesOf, modalAxis, transformModes } from './modal-axis.js';

/** What is given along one side of the rectangle, as functions of the coordinate that varies along it. */
export interface SeparableSide {
  /** u. */
  value?: (s: number) => number;
  /** The derivative across the side, towards greater x or y. */
  derivative?: (s: number) => number;
}

/** The argument of {@link solveSeparable2d}. */
export interface SeparableProblem2d extends RectangleGrid, DirectProgressOptions {
  /** The factor of u_yy, 1 by default. The equation is elliptic above 0, parabolic at 0 and hyperbolic below. */
  uyy?: number;
  /** The factor of u_y, 0 by default. In a parabolic equation it must be negative. */
  uy?: number;
  /** The factor of u, 0 by default. */
  u?: number;
  /** The right side, 0 by default. */
  source?: (x: number, y: number) => number;
  /** Whether u is periodic in x, in place of `left` and `right`. */
  periodic?: boolean;
  /** The value or the derivative at the least x. */
  left?: SeparableSide;
  /** The value or the derivative at the greatest x. */
  right?: SeparableSide;
  /** The value or the derivative at the least y; both for a hyperbolic equation. */
  bottom: SeparableSide;
  /** The value or the derivative at the greatest y, for an elliptic equation only. */
  top?: SeparableSide;
}

/** The result of {@link solveSeparable2d}. */
export interface SeparableSolution2d extends RectangleField {
  /** The number of modes along x. */
  stats: { modes: number };
}

const WHERE = 'solveSeparable2d';
const checkSide = objectOf({
  value: checkFunction<(s: number) => number>,
  derivative: checkFunction<(s: number) => number>,
});

const ARGUMENTS = {
  ...RECTANGLE,
  uyy: checkFinite,
  uy: checkFinite,
  u: checkFinite,
  source: checkFunction<(x: number, y: number) => number>,
  periodic: checkBoolean,
  left: checkSide,
  right: checkSide,
  bottom: checkSide,
  top: checkSide,
  onProgress: checkDirectProgress,
} satisfies OptionChecks<SeparableProblem2d>;

const WORK_ARRAYS = 4;
/** Sampling, a transform, the solution for each mode, and a transform back. */
const PARTS = 4;

/** One condition, sampled along its side. */
interface Given {
  readonly isValue: boolean;
  readonly data: Float64Array;
}

/** p·v″ + q·v′ + r·v = f on a grid of spacing h. Each solver overwrites f with v, for the conditions of one mode. */
type ModeSolver = (r: number, f: Float64Array, mode: number) => void;

function readSide(name: string, side: SeparableSide | undefined, count: number, nodes: Float64Array): Given[] {
  const keys = (['value', 'derivative'] as const).filter((key) => side?.[key]);
  if (keys.length !== count) {
    const wanted = ['be left out', 'have either value or derivative', 'have both value and derivative'][count];
    throw new ArgumentError(`${WHERE}: for this problem, ${name} must ${wanted}`);
  }
  return keys.map((key) => ({
    isValue: key === 'value',
    data: nodes.map((s) => {
      const value = side?.[key]?.(s);
      if (value === undefined || !Number.isFinite(value)) throw notFiniteAt(WHERE, `${name}.${key}`, [s], value);
      return value;
    }),
  }));
}

/**
 * Solves u_xx + uyy·u_yy + uy·u_y + u·u = source with constant factors on a rectangle, directly and to second order,
 * in O(n log n). For a parabolic or hyperbolic equation y is time, and the steps are stable at any size.
 *
 * @throws `ArgumentError` if the conditions do not suit the type of the equation; `SingularMatrixError` if they do not
 * determine u, as with derivatives all round and no term in u.
 * @example
 * const zero = { value: () => 0 };
 * const string = solveSeparable2d({
 *   x: [0, Math.PI], y: [0, 1], grid: [65, 65], uyy: -1,
 *   left: zero, right: zero, bottom: { value: Math.sin, derivative: () => 0 },
 * });
 * string.at(Math.PI / 2, 1); // about cos 1
 */
export function solveSeparable2d(problem: SeparableProblem2d): SeparableSolution2d {
  const checked = checkNamed(WHERE, problem, ARGUMENTS, ['x', 'y', 'grid', 'bottom']);
  const { uyy = 1, uy = 0, u = 0, source = () => 0, periodic = false } = checked;
  if (uyy === 0 && !(uy < 0)) throw invalid(WHERE, 'uy', 'negative when uyy is 0, or the problem is ill-posed', uy);
  const [x, y] = rectangleAxes(WHERE, checked, WORK_ARRAYS);
  const ny = y.nodes.length;
  const sides = (['left', 'right'] as const).flatMap((name) => readSide(name, checked[name], +!periodic, y.nodes));
  const axis = modalAxis(x, periodic ? 'periodic' : sides.map(({ isValue }) => (isValue ? 'dirichlet' : 'neumann')));
  const { first, unknowns } = axis;
  const inner = x.nodes.subarray(first, first + unknowns);
  const ends = [...readSide('bottom', checked.bottom, uyy < 0 ? 2 : 1, inner)];
  ends.push(...readSide('top', checked.top, uyy > 0 ? 1 : 0, inner));
  for (const { data } of ends) transformModes(WHERE, axis, 'analyze', data, [unknowns], 0);

  const values = allocate(WHERE, x.nodes.length * ny);
  const modes = values.subarray(first * ny, (first + unknowns) * ny);
  const f = finiteOnPlane(WHERE, 'source', source);
  for (let p = 0; p < modes.length; p++) modes[p] = f(inner[Math.floor(p / ny)], y.nodes[p % ny]);
  liftSides(axis, sides, values, modes);
  const finishPart = partCounter(WHERE, PARTS, checked);
  finishPart();
  transformModes(WHERE, axis, 'analyze', modes, [unknowns, ny], 0);
  finishPart();
  const solve = (uyy > 0 ? twoPointSolver : uyy < 0 ? waveSolver : decaySolver)(uyy, uy, y.step, ends, ny);
  eigenvaluesOf(axis).forEach((eigenvalue, k) => {
    const r = u + eigenvalue / (x.step * x.step);
    solve(Math.abs(r) <= RESONANCE * u ? 0 : r, modes.subarray(k * ny, (k + 1) * ny), k);
  });
  finishPart();
  transformModes(WHERE, axis, 'synthesize', modes, [unknowns, ny], 0);
  finishPart();
  if (periodic) values.copyWithin(unknowns * ny, 0, ny);
  if (findNonFinite(values) >= 0) throw new LimitError(`${WHERE}: the solution overflows`);
  return { ...rectangleField(WHERE, [x, y], values), stats: { modes: unknowns } };
}

/** Moves the left and right conditions into the source of the nearest unknowns, and stores the given values. */
function liftSides({ step }: ModalAxis, sides: readonly Given[], values: Float64Array, source: Float64Array): void {
  sides.forEach(({ isValue, data }, side) => {
    if (isValue) values.set(data, side * (values.length - data.length));
    const factor = isValue ? -1 / (step * step) : (side === 0 ? 2 : -2) / step;
    data.forEach((given, j) => (source[side * (source.length - data.length) + j] += factor * given));
  });
}

const undetermined = (): Error =>
  new SingularMatrixError(
    `${WHERE}: the conditions do not determine u; for a pure Neumann problem, use solveElliptic2d`,
  );

/** Central differences, with just enough added diffusion to stop a strong drift from causing oscillation. */
function twoPointSolver(p: number, q: number, h: number, ends: readonly Given[], n: number): ModeSolver {
  const diffusion = Math.max(p / (h * h), Math.abs(q) / (2 * h));
  const [lower, upper] = [diffusion - q / (2 * h), diffusion + q / (2 * h)];
  const lu = new BandLu(n, 1, 1);
  return (r, f, mode) => {
    if (r === 0 && !ends.some(({ isValue }) => isValue)) throw undetermined();
    const a = lu.data.fill(0);
    for (let j = 1; j < n - 1; j++) {
      a[lu.indexOf(j, j - 1)] = lower;
      a[lu.indexOf(j, j)] = r - 2 * diffusion;
      a[lu.indexOf(j, j + 1)] = upper;
    }
    ends.forEach(({ isValue, data }, side) => {
      const j = side * (n - 1);
      a[lu.indexOf(j, j)] = isValue ? 2 * diffusion : r - 2 * diffusion;
      if (isValue) f[j] = 2 * diffusion * data[mode];
      else {
        a[lu.indexOf(j, j + 1 - 2 * side)] = 2 * diffusion;
        f[j] += 2 * h * data[mode] * (side === 0 ? lower : -upper);
      }
    });
    if (!lu.factor()) throw undetermined();
    for (let j = 0; j < n; j++) if (Math.abs(a[lu.indexOf(j, j)]) <= RESONANCE * n * r) throw undetermined();
    lu.solve(f);
  };
}

/** The second-order backward difference formula after one backward Euler step, which damps rough data. */
function decaySolver(_p: number, q: number, h: number, [start]: readonly Given[]): ModeSolver {
  return (r, f, mode) => {
    if (!start.isValue && r === 0) throw undetermined();
    if (r * h >= -q) throw new ArgumentError(`${WHERE}: the solution grows too fast for the grid; add points along y`);
    f[0] = start.isValue ? start.data[mode] : (f[0] - q * start.data[mode]) / r;
    f[1] = (h * f[1] + q * f[0]) / (q + h * r);
    for (let j = 2; j < f.length; j++) f[j] = (h * f[j] + q * (2 * f[j - 1] - 0.5 * f[j - 2])) / (1.5 * q + h * r);
  };
}

/** The trapezoidal rule for v and v′, which conserves the energy of an undamped wave. */
function waveSolver(p: number, q: number, h: number, [value, derivative]: readonly Given[]): ModeSolver {
  return (r, f, mode) => {
    const divisor = p + (q * h) / 2 + (r * h * h) / 4;
    if (divisor >= 0) throw new ArgumentError(`${WHERE}: the solution grows too fast for the grid; add points along y`);
    let slope = derivative.data[mode];
    let force = f[0];
    f[0] = value.data[mode];
    for (let j = 1; j < f.length; j++) {
      const meanSlope = (p * slope + (h / 2) * ((force + f[j]) / 2 - r * f[j - 1])) / divisor;
      force = f[j];
      f[j] = f[j - 1] + h * meanSlope;
      slope = 2 * meanSlope - slope;
    }
  };
}
