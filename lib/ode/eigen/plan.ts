// Where and how to shoot for one value of λ: the part of the interval that matters, the values to start from, the point
// at which to meet, and the scale of the Prüfer angle on each piece (Pryce, Numerical Solution of Sturm-Liouville
// Problems, chapters 5 and 7).
import { EPSILON } from '../../core/float.js';
import type { End, Sample, Survey } from './survey.js';

/** The solution is cut off where it has decayed by e to this power, which changes λ by the square of as much. */
const DECAY = 25;

/** An exponent's discriminant below this in size is rounding, or a term that vanishes at the end. */
const FLAT = 1e-6;

/** Two powers count as different if they are this far apart. */
const MARGIN = 0.01;

/** The meeting point keeps this far from a singular end, relative to the size of x there. */
const CLEARANCE = 1e-6;

/** A piece ends when its scale has changed by this factor, or after so many samples. */
const SCALE_RANGE = 2;
const MOST_CELLS = 32;

/** The start of a shot, at sample `index`, with u and p·u′ in this ratio. */
export interface Start {
  readonly index: number;
  readonly u: number;
  readonly flux: number;
  /** Beyond the start, u behaves as this power of the distance; Infinity where it has died away. */
  readonly exponent: number;
  /** ∫ w·u² dx beyond the start, over u² there. */
  readonly tail: number;
  /** Whether a condition that depends on λ has turned past u = 0, so that its angle is half a turn further on. */
  readonly hasWrapped?: boolean;
}

/** A stretch from sample `from` to sample `to`, on which tan θ = scale·u / (p·u′). */
export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly scale: number;
}

export interface Plan {
  readonly left: Start;
  readonly right: Start;
  /** In ascending order, from the left start to the right one. */
  readonly pieces: Piece[];
  /** How many of them lie to the left of the meeting point. */
  readonly meeting: number;
  /** 1/(∫ √(w/p) dx)²: eigenvalues are some multiple of this apart. */
  readonly unit: number;
}

/** The square of the local wave number: negative where solutions grow or decay. */
const waveSquared = ({ p, q, w, drift }: Sample, lambda: number): number => (lambda * w - q) / p - drift;

/** ∫ √(±(λw − q)/p) dx over the cell after sample i, from below. */
function phaseOf(samples: Sample[], i: number, lambda: number, sign: 1 | -1): number {
  const least = Math.min(sign * waveSquared(samples[i], lambda), sign * waveSquared(samples[i + 1], lambda));
  return least > 0 ? Math.sqrt(least) * (samples[i + 1].x - samples[i].x) : 0;
}

/** The phase that a solution gains over the whole interval in the WKB approximation. */
export function totalPhase({ samples }: Survey, lambda: number): number {
  let sum = 0;
  for (let i = 0; i + 1 < samples.length; i++) sum += phaseOf(samples, i, lambda, 1);
  return sum;
}

const outermost = ({ samples }: Survey, end: End): number => (end.inward > 0 ? 0 : samples.length - 1);

/** The powers of the distance from an end that p, q and w follow near it. */
function powersAt(survey: Survey, end: End): { p: number; q: number; w: number } {
  const { samples } = survey;
  let index = outermost(survey, end);
  // Nearer than this to an end that is not 0, the coefficients are too coarsely rounded to show a power.
  const least = end.kind === 'singular' ? Math.sqrt(EPSILON) * Math.abs(end.x) : 0;
  while (survey.distance(end, samples[index].x) < least && samples[index + 2 * end.inward]) index += end.inward;
  const [here, next] = [samples[index], samples[index + end.inward]];
  const run = Math.log(survey.distance(end, next.x) / survey.distance(end, here.x));
  const power = (name: 'p' | 'q' | 'w'): number =>
    here[name] === 0 ? Infinity : Math.log(next[name] / here[name]) / run || 0;
  const p = power('p');
  return { p: Math.abs(p - 1) < FLAT ? 1 : p, q: power('q'), w: power('w') };
}

/** The λ above which solutions oscillate without end towards one of the ends: the start of the continuous spectrum. */
export function threshold(survey: Survey, ends = [survey.left, survey.right]): number {
  const limits = ends.map((end) => {
    if (end.kind === 'regular') return Infinity;
    const { x, p, q, w } = survey.samples[outermost(survey, end)];
    const [distance, half] = [survey.distance(end, x), (1 - powersAt(survey, end).p) / 2];
    return (q + ((half * half + FLAT) * p) / (distance * distance)) / w;
  });
  return Math.min(...limits);
}

/** Whether an end selects the solution that is smallest there, as u = 0 does at a regular end. */
const isPrincipal = (end: End): boolean => end.b === 0 && end.d === 0;

