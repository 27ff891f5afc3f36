// Looks for what the nodes of a rule pass over: a layer at an end, a singular point, or any value other than zero.
import type { Witness } from './panel.js';
import { type Piece, isTail, spacingAt } from './piece.js';

/** A scout stands this fraction of the width from an open end; nearer, integrands like (1 − cos x)/x² are all noise. */
const SCOUT_DISTANCE = 2 ** -17;
/** For the same reason a misfit counts only above this multiple of the noise there, or this fraction of the value. */
const NOISE_SLACK = 1000;
const MAX_SLACK = 1e-3;
/** The noise is read at these fractions of the scout's distance. In a whole ratio, rounding errors would often cancel. */
const NOISE_STEPS = [0.0043, 0.0071, 0.0113, 0.0149];
/** A second scout needs this much room, and a misfit above these multiples of the predicted noise and of the value. */
const NEAR_SPACINGS = 1000;
const NEAR_SLACK = 10;
const GROSS = 1e-3;

/** What is left of the second differences at `NOISE_STEPS` once the curvature is taken out, as that of a thin layer is. */
function noiseFrom(bends: number[]): number {
  const curvature = bends[1] / NOISE_STEPS[1] ** 2;
  return Math.max(...bends.map((bend, k) => Math.abs(bend - curvature * NOISE_STEPS[k] ** 2))) / 4;
}

/** Values from the gap between each open end and the first node. */
export function scoutEnds(piece: Piece): Witness[] {
  const { g, lower, upper } = piece;
  const distance = SCOUT_DISTANCE * upper - SCOUT_DISTANCE * lower;
  const scouts: Witness[] = [];
  const scout = (end: number, offset: number): void => {
    const least = 4 * spacingAt(piece, end);
    const t = end + offset;
    const value = distance > least ? g(t) : NaN;
    if (!Number.isFinite(value)) return;
    let known: number | undefined;
    const bend = (step: number): number => g(t - step * offset) + g(t + step * offset) - 2 * value;
    const noise = (): number => (known ??= noiseFrom(NOISE_STEPS.map(bend)));
    scouts.push({ t, value, slack: () => Math.min(NOISE_SLACK * noise(), MAX_SLACK * Math.abs(value)) });
    // As near again, only a gross misfit counts, and only if the first scout shows no cancellation that could grow to it.
    const near = end + SCOUT_DISTANCE * offset;
    const nearValue = SCOUT_DISTANCE * distance > NEAR_SPACINGS * least && !isTail(piece) ? g(near) : NaN;
    const slack = (): number => Math.max((NEAR_SLACK * noise()) / SCOUT_DISTANCE ** 2, GROSS * Math.abs(value));
    if (Number.isFinite(nearValue)) scouts.push({ t: near, value: nearValue, slack });
  };
  if (piece.lowerEnd === 'open') scout(lower, distance);
  if (piece.upperEnd === 'open') scout(upper, -distance);
  return scouts;
}

const EVEN_SAMPLES = 256;
/** The approach to an end is searched closely for this many octaves, then in strides down to the least double. */
const CLOSE_OCTAVES = 64;
const STRIDE = 8;
const ALL_OCTAVES = 1000;
/** A tail spans many decades in which a peak may lie, so it is searched more finely than the approach to an end. */
const TAIL_SAMPLES_PER_OCTAVE = 32;

/** The largest value on an even grid and on geometric ones towards the open ends, unless all are zero. */
export function findNonZero(piece: Piece): Witness | undefined {
  const { g, lower, upper } = piece;
  const half = upper / 2 - lower / 2;
  let best: Witness | undefined;
  const look = (t: number): void => {
    if (Math.min(t - lower, upper - t) <= spacingAt(piece, t)) return;
    const value = g(t);
    if (Math.abs(value) > Math.abs(best?.value ?? 0) && Number.isFinite(value)) best = { t, value };
  };
  for (let i = 0; i < EVEN_SAMPLES; i++) look(lower / 2 + upper / 2 + half * ((2 * i + 1) / EVEN_SAMPLES - 1));
  const step = isTail(piece) ? 1 / TAIL_SAMPLES_PER_OCTAVE : 1;
  for (let octave = 1; octave < ALL_OCTAVES; octave += octave < CLOSE_OCTAVES ? step : STRIDE) {
    if (piece.lowerEnd === 'open') look(lower + half * 2 ** -octave);
    if (piece.upperEnd === 'open') look(upper - half * 2 ** -octave);
  }
  return best;
}

/** Halvings after which a singularity must have shown itself, and after which one that still spans 0 is at 0. */
const PATIENCE = 12;
const MAX_HALVINGS = 120;
/** A second difference that falls this far from its largest has resolved a smooth peak. */
const FADED_BEND = 1e-6;

/**
 * A point of [lower, upper] where the integrand is unbounded, if there is one. The search keeps the half with the
 * largest second difference, which shrinks where the integrand is continuous and stays level at a jump.
 */
export function findSingularity(piece: Piece, lower: number, upper: number): number | undefined {
  const t = [lower, NaN, lower / 2 + upper / 2, NaN, upper];
  const y = t.map((point, i) => (i % 2 === 0 ? piece.g(point) : NaN));
  let first = NaN;
  let largest = 0;
  let firstRunnerUp = 0;
  for (let halving = 0; halving < MAX_HALVINGS; halving++) {
    for (const i of [1, 3]) y[i] = piece.g((t[i] = t[i - 1] / 2 + t[i + 1] / 2));
    const infinite = y.findIndex((value) => !Number.isFinite(value));
    if (infinite >= 0) return t[infinite];
    const sizes = y.map(Math.abs);
    const peak = sizes.indexOf(Math.max(...sizes));
    const bends = [1, 2, 3].map((i) => Math.abs(y[i - 1] - 2 * y[i] + y[i + 1]));
    const bend = Math.max(...bends);
    if (halving === 0) first = bend;
    largest = Math.max(largest, bend);
    // A sample that all but hits the singularity keeps the difference level; its neighbours still grow.
    const runnerUp = Math.max(...sizes.with(peak, 0));
    if (halving < PATIENCE / 4) firstRunnerUp = Math.max(firstRunnerUp, runnerUp);
    const hasGrown = bend > 2 * first || runnerUp > 2 * firstRunnerUp;
    if (bend <= Math.max(first / 64, largest * FADED_BEND) || (halving >= PATIENCE && !hasGrown)) return undefined;
    if (t[4] - t[0] <= 2 * spacingAt(piece, t[2])) return hasGrown && bend > largest / 64 ? t[peak] : undefined;
    // Once the singularity dominates the values, it lies next to the largest.
    const middle = 8 * bend > sizes[peak] ? Math.min(Math.max(peak, 1), 3) : 1 + bends.indexOf(bend);
    [t[0], t[2], t[4]] = t.slice(middle - 1, middle + 2);
    [y[0], y[2], y[4]] = y.slice(middle - 1, middle + 2);
  }
  return t[0] <= 0 && t[4] >= 0 ? 0 : t[2];
}
