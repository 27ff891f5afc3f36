// The weighted residuals of a nonlinear fit, their linear model at the current point, and the result made from it.
import { checkPositive } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { Matrix } from '../../core/matrix.js';
import { createVectors, spread } from '../../core/per-variable.js';
import { findNonFinite } from '../../core/vector-input.js';
import { norm2 } from '../../core/vector.js';
import type { VectorField } from '../../differentiate/difference-jacobian.js';
import { multiplyTransposed } from '../../optimize/quadratic/triangular.js';
import { Region } from '../kernels/region.js';
import { Spectrum, roundingLevel } from '../kernels/spectrum.js';
import { Triangle } from '../kernels/triangle.js';
import { findLimits, judge, nameParameters, printable, scatterOf } from '../result.js';
import { Weighting } from '../weighting.js';
import { FitDifferences } from './differences.js';
import { RobustLoss } from './loss.js';
import type { NonlinearFit, Settings } from './options.js';

/** Residuals before weighting. The functions must not change x. */
export interface Residuals {
  readonly size: number;
  readonly fill: VectorField;
  readonly differentiate?: ((x: Float64Array, out: Matrix) => void) | undefined;
  /** The data from which a model was subtracted, if known: their size sets the rounding error of the residuals. */
  readonly data?: Float64Array;
  /** Whether a minimum may lie on a kink, so that a point from which no step helps counts as one. */
  readonly isKinked?: boolean;
}

/** Roughness beyond this fraction of the model is a feature of it, and not noise. */
const LOUDEST_NOISE = 1e-4;

export class Problem {
  readonly where: string;
  readonly settings: Settings;
  readonly region: Region;
  readonly triangle: Triangle;
  readonly differences: FitDifferences | undefined;
  /** The length of the error in each column of the Jacobian. */
  readonly resolution: Float64Array;
  /** The caller's typical changes. */
  readonly typical: Float64Array | undefined;
  readonly x: Float64Array;
  readonly isKinked: boolean;
  /** The square root of the cost at x, and the error in the residuals there. */
  norm = NaN;
  noise = 0;
  evaluations = 0;
  iterations = 0;
  readonly #source: Residuals;
  readonly #weighting: Weighting;
  readonly #loss: RobustLoss | undefined;
  readonly #names: string[];
  readonly #jacobian: Matrix;
  readonly #residuals: Float64Array;
  readonly #trial: Float64Array;
  readonly #factors: Float64Array | undefined;
  readonly #dataNorm: number;
  #measuredNoise = 0;

