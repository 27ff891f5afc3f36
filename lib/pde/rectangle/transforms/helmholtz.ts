// The Helmholtz equation on a rectangle or a box, by a fast transform along every axis.
import { arrayOf, checkFinite, checkFunction, integerIn, invalid, oneOf } from '../../../core/check.js';
import { LimitError, SingularMatrixError } from '../../../core/errors.js';
import { EPSILON } from '../../../core/float.js';
import { allocate } from '../../../core/memory.js';
import { type OptionChecks, checkNamed, objectOf } from '../../../core/options.js';
import { type VectorLike, findNonFinite } from '../../../core/vector-input.js';
import { sizeOf } from '../../../fft/layout.js';
import {
  type CompatibilityOptions,
  type CompatibilityOutcome,
  checkBalance,
  checkIncompatible,
} from '../../conditions/compatibility.js';
import { type DirectProgressOptions, checkDirectProgress, partCounter } from '../../conditions/progress.js';
import { FEWEST_POINTS, checkGridFits, checkRange, evenAxis, interpolator, strideOf } from '../grid.js';
import { type SideKind, eigenvaluesOf, modalAxis, transformModes } from './modal-axis.js';
import { type Face, type HelmholtzData, addBlock, buildRightSide, unknownBlock, wholeBlock } from './right-side.js';

/** One axis of the grid of {@link solveHelmholtz}. */
export interface HelmholtzAxis {
  /** Its ends, ascending. */
  range: VectorLike;
  /** The points along it, counting both ends even if it is periodic: 3 or more, or 5 for fourth order. */
  points: number;
  /** `'periodic'`, or what is given at its lower and its upper end. */
  boundary: 'periodic' | readonly [SideKind, SideKind];
}

/** The argument of {@link solveHelmholtz}. */
export interface HelmholtzProblem extends CompatibilityOptions, DirectProgressOptions {
  /** Two or three axes. */
  axes: readonly HelmholtzAxis[];
  /** The constant λ, of either sign. The default, 0, gives Poisson's equation. */
  lambda?: number;
  /** The right side, 0 by default. `point` is reused between calls. */
  source?: (point: Float64Array) => number;
  /** u on a Dirichlet side, or its derivative along the axis (not outward) on a Neumann side; 0 by default. */
  boundaryValue?: (point: Float64Array, axis: number, side: 0 | 1) => number;
  /** The order of accuracy, 2 by default. Order 4 needs smooth data, and samples the source on the boundary too. */
  order?: 2 | 4;
}

/** The result of {@link solveHelmholtz}. */
export interface HelmholtzSolution extends CompatibilityOutcome {
  /** The coordinates of the grid along each axis. */
  coordinates: Float64Array[];
  /** u at every point of the grid, with the last axis fastest. */
  values: Float64Array;
  /** Interpolates to the order of the scheme. Throws `ArgumentError` outside the grid. */
  at(point: VectorLike): number;
  /** The number of unknowns, and the condition number of their equations, which is large near a resonance. */
  stats: { unknowns: number; conditionNumber: number };
}

const checkKinds = arrayOf(oneOf('dirichlet', 'neumann'));

function checkBoundary(where: string, name: string, value: unknown): 'periodic' | SideKind[] {
  if (value === 'periodic') return value;
  if (Array.isArray(value) && value.length === 2) return checkKinds(where, name, value);
  throw invalid(where, name, `'periodic', or a pair of 'dirichlet' or 'neumann'`, value);
}

const AXIS = { range: checkRange, points: integerIn(FEWEST_POINTS, Infinity), boundary: checkBoundary };

const ARGUMENTS = {
  axes: arrayOf(objectOf(AXIS, ['range', 'points', 'boundary'])),
  lambda: checkFinite,
  source: checkFunction<HelmholtzData['source']>,
  boundaryValue: checkFunction<HelmholtzData['boundaryValue']>,
  order: oneOf(2, 4),
  incompatible: checkIncompatible,
  onProgress: checkDirectProgress,
} satisfies OptionChecks<HelmholtzProblem>;

const FEWEST_FOR_FOURTH_ORDER = 5;
const WORK_ARRAYS = 4;
/** An eigenvalue that cancels λ to within this is a resonance. */
export const RESONANCE = 16 * EPSILON;

/**
 * Solves ∇²u + λu = source on an even grid in two or three dimensions, directly, in O(n log n) for any numbers of
 * points. If λ = 0 and no side is Dirichlet, the solution is the one with mean 0.
 *
 * @throws `SingularMatrixError` if −λ is an eigenvalue of the discrete Laplacian, or a problem without a Dirichlet
 * side has no solution; `LimitError` if the grid does not fit in memory.
 * @example
 * const side = { range: [0, 1], points: 33, boundary: ['dirichlet', 'dirichlet'] };
 * solveHelmholtz({ axes: [side, side], source: () => -1, order: 4 }).at([0.5, 0.5]); // 0.07367
 */
