// Follows one event function through its samples, in order, and turns changes of sign and near misses into zeros.
import { EPSILON } from '../../core/float.js';
import { Bracket } from '../../roots/scalar/bracket.js';
import { brent } from '../../roots/scalar/brent.js';
import { narrowValley } from '../../roots/scalar/valley.js';
import type { EventProbe, Stretch } from './event-probe.js';
import type { EventFunction, OdeEvent } from './types.js';

export type Zero = Pick<OdeEvent, 'index' | 't' | 'direction' | 'kind'>;

/** The global error is commonly this many times the tolerance, and a turn so near to zero counts as a touch. */
const TOUCH_MARGIN = 10;
/** A touch must be approached from this many times its own uncertainty, or a function at rest near zero would give many. */
const PROMINENCE = 10;

/** A run restarted from an event begins within this many roundings of t, or this share of the tolerance, of a zero. */
const START_ULPS = 64;
const START_SHARE = 1e-4;

/** The shortest distance at which a zero's multiplicity is examined, as a share of the step. */
const NEAREST = 1e-6;

/** How closely a turning point is located, as a share of the distance between samples, and at what cost at most. */
const TURN_RESOLUTION = 1e-7;
const TURN_EVALUATIONS = 50;

/** What is remembered from step to step. */
class Memory {
  /** The sign of the function, or 0 while it has not clearly left a zero. */
  side = 0;
  /** The last two samples. */
  t = NaN;
  value = NaN;
  tBefore = NaN;
  valueBefore = NaN;
  /** The largest magnitude since the last zero. */
  peak = 0;
}

export class EventTracker {
  readonly #index: number;
  readonly #probe: EventProbe;
  readonly #direction: number;
  readonly #touching: boolean;
  readonly #kept = new Memory();
  /** A working copy, so that a search that a callback aborts leaves no trace. */
  readonly #now = new Memory();
  #tStart = NaN;
  /** The last sample on the side of `side`. */
  #tInside = NaN;
  #valueInside = NaN;
  #noise = NaN;
  #largest = NaN;

  constructor(index: number, { direction = 0, touching }: EventFunction, probe: EventProbe, careful: boolean) {
    this.#index = index;
    this.#probe = probe;
    this.#direction = direction;
    this.#touching = careful && (touching ?? direction === 0);
  }

  /** The value at the start of the next stretch. */
  get value(): number {
    return this.#kept.value;
  }

