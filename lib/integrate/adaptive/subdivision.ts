// Globally adaptive quadrature: a heap of panels, of which the worst is bisected until the errors sum to the tolerance.
// A singular point met on the way becomes a break point, so that it can be extrapolated like an end.
import { hypot } from '../../core/complex.js';
import { sumError } from '../../core/error-free.js';
import { MaxHeap } from '../../core/heap.js';
import type { KronrodSize } from '../rules/kronrod.js';
import { approachEnd, distrust, growsUntilOverflow, looksDivergent } from './end-point.js';
import { panelRule } from './panel-rule.js';
import { Panel, PanelEvaluator, VALUE_ROUNDING, type Witness } from './panel.js';
import { type Piece, spacingAt } from './piece.js';
import { findNonZero, findSingularity, scoutEnds } from './search.js';

/** Why the tolerance was missed, and where. */
export interface Trouble {
  kind: 'notFinite' | 'divergent' | 'singular' | 'rounding' | 'noisy' | 'budget';
  x: number;
}

type Known = { readonly value: number; readonly error: number };

export interface Goal {
  readonly rtol: number;
  readonly atol: number;
  /** Whether the evaluations or the time have run out. */
  isSpent(): boolean;
  /** An error that the integrand's values carry, below which refinement is pointless. */
  floor?: (() => number) | undefined;
}

/** An interior panel that is still rough after each multiple of this many bisections is searched for a singularity. */
const SEARCH_DEPTH = 6;
/** Running sums are recomputed once they have fallen by this factor, before their own rounding matters. */
const RECOUNT_FACTOR = 1e-6;
/** From this many panels on, an error that is small yet survives their doubling is the integrand's own noise. */
const NOISE_PANELS = 2048;
const NOISE_LEVEL = 1e-5;
/** A value lost in its rounding error is a zero integral only if that error is this small against ∫|f|. */
const ZERO_LEVEL = 1e-11;

/** An integral of |f| below this has met nothing but underflow. */
const NOTHING = 1e-290;

/** The larger rule needs a third as many samples for each period of an oscillation, but wastes them on a singularity. */
const USUAL_RULE = 21;
const LARGE_RULE = 61;

/** Panels live on the JavaScript heap, whose exhaustion would end the process. */
const MAX_PANELS = 2 ** 20;

export class Subdivision {
  value = 0;
  /** The truncation error of the panels on the heap, of those too narrow to bisect, and the rounding error of all. */
  #open = 0;
  #stuck = 0;
  #rounding = 0;
  #magnitude = 0;
  #heap = new MaxHeap<Panel>();
  #narrow: Panel[] = [];
  #trouble: Trouble | undefined;
  readonly #evaluator: PanelEvaluator;
  #largeEvaluator: PanelEvaluator | undefined;
  readonly #goal: Goal;

  /** Without a `size`, each panel gets the rule that suits it. */
  constructor(size: KronrodSize | undefined, goal: Goal) {
    this.#evaluator = new PanelEvaluator(panelRule(size ?? USUAL_RULE));
    if (size) this.#largeEvaluator = this.#evaluator;
    this.#goal = goal;
  }

  get error(): number {
    return this.#open + this.#stuck + this.#rounding;
  }

  get panels(): readonly Panel[] {
    return this.#narrow.length > 0 ? [...this.#heap.items, ...this.#narrow] : this.#heap.items;
  }

  /** The panels that could not be refined. */
  get stuck(): readonly Panel[] {
    return this.#narrow;
  }

  /** Integrates over the pieces, and adds `known`, a part of the integral found by other means. */
  run(pieces: readonly Piece[], known: Known): Trouble | undefined {
    for (const piece of pieces) this.#start(piece, scoutEnds(piece));
    this.#converge(known);
    if (!this.#trouble && this.#magnitude < NOTHING) {
      this.#searchZeros(pieces);
      this.#converge(known);
    }
    return this.#trouble ?? this.#verdict();
  }

