// Robust losses ρ(z) of the squared residual z, each equal to z near 0 (Huber, Robust Statistics, ch. 7).
import { maxAbs } from '../../core/vector.js';

/** The losses of a nonlinear fit: z, 2(√(1 + z) − 1), Huber's, ln(1 + z), and Tukey's biweight, of z = residual². */
export type LossName = 'squared' | 'soft-l1' | 'huber' | 'cauchy' | 'tukey';

interface Shape {
  value(z: number): number;
  /** ρ′(z), the weight of a point. */
  weight(z: number): number;
  /** ρ′ + 2zρ″: the slope of the influence function. */
  slope(z: number): number;
}

const SHAPES: Record<Exclude<LossName, 'squared'>, Shape> = {
  'soft-l1': {
    value: (z) => (2 * z) / (Math.sqrt(1 + z) + 1),
    weight: (z) => 1 / Math.sqrt(1 + z),
    slope: (z) => 1 / ((1 + z) * Math.sqrt(1 + z)),
  },
  huber: {
    value: (z) => (z <= 1 ? z : 2 * Math.sqrt(z) - 1),
    weight: (z) => (z <= 1 ? 1 : 1 / Math.sqrt(z)),
    slope: (z) => (z <= 1 ? 1 : 0),
  },
  cauchy: { value: Math.log1p, weight: (z) => 1 / (1 + z), slope: (z) => (1 - z) / ((1 + z) * (1 + z)) },
  tukey: {
    value: (z) => (z >= 1 ? 1 / 3 : z * (1 - z + (z * z) / 3)),
    weight: (z) => (z < 1 ? (1 - z) * (1 - z) : 0),
    slope: (z) => (z < 1 ? (1 - z) * (1 - 5 * z) : 0),
  },
};

/** A residual this many times the usual ones has rounding errors of a thousandth of their size. */
const OVERWHELMING = 1e-3 / Number.EPSILON;

export class RobustLoss {
  /** Whether the pull of a point dies away as it recedes. */
  readonly isRedescending: boolean;
  readonly #shape: Shape;
  readonly #scale: number;

  constructor(name: keyof typeof SHAPES, scale: number) {
    this.isRedescending = name === 'cauchy' || name === 'tukey';
    this.#shape = SHAPES[name];
    this.#scale = scale;
  }

  /** The square root of the total loss; not finite if a residual is not. */
  norm(residuals: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < residuals.length; i++) {
      sum += Number.isFinite(residuals[i]) ? this.#shape.value(this.#square(residuals[i])) : NaN;
    }
    return this.#scale * Math.sqrt(sum);
  }

  /** The row factors of the least-squares problem that has the same gradient, and lies above the loss. */
  reweight(residuals: Float64Array, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(this.#shape.weight(this.#square(residuals[i])));
  }

  /** The s of Huber's estimate s² (JᵀJ)⁻¹ of the covariance (§7.6), from the residuals of the points with weight. */
  deviation(residuals: Float64Array, rank: number): number {
    const { length } = residuals;
    const slopes = residuals.map((r) => this.#shape.slope(this.#square(r)));
    const mean = slopes.reduce((sum, slope) => sum + slope, 0) / length;
    const variance = slopes.reduce((sum, slope) => sum + (slope - mean) ** 2, 0) / length;
    const influence = residuals.reduce((sum, r) => sum + (r * this.#shape.weight(this.#square(r))) ** 2, 0);
    const correction = 1 + (rank * variance) / (length * mean * mean);
    return mean > 0 && length > rank ? (correction * Math.sqrt(influence / (length - rank))) / mean : NaN;
  }

  /** The row of a residual so large that its rounding hides the usual ones, or −1. */
  findOverwhelming(residuals: Float64Array): number {
    const largest = maxAbs(residuals);
    if (largest <= OVERWHELMING * this.#scale) return -1;
    const median = residuals.map(Math.abs).sort()[residuals.length >> 1];
    return largest > OVERWHELMING * median ? residuals.findIndex((r) => Math.abs(r) === largest) : -1;
  }

  #square(residual: number): number {
    const u = residual / this.#scale;
    return u * u;
  }
}