function startAt(survey: Survey, end: End, index: number, lambda: number): Start {
  if (end.kind === 'regular') {
    const u = end.b + lambda * end.d;
    return {
      index,
      u,
      flux: -(end.a + lambda * end.c),
      exponent: 0,
      tail: 0,
      hasWrapped: end.d !== 0 && u * end.d >= 0,
    };
  }
  const { x, p, q, w } = survey.samples[index];
  const powers = powersAt(survey, end);
  const distance = survey.distance(end, x);
  /** The integral between the end and x of something that has this value at x and follows this power; 0 if it diverges. */
  const integral = (value: number, power: number): number =>
    (end.kind === 'infinite' ? -1 : 1) * (power + 1) > MARGIN ? (value * distance) / Math.abs(power + 1) : 0;

  // Where q and w are too weak to matter, and 1/p is not integrable, the smallest solution is the one without flux.
  const isBounded = end.kind === 'singular' && powers.p >= 1 && Math.min(powers.q, powers.w) + 2 > powers.p + MARGIN;
  if (isBounded || !isPrincipal(end)) {
    const [u, flux] = isPrincipal(end) ? [1, 0] : [end.b, -end.a];
    const force = integral(q, powers.q) - lambda * integral(w, powers.w);
    const moved = u + end.inward * flux * integral(1 / p, -powers.p);
    return { index, u: moved, flux: flux + end.inward * force * u, exponent: 0, tail: integral(w, powers.w) };
  }
  // The solutions of the Euler equation that fits the coefficients here are two powers of the distance.
  const half = (1 - powers.p) / 2;
  const discriminant = half * half - ((lambda * w - q) / p) * distance * distance;
  const root = discriminant > FLAT ? Math.sqrt(discriminant) : 0;
  const exponent = end.kind === 'infinite' ? half - root : half + root;
  const growth = end.kind === 'infinite' ? -end.inward : end.inward;
  return { index, u: distance, flux: growth * p * exponent, exponent, tail: integral(w, powers.w + 2 * exponent) };
}

/** Walks out from sample `from` until the solution has died, or a singular end is within `reach`. */
function findStart(survey: Survey, end: End, from: number, reach: number, lambda: number): Start {
  const { samples } = survey;
  const last = outermost(survey, end);
  const nearest = end.kind === 'singular' ? reach : 0;
  let decay = 0;
  let index = from;
  while (index !== last && !(nearest > 0 && survey.distance(end, samples[index].x) <= nearest)) {
    index -= end.inward;
    decay += phaseOf(samples, end.inward > 0 ? index : index - 1, lambda, -1);
    if (decay > DECAY && isPrincipal(end) && index !== last)
      return { index, u: 0, flux: 1, exponent: Infinity, tail: 0 };
  }
  return startAt(survey, end, index, lambda);
}

/** The sample that halves the phase, or failing any the lowest point of q/w. It is never an outermost one. */
function findMeeting(survey: Survey, lambda: number): number {
  const { samples, left, right } = survey;
  const isClear = ({ x }: Sample): boolean =>
    [left, right].every((end) => end.kind !== 'singular' || survey.distance(end, x) > CLEARANCE * Math.abs(end.x));
  const half = totalPhase(survey, lambda) / 2;
  let best = samples.length >> 1;
  for (let i = 1, phase = 0; i + 1 < samples.length; i++) {
    phase += phaseOf(samples, i - 1, lambda, 1);
    if (!isClear(samples[i])) continue;
    if (half > 0 && phase >= half) return i;
    if (samples[i].q / samples[i].w < samples[best].q / samples[best].w) best = i;
  }
  return best;
}

/** `nearness` says how close to go to a singular end, relative to the distance of the meeting point from it. */
export function makePlan(survey: Survey, lambda: number, nearness: number): Plan {
  const { samples } = survey;
  const middle = findMeeting(survey, lambda);
  const isAlive = (sample: Sample): boolean => waveSquared(sample, lambda) >= 0;
  const reachOf = (end: End): number => nearness * survey.distance(end, samples[middle].x);
  const isBeyond = (end: End, sample: Sample): boolean =>
    end.kind === 'singular' && survey.distance(end, sample.x) <= reachOf(end);
  const counts = (sample: Sample): boolean =>
    isAlive(sample) && !isBeyond(survey.left, sample) && !isBeyond(survey.right, sample);
  const [first, last] = [samples.findIndex(counts), samples.findLastIndex(counts)];
  const left = findStart(
    survey,
    survey.left,
    first < 0 ? middle : Math.min(first, middle),
    reachOf(survey.left),
    lambda,
  );
  const right = findStart(survey, survey.right, Math.max(last, middle), reachOf(survey.right), lambda);

  const extent = samples[right.index].x - samples[left.index].x;
  const scaleAt = (i: number): number => {
    const { x, p, drift } = samples[i];
    // A power of the distance from a singular end has that distance as its length scale.
    const lengthFrom = (end: End, { exponent }: Start): number =>
      end.kind === 'singular' && exponent !== 0 ? survey.distance(end, x) : extent;
    const length = Math.min(lengthFrom(survey.left, left), lengthFrom(survey.right, right));
    return p * Math.sqrt(Math.abs(waveSquared(samples[i], lambda)) + drift + 1 / (length * length));
  };
  const pieces: Piece[] = [];
  let [meeting, travel] = [0, 0];
  for (let i = left.index + 1, from = left.index, low = scaleAt(from), high = low; i <= right.index; i++) {
    const scale = scaleAt(i);
    [low, high] = [Math.min(low, scale), Math.max(high, scale)];
    travel += Math.sqrt(samples[i].w / samples[i].p) * (samples[i].x - samples[i - 1].x);
    const isForced = i === middle || i === right.index || survey.breakpoints.has(samples[i].x);
    if (!isForced && high < SCALE_RANGE * low && i - from < MOST_CELLS) continue;
    pieces.push({ from, to: i, scale: high });
    if (i === middle) meeting = pieces.length;
    [from, low, high] = [i, scale, scale];
  }
  return { left, right, pieces, meeting, unit: 1 / (travel * travel) };
}
