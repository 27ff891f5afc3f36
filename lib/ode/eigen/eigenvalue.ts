// The eigenvalue of a given index: a bracket from the WKB phase, Brent's method on the mismatch of Prüfer angles, and
// repetition with tighter integration, nearer to singular ends, until the value stops changing.
import { EPSILON } from '../../core/float.js';
import { bracketedRoot } from '../../roots/scalar/brent.js';
import { type Plan, makePlan, threshold, totalPhase } from './plan.js';
import { Shooter } from './prufer.js';
import type { Survey } from './survey.js';

/** The accuracy of one round. */
export interface Level {
  /** The error allowed in θ in each step. */
  readonly tolerance: number;
  /** How near to go to a singular end; see `makePlan`. */
  readonly nearness: number;
}

const LEAST_TOLERANCE = 1e-15;
const LEVELS = 7;

export function levelOf(rtol: number, round: number): Level {
  return {
    tolerance: Math.max(Math.min(rtol, 1e-4) * Math.pow(0.03, round + 1), LEAST_TOLERANCE),
    nearness: Math.pow(10, -4 - 1.5 * round - 0.5 * round * round),
  };
}

/** At the threshold, a mismatch this near to an integer is a resonance and not an eigenvalue. */
const RESONANCE = 1e-6;
const MAX_EXPANSIONS = 200;

/** The λ at which the WKB phase has this value, by bisection over all magnitudes. */
function invertPhase(survey: Survey, phase: number): number {
  const valueOf = (u: number): number => 1e-100 * Math.sinh(u);
  let [low, high] = [-600, 600];
  for (let k = 0; k < 50; k++) {
    const middle = (low + high) / 2;
    if (totalPhase(survey, valueOf(middle)) < phase) low = middle;
    else high = middle;
  }
  return valueOf(low);
}

export class Spectrum {
  readonly survey: Survey;
  /** The highest λ that can be tried: just below the continuous spectrum. */
  readonly ceiling: number;
  readonly #shooter: Shooter;

  constructor(survey: Survey) {
    const limit = threshold(survey);
    this.survey = survey;
    this.ceiling = Number.isFinite(limit) ? limit - 4 * EPSILON * Math.abs(limit) : limit;
    this.#shooter = new Shooter(survey, false);
  }

  plan(lambda: number, { nearness }: Level): Plan {
    return makePlan(this.survey, lambda, nearness);
  }

  /** As `Shooter.mismatch`. */
  mismatch(lambda: number, level: Level, limit: number): number {
    return this.#shooter.mismatch(this.plan(lambda, level), lambda, level.tolerance, limit);
  }

  /** The number of eigenvalues below λ, which is at most the ceiling; `limit` if there are as many or more. */
  countBelow(lambda: number, level: Level, limit: number): number {
    return Math.max(0, Math.ceil(this.mismatch(lambda, level, limit) - (lambda === this.ceiling ? RESONANCE : 0)));
  }

  /** Yields ever better values, each with its level. It yields none if there are too few eigenvalues. */
  *approach(index: number, rtol: number): Generator<[number, Level]> {
    const [below, above] = [0.25, 1.25].map((extra) =>
      Math.min(invertPhase(this.survey, (index + extra) * Math.PI), this.ceiling),
    );
    let value = (below + above) / 2;
    let width = (above - below) / 2 || Math.abs(value) || 1;
    for (let round = 0; round < LEVELS; round++) {
      const level = levelOf(rtol, round);
      const found = this.#search(index, value, width, level);
      if (Number.isNaN(found)) return;
      const size = Math.max(Math.abs(found), this.plan(found, level).unit);
      width = Math.max(round > 0 ? Math.abs(found - value) : 0, rtol * size);
      value = found;
      yield [value, level];
    }
  }

  /** Widens a bracket from `start` in the direction that the mismatch indicates, and narrows it. NaN if there is none. */
  #search(index: number, start: number, width: number, level: Level): number {
    const f = (lambda: number): number =>
      this.mismatch(lambda, level, index + 2) - index - (lambda === this.ceiling ? RESONANCE : 0);
    let [near, fNear] = [start, f(start)];
    const direction = fNear > 0 ? -1 : 1;
    for (let k = 0; k < MAX_EXPANSIONS && Number.isFinite(width); k++, width *= 2 + k) {
      const far = Math.min(near + direction * width, this.ceiling);
      const fFar = f(far);
      if (direction * fFar >= 0) {
        const unit = this.plan(Math.min(near, far), level).unit;
        return bracketedRoot(f, near, far, fNear, fFar, level.tolerance, level.tolerance * unit);
      }
      if (far === this.ceiling) break;
      [near, fNear] = [far, fFar];
    }
    return NaN;
  }
}