  #converge(known: Known): void {
    this.#recount(known);
    let counted = this.#open;
    let checkpoint = { panels: NOISE_PANELS / 2, error: Infinity };
    while (!this.#trouble) {
      const worst = this.#heap.items.at(0);
      const mayBeDone = !worst?.error || this.#open <= Math.max(this.#target(), RECOUNT_FACTOR * counted);
      if (mayBeDone && worst?.state !== 'unbounded') {
        this.#recount(known);
        counted = this.#open;
        if (!(this.#open > this.#target())) return;
      }
      if (this.#heap.size >= checkpoint.panels) {
        const isNoise = this.#open > 0.8 * checkpoint.error && this.#open < NOISE_LEVEL * this.#magnitude;
        if (isNoise) this.#report('noisy', this.#heap.items[0]);
        checkpoint = { panels: 2 * checkpoint.panels, error: this.#open };
      }
      if (this.#goal.isSpent() || this.#heap.size >= MAX_PANELS) this.#report('budget', this.#heap.items[0]);
      else this.#refine(this.#heap.pop());
      counted = Math.max(counted, this.#open);
    }
    this.#recount(known);
  }

  #tolerance(): number {
    return Math.max(this.#goal.atol, this.#goal.floor?.() ?? 0, this.#goal.rtol * Math.abs(this.value));
  }

  /** The truncation error to aim for: what the tolerance leaves, or else a part of what cannot be reduced. */
  #target(): number {
    const fixed = this.#stuck + this.#rounding;
    const left = this.#tolerance() - fixed;
    return left > 0 ? left : fixed / 4;
  }

  #verdict(): Trouble | undefined {
    const { error, value } = this;
    const worst = (size: (panel: Panel) => number): Panel => this.panels.reduce((p, q) => (size(q) > size(p) ? q : p));
    const unbounded = this.#narrow.find((panel) => panel.state === 'unbounded');
    if (!Number.isFinite(value + error)) {
      this.#report(
        'notFinite',
        worst((panel) => panel.magnitude),
      );
    } else if (unbounded) {
      this.#report('divergent', unbounded);
    } else if (error <= this.#tolerance() || (Math.abs(value) <= error && error <= ZERO_LEVEL * this.#magnitude)) {
      return undefined;
    } else if (this.#stuck > this.#rounding) {
      this.#report(
        'singular',
        worst((panel) => panel.error),
      );
    } else {
      this.#report(
        'rounding',
        worst((panel) => panel.noise + VALUE_ROUNDING * panel.magnitude),
      );
    }
    if (this.#trouble && this.panels.some(looksDivergent)) this.#trouble.kind = 'divergent';
    return this.#trouble;
  }

