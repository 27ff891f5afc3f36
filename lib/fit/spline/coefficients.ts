// The coefficients of a fitted spline, from banded equations. Constraints and missing data take the dense route.
import { LimitError, SingularMatrixError } from '../../core/errors.js';
import { formatNumber } from '../../core/inspect.js';
import { Matrix } from '../../core/matrix.js';
import type { Checked } from '../../core/options.js';
import type { Smoothing } from '../../core/smoothing.js';
import { dot } from '../../core/vector.js';
import { matmul } from '../../linalg/matmul.js';
import type { REGION_OPTIONS } from '../../optimize/limits.js';
import { Region } from '../kernels/region.js';
import { checkInRange, solveLinear } from '../linear/solve.js';
import { type Goodness, describeGoodness, judge, printedAs, scatterOf } from '../result.js';
import type { Weighting } from '../weighting.js';
import type { BandTriangle } from './band.js';
import { chooseSmoothing } from './smoothing.js';

/** What a fit of a spline or a surface returns. */
export interface SplineFit<Shape> extends Goodness {
  /** The fitted function, with its knots and coefficients. */
  spline: Shape;
  /** Its prediction for each point. */
  fitted: Float64Array;
  /** Data minus fit, weighted as in `chiSquare`. */
  residuals: Float64Array;
  /** The λ that was used. */
  smoothing: number;
  /** The integral that λ multiplies; NaN without smoothing. */
  roughness: number;
  /** The trace of the influence matrix: without smoothing, the rank. `degreesOfFreedom` is the points less this. */
  effectiveParameters: number;
  /** The errors of the coefficients. With smoothing they are Wahba's Bayesian ones, which allow for its bias. */
  standardErrors: Float64Array;
  /** The covariance of the coefficients, which is dense, and so is computed when first read. */
  readonly covariance: Matrix;
  /** The indices of the coefficients that the data cannot determine. Smoothing, or fewer knots, removes them. */
  undetermined: number[];
}

/** Dense work takes a time that grows as the cube of this. */
const DENSE_LIMIT = 3000;

/** Below this estimate of the least singular value, for unit columns, the SVD decides the rank. */
const CLEARLY_REGULAR = 1e-12;

export type LinearRows = Checked<typeof REGION_OPTIONS>['linear'];

export interface Equations {
  data: BandTriangle;
  /** Made only if there is smoothing. */
  penalty: () => BandTriangle;
  smoothing: Smoothing;
  weighting: Weighting;
  constraints?: LinearRows;
  rtol?: number | undefined;
}

export interface Coefficients {
  x: Float64Array;
  smoothing: number;
  roughness: number;
  trace: number;
  undetermined: number[];
  /** For whitened data of unit variance. */
  errors: Float64Array;
  covariance: (deviation: number) => Matrix;
  /** Solves the normal equations, and may overwrite its argument. */
  divide: (right: Float64Array) => Float64Array;
}

export function checkDenseSize(where: string, size: number): void {
  if (size > DENSE_LIMIT) {
    throw new LimitError(
      `${where}: constraints allow ${DENSE_LIMIT} coefficients at most, got ${size}; use fewer knots`,
    );
  }
}

type Solution = Omit<Coefficients, 'smoothing' | 'roughness'>;

function solveBanded(system: BandTriangle, data: BandTriangle, rtol: number): Solution | undefined {
  const { diagonal, trace } = system.variances(data);
  if (!(dot(diagonal, system.columnSquares()) * rtol * rtol < 1)) return undefined;
  const divide = (right: Float64Array): Float64Array => system.solve(system.solveTransposed(right));
  const covariance = (deviation: number): Matrix => {
    const result = Matrix.identity(system.size);
    for (let k = 0; k < result.data.length; k += system.size) divide(result.data.subarray(k, k + system.size));
    return result.scale(deviation * deviation);
  };
  const x = system.solve(system.c.slice());
  return {
    x,
    trace: system === data ? system.size : trace,
    undetermined: [],
    errors: diagonal.map(Math.sqrt),
    covariance,
    divide,
  };
}

function solveDense(where: string, system: BandTriangle, { data, constraints, rtol }: Equations): Solution {
  if (system.size > DENSE_LIMIT) {
    throw new SingularMatrixError(`${where}: the data do not determine every coefficient; smooth, or use fewer knots`);
  }
  const region = new Region(where, { linear: constraints }, system.size);
  const { x, spectrum } = solveLinear(where, system.toDense(), system.c, region, rtol ?? CLEARLY_REGULAR);
  const influence = system === data ? undefined : matmul(data.toDense(), spectrum.root).data;
  return {
    x: x.high,
    trace: influence ? dot(influence, influence) : spectrum.rank,
    undetermined: spectrum.undetermined,
    errors: spectrum.errors(1).standardErrors,
    covariance: (deviation) => spectrum.errors(deviation).covariance,
    divide: (right) => matmul(spectrum.root, matmul(spectrum.root, right, { transposeA: true })),
  };
}

/** A rule for λ is applied without the constraints. */
export function solveCoefficients(where: string, equations: Equations): Coefficients {
  const { data, weighting, constraints, rtol = CLEARLY_REGULAR } = equations;
  checkInRange(where, 'the squares of the weighted data', Float64Array.of(data.leftover, dot(data.r, data.r)));
  const penalty = equations.smoothing === 0 ? undefined : equations.penalty();
  const smoothing = penalty ? chooseSmoothing(where, data, penalty, weighting.count, equations.smoothing) : 0;
  const system = penalty ? data.merge(where, penalty, Math.sqrt(smoothing)) : data;
  const solution = (constraints ? undefined : solveBanded(system, data, rtol)) ?? solveDense(where, system, equations);
  return { ...solution, smoothing, roughness: penalty ? penalty.misfit(solution.x) : NaN };
}

export function describeSplineFit(
  fit: Goodness & { effectiveParameters: number; undetermined?: number[] },
  size: number,
): string {
  const lost = fit.undetermined?.length ? `, ${fit.undetermined.length} undetermined` : '';
  const effective = formatNumber(fit.effectiveParameters);
  return `spline of ${size} coefficients${lost}, ${effective} effective parameters\n${describeGoodness(fit)}`;
}

export function reportSpline<Shape>(
  spline: Shape,
  { x, smoothing, roughness, trace, undetermined, errors, covariance }: Coefficients,
  values: Float64Array,
  fitted: Float64Array,
  weighting: Weighting,
): SplineFit<Shape> {
  const residuals = weighting.apply(values.map((value, i) => value - fitted[i]));
  const goodness = judge(dot(residuals, residuals), weighting.count - trace, weighting.isAbsolute);
  const deviation = weighting.isAbsolute ? 1 : scatterOf(Math.sqrt(goodness.chiSquare), goodness.degreesOfFreedom);
  const standardErrors = errors.map((error) => (error < Infinity ? error * deviation : error));
  const fit = { spline, fitted, residuals, ...goodness, smoothing, roughness, effectiveParameters: trace };
  let matrix: Matrix | undefined;
  const whole = Object.defineProperty({ ...fit, standardErrors, undetermined }, 'covariance', {
    get: () => (matrix ??= covariance(deviation)),
  }) as SplineFit<Shape>;
  return printedAs(whole, () => describeSplineFit(whole, x.length));
}
