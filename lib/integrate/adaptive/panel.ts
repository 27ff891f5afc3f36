// One panel of an adaptive quadrature: its Gauss–Kronrod value, and an error estimate in three parts. Null rules
// measure what the samples leave unresolved; values seen earlier, which the samples must explain, reveal what lies
// between the nodes; and a model of rounding says when refining is of no more use.
import { hypot } from '../../core/complex.js';
import { EPSILON } from '../../core/float.js';
import { NULL_RULES, type PanelRule } from './panel-rule.js';
import type { Piece } from './piece.js';

/** A value of the integrand seen earlier. A misfit below its `slack` is no evidence against a panel. */
export interface Witness {
  readonly t: number;
  readonly value: number;
  readonly slack?: () => number;
}

const NO_WITNESSES: readonly Witness[] = [];

/** Coefficients that fall by less than this in two degrees do not show a smooth integrand. */
const SMOOTH_DECAY = 0.3;
/** The error as a multiple of the last pair of coefficients, if smooth, and of the largest pair otherwise. */
const SMOOTH_SAFETY = 3;
const ROUGH_SAFETY = 25;
/** Coefficients above this fraction of the values may decay by chance. */
const CONVINCING = 1e-5;
/** The interpolant may miss a witness by this multiple of its last coefficients. */
const EXPLAINED = 20;
/** Units of rounding allowed for the integrand's values and their weighted sum. */
export const VALUE_ROUNDING = 4 * EPSILON;
/** The rounding of a sum of subnormal samples. */
const UNDERFLOW = 64 * Number.MIN_VALUE;
/** So many extrema mark an oscillation, if the steps after them exceed this fraction of the values. */
const MANY_TURNS = 7;
const RIPPLE = 1e-4;
/** No two neighbouring nodes are further apart than this fraction of a half-width. */
const WIDEST_GAP = 0.25;

export class Panel {
  /** The rule's own value, and what extrapolation adds to it. */
  value = NaN;
  correction = 0;
  /** The truncation error, which refinement reduces. */
  error = NaN;
  /** The integral of the absolute value. */
  magnitude = NaN;
  /** The random error from rounded nodes. */
  noise = NaN;
  /** The integrand at the centre, which is an end of both halves. */
  atCenter = NaN;
  isRough = false;
  /** The number of nodes, and whether their values rise and fall many times. */
  size = 0;
  isOscillating = false;
  /** A panel whose error has no bound yet must be bisected, however small it looks; a final one would only get worse. */
  state: 'ordinary' | 'unbounded' | 'final' = 'ordinary';
  /** The changes of value from the bisections that led to this panel, if it touches an open end. */
  history: EndHistory | undefined = undefined;
  declare readonly piece: Piece;
  declare readonly lower: number;
  declare readonly upper: number;
  /** The integrand at each end; NaN at an open end. */
  declare readonly atLower: number;
  declare readonly atUpper: number;
  declare readonly depth: number;
  witnesses = NO_WITNESSES;

  constructor(piece: Piece, lower: number, upper: number, atLower: number, atUpper: number, depth: number) {
    this.piece = piece;
    this.lower = lower;
    this.upper = upper;
    this.atLower = atLower;
    this.atUpper = atUpper;
    this.depth = depth;
  }

  get isAtOpenEnd(): boolean {
    return Number.isNaN(this.atLower) || Number.isNaN(this.atUpper);
  }
}

/** What successive bisections towards an open end have shown. */
export interface EndHistory {
  /** The change in the integral from each bisection, and the uncertainty of each change. */
  readonly changes: number[];
  readonly doubts: number[];
  /** For how many bisections the changes have grown, or stayed level, at a constant rate. */
  steadyGrowth: number;
  /** The error of the best extrapolation so far. */
  bestError: number;
}