  #report(kind: Trouble['kind'], panel: Panel, t?: number): void {
    const { lower, upper, atLower, atUpper, piece, depth } = panel;
    const end = Number.isNaN(atLower) ? lower : Number.isNaN(atUpper) ? upper : undefined;
    const place = t ?? (depth > 0 ? end : undefined) ?? lower / 2 + upper / 2;
    this.#trouble ??= { kind, x: piece.toX ? piece.toX(place) : place };
  }

  #recount(known: Known): void {
    let sum = known.value;
    let lost = 0;
    let noise = 0;
    this.#open = this.#magnitude = 0;
    for (const panel of this.panels) {
      const term = panel.value + panel.correction;
      const next = sum + term;
      lost += sumError(sum, term, next);
      sum = next;
      noise = hypot(noise, panel.noise);
      this.#magnitude += panel.magnitude + Math.abs(panel.correction);
    }
    for (const panel of this.#heap.items) this.#open += panel.error;
    this.#stuck = this.#narrow.reduce((total, panel) => total + panel.error, 0);
    this.#rounding = known.error + noise + VALUE_ROUNDING * this.#magnitude;
    this.value = sum + lost;
  }

  #push(panel: Panel): void {
    this.#heap.push(panel, panel.state === 'unbounded' ? Infinity : panel.error);
    this.value += panel.value + panel.correction;
    this.#open += panel.error;
  }

  #start(piece: Piece, witnesses: readonly Witness[]): void {
    if (this.#trouble) return;
    const { g, lower, upper } = piece;
    // A cut of ours that falls on a singularity is an open end after all.
    const finite = (value: number): number => (Number.isFinite(value) ? value : NaN);
    const atLower = piece.lowerEnd === 'closed' ? finite(g(lower)) : NaN;
    const atUpper = piece.upperEnd === 'closed' ? finite(g(upper)) : NaN;
    const panel = new Panel(piece, lower, upper, atLower, atUpper, 0);
    if (this.#goal.isSpent()) {
      this.#report('budget', panel);
      panel.value = panel.magnitude = panel.noise = 0;
      panel.error = Infinity;
    } else if (!this.#evaluate(panel, witnesses)) return;
    if (panel.isAtOpenEnd) distrust(panel);
    this.#push(panel);
  }

  /** Samples that are all zero may have passed over a peak, so each piece is searched before zero is the answer. */
  #searchZeros(pieces: readonly Piece[]): void {
    for (const piece of pieces) {
      const witness = this.#goal.isSpent() ? undefined : findNonZero(piece);
      if (!witness) continue;
      this.#discard(piece);
      this.#start(piece, [witness]);
    }
  }

  #evaluatorAfter(parent?: Panel): PanelEvaluator {
    return parent?.isOscillating
      ? (this.#largeEvaluator ??= new PanelEvaluator(panelRule(LARGE_RULE)))
      : this.#evaluator;
  }

  /** False if a sample is not finite. The piece has then been broken at that point, or the trouble reported. */
  #evaluate(panel: Panel, witnesses: readonly Witness[], parent?: Panel): boolean {
    const evaluator = this.#evaluatorAfter(parent);
    evaluator.evaluate(panel, witnesses);
    if (panel.magnitude + panel.error < Infinity) return true;
    const { values, rule } = evaluator;
    const { lower, upper } = panel;
    const bad = values.flatMap((value, i) => (Number.isFinite(value) ? [] : [i]));
    const t = lower / 2 + upper / 2 + (upper / 2 - lower / 2) * (rule.nodes[bad[0]] ?? 0);
    // Deep in the approach to an end, a single such sample is the start of an overflow.
    const isIsolated = bad.length === 1 && !(panel.isAtOpenEnd && panel.depth > 2 * SEARCH_DEPTH);
    if (parent && looksDivergent(parent)) this.#report('divergent', parent);
    else if (isIsolated && this.#breakAt(panel.piece, t)) return false;
    else this.#report('notFinite', panel, t);
    if (parent) this.#push(parent);
    else this.#narrow.push(panel);
    return false;
  }

  #discard(piece: Piece): void {
    const kept = this.#heap.items.filter((panel) => panel.piece !== piece);
    this.#narrow = this.#narrow.filter((panel) => panel.piece !== piece);
    this.#heap = new MaxHeap();
    this.value = this.#narrow.reduce((sum, panel) => sum + panel.value + panel.correction, 0);
    this.#open = this.#stuck = this.#rounding = 0;
    for (const panel of kept) this.#push(panel);
  }

  /** Starts the piece afresh with an open end at t, since extrapolation needs wide panels. False if it has one there. */
  #breakAt(piece: Piece, t: number): boolean {
    const margin = this.#leastWidth(piece, t);
    const parts: Piece[] = [];
    if (t - piece.lower <= margin) {
      if (piece.lowerEnd === 'closed') parts.push({ ...piece, lowerEnd: 'open' });
    } else if (piece.upper - t <= margin) {
      if (piece.upperEnd === 'closed') parts.push({ ...piece, upperEnd: 'open' });
    } else {
      parts.push({ ...piece, upper: t, upperEnd: 'open' }, { ...piece, lower: t, lowerEnd: 'open' });
    }
    if (parts.length === 0) return false;
    // What the discarded panels found, such as a narrow peak, must not be forgotten.
    const seen = this.panels
      .filter((panel) => panel.piece === piece)
      .flatMap(({ lower, upper, atCenter, witnesses }) => [
        ...witnesses,
        { t: lower / 2 + upper / 2, value: atCenter },
      ]);
    this.#discard(piece);
    for (const part of parts) this.#start(part, [...scoutEnds(part), ...seen]);
    return true;
  }

  /** The narrowest panel whose halves keep their outermost nodes off their ends. */
  #leastWidth(piece: Piece, t: number, parent?: Panel): number {
    return (8 * spacingAt(piece, t)) / (1 + this.#evaluatorAfter(parent).rule.nodes[0]);
  }

  #refine(parent: Panel): void {
    const { piece, lower, upper, atLower, atUpper, atCenter, depth, witnesses } = parent;
    const center = lower / 2 + upper / 2;
    this.value -= parent.value + parent.correction;
    this.#open -= parent.error;
    // Away from an open end, nodes may coincide: a jump can be narrowed down to the last few digits.
    const leastWidth = parent.isAtOpenEnd ? this.#leastWidth(piece, center, parent) : 16 * spacingAt(piece, center);
    if (parent.state === 'final' || upper - lower <= leastWidth || growsUntilOverflow(parent)) {
      this.#narrow.push(parent);
      this.value += parent.value + parent.correction;
      this.#stuck += parent.error;
      return;
    }
    if (depth > 0 && depth % SEARCH_DEPTH === 0 && parent.isRough && !parent.isAtOpenEnd) {
      const t = findSingularity(piece, lower, upper);
      if (t !== undefined && this.#breakAt(piece, t)) return;
    }
    const left = new Panel(piece, lower, center, atLower, atCenter, depth + 1);
    const right = new Panel(piece, center, upper, atCenter, atUpper, depth + 1);
    if (!this.#evaluate(left, witnesses, parent) || !this.#evaluate(right, witnesses, parent)) return;
    if (left.isAtOpenEnd && right.isAtOpenEnd) {
      distrust(left);
      distrust(right);
    } else if (left.isAtOpenEnd) approachEnd(parent, left, right);
    else if (right.isAtOpenEnd) approachEnd(parent, right, left);
    this.#push(left);
    this.#push(right);
  }
}
