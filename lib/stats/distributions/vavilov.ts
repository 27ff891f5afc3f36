// The Vavilov distribution. The axis is divided into bands, each about two standard deviations of a normal law wide in
// probability, and each band has a Fourier series of its own, which is made when it is first needed.
import { checkFinite, invalid } from '../../core/check.js';
import { checkNamed } from '../../core/options.js';
import { densitySampler } from '../../random/inversion/density.js';
import type { Sampler } from '../../random/inversion/sampler.js';
import { checkProbability } from '../../random/weights.js';
import { bracketedRoot } from '../../roots/scalar/brent.js';
import { EULER, TWO_PI } from '../../special/kernel/constants.js';
import { type ContinuousDistribution, continuous } from './continuous.js';
import { Cumulants, TiltedSeries } from './vavilov-transform.js';

/** Parameters of {@link vavilov}. */
export interface VavilovParameters {
  /** The mean energy loss over the largest transfer in one collision, from 0.001 to 1e9. */
  kappa: number;
  /** The square of the particle's speed over that of light, from 0 to 1. */
  beta2: number;
}

const BAND_WIDTH = 2;
const MAX_BANDS = 64;
/** Beyond these deviates the tails underflow, and the saddle-point formula gives the log-density to 12 digits. */
const UNDERFLOW_DEVIATE = 40;
const ASYMPTOTIC_DEVIATE = 1400;
/** The range of tilts for which K is finite. */
const [LEAST_TILT, GREATEST_TILT] = [-1e290, 670];

interface Band {
  readonly low: number;
  readonly high: number;
  readonly series: TiltedSeries;
}

class Inversion {
  readonly #cumulants: Cumulants;
  #bands: Band[] = [];

  constructor(cumulants: Cumulants) {
    this.#cumulants = cumulants;
  }

  /** The tilt at which an increasing function, which is 0 at 0, has this value; or the last tilt there is. */
  #solve(f: (c: number) => number, value: number): number {
    const end = value > 0 ? GREATEST_TILT : LEAST_TILT;
    const excess = (v: number): number => Math.asinh(f(Math.sinh(v))) - Math.asinh(value);
    if (value * excess(Math.asinh(end)) <= 0) return value && end;
    return Math.sinh(bracketedRoot(excess, 0, Math.asinh(end), undefined, undefined, 0, 1e-20));
  }

  /** The normal deviate whose Chernoff bound is that of the point K′(c). */
  #deviate(c: number): number {
    return Math.sign(c) * Math.sqrt(2 * Math.max(0, c * this.#cumulants.slope(c) - this.#cumulants.at(c).re));
  }

  /** The series for y; or its saddle point, if that is beyond the deviate `farthest`. */
  #seriesAt(y: number, farthest: number): TiltedSeries | number {
    for (const { low, high, series } of this.#bands) if (y >= low && y < high) return series;
    const cumulants = this.#cumulants;
    const saddle = this.#solve((c) => cumulants.slope(c), y);
    const deviate = this.#deviate(saddle);
    if (Math.abs(deviate) > farthest) return saddle;
    const first = y < 0 ? Math.min(-1, Math.floor(deviate / BAND_WIDTH)) : Math.floor(deviate / BAND_WIDTH);
    const [start, middle, end] = [0, 0.5, 1].map((part) =>
      this.#solve((c) => this.#deviate(c), (first + part) * BAND_WIDTH),
    );
    const series = new TiltedSeries(cumulants, middle);
    if (this.#bands.length >= MAX_BANDS) this.#bands = [];
    this.#bands.push({ low: cumulants.slope(start), high: cumulants.slope(end), series });
    return series;
  }

  logDensity(y: number): number {
    const found = this.#seriesAt(y, ASYMPTOTIC_DEVIATE);
    if (typeof found !== 'number') return found.logDensity(y);
    if (found === LEAST_TILT || found === GREATEST_TILT) return -Infinity;
    return this.#cumulants.at(found).re - found * y - Math.log(TWO_PI * this.#cumulants.curvature(found)) / 2;
  }

  tail(y: number, isUpper: boolean): number {
    const found = this.#seriesAt(y, UNDERFLOW_DEVIATE);
    const outer = typeof found === 'number' ? 0 : Math.max(0, found.outerTail(y));
    return isUpper === y >= 0 ? outer : 1 - outer;
  }
}

/**
 * Vavilov's distribution of the energy lost in an absorber of moderate thickness, in Landau's variable λ. It tends to
 * {@link landau} for small κ, and to a normal law for large κ. The relative error is about 1e-12, in the
 * far tails too. A call takes time in proportion to 1/κ, and the first in each region prepares a series, so keep the
 * object.
 *
 * @throws `ArgumentError` for a parameter out of range.
 * @example
 * const loss = vavilov({ kappa: 0.1, beta2: 0.9 });
 * [loss.pdf(0), loss.quantile(0.99)];
 */
export function vavilov(parameters: VavilovParameters): ContinuousDistribution {
  const where = 'vavilov';
  const checks = { kappa: checkFinite, beta2: checkProbability };
  const { kappa, beta2 } = checkNamed(where, parameters, checks, ['kappa', 'beta2']);
  if (kappa < 1e-3 || kappa > 1e9) throw invalid(where, 'kappa', 'from 0.001 (below which, use landau) to 1e9', kappa);
  const cumulants = new Cumulants(kappa, beta2);
  const inversion = new Inversion(cumulants);
  const mean = EULER - 1 - beta2 - Math.log(kappa);
  const variance = (1 - beta2 / 2) / kappa;
  let sampler: Sampler | undefined;
  return continuous(where, {
    mean,
    variance,
    logPdf: (x) => inversion.logDensity(kappa * (x - mean)) + Math.log(kappa),
    tail: (x, isUpper) => inversion.tail(kappa * (x - mean), isUpper),
    inverse: { start: mean, step: Math.min(2, Math.sqrt(variance)) },
    draw(rng) {
      sampler ??= densitySampler(
        (y) => Math.exp(inversion.logDensity(y)),
        [cumulants.reach(0, -1), cumulants.reach(0, 1)],
      );
      return mean + sampler.next(rng) / kappa;
    },
  });
}