/** Evaluates panels. It owns the samples of the latest one, so each integration has its own. */
export class PanelEvaluator {
  readonly rule: PanelRule;
  readonly values: number[] = [];
  #moments: number[] | undefined;
  /** The size of the interpolant's last coefficients, in units of the integrand. */
  #tail = NaN;

  constructor(rule: PanelRule) {
    this.rule = rule;
    for (let i = 0; i < rule.size; i++) this.values.push(NaN);
  }

  /** Fills in the panel. Its magnitude is not finite if a sample is not. */
  evaluate(panel: Panel, witnesses: readonly Witness[]): void {
    const { values } = this;
    const { nodes, size } = this.rule;
    const { lower, upper, piece } = panel;
    const { g, weight } = piece;
    const center = lower / 2 + upper / 2;
    const half = upper / 2 - lower / 2;
    for (let i = 0; i < size; i++) values[i] = g(center + half * nodes[i]);
    panel.atCenter = values[size >> 1];
    const moments = weight?.moments(lower, upper, (this.#moments ??= values.slice())) ? this.#moments : undefined;
    const sampled = moments ? undefined : weight;
    const plain = sampled ? values.slice() : values;
    if (sampled) for (let i = 0; i < size; i++) values[i] *= sampled.at(center + half * nodes[i]);

    this.#applyRule(panel, half);
    this.#estimateError(panel, half);
    panel.size = size;
    panel.isOscillating = !weight && panel.error > 0 && this.#turns(panel.magnitude / half) >= MANY_TURNS;
    this.#checkEnds(panel, half, sampled ? sampled.at(lower) : 1, sampled ? sampled.at(upper) : 1);
    if (witnesses.length > 0 || panel.isRough) {
      const kept = witnesses.filter(({ t, value, slack }) => {
        if (!(t > lower && t < upper)) return false;
        const factor = sampled ? sampled.at(t) : 1;
        const misfit = Math.abs(factor * value - this.rule.interpolate(values, (t - center) / half));
        const excess = misfit - EXPLAINED * this.#tail;
        if (!(excess > 0) || (slack && excess <= Math.abs(factor) * slack())) return panel.isRough;
        panel.error += misfit * half * WIDEST_GAP;
        return true;
      });
      if (panel.isRough) {
        const i = this.#outlier();
        kept.push({ t: center + half * nodes[i], value: plain[i] });
      }
      panel.witnesses = kept;
    }
    if (moments) this.#applyMoments(panel, half, moments);
  }

  #applyRule(panel: Panel, half: number): void {
    const { values } = this;
    const { weights, size } = this.rule;
    const { piece, lower, upper } = panel;
    let sum = 0;
    let magnitude = 0;
    let variation = 0;
    for (let i = 0, before = values[0]; i < size; i++) {
      const value = values[i];
      sum += weights[i] * value;
      magnitude += weights[i] * Math.abs(value);
      variation += Math.abs(value - before);
      before = value;
    }
    panel.value = half * sum;
    panel.magnitude = half * magnitude;
    // A node is off by a rounding error, which moves the value by that much times the slope.
    const reach = Math.max(-lower, upper) + (piece.hasExactNodes ? 0 : Math.abs(piece.origin ?? 0));
    panel.noise = EPSILON * reach * variation + (piece.cancellation ? piece.cancellation(lower, upper) : 0);
  }

  #estimateError(panel: Panel, half: number): void {
    const { values } = this;
    const { nullRules, size } = this.rule;
    const middle = size >> 1;
    let even1 = nullRules[NULL_RULES * middle] * values[middle];
    let even2 = nullRules[NULL_RULES * middle + 2] * values[middle];
    let even3 = nullRules[NULL_RULES * middle + 4] * values[middle];
    let odd1 = 0;
    let odd2 = 0;
    let odd3 = 0;
    for (let i = 0, k = 0; i < middle; i++, k += NULL_RULES) {
      const sum = values[i] + values[size - 1 - i];
      const difference = values[i] - values[size - 1 - i];
      even1 += nullRules[k] * sum;
      odd1 += nullRules[k + 1] * difference;
      even2 += nullRules[k + 2] * sum;
      odd2 += nullRules[k + 3] * difference;
      even3 += nullRules[k + 4] * sum;
      odd3 += nullRules[k + 5] * difference;
    }
    const last = hypot(even1, odd1);
    const second = hypot(even2, odd2);
    const third = hypot(even3, odd3);
    const rounding = (VALUE_ROUNDING * panel.magnitude + panel.noise) / half + UNDERFLOW;
    const isSettled = last <= rounding && second <= Math.max(2 * rounding, SMOOTH_DECAY * third);
    panel.isRough = !isSettled && !(last <= SMOOTH_DECAY * second && second <= SMOOTH_DECAY * third);
    // The last pair may be small by chance, so it counts for no less than the trend of the others predicts.
    const tail = panel.isRough ? Math.max(last, second, third) : Math.max(last, second * (second / third) || 0);
    const isDoubtful = panel.isRough || half * tail > CONVINCING * panel.magnitude;
    panel.error = isSettled ? 0 : half * tail * (isDoubtful ? ROUGH_SAFETY : SMOOTH_SAFETY);
    this.#tail = isSettled ? rounding : Math.max(tail, rounding);
  }

