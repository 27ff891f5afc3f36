// Sampling from any density by numerical inversion. The interval is first cut at every scale around its ends, zero and
// the caller's points, so that neither a long tail nor a narrow peak there is missed; then panels are halved as needed.
import { takeNumber } from '../../core/callback.js';
import { checkFunction, invalid } from '../../core/check.js';
import { ArgumentError, ConvergenceError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, copyFiniteVector, toPair } from '../../core/vector-input.js';
import { Panel } from './panel.js';
import { type Sampler, piecewiseSampler } from './sampler.js';

/** Options of a distribution that is given by its density. */
export interface DensityOptions {
  /** Where the density has a narrow peak, a jump or a singularity. A peak that no evaluation meets is missed. */
  points?: VectorLike;
}

export type Density = (x: number) => number;

const OPTIONS = { points: copyFiniteVector } satisfies OptionChecks<DensityOptions>;

/** The error allowed in one panel, and in all together, as parts of the whole integral. */
const PANEL_TOLERANCE = 1e-13;
const TOTAL_TOLERANCE = 1e-6;
const MAX_SPLITS = 50_000;
/** The first cuts: evenly spaced ones, and ones that approach each special point by factors of 4. */
const EVEN_CUTS = 64;
const SCALES = 20;
/** An infinite side is followed from 2⁻⁴⁰ to at least 2²⁰, and until this many octaves in a row add nothing. */
const QUIET_OCTAVES = 8;
const CUTS_PER_OCTAVE = 4;
/** A value this far below the largest one seen no longer matters. */
const VANISHED = 1e-50;

const sumOf = (panels: Panel[], key: 'mass' | 'error'): number => panels.reduce((sum, panel) => sum + panel[key], 0);

/** Whether there are enough doubles between two points for a panel. */
const areApart = (a: number, b: number): boolean => b - a > 2 * EPSILON * Math.max(Math.abs(a), Math.abs(b), 1e-290);

function cutsBetween(a: number, b: number): number[] {
  const half = b / 2 - a / 2;
  const even = Array.from({ length: EVEN_CUTS }, (_, i) => a * (1 - i / EVEN_CUTS) + b * (i / EVEN_CUTS));
  const gaps = Array.from({ length: SCALES }, (_, k) => half / EVEN_CUTS / 4 ** k);
  return [...even, ...gaps.flatMap((gap) => [a + gap, b - gap]), b].sort((x, y) => x - y);
}

/** Panels between successive cuts, of which the first and the last are kept exactly. */
function panelsOn(density: Density, cuts: number[]): Panel[] {
  const panels: Panel[] = [];
  const end = cuts[cuts.length - 1];
  let lower = cuts[0];
  for (const upper of cuts) {
    if (!areApart(lower, upper) || (upper < end && !areApart(upper, end))) continue;
    panels.push(new Panel(density, lower, upper));
    lower = upper;
  }
  return panels;
}

/** Panels of growing width from `start` towards the infinity of this sign. */
function tailPanels(where: string, density: Density, start: number, sign: number, massSoFar: number): Panel[] {
  const panels: Panel[] = [];
  const scale = Math.max(1, Math.abs(start));
  let near = start;
  for (let k = -40 * CUTS_PER_OCTAVE, quiet = 0, mass = massSoFar; ; k++) {
    const far = start + sign * scale * 2 ** (k / CUTS_PER_OCTAVE);
    if (!(Math.abs(far) < 1e300)) {
      if (mass === 0) return panels;
      throw new ArgumentError(`${where}: density must be integrable, but still adds to its integral at ${near}`);
    }
    const panel = new Panel(density, Math.min(near, far), Math.max(near, far));
    panels.push(panel);
    near = far;
    mass += panel.mass;
    quiet = panel.mass > EPSILON * EPSILON * mass ? 0 : quiet + 1;
    // With no mass yet, it may lie on the other side, so the search ends where powers of x begin to overflow.
    if (quiet < QUIET_OCTAVES * CUTS_PER_OCTAVE || k < (mass > 0 ? 20 : 100) * CUTS_PER_OCTAVE) continue;
    // However little it adds, a tail that is rising leads to more mass.
    if (panel.mass <= panels[panels.length - 2].mass) return panels;
  }
}

/** Halves panels in rounds, since the whole integral, against which they are judged, changes as peaks are resolved. */
function refine(density: Density, first: Panel[]): Panel[] {
  let panels = first;
  for (let count = 0; panels.length > count && panels.length < first.length + MAX_SPLITS;) {
    count = panels.length;
    const allowed = PANEL_TOLERANCE * sumOf(panels, 'mass');
    panels = panels.flatMap((panel) => {
      if (panel.error <= allowed + panel.noise) return panel;
      const { lower, upper } = panel;
      const middle = lower / 2 + upper / 2;
      if (!areApart(lower, middle) || !areApart(middle, upper)) return panel;
      return [new Panel(density, lower, middle), new Panel(density, middle, upper)];
    });
  }
  return panels;
}