  /** Starts at the beginning of a stretch, where a zero is not an event. */
  prime(stretch: Stretch): void {
    const { t } = stretch.from;
    const value = this.#probe.moveTo(stretch, t).value(this.#index);
    const side = Math.abs(value) > START_SHARE * this.#probe.tolerance(this.#index) ? Math.sign(value) : 0;
    Object.assign(this.#kept, new Memory(), { side, t, value, peak: Math.abs(value) });
    this.#tStart = t;
  }

  /** `largest` is the size of the function over the coming stretch. */
  begin(largest: number): void {
    transfer(this.#kept, this.#now);
    this.#tInside = this.#now.t;
    this.#valueInside = this.#now.value;
    this.#largest = largest;
    this.#noise = NaN;
  }

  commit(): void {
    transfer(this.#now, this.#kept);
  }

  /** The rounding error of the function on this stretch. */
  noise(stretch: Stretch): number {
    if (Number.isNaN(this.#noise)) {
      const fromSolution = this.#probe.moveTo(stretch, stretch.to.t).noise(this.#index);
      this.#noise = Math.max(fromSolution, 16 * EPSILON * this.#largest);
    }
    return this.#noise;
  }

  feed(stretch: Stretch, t: number, value: number, zeros: Zero[]): void {
    const now = this.#now;
    const height = now.side * value;
    if (now.side === 0) this.#takeSide(stretch, value);
    else if (height <= 0 && (t === stretch.to.t || -height > this.noise(stretch))) {
      this.#cross(stretch, t, value, zeros);
      this.#takeSide(stretch, value);
    } else if (this.#touching && height > now.side * now.value && now.side * (now.valueBefore - now.value) >= 0) {
      this.#turn(stretch, t, value, zeros);
    }
    if (now.side * value > 0) {
      this.#tInside = t;
      this.#valueInside = value;
    }
    now.peak = Math.max(now.peak, Math.abs(value));
    now.tBefore = now.t;
    now.valueBefore = now.value;
    now.t = t;
    now.value = value;
  }

  #takeSide(stretch: Stretch, value: number): void {
    this.#now.side = Math.abs(value) > this.noise(stretch) ? Math.sign(value) : 0;
    this.#now.peak = 0;
  }

  #valueAt(stretch: Stretch, t: number): number {
    return this.#probe.moveTo(stretch, t).value(this.#index);
  }

  #cross(stretch: Stretch, t: number, value: number, zeros: Zero[]): void {
    const { side } = this.#now;
    if (this.#direction === side) return;
    const step = Math.abs(stretch.to.t - stretch.from.t);
    const along = (time: number): number => this.#valueAt(stretch, time);
    const bracket = new Bracket('events', along, this.#tInside, this.#valueInside, t, value);
    brent(bracket, 0, EPSILON * step);
    // The end that lies past the zero is reported, so that a run restarted there does not meet it again.
    const root = side * bracket.fBest <= 0 ? bracket.best : bracket.other;
    if (Math.abs(root - this.#tStart) <= START_ULPS * EPSILON * Math.abs(root)) return;
    const kind = this.#classify(stretch, root);
    const isTouch = kind === 'cluster' && this.#touching && Math.abs(value) <= this.noise(stretch);
    const index = this.#index;
    zeros.push(
      isTouch
        ? { index, t: root, direction: 0, kind: 'touch' }
        : { index, t: root, direction: side > 0 ? -1 : 1, kind },
    );
  }

  /** Judges the multiplicity by how the function grows where it first stands clear of its uncertainty. */
  #classify(stretch: Stretch, root: number): Zero['kind'] {
    const [behind, ahead] = [stretch.from.t - root, stretch.to.t - root];
    const room = Math.abs(ahead) > Math.abs(behind) ? ahead : behind;
    const uncertainty = Math.max(this.#probe.moveTo(stretch, root).tolerance(this.#index), this.noise(stretch));
    let share = NEAREST;
    let near = this.#valueAt(stretch, root + share * room);
    while (share < 0.1 && Math.abs(near) < PROMINENCE * TOUCH_MARGIN * uncertainty) {
      near = this.#valueAt(stretch, root + (share *= 4) * room);
    }
    const multiplicity = Math.log2(this.#valueAt(stretch, root + 2 * share * room) / near);
    if (multiplicity > 2.5) return 'inflection';
    return multiplicity < 1.5 || near === 0 ? 'simple' : 'cluster';
  }

  /** The last sample was a turning point. It is a zero if it came within the uncertainty of the solution. */
  #turn(stretch: Stretch, t: number, value: number, zeros: Zero[]): void {
    const now = this.#now;
    if (PROMINENCE * Math.abs(now.value) > now.peak) return;
    // The search runs over fractions of the distance between the neighbouring samples, as far as they are in this step.
    const [from, fLow] = now.t === stretch.from.t ? [now.t, now.value] : [now.tBefore, now.valueBefore];
    const timeOf = (share: number): number => from + share * (t - from);
    const heightAt = (share: number): number => now.side * this.#valueAt(stretch, timeOf(share));
    const rise = now.side * (value + fLow - 2 * now.value);
    const valley = {
      low: 0,
      fLow: now.side * fLow,
      x: (now.t - from) / (t - from),
      value: now.side * now.value,
      high: 1,
      fHigh: now.side * value,
    };
    let budget = TURN_EVALUATIONS;
    narrowValley(
      heightAt,
      valley,
      () => TURN_RESOLUTION,
      () => budget-- > 0,
    );
    const [lowest, height] = [timeOf(valley.x), valley.value];
    const tolerance = this.#probe.moveTo(stretch, lowest).tolerance(this.#index);
    // At a kink, as of |g|, the lowest value found is as far from the true one as its place is.
    const unresolved = 10 * rise * Math.max(TURN_RESOLUTION, Math.abs((EPSILON * t) / (t - from)));
    const uncertainty = Math.max(TOUCH_MARGIN * tolerance, unresolved, this.noise(stretch));
    if (height > uncertainty || now.peak <= PROMINENCE * uncertainty) return;
    zeros.push({ index: this.#index, t: lowest, direction: 0, kind: 'touch' });
    now.peak = 0;
  }
}

function transfer(from: Memory, to: Memory): void {
  to.side = from.side;
  to.t = from.t;
  to.value = from.value;
  to.tBefore = from.tBefore;
  to.valueBefore = from.valueBefore;
  to.peak = from.peak;
}
