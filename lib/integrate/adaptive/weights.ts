// The weight functions of `quad`. Oscillatory and algebraic weights are integrated exactly against the Legendre
// expansion of each panel that cannot sample them; a Cauchy pole is folded away.
import { type Check, checkFinite, invalid, isObject, oneOf } from '../../core/check.js';
import { productError } from '../../core/error-free.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { objectOf } from '../../core/options.js';
import { checkExponent } from '../rules/rule.js';
import type { Integrand, PanelWeight, Piece } from './piece.js';
import { type Range, addStretch, fadingTail, piecesOf } from './range.js';

/** A factor of the integrand that `quad` treats analytically. */
export type QuadWeight =
  /** cos(ωx) or sin(ωx). Over an infinite range, f must tend to 0 and must not itself oscillate for ever. */
  | { kind: 'cos' | 'sin'; omega: number }
  /** 1/(x − pole), as a principal value. */
  | { kind: 'cauchy'; pole: number }
  /** |x − a|^alpha · |b − x|^beta, both above −1 and 0 by default, times log|x − a|, log|b − x| or both. */
  | { kind: 'algebraic'; alpha?: number; beta?: number; log?: 'a' | 'b' | 'both' };

const checkKind = oneOf('cos', 'sin', 'cauchy', 'algebraic');
const checkWave = objectOf({ kind: oneOf('cos', 'sin'), omega: checkFinite }, ['kind', 'omega']);
const WEIGHT_CHECKS = {
  cos: checkWave,
  sin: checkWave,
  cauchy: objectOf({ kind: oneOf('cauchy'), pole: checkFinite }, ['kind', 'pole']),
  algebraic: objectOf(
    { kind: oneOf('algebraic'), alpha: checkExponent, beta: checkExponent, log: oneOf('a', 'b', 'both') },
    ['kind'],
  ),
};

export const checkWeight: Check<QuadWeight> = (where, name, value) => {
  if (!isObject(value)) throw invalid(where, name, 'an object with a kind', value);
  return WEIGHT_CHECKS[checkKind(where, `${name}.kind`, value.kind)](where, name, value);
};

/** Pieces to integrate, and a part of the integral that is known already. Its error is infinite if it diverges. */
export interface Plan {
  pieces: Piece[];
  value: number;
  error: number;
}

/** cos(ωx) and sin(ωx), free of the rounding of the product. */
export function phase(omega: number, x: number): [number, number] {
  const angle = omega * x;
  const rest = productError(omega, x, angle) || 0;
  const [cos, sin, cosRest, sinRest] = [Math.cos(angle), Math.sin(angle), Math.cos(rest), Math.sin(rest)];
  return [cos * cosRest - sin * sinRest, sin * cosRest + cos * sinRest];
}

/** Iₖ = ∫ Pₖ e^{iωx} dx obeys Iₖ₊₁ = Iₖ₋₁ + i(2k + 1)Iₖ/θ, θ being ω times the half-width; it is stable for k < |θ|. */
function wave(kind: 'cos' | 'sin', omega: number): PanelWeight {
  return {
    at: kind === 'cos' ? (x) => Math.cos(omega * x) : (x) => Math.sin(omega * x),
    moments(lower, upper, out) {
      const theta = omega * (upper / 2 - lower / 2);
      if (Math.abs(theta) < out.length) return false;
      const [cosA, sinA] = phase(omega, lower);
      const [cosB, sinB] = phase(omega, upper);
      let re = (sinB - sinA) / omega;
      let im = (cosA - cosB) / omega;
      let reBefore = (sinB + sinA) / omega;
      let imBefore = -(cosA + cosB) / omega;
      for (let k = 0; k < out.length; k++) {
        out[k] = kind === 'cos' ? re : im;
        const reNext = reBefore - ((2 * k + 1) * im) / theta;
        const imNext = imBefore + ((2 * k + 1) * re) / theta;
        reBefore = re;
        imBefore = im;
        re = reNext;
        im = imNext;
      }
      return true;
    },
  };
}

/** An oscillatory tail is integrated over this many octaves; the rest is the first term of an integration by parts. */
const TAIL_OCTAVES = 48;

function addWaveTail(plan: Plan, f: Integrand, kind: 'cos' | 'sin', omega: number, start: number, sign: 1 | -1): void {
  const g = fadingTail(f, start);
  const unit = Math.max(1, Math.abs(start));
  const reach = Math.min(Math.max(unit, 1 / Math.abs(omega)) * 2 ** TAIL_OCTAVES, 1e290);
  const cuts = [];
  for (let step = unit; step < reach / 2; step *= 2) cuts.push(start + sign * step);
  const far = start + sign * reach;
  const [lower, upper] = [Math.min(start, far), Math.max(start, far)];
  const whole: Piece = { g, lower, upper, lowerEnd: 'closed', upperEnd: 'closed', weight: wave(kind, omega) };
  addStretch(plan.pieces, whole, 1, cuts);
  const [atFar, halfway, earlier] = [1, 0.5, 2 ** -16].map((part) => g(start + sign * reach * part));
  const [cos, sin] = phase(omega, far);
  plan.value += (sign * atFar * (kind === 'cos' ? -sin : cos)) / omega;
  const decays = Math.abs(atFar) <= 0.95 * Math.abs(earlier);
  plan.error += decays ? (4 * Math.abs((atFar - halfway) / omega)) / Math.abs(omega * reach) : Infinity;
}

