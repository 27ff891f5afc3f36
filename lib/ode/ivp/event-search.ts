// The search of a step for zeros of the event functions. Each is sampled at Chebyshev points, and the step is halved
// until, on every piece, the interpolating series shows the function to be monotone or clear of zero. So several zeros
// in one step, and zeros without a change of sign, are found, at the cost of eight samples where there is none.
import { findNonFinite } from '../../core/vector-input.js';
import { maxAbs } from '../../core/vector.js';
import { type Control, vectors } from '../methods/system.js';
import { EventProbe, type Stretch } from './event-probe.js';
import { EventTracker, type Zero } from './event-tracker.js';
import type { EventFunction, OdeEvent } from './types.js';

const DEGREE = 8;
const MAX_DEPTH = 30;
/** The pieces that one function may need in one step. */
const MAX_PIECES = 100_000;

const COSINES = Float64Array.from({ length: 2 * DEGREE }, (_, k) => Math.cos((Math.PI * k) / DEGREE));

function sampleTime(from: number, to: number, k: number): number {
  return k === DEGREE ? to : from + ((to - from) * (1 - COSINES[k])) / 2;
}

/** The bound on how far the series through these samples strays from its mean; 0 if it can hide no zero between them. */
function doubtOf(samples: Float64Array): number {
  let mean = 0;
  let trend = 0;
  let spread = 0;
  let bend = 0;
  for (let j = 0; j <= DEGREE; j++) {
    let sum = (samples[0] + (j & 1 ? -1 : 1) * samples[DEGREE]) / 2;
    for (let k = 1; k < DEGREE; k++) sum += samples[k] * COSINES[(j * k) & (2 * DEGREE - 1)];
    // The last coefficient counts twice, for the terms that the series lacks.
    const size = Math.abs(sum) / (j === 0 ? DEGREE : DEGREE / 2);
    if (j === 0) mean = size;
    else spread += size;
    if (j === 1) trend = size;
    else bend += j * j * size;
  }
  return mean > 2 * spread || trend > bend ? 0 : spread;
}

/** Why the search could not get past a time. */
export interface Obstacle {
  readonly t: number;
  readonly reason: string;
}

export class EventSearch {
  readonly functions: readonly EventFunction[];
  /** What stopped the last search short, if anything did. */
  obstacle: Obstacle | undefined;
  readonly #careful: boolean;
  readonly #probe: EventProbe;
  readonly #trackers: EventTracker[];
  /** The samples of each function over the whole stretch, and of the present function at each depth. */
  readonly #whole: Float64Array[];
  readonly #pieces: Float64Array[];
  readonly #zeros: Zero[] = [];
  #isPrimed = false;
  #budget = 0;

  constructor(where: string, functions: readonly EventFunction[], careful: boolean, control: Control) {
    this.functions = functions;
    this.#careful = careful;
    this.#probe = new EventProbe(where, functions, control);
    this.#trackers = functions.map((event, index) => new EventTracker(index, event, this.#probe, careful));
    this.#whole = vectors(where, functions.length, DEGREE + 1);
    this.#pieces = vectors(where, MAX_DEPTH, DEGREE + 1);
  }

  /** The next stretch does not continue the last. */
  forget(): void {
    this.#isPrimed = false;
    this.obstacle = undefined;
  }

  /** Appends the stretch's events to `found`, in order. */
  search(stretch: Stretch, found: OdeEvent[]): void {
    const trackers = this.#trackers;
    const zeros = this.#zeros;
    const from = stretch.from.t;
    const to = stretch.to.t;
    if (!this.#isPrimed) for (const tracker of trackers) tracker.prime(stretch);
    this.#isPrimed = true;
    this.obstacle = undefined;
    zeros.length = 0;
    for (let index = 0; index < trackers.length; index++) this.#whole[index].fill(trackers[index].value);
    for (let k = this.#careful ? 1 : DEGREE; k <= DEGREE; k++) {
      this.#probe.moveTo(stretch, sampleTime(from, to, k));
      for (let index = 0; index < trackers.length; index++) this.#whole[index][k] = this.#probe.value(index);
    }
    for (let index = 0; index < trackers.length; index++) {
      const samples = this.#whole[index];
      trackers[index].begin(maxAbs(samples) || 0);
      this.#budget = MAX_PIECES;
      this.#examine(stretch, index, from, to, samples, 0);
    }
    if (zeros.length > 0) {
      zeros.sort((a, b) => Math.sign(to - from) * (a.t - b.t) || a.index - b.index);
      for (const event of zeros.map((zero) => this.#describe(stretch, zero))) found.push(event);
    }
    for (const tracker of trackers) tracker.commit();
  }

  /** Feeds the tracker the samples of a piece, or of its halves. False if the search has to stop. */
  #examine(stretch: Stretch, index: number, from: number, to: number, samples: Float64Array, depth: number): boolean {
    const tracker = this.#trackers[index];
    const bad = findNonFinite(samples);
    const doubt = this.#careful && bad < 0 && depth < MAX_DEPTH ? doubtOf(samples) : 0;
    const middle = sampleTime(from, to, DEGREE / 2);
    if (doubt > 0 && doubt > 4 * tracker.noise(stretch) && sampleTime(from, middle, 1) !== from) {
      if ((this.#budget -= 2) < 0) return this.#stop(stretch, from, `events[${index}].fn varies too fast to follow`);
      return (
        this.#examineHalf(stretch, index, from, middle, samples[0], samples[DEGREE / 2], depth) &&
        this.#examineHalf(stretch, index, middle, to, samples[DEGREE / 2], samples[DEGREE], depth)
      );
    }
    for (let k = this.#careful ? 1 : DEGREE; k < (bad < 0 ? DEGREE + 1 : bad); k++) {
      tracker.feed(stretch, sampleTime(from, to, k), samples[k], this.#zeros);
    }
    return bad < 0 || this.#stop(stretch, sampleTime(from, to, bad), `events[${index}].fn is ${samples[bad]}`);
  }

  #examineHalf(
    stretch: Stretch,
    index: number,
    from: number,
    to: number,
    first: number,
    last: number,
    depth: number,
  ): boolean {
    const samples = this.#pieces[depth];
    samples[0] = first;
    samples[DEGREE] = last;
    for (let k = 1; k < DEGREE; k++) samples[k] = this.#probe.moveTo(stretch, sampleTime(from, to, k)).value(index);
    return this.#examine(stretch, index, from, to, samples, depth + 1);
  }

  #stop({ from }: Stretch, t: number, what: string): false {
    const isFirst = !this.obstacle || Math.abs(t - from.t) < Math.abs(this.obstacle.t - from.t);
    if (isFirst) this.obstacle = { t, reason: `${what} at t = ${t}` };
    return false;
  }

  #describe(stretch: Stretch, { index, t, direction, kind }: Zero): OdeEvent {
    const probe = this.#probe.moveTo(stretch, t);
    const values = Float64Array.from(this.functions, (_, k) => probe.value(k));
    return { index, t, y: probe.y.slice(), direction, kind, values };
  }
}