/** Panels, in order, that resolve the density between sorted `breaks`, of which the outer two may be infinite. */
export function resolveDensity(where: string, density: Density, breaks: number[]): Panel[] {
  const finite = breaks.filter(Number.isFinite);
  // Many points resolve the density by themselves.
  const cuts = finite.length > EVEN_CUTS ? finite : finite.slice(1).flatMap((b, i) => cutsBetween(finite[i], b));
  let panels = panelsOn(density, cuts);
  if (breaks[breaks.length - 1] === Infinity) {
    panels = panels.concat(tailPanels(where, density, finite[finite.length - 1], 1, sumOf(panels, 'mass')));
  }
  if (breaks[0] === -Infinity) {
    panels = tailPanels(where, density, finite[0], -1, sumOf(panels, 'mass')).reverse().concat(panels);
  }
  panels = refine(density, panels);

  const integral = sumOf(panels, 'mass');
  if (!(integral > 0 && integral < Infinity)) {
    throw new ArgumentError(`${where}: the integral of density came to ${integral}; list any narrow peak in points`);
  }
  if (sumOf(panels, 'error') > TOTAL_TOLERANCE * integral) {
    const { lower } = panels.reduce((worst, panel) => (panel.error > worst.error ? panel : worst));
    const advice = 'it may be noisy or not integrable; a strong singularity is best moved to 0';
    throw new ConvergenceError(`${where}: cannot resolve the density near ${lower}: ${advice}`, undefined);
  }
  return panels;
}

export function panelSampler(where: string, panels: Panel[]): Sampler {
  const masses = Float64Array.from(panels, (panel) => panel.mass);
  return piecewiseSampler(where, masses, (i, fraction) => panels[i].locate(fraction));
}

/**
 * Checks each value of a density. Far out, a formula such as eˣ/(1 + eˣ)² overflows to NaN; that counts as 0 if the
 * density, traced back towards the origin, had already vanished.
 */
function guard(where: string, f: Density, lower: number, upper: number): Density {
  let largest = 0;
  function hasVanished(x: number): boolean {
    for (let near = x / 2; Math.abs(near) > 1 && near > lower && near < upper; near /= 2) {
      const value = f(near);
      if (!Number.isNaN(value)) return value < VANISHED * largest;
    }
    return false;
  }
  return (x) => {
    const value = takeNumber(where, 'density', f(x));
    if (value >= 0 && value < Infinity) {
      largest = Math.max(largest, value);
      return value;
    }
    if (Number.isNaN(value) && hasVanished(x)) return 0;
    throw invalid(where, `density(${x})`, 'finite and not negative', value);
  };
}

/** Checks the arguments that describe a density. The function returned checks each of its values. */
export function checkDensity(
  where: string,
  density: unknown,
  interval: unknown,
  options: unknown,
): { checked: Density; breaks: number[] } {
  const f = checkFunction<Density>(where, 'density', density);
  const [lower, upper] = toPair(where, 'interval', interval);
  if (!(lower < upper)) throw invalid(where, 'interval[1]', `above interval[0] = ${lower}`, upper);
  const { points = new Float64Array(0) } = checkOptions(where, options, OPTIONS);
  const stray = points.findIndex((x) => x < lower || x > upper);
  if (stray >= 0) throw invalid(where, `points[${stray}]`, `from ${lower} to ${upper}`, points[stray]);
  const inner = [...new Set([0, ...points])].filter((x) => x > lower && x < upper).sort((x, y) => x - y);
  return { checked: guard(where, f, lower, upper), breaks: [lower, ...inner, upper] };
}

/**
 * A sampler of any density, which need not be normalised, on an interval that may be infinite. The density is called
 * only during the set-up. Probabilities are right to about 1e-12; beside a singularity that is not at 0, where
 * doubles are too coarse for that, to 1e-6 at worst.
 *
 * @throws `ArgumentError` if the density is negative, NaN, zero throughout or not integrable; `ConvergenceError` if it
 * cannot be resolved.
 * @example
 * const planck = densitySampler((x) => x ** 3 / Math.expm1(x), [0, Infinity]);
 * planck.integral; // π⁴/15
 * planck.sample(createRng({ seed: 1 }), 1000);
 */
export function densitySampler(
  density: (x: number) => number,
  interval: VectorLike,
  options?: DensityOptions,
): Sampler {
  const where = 'densitySampler';
  const { checked, breaks } = checkDensity(where, density, interval, options);
  return panelSampler(where, resolveDensity(where, checked, breaks));
}