function planWave(f: Integrand, range: Range, kind: 'cos' | 'sin', omega: number): Plan {
  const plan: Plan = { pieces: [], value: 0, error: 0 };
  if (omega === 0) return kind === 'sin' ? plan : { ...plan, pieces: piecesOf(f, range) };
  const weight = wave(kind, omega);
  for (const piece of piecesOf(f, range, weight)) {
    if (!piece.toX) plan.pieces.push(piece);
    else addWaveTail(plan, f, kind, omega, piece.toX(1), piece.toX(0) > 0 ? 1 : -1);
  }
  return plan;
}

/** |x − end|^power, perhaps times log|x − end|. On [0, 1], ∫ tᵖ Pₖ = ∫ tᵖ Pₖ₋₁ · (p − k + 1)/(p + k + 1). */
function endWeight(end: number, power: number, hasLog: boolean): PanelWeight {
  return {
    at: (x) => Math.pow(Math.abs(x - end), power) * (hasLog ? Math.log(Math.abs(x - end)) : 1),
    moments(lower, upper, out) {
      if (lower !== end && upper !== end) return false;
      const width = upper - lower;
      const scale = Math.pow(width, power + 1);
      const flip = lower === end ? 1 : -1;
      let moment = 1 / (power + 1);
      // The logarithm comes from differentiating by the power.
      let derivative = -moment * moment;
      for (let k = 0; k < out.length; k++) {
        out[k] = scale * (hasLog ? derivative + Math.log(width) * moment : moment);
        const divisor = power + k + 2;
        derivative = (flip * (derivative * (power - k) + (moment * (2 * k + 2)) / divisor)) / divisor;
        moment *= (flip * (power - k)) / divisor;
      }
      return true;
    },
  };
}

/** Each piece keeps the factor of the nearer end as its weight, and samples the other. */
function planAlgebraic(f: Integrand, range: Range, atLower: PanelWeight, atUpper: PanelWeight): Piece[] {
  const center = range.lower / 2 + range.upper / 2;
  const nearLower = { g: (x: number) => f(x) * atUpper.at(x), weight: atLower };
  const nearUpper = { g: (x: number) => f(x) * atLower.at(x), weight: atUpper };
  const pieces: Piece[] = [];
  for (const piece of piecesOf(f, range)) {
    const isLong = piece.upper - piece.lower > 0.51 * (range.upper - range.lower);
    addStretch(pieces, piece, 1, isLong ? [center] : []);
  }
  return pieces.map((piece) => ({ ...piece, ...(piece.lower / 2 + piece.upper / 2 < center ? nearLower : nearUpper) }));
}

/** Within a window about the pole, the principal value is the ordinary integral of (f(c + t) − f(c − t))/t. */
function planCauchy(f: Integrand, range: Range, pole: number): Piece[] {
  const { lower, upper, points } = range;
  const whole = (x: number): number => f(x) / (x - pole);
  if (pole < lower || pole > upper) return piecesOf(whole, range);
  const clearance = [lower, upper, ...points].reduce((d, x) => Math.min(d, Math.abs(x - pole) || d), Infinity);
  const radius = pole + Math.min(clearance / 2, Math.max(1, Math.abs(pole))) - pole;
  let size = 0;
  const g = (t: number): number => {
    const step = Math.abs(pole) + t - Math.abs(pole);
    const above = f(pole + step);
    const below = f(pole - step);
    if (Math.abs(above) + Math.abs(below) < Infinity) size = Math.abs(above) + Math.abs(below);
    return (above - below) / step;
  };
  // A rule's sum of weight/t is below 8 on a panel that starts at 0.
  const cancellation = (from: number, to: number): number => EPSILON * size * Math.min(8, (to - from) / from);
  const toX = (t: number): number => pole + t;
  const [left, right] = [pole - radius, pole + radius];
  return [
    { g, lower: 0, upper: radius, lowerEnd: 'open', upperEnd: 'closed', origin: pole, cancellation, toX },
    ...piecesOf(whole, { ...range, upper: left, points: points.filter((x) => x < left) }),
    ...piecesOf(whole, { ...range, lower: right, points: points.filter((x) => x > right) }),
  ];
}

/** How to integrate f times the weight over the range. `a` is the limit that the caller gave first. */
export function planWeighted(where: string, f: Integrand, range: Range, a: number, weight: QuadWeight): Plan {
  const { lower, upper } = range;
  if (weight.kind === 'cauchy') {
    const gap = Math.min(Math.abs(weight.pole - lower), Math.abs(weight.pole - upper));
    if (gap <= 8 * EPSILON * Math.abs(weight.pole)) {
      throw invalid(where, 'weight.pole', 'away from the limits, where no principal value exists', weight.pole);
    }
    return { pieces: planCauchy(f, range, weight.pole), value: 0, error: 0 };
  }
  if (weight.kind !== 'algebraic') return planWave(f, range, weight.kind, weight.omega);
  if (!Number.isFinite(upper - lower)) {
    throw new ArgumentError(`${where}: an algebraic weight needs finite limits, got ${lower} and ${upper}`);
  }
  const { alpha = 0, beta = 0, log } = weight;
  const atA = endWeight(a, alpha, log === 'a' || log === 'both');
  const atB = endWeight(a === lower ? upper : lower, beta, log === 'b' || log === 'both');
  const pieces = a === lower ? planAlgebraic(f, range, atA, atB) : planAlgebraic(f, range, atB, atA);
  return { pieces, value: 0, error: 0 };
}
