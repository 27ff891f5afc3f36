// Linear least squares by QR, refined through the seminormal equations with residuals and gradients in double-double
// (Björck, Linear Algebra Appl. 88/89, 1987). Constraints are settled first, and the active ones are then held.
import { LimitError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import type { Matrix } from '../../core/matrix.js';
import { findNonFinite } from '../../core/vector-input.js';
import { norm2, scaleVector } from '../../core/vector.js';
import { matmul } from '../../linalg/matmul.js';
import { type Extended, addProduct, addStep, extend, mapParts, rounded } from '../../linalg/refine/extended.js';
import type { Region } from '../kernels/region.js';
import { Spectrum, roundingLevel } from '../kernels/spectrum.js';
import { Triangle, dampTriangle } from '../kernels/triangle.js';

const MAX_REFINEMENTS = 8;

/** Below this condition number, one correction leaves an error near 10⁻²³ or less, and a second would only confirm it. */
const WELL_CONDITIONED = 1e4;

/** A fit that explains more of its data may be exact, and then every further digit counts in a change of basis. */
const NOISY = 1 - 1e-10;

/** The damping that makes a singular triangle of unit columns fit for the active-set method. */
const RIDGE = 1e-7;

export interface LinearSolution {
  x: Extended;
  /** b − a x */
  residuals: Float64Array;
  /** Under the equality constraints alone. */
  spectrum: Spectrum;
  /** The singular values of the design with unit columns. */
  singularValues: Float64Array;
}

export function checkInRange(where: string, what: string, values: Float64Array): Float64Array {
  if (findNonFinite(values) >= 0) throw new LimitError(`${where}: ${what} overflow a double; rescale the data`);
  return values;
}

/** a x − b */
function excess(a: Matrix, b: Float64Array, x: Extended): Extended {
  const sum = extend(b.slice());
  scaleVector(-1, sum.high);
  addProduct(sum, a, x, false);
  return sum;
}

/** b − a x, correct to rounding. */
export function residualsOf(a: Matrix, b: Float64Array, x: Extended): Float64Array {
  const { high, low } = excess(a, b, x);
  for (let i = 0; i < low.length; i++) high[i] = 0 - (high[i] + low[i]);
  return high;
}

/** Improves x within the span of `root`, while the corrections shrink. */
function refine(a: Matrix, b: Float64Array, root: Matrix, x: Extended, passes = MAX_REFINEMENTS): void {
  const transposed = a.transpose();
  for (let count = 0, last = Infinity; count < passes; count++) {
    const gradient = extend(new Float64Array(a.cols));
    addProduct(gradient, transposed, excess(a, b, x), false);
    const downhill = rounded(mapParts(gradient, (part) => part.map((value) => -value)));
    const correction = matmul(root, downhill, { transposeA: true });
    const size = norm2(correction);
    if (!(size < last / 2)) return;
    const step = matmul(root, correction);
    addStep(x, step);
    if (step.every((change, j) => Math.abs(change) <= EPSILON * Math.abs(x.high[j]))) return;
    last = size;
  }
}

function solveConstrained({ size, r, c, norms }: Triangle, region: Region, isSingular: boolean): Float64Array {
  const scale = norms.map((norm) => norm || 1);
  const [factor, right] = [r.map((entry, k) => entry / scale[k % size]), c.slice()];
  if (isSingular) dampTriangle(factor, right, RIDGE, new Float64Array(size));
  return region.minimize(factor, right, new Float64Array(size), scale);
}

/** Whether x meets the constraints to rounding. */
function isFeasible({ lower, upper, rows }: Region, x: Float64Array): boolean {
  const values = matmul(rows.matrix, x);
  const slack = matmul(rows.matrix.map(Math.abs), x.map(Math.abs)).map((size) => x.length * 16 * EPSILON * size);
  return (
    x.every((value, j) => value >= lower[j] && value <= upper[j]) &&
    values.every((value, i) => value >= rows.lower[i] - slack[i] && value <= rows.upper[i] + slack[i])
  );
}

/** Minimises ‖a x − b‖ in the region. Singular values of the design with unit columns count if above `rtol`. */
export function solveLinear(where: string, a: Matrix, b: Float64Array, region: Region, rtol?: number): LinearSolution {
  const triangle = new Triangle(where, a.cols).reduce(a.data, b);
  checkInRange(where, 'the weighted data', triangle.r);
  const cutOff = Math.max(rtol ?? roundingLevel(a.rows, a.cols), EPSILON);
  const resolution = triangle.norms.map((norm) => cutOff * norm);
  const under = (held: number[]): Spectrum => new Spectrum(triangle, resolution, region, held);
  const free = under([]);
  const singularValues = free.values.map((value) => value * cutOff);
  let spectrum = free;
  let x: Extended;
  if (region.program) {
    const settled = solveConstrained(triangle, region, free.rank < a.cols || singularValues[a.cols - 1] < RIDGE);
    const { equalities, active } = region;
    if (equalities.length > 0) spectrum = under(equalities);
    x = extend(settled.slice());
    refine(a, b, under([...new Set([...equalities, ...active])]).root, x);
    // A constraint that is met with nothing to spare, yet is not active, can be crossed by the last digits.
    x = extend(region.clamp(x.high));
    if (!isFeasible(region, x.high)) x = extend(settled);
  } else {
    x = extend(matmul(free.root, matmul(free.range, triangle.c, { transposeA: true })));
    const isEasy = free.rank === a.cols && singularValues[0] < WELL_CONDITIONED * singularValues[a.cols - 1];
    const isNoisy = norm2(triangle.c) < NOISY * norm2(b);
    refine(a, b, free.root, x, isEasy && isNoisy ? 1 : MAX_REFINEMENTS);
  }
  checkInRange(where, 'the parameters', x.high);
  return { x, residuals: checkInRange(where, 'the residuals', residualsOf(a, b, x)), spectrum, singularValues };
}
