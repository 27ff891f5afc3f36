// Difference steps for the Jacobian of a fit. The size of a parameter is a poor guide to them: a peak may lie at 1e9 and
// be 1 wide, and an offset may fit to 0. So each step is set from the measured slope and curvature of the residuals
// (after Gill, Murray and Wright, Practical Optimization, §8.6).
import { EPSILON, MIN_NORMAL, exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import type { Matrix } from '../../core/matrix.js';
import { createVectors } from '../../core/per-variable.js';
import { axpy, norm2 } from '../../core/vector.js';
import { DifferenceJacobian, type VectorField } from '../../differentiate/difference-jacobian.js';
import { parabolaSlope } from '../../differentiate/stencil.js';
import type { Region } from '../kernels/region.js';

const MAX_PROBES = 14;

/** A difference must exceed the noise by this factor to be believed. */
const CLEAR = 16;

/** A step is measured again once its parameter, or the balance of slope and noise, has changed by this factor. */
const DRIFT = 16;

/** The relative spacing of the points that reveal noise: wide enough to cross the steps of single precision. */
const NOISE_SPACING = 1e-6;

const differs = (a: number, b: number): boolean => a > DRIFT * b || b > DRIFT * a;

export class FitDifferences {
  /** The length of the error in each column of the last Jacobian. */
  readonly resolution: Float64Array;
  readonly #f: VectorField;
  readonly #region: Region;
  readonly #differences: DifferenceJacobian;
  /** For each parameter, the change that the noise hides, and the change over which the slope alters. */
  readonly #blurs: Float64Array;
  readonly #lengths: Float64Array;
  /** |x| when those were measured; NaN if they are due again. */
  readonly #sizes: Float64Array;
  /** The shared Jacobian works on the displacement from x, so that its steps may be far below |x|. */
  readonly #shifted: { scale: Float64Array; lower: Float64Array; upper: Float64Array };
  readonly #zero: Float64Array;
  readonly #point: Float64Array;
  readonly #samples: Float64Array[];
  /** The columns that a probe has already supplied. */
  readonly #known: Uint8Array;

  constructor(where: string, f: VectorField, region: Region, shape: Matrix) {
    const vectors = createVectors(where, 9, shape.cols);
    const [scale, lower, upper] = vectors.splice(0, 3);
    [this.resolution, this.#blurs, this.#lengths, this.#sizes, this.#zero, this.#point] = vectors;
    this.#f = f;
    this.#region = region;
    this.#shifted = { scale, lower, upper };
    this.#differences = new DifferenceJacobian(shape, this.#shifted);
    this.#samples = createVectors(where, 2, shape.rows);
    this.#known = new Uint8Array(shape.cols);
    this.reset(false);
  }

  get central(): boolean {
    return this.#differences.central;
  }

  /** Chooses the order of the differences, and has every step measured again. */
  reset(central: boolean): void {
    this.#differences.central = central;
    this.#sizes.fill(NaN);
  }

  /** Marks the steps that no longer suit columns of these lengths. */
  review(norms: Float64Array, noise: number): void {
    for (let j = 0; j < norms.length; j++) if (differs(this.#blurs[j] * norms[j], noise)) this.#sizes[j] = NaN;
  }

  /** Fills `out` at x, where the residuals are `value`, with an error of length `noise`. Returns whether it is finite. */
  compute(x: Float64Array, value: Float64Array, noise: number, out: Matrix): boolean {
    const { scale, lower, upper } = this.#shifted;
    const [region, point] = [this.#region, this.#point];
    for (let j = 0; j < x.length; j++) {
      lower[j] = region.lower[j] - x[j];
      upper[j] = region.upper[j] - x[j];
      const size = Math.abs(x[j]);
      let probed = NaN;
      if (lower[j] < upper[j] && (Number.isNaN(this.#sizes[j]) || differs(size, this.#sizes[j]))) {
        probed = this.#measure(x, value, noise, j);
        this.#sizes[j] = size;
      }
      let step = this.#step(j, size, this.central);
      // The last probe is a central difference, which serves if neither its noise nor its truncation is any worse.
      const isKnown = probed >= step && probed <= this.#step(j, size, true);
      if (isKnown) this.#keepProbe(x, j, (step = probed), out);
      this.#known[j] = isKnown ? 1 : 0;
      scale[j] = step / (this.central ? Math.cbrt(EPSILON) : Math.sqrt(EPSILON));
      this.resolution[j] = lower[j] < upper[j] ? (4 * noise) / Math.min(step, upper[j] - lower[j]) : 0;
    }
    const displaced: VectorField = (shift, residuals) => {
      for (let j = 0; j < x.length; j++) point[j] = x[j] + shift[j];
      this.#f(region.clamp(point), residuals);
    };
    return this.#differences.compute(displaced, this.#zero, value, out, this.#known);
  }

  /**
   * The length of the noise in the residuals at x, from a table of differences along a line, or 0 if they look smooth.
   * Noise gives the same estimate at each order (Moré and Wild, SIAM J. Sci. Comput. 33, 2011).
   */
  measureNoise(x: Float64Array, value: Float64Array): number {
    const [region, point] = [this.#region, this.#point];
    const steps = x.map((entry, j) => {
      const step = Math.min(NOISE_SPACING * Math.abs(entry), this.#lengths[j] / 100);
      return entry + 4 * step <= region.upper[j] ? step : entry - 4 * step >= region.lower[j] ? -step : 0;
    });
    const [third, fourth, sample] = [...this.#samples, value.slice()];
    third.fill(0);
    fourth.fill(0);
    for (let k = 0; k < 4; k++) {
      for (let j = 0; j < x.length; j++) point[j] = x[j] + (k + 1) * steps[j];
      this.#f(region.clamp(point), sample);
      axpy(-1, value, sample);
      axpy([3, -3, 1, 0][k] / Math.sqrt(20), sample, third);
      axpy([-4, 6, -4, 1][k] / Math.sqrt(70), sample, fourth);
    }
    return norm2(fourth) > norm2(third) / 4 ? norm2(fourth) : 0;
  }

  /** The step that balances noise and truncation, as a power of two, so that adding it to x is exact. */
  #step(j: number, size: number, central: boolean): number {
    const length = this.#lengths[j];
    const ratio = this.#blurs[j] / length;
    const step = length * (central ? Math.cbrt(ratio) : Math.sqrt(ratio));
    return scaleByPowerOfTwo(1, exponentOf(Math.max(step || 0, 16 * EPSILON * size, 1e-290)));
  }

  /** Seeks a step over which the residuals change clearly, yet nearly linearly, and returns it; NaN if there is none. */
  #measure(x: Float64Array, value: Float64Array, noise: number, j: number): number {
    const size = Math.abs(x[j]);
    const room = Math.max(this.#shifted.upper[j], -this.#shifted.lower[j]) / 2;
    // Only residuals so large that they could hide a parameter of ordinary size justify a probe far from x.
    let ceiling = Math.min(room, 0.1 * Math.max(size, 1) * Math.max(1, noise / Math.sqrt(EPSILON)));
    let floor = 16 * EPSILON * size;
    const usual = scaleByPowerOfTwo(1, exponentOf(Math.cbrt(EPSILON) * (size || 1) || MIN_NORMAL));
    let h = Math.min(this.#lengths[j] > 0 ? this.#step(j, size, true) : usual, ceiling);
    this.#lengths[j] = size || 1;
    this.#blurs[j] = EPSILON * (size || 1);
    for (let probe = 0, unfelt = 0; probe < MAX_PROBES; probe++) {
      const [rise, bend] = this.#probe(x, value, j, h);
      let next = Math.max(h * 1000, Math.sqrt(h) * Math.sqrt(ceiling));
      if (!(bend <= rise / 4 || bend <= CLEAR * noise)) {
        ceiling = h / 4;
        next = unfelt > 0 ? Math.sqrt(unfelt) * Math.sqrt(h) : h / 1000;
      } else if (rise > CLEAR * noise) {
        // The second term is the effect of rounding the parameter itself.
        const blur = Math.max(h * (noise / rise), (EPSILON * size) / 2);
        this.#blurs[j] = blur;
        this.#lengths[j] = Math.min(h * (rise / Math.max(bend, noise)), blur / EPSILON);
        next = Math.min(this.#step(j, size, true), ceiling);
        if (bend > CLEAR * noise || next < CLEAR * h) return h;
      } else floor = 4 * (unfelt = h);
      if (floor > ceiling) break;
      h = Math.min(Math.max(next, floor), ceiling);
    }
    return NaN;
  }

  /** The two displacements of a probe: to either side, or else to the side on which the bounds leave room. */
  #offsets(j: number, h: number): [number, number] {
    const { lower, upper } = this.#shifted;
    if (h <= upper[j] && -h >= lower[j]) return [h, -h];
    return 2 * h <= upper[j] ? [h, 2 * h] : [-h, -2 * h];
  }

  /** The lengths of the first and second differences over three points h apart. It leaves them in the samples. */
  #probe(x: Float64Array, value: Float64Array, j: number, h: number): [number, number] {
    const [first, second] = this.#samples;
    const [near, far] = this.#offsets(j, h);
    const point = this.#point;
    point.set(x);
    point[j] = x[j] + near;
    this.#f(this.#region.clamp(point), first);
    point[j] = x[j] + far;
    this.#f(this.#region.clamp(point), second);
    takeDifferences(value, far / near, first, second);
    return [norm2(first), norm2(second)];
  }

  /** Fills column j from the last probe, whose step was h. */
  #keepProbe(x: Float64Array, j: number, h: number, { rows, cols, data }: Matrix): void {
    const [first, second] = this.#samples;
    const [near, far] = this.#offsets(j, h);
    // The slope is linear in the two differences. The displacements are those that rounding left.
    const [a, b] = [x[j] + near - x[j], x[j] + far - x[j]];
    const ofFirst = parabolaSlope(a, 1, b, far / near);
    const ofSecond = parabolaSlope(a, 0, b, 1);
    for (let i = 0; i < rows; i++) data[i * cols + j] = ofFirst * first[i] + ofSecond * second[i];
  }
}

/** Turns samples at the displacements h and `ratio` · h into the first and second differences from `value`. */
function takeDifferences(value: Float64Array, ratio: number, first: Float64Array, second: Float64Array): void {
  for (let i = 0; i < value.length; i++) {
    first[i] -= value[i];
    second[i] = second[i] - value[i] - ratio * first[i];
  }
}