  /** A jump or a kink between an end and the first node shows only in the value at that end. */
  #checkEnds(panel: Panel, half: number, lowerFactor: number, upperFactor: number): void {
    const { values } = this;
    const { toEnd, nodes, size } = this.rule;
    let lowerMisfit = lowerFactor * panel.atLower;
    let upperMisfit = upperFactor * panel.atUpper;
    for (let i = 0; i < size; i++) {
      upperMisfit -= toEnd[i] * values[i];
      lowerMisfit -= toEnd[i] * values[size - 1 - i];
    }
    const gap = half * (1 + nodes[0]);
    if (Math.abs(lowerMisfit) > EXPLAINED * this.#tail) panel.error += gap * Math.abs(lowerMisfit);
    if (Math.abs(upperMisfit) > EXPLAINED * this.#tail) panel.error += gap * Math.abs(upperMisfit);
  }

  /** The number of maxima and minima among the samples, not counting ripples that may be noise. */
  #turns(level: number): number {
    const { values } = this;
    let turns = 0;
    for (let i = 2; i < values.length; i++) {
      const rise = values[i] - values[i - 1];
      if (rise > 0 !== values[i - 1] > values[i - 2] && Math.abs(rise) > RIPPLE * level) turns++;
    }
    return turns;
  }

  /** The sample that stands out most from its neighbours. */
  #outlier(): number {
    const { values } = this;
    const last = values.length - 1;
    let outlier = 0;
    for (let i = 0, largest = 0; i <= last; i++) {
      const bend = Math.abs(2 * values[i] - values[i === 0 ? 1 : i - 1] - values[i === last ? i - 1 : i + 1]);
      if (bend > largest) {
        largest = bend;
        outlier = i;
      }
    }
    return outlier;
  }

  /** Product integration: the interpolant times the weight, integrated exactly. */
  #applyMoments(panel: Panel, half: number, moments: readonly number[]): void {
    const { values } = this;
    const { toLegendre, size } = this.rule;
    // Taking out a constant keeps the rounding of the high coefficients in proportion to the variation.
    const level = panel.atCenter;
    let sum = level * moments[0];
    let gain = 0;
    for (let k = 0; k < size; k++) {
      let coefficient = 0;
      for (let i = 0; i < size; i++) coefficient += toLegendre[k * size + i] * (values[i] - level);
      sum += coefficient * moments[k];
      gain += Math.abs(moments[k]) / half;
    }
    panel.value = sum;
    // What a rough integrand hides may resonate with an oscillating weight, so it gets no credit for cancellation.
    panel.error *= panel.isRough ? Math.max(gain, 1) : gain;
    panel.magnitude *= gain / 2;
    panel.noise *= gain;
  }
}
