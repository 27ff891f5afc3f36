// End-point singularities. Near xᵖ or xᵖ log x, the changes that repeated bisection makes to the integral are sums of
// geometric sequences, and Wynn's epsilon algorithm (1956) sums those still to come. That presumes the same law all the
// way to the end, which 1/√(x + 1e-10) breaks; so the law is probed, and whatever it does not cover counts as error.
import { creep, latestRates, sumToCome } from '../../core/geometric-tail.js';
import { type EndHistory, type Panel, VALUE_ROUNDING } from './panel.js';
import { isTail, spacingAt, weightedAt } from './piece.js';

/** How many of the latest changes are extrapolated. */
const WINDOW = 14;
/** The rate of decay presumed of changes that do not decay. */
const SLOWEST_RATE = 0.999;
/** Until bisection shows the strength of a singularity, the null rules may miss most of it. */
const UNTESTED_SAFETY = 100;
/** Roughness below this fraction of a panel's magnitude is more likely the integrand's rounding than a singularity. */
const FAINT = 1e-8;
/** Each probe is up to this many times nearer to the end. */
const PROBE_STEP = 16;
const MIN_PROBES = 4;
const MAX_PROBES = 80;
/** Probes keep this many spacings from the end: a singularity that is nearer counts as being at the end. */
const PROBE_MARGIN = 32;
/** The most that the local exponent may change between probes, and in all. Logarithms make it drift. */
const EXPONENT_STEP = 0.05;
const EXPONENT_DRIFT = 0.3;

/** The largest factor by which an extrapolated sum may differ from that of a single geometric series. */
const PLAUSIBLE = 4;

/** The integrand at a distance from the panel's open end. */
function nearEnd(panel: Panel, distance: number): number {
  return weightedAt(panel.piece, Number.isNaN(panel.atLower) ? panel.lower + distance : panel.upper - distance);
}

/**
 * Follows the integrand towards the end, and returns a bound on the singular part of the integral beyond the point
 * where it leaves its power law. Differences of values are used, so that a constant term does not matter.
 */
function unconfirmed(panel: Panel, rate: number, negligible: number): number {
  const end = Number.isNaN(panel.atLower) ? panel.lower : panel.upper;
  const nearest = PROBE_MARGIN * spacingAt(panel.piece, end);
  // Powers of two are added to the end without rounding. Where there is little room, the probes take shorter steps.
  let distance = 2 ** Math.floor(Math.log2((panel.upper - panel.lower) / PROBE_STEP));
  const step = Math.min(PROBE_STEP, 2 ** Math.floor(Math.log2(distance / nearest) / MIN_PROBES));
  if (step < 2) return Infinity;
  let value = nearEnd(panel, distance);
  let rise = NaN;
  let exponent = NaN;
  let mass = Infinity;
  // Changes fall by 2^−(p + 1) at each bisection.
  const expected = -Math.log2(rate) - 1;
  for (let probe = 0; probe < MAX_PROBES && distance >= step * nearest; probe++) {
    const next = nearEnd(panel, distance / step);
    const local = Math.log(rise / (next - value)) / Math.log(step);
    rise = next - value;
    const here = (2 * Math.abs(rise) * distance * (PROBE_STEP / step)) / (1 - rate);
    const isOffCourse = Math.abs(local - exponent) > EXPONENT_STEP || !(Math.abs(local - expected) < EXPONENT_DRIFT);
    if (probe > 0 && isOffCourse) return Number.isNaN(here) ? Infinity : Math.max(mass, here);
    if (probe > 0 && here < negligible) return here;
    [distance, value, exponent, mass] = [distance / step, next, local, here];
  }
  return 0;
}

/** Insists on bisecting a rough panel at an open end about which bisection has told nothing yet. */
export function distrust(panel: Panel): void {
  if (!panel.isRough || panel.error <= FAINT * panel.magnitude) return;
  panel.error *= UNTESTED_SAFETY;
  panel.state = 'unbounded';
}

