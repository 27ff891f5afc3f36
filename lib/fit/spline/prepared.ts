// Spline fits of many data sets at the same points. The triangular factor is kept, and each set is solved by the
// seminormal equations with refinement (Björck, Linear Algebra Appl. 88/89, 1987).
import { checkNonNegative } from '../../core/check.js';
import { allocate } from '../../core/memory.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { axpy, maxAbs } from '../../core/vector.js';
import { OUTSIDE_OPTIONS } from '../../interpolate/domain.js';
import { BSpline } from '../../interpolate/spline/b-spline.js';
import type { BSplineBasis } from '../../interpolate/spline/basis.js';
import { checkDegree } from '../../interpolate/spline/spline.js';
import { WEIGHT_OPTIONS, Weighting, readColumn } from '../weighting.js';
import { type SplineFit, reportSpline, solveCoefficients } from './coefficients.js';
import { SMOOTHING_OPTIONS } from './smoothing.js';
import { SplineSpace, basisFor, checkBreaks } from './space.js';
import { type Knots, type SplineFitOptions, fitCurve } from './spline-fit.js';

/** Options of {@link prepareSplineFit}: those of `splineFit` under which the factors do not depend on the data. */
export interface PreparedSplineFitOptions extends Pick<
  SplineFitOptions,
  'sigma' | 'weights' | 'degree' | 'penaltyOrder' | 'rtol' | 'outside'
> {
  /** The weight λ of the roughness. Default 0. */
  smoothing?: number;
}

/** Gives the fit of ordinates at points that are already fixed. */
export type PreparedSplineFit = (y: VectorLike) => SplineFit<BSpline>;

const OPTIONS = {
  ...WEIGHT_OPTIONS,
  ...SMOOTHING_OPTIONS,
  ...OUTSIDE_OPTIONS,
  smoothing: checkNonNegative,
  degree: checkDegree,
  rtol: checkNonNegative,
} satisfies OptionChecks<PreparedSplineFitOptions>;

/** Refinement that has not brought its corrections this low in so many passes gives way to a fresh factorisation. */
const SETTLED = 1e-12;
const MAX_PASSES = 4;

/** The B-splines that are not zero at each point. */
class Design {
  readonly #width: number;
  readonly #firsts: Int32Array;
  readonly #values: Float64Array;

  constructor(where: string, basis: BSplineBasis, x: Float64Array) {
    const width = (this.#width = basis.degree + 1);
    const values = (this.#values = allocate(where, x.length * width));
    this.#firsts = Int32Array.from(x, (at, i) => basis.fill(at, 0, values.subarray(i * width, (i + 1) * width)));
  }

  /** Sets `fitted` to A c, and adds Aᵀ W (y − A c) to `pull`. */
  compare(
    c: Float64Array,
    y: Float64Array,
    factors: Float64Array | undefined,
    fitted: Float64Array,
    pull: Float64Array,
  ): void {
    const [width, firsts, values] = [this.#width, this.#firsts, this.#values];
    for (let i = 0; i < y.length; i++) {
      let sum = 0;
      for (let k = 0; k < width; k++) sum += values[i * width + k] * c[firsts[i] + k];
      fitted[i] = sum;
      const excess = factors ? (y[i] - sum) * factors[i] * factors[i] : y[i] - sum;
      for (let k = 0; k < width; k++) pull[firsts[i] + k] += excess * values[i * width + k];
    }
  }
}

/**
 * Factors the equations of {@link splineFit} once, and returns a function that fits any ordinates at those points. The
 * errors of the data and λ are fixed, and there are no constraints.
 *
 * @throws as {@link splineFit} does.
 * @example
 * ```js
 * import { prepareSplineFit } from 'householder/fit';
 * const x = Array.from({ length: 50 }, (_, i) => i / 7);
 * const fit = prepareSplineFit(x, 8, { sigma: 0.01 });
 * console.log(fit(x.map(Math.sin)).spline.at(1), fit(x.map(Math.cos)).spline.at(1));
 * ```
 */
export function prepareSplineFit(x: VectorLike, knots: Knots, options?: PreparedSplineFitOptions): PreparedSplineFit {
  const where = 'prepareSplineFit';
  const xs = readColumn(where, 'x', x);
  const { degree = 3, ...settings } = checkOptions(where, options, OPTIONS);
  const { smoothing = 0, penaltyOrder = 2, rtol, outside } = settings;
  const basis = basisFor(where, xs, checkBreaks(where, 'knots', knots), degree);
  const [space, weighting] = [new SplineSpace(where, [basis]), new Weighting(where, settings, xs.length)];
  const data = space.observe([xs], new Float64Array(xs.length), weighting.factors);
  const penalty = smoothing > 0 ? space.roughness(penaltyOrder) : undefined;
  const shared = solveCoefficients(where, { data, penalty: () => penalty ?? data, smoothing, weighting, rtol });
  const [design, kept] = [new Design(where, basis, xs), structuredClone(settings)];
  return (y) => {
    const ys = readColumn(where, 'y', y, xs.length);
    const [c, fitted] = [new Float64Array(basis.size), new Float64Array(ys.length)];
    for (let pass = 0, change = Infinity; pass <= MAX_PASSES; pass++) {
      const pull = penalty?.pull(c, smoothing) ?? new Float64Array(c.length);
      design.compare(c, ys, weighting.factors, fitted, pull);
      if (change < SETTLED * maxAbs(c)) {
        const own = { x: c, roughness: penalty?.misfit(c) ?? NaN, undetermined: [...shared.undetermined] };
        return reportSpline(
          new BSpline(basis.knots, c, degree, { outside }),
          { ...shared, ...own },
          ys,
          fitted,
          weighting,
        );
      }
      const step = shared.divide(pull);
      axpy(1, step, c);
      change = maxAbs(step);
    }
    return fitCurve(where, xs, ys, basis, kept);
  };
}
