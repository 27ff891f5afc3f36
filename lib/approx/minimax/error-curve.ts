// The second half of a Remez step: the peaks of the weighted error, found on a grid and refined by golden section.
import { EPSILON } from '../../core/float.js';
import { unitRoots } from '../chebyshev/roots.js';
import { unitPoint } from '../chebyshev/transform.js';
import type { SampleSet } from './exchange.js';
import { type Deviation, type Ratio, type Sample, deviationOf, largestError } from './problem.js';

/** The grid has this many Chebyshev intervals, and this many more between neighbouring reference points. */
const BASE_INTERVALS = 512;
const SUBDIVISIONS = 10;

/** Narrows a bracket 10¹⁰-fold, which a peak at a kink needs. */
const GOLDEN_STEPS = 48;
const GOLDEN = 0.3819660112501051;

export class ErrorCurve implements SampleSet {
  readonly sampleAt: (t: number) => Sample;
  readonly grid: readonly Sample[];

  constructor(sampleAt: (t: number) => Sample) {
    this.sampleAt = sampleAt;
    this.grid = Array.from({ length: BASE_INTERVALS + 1 }, (_, j) => sampleAt(unitPoint(j, BASE_INTERVALS)));
  }

  gridFor(count: number, reference: readonly Sample[], base?: readonly Sample[]): Sample[] {
    const stride = count < BASE_INTERVALS / 16 ? 4 : 1;
    return this.#gridAround(reference, base ?? this.grid.filter((_, j) => j % stride === 0));
  }

  poles(q: Float64Array): Sample[] {
    return unitRoots(q, 0).map(this.sampleAt);
  }

  /** The fixed grid with the reference and points between, ascending. It follows the reference into a singularity. */
  #gridAround(reference: readonly Sample[], base = this.grid): Sample[] {
    const stops = [-1, ...reference.map(({ t }) => t), 1];
    const samples = [...base, ...reference];
    for (let i = 1; i < stops.length; i++) {
      for (let j = 1; j < SUBDIVISIONS && stops[i] > stops[i - 1]; j++) {
        samples.push(this.sampleAt(stops[i - 1] + ((stops[i] - stops[i - 1]) * j) / SUBDIVISIONS));
      }
    }
    // Of two samples that differ only by rounding, neither would bracket a peak.
    return samples
      .sort((a, b) => a.t - b.t)
      .filter(({ t }, i) => i === 0 || t - samples[i - 1].t > 4 * EPSILON * Math.abs(t));
  }

  /** The local extremes of the error, ascending. Those that stand clear of `rounding` are refined. */
  peaks(ratio: Ratio, reference: readonly Sample[], rounding: number): Deviation[] {
    const curve = this.#gridAround(reference).map((sample) => deviationOf(ratio, sample));
    const isWorthRefining = largestError(curve) > rounding;
    const peaks: Deviation[] = [];
    curve.forEach((point, i) => {
      const [left, right] = [curve[i - 1] ?? point, curve[i + 1] ?? point];
      const sign = Math.sign(point.error);
      if (sign === 0 || sign * left.error > sign * point.error || sign * right.error > sign * point.error) return;
      if (i > 0 && left.error === point.error && right.error === point.error) return;
      peaks.push(isWorthRefining ? this.#refine(ratio, left.t, point, right.t) : point);
    });
    return peaks.sort((a, b) => a.t - b.t);
  }

  #refine(ratio: Ratio, low: number, best: Deviation, high: number): Deviation {
    const sign = Math.sign(best.error);
    for (let step = 0; step < GOLDEN_STEPS; step++) {
      const t = best.t + GOLDEN * (high - best.t > best.t - low ? high - best.t : low - best.t);
      if (t === best.t) break;
      const trial = deviationOf(ratio, this.sampleAt(t));
      const isBetter = sign * trial.error > sign * best.error;
      const beaten = isBetter ? best.t : t;
      if (isBetter) best = trial;
      if (beaten < best.t) low = beaten;
      else high = beaten;
    }
    return best;
  }
}
