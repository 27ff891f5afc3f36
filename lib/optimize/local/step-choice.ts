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
  /** |x| */
  readonly size: number;
  /** The size of f over the run so far. */
  readonly relief: number;
}

/** The parabola through three values, and the largest change among them. */
interface Parabola {
  readonly slope: number;
  readonly curvature: number;
  readonly change: number;
}

/** A change in f must be this many rounding errors to be worth differencing. */
const RESOLVED = 1000;

/** The least step that x resolves well, relative to its size. */
const LEAST_STEP = 2 ** -40;

/** Steps are compared in this ratio. */
const RATIO = 4;

/** The step of a second difference over that of a first. */
const HESSIAN_RATIO = 16;

/** How far, in ratios, a smooth function's step may grow to balance truncation against noise. */
const BALANCING_MOVES = 4;

/** How far, in ratios, a step may move to find where f changes at all, or where it is smooth. */
const SEARCHING_MOVES = 40;

class Ladder {
  readonly #section: Section;
  readonly #least: number;
  readonly #known = new Map<number, Parabola>();

  constructor(section: Section, usual: number) {
    this.#section = section;
    this.#least = Math.max(RATIO * LEAST_STEP * section.size, usual / RATIO ** SEARCHING_MOVES);
  }

  canShrink(step: number): boolean {
    return step > this.#least && this.isResolved(step / RATIO);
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

  /**
   * How the second difference changes when the step shrinks: 0 if it holds, as where f is smooth; −1 if it falls, as
   * when higher powers dominate; and 1 if it grows, as at a kink, in noise, or across many wiggles.
   */
  trend(step: number): number {
    const [coarse, fine] = [this.at(step), this.at(step / RATIO)];
    const noise = (256 * (this.#section.rounding + 1e-9 * fine.change)) / (step * step);
    if (!(coarse.change < Infinity)) return 1;
    if (Math.abs(fine.curvature - coarse.curvature) <= 0.25 * Math.abs(coarse.curvature) + noise) return 0;
    return Math.abs(fine.curvature) < Math.abs(coarse.curvature) ? -1 : 1;
  }

  /** One agreement could be chance. */
  isSmooth(step: number): boolean {
    return this.trend(step) === 0 && (this.trend(step / RATIO) === 0 || !this.isResolved(step / RATIO ** 2));
  }

  /** Whether the error in the slope grows as the step shrinks, and by more than rounding explains. */
  seemsNoisy(step: number): boolean {
    const rounding = this.#section.rounding + Number.EPSILON * this.at(step).change;
    return this.error(step) * step > RESOLVED * rounding && this.error(step / RATIO) > this.error(step) / RATIO;
  }

  /**
   * Whether a step leaves an error of truncation although it is long beside x itself, or moves f by much of its whole
   * range. The variable is then smaller than it seemed, and in a narrow valley even a slight error would mislead.
   */
  overreaches(step: number): boolean {
    const { size, relief } = this.#section;
    const { change } = this.at(step);
    const isLong = (size > 0 && step > size / RESOLVED) || (relief > 0 && change > relief / RESOLVED);
    return isLong && this.error(step) * step > RESOLVED * Number.EPSILON * change;
  }

  /** An estimate of the error in the slope. */
  error(step: number): number {
    const difference = Math.abs(this.at(step).slope - this.at(step / RATIO).slope);
    return Math.max(difference, (RATIO * this.#section.rounding) / step);
  }
}

/** The best step, a power of two times `usual`, and whether f has a kink here. */
export function chooseStep(section: Section, usual: number): { step: number; isKink: boolean } {
  const ladder = new Ladder(section, usual);
  let step = usual;
  if (!ladder.fits(Math.max(LEAST_STEP * section.size, 1e-12 * usual))) return { step, isKink: false };
  while (!ladder.fits(step)) step /= RATIO;
  for (let moves = 0; !ladder.isResolved(step); moves += 2) {
    if (moves >= SEARCHING_MOVES) return { step: usual, isKink: false };
    const wider = step * RATIO * RATIO;
    if (!ladder.fits(wider) || !(ladder.at(wider).change < Infinity)) return { step, isKink: false };
    step = wider;
  }
  while (ladder.trend(step) < 0 && ladder.canShrink(step)) step /= RATIO;

  // What looks like noise may be fine structure, which a shorter step resolves. True noise is outgrown by a longer one.
  const isSmooth = ladder.isSmooth(step);
  const chosen =
    (isSmooth && !ladder.seemsNoisy(step) ? step : finerSmooth(ladder, step)) ??
    (isSmooth ? step : widerSmooth(ladder, step));
  if (chosen !== undefined) return { step: balance(ladder, chosen), isKink: false };
  return { step, isKink: ladder.trend(step) > 0 || ladder.trend(step / RATIO) > 0 };
}

function finerSmooth(ladder: Ladder, step: number): number | undefined {
  const bar = ladder.isSmooth(step) ? ladder.error(step) : Infinity;
  for (let finer = step; ladder.canShrink(finer);) {
    finer /= RATIO;
    if (ladder.isSmooth(finer) && ladder.error(finer) < bar) return finer;
  }
  return undefined;
}

function widerSmooth(ladder: Ladder, step: number): number | undefined {
  const growth = (h: number): number => ladder.at(h / RATIO).curvature / ladder.at(h).curvature;
  // At a kink, the second difference is inversely proportional to the step.
  if ([step, step / RATIO].every((h) => Math.abs(growth(h) - RATIO) < 1.5)) return undefined;
  for (let wider = step * RATIO * RATIO; wider <= step * RATIO ** 12 && ladder.fits(wider); wider *= RATIO) {
    if (Math.abs(growth(wider) - 1) < 0.1) return wider / RATIO;
  }
  return undefined;
}

/** Moves the step while that clearly lowers an error that matters. */
function balance(ladder: Ladder, start: number): number {
  let step = start;
  const matters = (share: number): boolean => ladder.error(step) > share * step * Math.abs(ladder.at(step).curvature);
  while (
    ladder.canShrink(step) &&
    (matters(1e-7) || ladder.overreaches(step)) &&
    ladder.error(step / RATIO) < ladder.error(step) / RATIO
  )
    step /= RATIO;
  for (let moves = 0; step >= start && moves < BALANCING_MOVES && ladder.fits(step * RATIO); moves++) {
    if (!(matters(1e-6) && ladder.error(step * RATIO) < ladder.error(step) / 2)) break;
    step *= RATIO;
  }
  // Hessians are differenced over a longer step, on which f must still be close to a parabola.
  const isTooLong = (): boolean => ladder.fits(HESSIAN_RATIO * step) && ladder.trend(HESSIAN_RATIO * step) !== 0;
  for (let moves = 0; moves < 2 && isTooLong() && ladder.canShrink(step) && ladder.trend(step) === 0; moves++)
    step /= RATIO;
  return step;
}