  constructor(where: string, source: Residuals, start: Float64Array, settings: Settings) {
    const [m, n] = [source.size, start.length];
    const { loss = 'squared', lossScale, scale } = settings;
    if (loss === 'squared' && lossScale !== undefined) throw new ArgumentError(`${where}: lossScale needs a loss`);
    this.where = where;
    this.settings = settings;
    this.region = new Region(where, settings, n);
    this.x = this.region.project(start);
    this.typical = scale === undefined ? scale : spread(where, 'scale', scale, new Float64Array(n), checkPositive);
    this.triangle = new Triangle(where, n);
    this.#source = source;
    this.isKinked = source.isKinked ?? false;
    this.#weighting = new Weighting(where, settings, m);
    this.#loss = loss === 'squared' ? undefined : new RobustLoss(loss, lossScale ?? 1);
    this.#names = nameParameters(where, settings.names, n);
    this.#jacobian = new Matrix(m, n);
    [this.#residuals, this.#trial, this.#factors] = createVectors(where, this.#loss ? 3 : 2, m);
    this.#dataNorm = source.data ? norm2(this.#weighting.apply(source.data.slice())) : 0;
    const fill: VectorField = (x, out) => this.#fill(x, out);
    this.differences = source.differentiate ? undefined : new FitDifferences(where, fill, this.region, this.#jacobian);
    this.resolution = this.differences?.resolution ?? new Float64Array(n);
  }

  #fill(x: Float64Array, out: Float64Array): void {
    this.evaluations++;
    this.#source.fill(x, out);
    this.#weighting.apply(out);
  }

  /** The square root of the cost at a trial point. */
  evaluate(x: Float64Array): number {
    this.#fill(x, this.#trial);
    return this.#loss ? this.#loss.norm(this.#trial) : norm2(this.#trial);
  }

  /** Evaluates and accepts a start, which the residuals must be finite at. */
  begin(x: Float64Array): void {
    const norm = this.evaluate(x);
    const row = findNonFinite(this.#trial);
    if (!Number.isFinite(norm)) {
      const fault = row < 0 ? 'the residuals overflow' : `the residual in row ${row} is ${this.#trial[row]}`;
      throw new ArgumentError(`${this.where}: ${fault} at the start; choose parameters where the model is finite`);
    }
    this.triangle.norms.fill(0);
    this.#measuredNoise = 0;
    this.differences?.reset(false);
    this.accept(x, norm);
  }

  /** Moves to the point last evaluated. */
  accept(x: Float64Array, norm: number): void {
    this.x.set(x);
    this.#residuals.set(this.#trial);
    this.norm = norm;
  }

  #estimateNoise(): number {
    const { x, triangle, settings } = this;
    const size = Math.max(this.#dataNorm, norm2(this.#residuals));
    const terms = x.reduce((sum, value, j) => sum + Math.abs(value) * triangle.norms[j], 0);
    // Without the data, the terms of the model are the only sign of what cancels in the residuals.
    const noisy = this.#source.data ? size : size + terms;
    return (this.noise = Math.max(EPSILON * (size + terms), (settings.noise ?? 0) * noisy, this.#measuredNoise));
  }

  /** Turns to central differences, with steps that allow for any noise in the model, such as a solver's tolerance. */
  sharpen(): void {
    const noise = this.settings.noise === undefined ? this.differences?.measureNoise(this.x, this.#residuals) : 0;
    if (noise && noise < (LOUDEST_NOISE * this.noise) / EPSILON) this.#measuredNoise = noise;
    this.differences?.reset(true);
  }

  /** Whether a robust loss gives no point any weight. */
  get isBlind(): boolean {
    return this.#factors?.every((factor) => factor === 0) ?? false;
  }

  /** The row of an outlier whose rounding swamps the differences or the cost, so that no robust fit can be trusted; or −1. */
  get overwhelmingRow(): number {
    const loss = this.#loss;
    return loss && (this.differences || !loss.isRedescending) ? loss.findOverwhelming(this.#residuals) : -1;
  }

  /** Forms the linear model at x, and returns whether it is finite. */
  linearize(): boolean {
    const { x, triangle, differences, resolution } = this;
    const [jacobian, residuals] = [this.#jacobian, this.#residuals];
    if (!differences) {
      this.#source.differentiate?.(x, jacobian);
      if (findNonFinite(this.#weighting.apply(jacobian.data)) >= 0) return false;
    } else if (!differences.compute(x, residuals, this.#estimateNoise(), jacobian)) return false;
    if (this.#factors) this.#loss?.reweight(residuals, this.#factors);
    triangle.reduce(jacobian.data, residuals, this.#factors);
    this.#estimateNoise();
    differences?.review(triangle.norms, this.noise);
    const rounding = roundingLevel(jacobian.rows, jacobian.cols);
    for (let j = 0; j < x.length; j++) {
      resolution[j] = Math.max(differences ? resolution[j] : 0, rounding * triangle.norms[j]);
    }
    return findNonFinite(triangle.norms) < 0;
  }

  /** The fit at x. Every parameter is undetermined unless the linear model there is finite. */
  result(isLinearized: boolean): NonlinearFit {
    const { x, triangle, region, norm, iterations, evaluations } = this;
    const [residuals, loss] = [this.#residuals.slice(), this.#loss];
    const { count, isAbsolute, factors } = this.#weighting;
    const gradient = new Float64Array(x.length);
    multiplyTransposed(triangle.r, triangle.c, gradient);
    if (!isLinearized) triangle.r.fill(0);
    else if (loss) triangle.reduce(this.#jacobian.data, residuals);
    const resolution = isLinearized ? this.resolution : new Float64Array(x.length);
    const spectrum = new Spectrum(triangle, resolution, region, region.equalities);
    const { rank } = spectrum;
    const scatter = scatterOf(norm, count - rank);
    const counted = (): Float64Array => residuals.filter((_, i) => !factors || factors[i] > 0);
    return printable({
      parameters: x.slice(),
      names: this.#names,
      ...spectrum.errors(loss ? loss.deviation(counted(), rank) : isAbsolute ? 1 : scatter),
      ...findLimits(x, region),
      ...judge(norm * norm, count - rank, isAbsolute && !loss),
      scatter,
      rank,
      residuals,
      jacobian: this.#jacobian.clone(),
      gradient: gradient.map((half) => (isLinearized ? 2 * half : NaN)),
      iterations,
      evaluations,
      converged: true,
    });
  }
}
