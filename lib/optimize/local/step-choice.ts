// Chooses the step of a central difference in one variable by comparing the differences at several steps.
import { parabolaSlope } from '../../differentiate/stencil.js';

/** f along one coordinate, seen from the current point. */
export interface Section {
  /** f(x + offset) − f(x) */
  rise(offset: number): number;
  /** The room to the bounds. */
  readonly below: number;
  readonly above: number;
  /** The error in a value of f. */
  readonly rounding: number;
  /** The least step that x can resolve well. */
  readonly leastStep: number;
}

/** The parabola through three values, and the largest change among them. */
interface Parabola {
  readonly slope: number;
  readonly curvature: number;
  readonly change: number;
}

/** A change in f must be this many rounding errors to be worth differencing. */
const RESOLVED = 1000;

/** Steps are compared in this ratio. */
const RATIO = 4;

/** How far, in ratios, a smooth function's step may move either way to balance truncation against noise. */
const BALANCING_MOVES = 4;

/** How far, in ratios, a step may move to find where f changes at all, or where it is smooth. */
const SEARCHING_MOVES = 40;

class Ladder {
  readonly #section: Section;
  readonly #known = new Map<number, Parabola>();

  constructor(section: Section) {
    this.#section = section;
  }

  fits(step: number): boolean {
    return 2 * step <= Math.max(this.#section.below, this.#section.above);
  }

  at(step: number): Parabola {
    const known = this.#known.get(step);
    if (known) return known;
    const section = this.#section;
    const near = section.above >= section.below ? step : -step;
    const far = step <= Math.min(section.below, section.above) ? -near : 2 * near;
    const [nearRise, farRise] = [section.rise(near), section.rise(far)];
    const parabola = {
      slope: parabolaSlope(near, nearRise, far, farRise),
      curvature: (2 * (nearRise / near - farRise / far)) / (near - far),
      change: Math.max(Math.abs(nearRise), Math.abs(farRise)),
    };
    this.#known.set(step, parabola);
    return parabola;
  }

  isResolved(step: number): boolean {
    return !(this.at(step).change <= RESOLVED * this.#section.rounding);
  }

  /** Second differences grow as the step shrinks at a kink, in noise, and at steps far too long; elsewhere not. */
  isSmooth(step: number): boolean {
    const [coarse, fine] = [this.at(step), this.at(step / RATIO)];
    const noise = (256 * (this.#section.rounding + 1e-9 * fine.change)) / (step * step);
    return coarse.change < Infinity && Math.abs(fine.curvature) <= 1.5 * Math.abs(coarse.curvature) + noise;
  }

  /** An estimate of the error in the slope. */
  error(step: number): number {
    const difference = Math.abs(this.at(step).slope - this.at(step / RATIO).slope);
    return Math.max(difference, (RATIO * this.#section.rounding) / step);
  }
}

/** The best step, a power of two times `usual`, and whether f has a kink here. */
export function chooseStep(section: Section, usual: number): { step: number; isKink: boolean } {
  const ladder = new Ladder(section);
  let step = usual;
  if (!ladder.fits(step)) return { step, isKink: false };
  for (let moves = 0; !ladder.isResolved(step); moves += 2) {
    if (moves >= SEARCHING_MOVES) return { step: usual, isKink: false };
    const wider = step * RATIO * RATIO;
    if (!ladder.fits(wider) || !(ladder.at(wider).change < Infinity)) return { step, isKink: false };
    step = wider;
  }
  if (ladder.isSmooth(step)) return { step: balance(ladder, step, section.leastStep), isKink: false };

  // Noise is outgrown by a longer step, and structure that is merely fine is resolved by a shorter one.
  for (let wider = step * RATIO * RATIO; wider <= step * RATIO ** 5 && ladder.fits(wider); wider *= RATIO) {
    const isSteady = Math.abs(ladder.at(wider / RATIO).curvature / ladder.at(wider).curvature - 1) < 0.05;
    if (isSteady && !isKinked(ladder, step)) return { step: wider / RATIO, isKink: false };
  }
  let finer = step;
  for (let moves = 0; moves < SEARCHING_MOVES && finer > RATIO * section.leastStep; moves++) {
    finer /= RATIO;
    if (!ladder.isResolved(finer / RATIO)) break;
    if (ladder.isSmooth(finer) && ladder.isSmooth(finer / RATIO)) {
      return { step: balance(ladder, finer, section.leastStep), isKink: false };
    }
  }
  return { step, isKink: true };
}

/** At a kink, the second difference is inversely proportional to the step. */
function isKinked(ladder: Ladder, step: number): boolean {
  return [step, step / RATIO].every(
    (h) => Math.abs(ladder.at(h / RATIO).curvature / ladder.at(h).curvature - RATIO) < 1.5,
  );
}

function balance(ladder: Ladder, start: number, leastStep: number): number {
  let step = start;
  while (
    step > RATIO * leastStep &&
    step > start / RATIO ** 12 &&
    ladder.error(step / RATIO) < ladder.error(step) / RATIO
  ) {
    // Once truncation moves the minimum by a negligible share of the step, a shorter one only risks noise.
    if (ladder.error(step) < 1e-9 * step * Math.abs(ladder.at(step).curvature)) return step;
    step /= RATIO;
  }
  if (step < start) return step;
  for (let moves = 0; moves < BALANCING_MOVES && ladder.fits(step * RATIO); moves++) {
    if (!(ladder.error(step * RATIO) < ladder.error(step) / 2)) break;
    step *= RATIO;
  }
  return step;
}