export function solveHelmholtz(problem: HelmholtzProblem): HelmholtzSolution {
  const where = 'solveHelmholtz';
  const checked = checkNamed(where, problem, ARGUMENTS, ['axes']);
  const { lambda = 0, source = () => 0, boundaryValue = () => 0, order = 2, incompatible } = checked;
  const counts = checked.axes.map(({ points }) => points);
  if (counts.length < 2 || counts.length > 3) throw invalid(where, 'axes', 'two or three axes', checked.axes);
  if (order === 4 && Math.min(...counts) < FEWEST_FOR_FOURTH_ORDER) {
    throw invalid(where, 'points', `${FEWEST_FOR_FOURTH_ORDER} or more for order 4`, Math.min(...counts));
  }
  checkGridFits(where, counts, WORK_ARRAYS);
  const axes = checked.axes.map(({ range, points, boundary }) => modalAxis(evenAxis(where, range, points), boundary));
  const data = { where, axes, lambda, order, source, boundaryValue };
  const { rhs, faces, balance } = buildRightSide(data);
  const { shape } = unknownBlock(axes);
  const finishPart = partCounter(where, 1 + 2 * axes.length, checked);
  const transform = (direction: 'analyze' | 'synthesize'): void =>
    axes.forEach((axis, k) => {
      transformModes(where, axis, direction, rhs, shape, k);
      finishPart();
    });
  finishPart();
  transform('analyze');
  const removedConstant = balance ? rhs[0] : 0;
  if (balance) checkBalance(where, removedConstant, balance, incompatible);
  const conditionNumber = divideByEigenvalues(data, rhs, balance !== undefined);
  transform('synthesize');
  if (findNonFinite(rhs) >= 0) throw new LimitError(`${where}: the solution overflows; rescale the problem`);
  const values = wholeSolution(data, rhs, faces);
  return {
    coordinates: axes.map(({ nodes }) => nodes.slice()),
    values,
    at: interpolator(`${where}(…).at`, axes, values, order === 4 ? 'cubic' : 'linear'),
    removedConstant,
    stats: { unknowns: rhs.length, conditionNumber },
  };
}

/** Solves for each mode, and returns the ratio of the largest eigenvalue to the least. */
function divideByEigenvalues({ where, axes, lambda, order }: HelmholtzData, modes: Float64Array, isFloating: boolean) {
  const symbols = axes.map((axis) => {
    const differences = eigenvaluesOf(axis);
    const mass = differences.map((value) => (order === 4 ? 1 + value / 12 : 1));
    return { mass, second: differences.map((value, k) => value / (mass[k] * axis.step * axis.step)) };
  });
  if (axes.length === 2) symbols.unshift({ mass: Float64Array.of(1), second: Float64Array.of(0) });
  const [x, y, z] = symbols;
  const extremes = Float64Array.of(Infinity, 0);
  for (let i = 0, p = 0; i < x.mass.length; i++) {
    for (let j = 0; j < y.mass.length; j++, p += z.mass.length) {
      const line = modes.subarray(p, p + z.mass.length);
      const first = p === 0 && isFloating ? 1 : 0;
      divideLine(line.fill(0, 0, first), first, x.second[i] + y.second[j] + lambda, x.mass[i] * y.mass[j], z, extremes);
    }
  }
  const [least, most] = extremes;
  if (least <= RESONANCE * lambda) {
    throw new SingularMatrixError(`${where}: lambda = ${lambda} is a resonance of this grid, so u is not determined`);
  }
  return most / least;
}

/** Solves along the last axis, to which the others add `sum` and `product`, and widens the range of the eigenvalues. */
function divideLine(
  modes: Float64Array,
  first: number,
  sum: number,
  product: number,
  { mass, second }: { mass: Float64Array; second: Float64Array },
  extremes: Float64Array,
): void {
  for (let k = first; k < modes.length; k++) {
    const eigenvalue = sum + second[k];
    const size = Math.abs(eigenvalue);
    if (size < extremes[0]) extremes[0] = size;
    if (size > extremes[1]) extremes[1] = size;
    modes[k] /= eigenvalue * product * mass[k];
  }
}

/** Adds the Dirichlet sides to the unknowns, and repeats the first layer of each periodic axis. */
function wholeSolution({ where, axes }: HelmholtzData, unknowns: Float64Array, faces: readonly Face[]): Float64Array {
  const whole = wholeBlock(axes.map(({ nodes }) => nodes.length));
  const values = allocate(where, sizeOf(whole.shape));
  addBlock(unknowns, unknownBlock(axes), values, whole);
  for (const face of faces) {
    if (axes[face.axis].ends[face.side] === 'dirichlet') addBlock(face.data, face, values, whole);
  }
  axes.forEach(({ ends, distinct }, k) => {
    if (ends[0] !== 'periodic') return;
    const stride = strideOf(whole.shape, k);
    for (let slab = 0; slab < values.length; slab += (distinct + 1) * stride) {
      values.copyWithin(slab + distinct * stride, slab, slab + stride);
    }
  });
  return values;
}