function record(parent: Panel, inner: Panel, outer: Panel): EndHistory {
  const history = parent.history ?? { changes: [], doubts: [], steadyGrowth: 0, bestError: Infinity };
  const { changes, doubts } = history;
  changes.push(inner.value + outer.value - parent.value);
  // A smooth outer half is far more accurate than its estimate; were it not, the extrapolations would scatter.
  doubts.push((outer.isRough ? outer.error : 0) + inner.noise + outer.noise + (VALUE_ROUNDING / 4) * parent.magnitude);
  if (changes.length > WINDOW) {
    changes.shift();
    doubts.shift();
  }
  return (inner.history = history);
}

/** Gives `inner` the better of a new extrapolation and its parent's, if either beats the plain rule. */
function adoptExtrapolation(parent: Panel, inner: Panel, history: EndHistory, rates: readonly number[]): void {
  const last = history.changes.length - 1;
  const adopt = (correction: number, error: number): boolean => {
    if (!(error < inner.error)) return false;
    inner.correction = correction;
    inner.error = history.bestError = error;
    return true;
  };
  const carried = parent.correction - history.changes[last];
  const carriedError = history.bestError + history.doubts[last] - inner.noise;
  history.bestError = Infinity;
  if (last >= 3 && rates[0] > 0 && rates[0] < 1 && rates[1] > 0 && rates[1] < 1) {
    const { sum, error } = sumToCome(history.changes, history.doubts, rates[0]);
    // Changes that are leaving their law have a formal limit too, but one far from their geometric sum.
    const ratio = (sum * (1 - rates[0])) / (history.changes[last] * rates[0]);
    const isPlausible = ratio > 1 / PLAUSIBLE && ratio < PLAUSIBLE;
    if (isPlausible && error < Math.min(inner.error, carriedError))
      adopt(sum, error + unconfirmed(inner, rates[0], error));
  }
  // At an end other than 0, rounded nodes make each bisection noisier, until none can improve on the best so far.
  const isCarried = Math.abs(carried - inner.correction) <= carriedError + inner.error && adopt(carried, carriedError);
  if (isCarried && inner.noise > carriedError) inner.state = 'final';
  // That noise is part of an extrapolation's error already.
  if (history.bestError < Infinity) inner.noise = 0;
}

/** Revises `inner`, the half of `parent` that touches its open end, in the light of the bisections so far. */
export function approachEnd(parent: Panel, inner: Panel, outer: Panel): void {
  if (!inner.isRough) return;
  // Changes follow a law only under one rule.
  if (inner.size !== parent.size) return distrust(inner);
  const history = record(parent, inner, outer);
  const { changes } = history;
  const last = changes.length - 1;
  if (last === 0) return distrust(inner);
  const rates = latestRates(changes);
  const [rate, earlier] = rates;
  const isGrowing = rate > 1 - 1e-9;
  history.steadyGrowth = isGrowing && Math.abs(rate - earlier) < 1e-6 ? history.steadyGrowth + 1 : 0;
  // Erratic growth at a finite end is the integrand's own rounding, which only gets worse nearer in.
  if (isGrowing && (isTail(inner.piece) || !(Math.abs(rate - earlier) > rate / 16))) inner.state = 'unbounded';

  const bound = Math.min(Math.max(Math.abs(rate) || 0, Math.abs(earlier) || 0), SLOWEST_RATE);
  const slowing = creep(rates);
  inner.error = Math.max(inner.error, (3 * Math.abs(changes[last]) * bound) / ((1 - bound) * (1 - slowing)));
  if (slowing === 0) adoptExtrapolation(parent, inner, history, rates);
  else history.bestError = Infinity;
}

/** Bisections of steady growth after which an integrand that drops to zero is taken to have overflowed inside. */
const LONG_GROWTH = 40;

/** Whether the integral grows steadily until the integrand's own arithmetic fails, as x / (1 + x²) does at 1e154. */
export function growsUntilOverflow(panel: Panel): boolean {
  const growth = panel.history?.steadyGrowth ?? 0;
  return growth >= LONG_GROWTH && nearEnd(panel, (panel.upper - panel.lower) / 2 ** 14) === 0;
}

/** Whether the changes at the panel's end have stopped shrinking. */
export function looksDivergent({ history, correction }: Panel): boolean {
  if (!history || history.changes.length < WINDOW || correction !== 0) return false;
  return Math.abs(history.changes[WINDOW - 1]) > 0.9 * Math.abs(history.changes[0]);
}
