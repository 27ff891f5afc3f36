// Finite differences whose steps are fitted to the function. The usual step, a fixed share of |x|, is wrong by orders
// of magnitude for a variable far from its origin or near zero, and a minimiser that trusts it stops at a false
// minimum. So each variable has a length over which f is measured to be smooth (compare Gill, Murray, Saunders and
// Wright, SIAM J. Sci. Stat. Comput. 4 (1983) 310-321), and the shared formulas are applied to the offset from x.
import { exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import type { Matrix } from '../../core/matrix.js';
import { createVectors } from '../../core/per-variable.js';
import { DifferenceGradient, type ScalarField } from '../../differentiate/difference-gradient.js';
import { DifferenceHessian, symmetrize } from '../../differentiate/difference-hessian.js';
import { DifferenceJacobian, type VectorField } from '../../differentiate/difference-jacobian.js';
import type { DifferenceSettings } from '../../differentiate/stencil.js';
import { type Section, chooseStep } from './step-choice.js';

/** With this nominal noise every step is a power of two times the length, so x + step is exact. */
const NOMINAL_NOISE = 2 ** -48;

/** The central step, as a share of the length. */
const CENTRAL_STEP = 2 ** -16;

/** The forward step, likewise. */
export const FORWARD_STEP = 2 ** -24;

interface Domain {
  readonly where: string;
  readonly x: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly typical: Float64Array;
  readonly firstValue: number;
  clamp(i: number, coordinate: number): number;
}

export class Differences {
  /** Whether gradients are of second order. */
  central: boolean;
  /** Whether the last calibration found a kink at x. */
  isRough = false;
  readonly #domain: Domain;
  /** The lengths that the last calibration found; Infinity before the first. */
  readonly measured: Float64Array;
  /** Variable i has the length max(floors[i], shares[i] · |x[i]|), rounded down to a power of two. */
  readonly #floors: Float64Array;
  readonly #shares: Float64Array;
  readonly #origin: Float64Array;
  readonly #point: Float64Array;
  readonly #settings: DifferenceSettings & Record<'scale' | 'lower' | 'upper', Float64Array>;
  #gradient: DifferenceGradient | undefined;
  #jacobian: DifferenceJacobian | undefined;
  #hessian: DifferenceHessian | undefined;

  constructor(domain: Domain, central: boolean) {
    const [floors, shares, origin, point, scale, lower, upper, measured] = createVectors(
      domain.where,
      8,
      domain.x.length,
    );
    floors.set(domain.typical);
    this.central = central;
    this.#domain = domain;
    this.measured = measured.fill(Infinity);
    this.#floors = floors;
    this.#shares = shares.fill(1);
    this.#origin = origin;
    this.#point = point;
    this.#settings = { scale, lower, upper, noise: NOMINAL_NOISE };
  }

  /** The distance over which f is smooth in variable i. */
  lengthOf(i: number, coordinate = this.#domain.x[i]): number {
    const length = Math.max(this.#floors[i], this.#shares[i] * Math.abs(coordinate), 2 ** -24 * Math.abs(coordinate));
    return scaleByPowerOfTwo(1, exponentOf(Math.max(length, 1e-290)));
  }

  /** Whether a step is hardly longer than that of a forward difference. */
  isMinute(step: Float64Array): boolean {
    return step.every((entry, i) => Math.abs(entry) < 16 * FORWARD_STEP * this.lengthOf(i));
  }

  gradient(f: ScalarField, x: Float64Array, value: number, out: Float64Array): boolean {
    this.#centerOn(x);
    const formula = (this.#gradient ??= new DifferenceGradient(x.length, this.#settings));
    formula.central = this.central;
    return formula.compute((offset) => f(this.#displace(x, offset)), this.#origin, value, out);
  }

  hessianFromValues(f: ScalarField, value: number, out: Matrix): boolean {
    const { x } = this.#domain;
    this.#centerOn(x);
    const formula = (this.#hessian ??= new DifferenceHessian(x.length, this.#settings));
    formula.central = this.central;
    return formula.compute((offset) => f(this.#displace(x, offset)), this.#origin, value, out);
  }

  hessianFromGradient(gradientAt: VectorField, gradient: Float64Array, out: Matrix): boolean {
    const { x } = this.#domain;
    this.#centerOn(x);
    const formula = (this.#jacobian ??= new DifferenceJacobian(out, this.#settings));
    formula.central = this.central;
    const displaced: VectorField = (offset, slopes) => gradientAt(this.#displace(x, offset), slopes);
    const isFinite = formula.compute(displaced, this.#origin, gradient, out);
    symmetrize(out);
    return isFinite;
  }

  /** Fits the lengths to f at the current point, where it has `value` with an error of `rounding`, and turns central. */
  calibrate(f: ScalarField, value: number, rounding: number): void {
    const { x, lower, upper, typical } = this.#domain;
    const point = this.#point;
    this.central = true;
    this.isRough = false;
    point.set(x);
    for (let i = 0; i < x.length; i++) {
      const section: Section = {
        below: x[i] - lower[i],
        above: upper[i] - x[i],
        rounding,
        size: Math.abs(x[i]),
        relief: Math.max(Math.abs(value), Math.abs(this.#domain.firstValue) || 0),
        rise: (offset) => {
          point[i] = this.#domain.clamp(i, x[i] + offset);
          return f(point) - value;
        },
      };
      const usual = scaleByPowerOfTwo(CENTRAL_STEP, exponentOf(Math.max(Math.abs(x[i]), typical[i])));
      const { step, isKink } = chooseStep(section, usual);
      point[i] = x[i];
      this.measured[i] = this.#floors[i] = step / CENTRAL_STEP;
      this.#shares[i] = Math.min(1, this.#floors[i] / Math.abs(x[i]));
      this.isRough ||= isKink && section.below > 0 && section.above > 0;
    }
  }

  /**
   * The size of the noise in f near x, from fourth differences of closely spaced values, in which the smooth part
   * cancels (Moré and Wild, SIAM J. Sci. Comput. 33 (2011) 1292-1314).
   */
  measureNoise(f: ScalarField): number {
    const { x, lower, upper } = this.#domain;
    const offsets = (k: number): Float64Array =>
      x.map((coordinate, i) => {
        const room = upper[i] - coordinate >= coordinate - lower[i] ? upper[i] - coordinate : lower[i] - coordinate;
        const spacing = CENTRAL_STEP * this.lengthOf(i) * (0.1 + 0.05 * Math.sin(i + 1));
        return k * Math.sign(room) * Math.min(spacing, Math.abs(room) / 10);
      });
    let values = Array.from({ length: 9 }, (_, k) => f(this.#displace(x, offsets(k + 1))));
    for (let order = 0; order < 4; order++) values = values.slice(1).map((value, k) => value - values[k]);
    // A fourth difference of independent errors has √70 times their spread; the median ignores a single kink.
    const noise = values.map(Math.abs).sort((a, b) => a - b)[2] / Math.sqrt(70);
    return Number.isFinite(noise) ? noise : 0;
  }

  #centerOn(x: Float64Array): void {
    const { scale, lower, upper } = this.#settings;
    for (let i = 0; i < x.length; i++) {
      scale[i] = this.lengthOf(i, x[i]);
      lower[i] = this.#domain.lower[i] - x[i];
      upper[i] = this.#domain.upper[i] - x[i];
    }
  }

  #displace(x: Float64Array, offset: Float64Array): Float64Array {
    const point = this.#point;
    for (let i = 0; i < x.length; i++) point[i] = offset[i] === 0 ? x[i] : this.#domain.clamp(i, x[i] + offset[i]);
    return point;
  }
}
