// The Nelder-Mead simplex, with Gao and Han's coefficients (Comput. Optim. Appl. 51 (2012) 259-277). Trial points are
// projected on the bounds. A simplex can collapse away from any minimum, so the search restarts with a new shape
// until several restarts in a row gain nothing.
import { createVectors, patternless } from '../../core/per-variable.js';
import { Halt, type Problem } from '../local/problem.js';
import { sweepAxes } from './powell.js';

/** The edge of a new simplex, relative to the variables' sizes. */
const EDGE = 0.1;

const IDLE_RESTARTS = 2;

/** Below this share of its first size, a variable is dwarfed by the edges of the usual restarts. */
const TINY = 1e-6;

/** A restart that ends within this many tolerances of its start has found the same point again. */
const NOTABLE_MOVE = 100;

interface Vertex {
  x: Float64Array;
  value: number;
}

export class NelderMead {
  readonly #problem: Problem;
  /** The variables that their bounds do not fix. */
  readonly #free: number[];
  /** Best first. */
  readonly #simplex: Vertex[];
  readonly #reflected: Vertex;
  readonly #trial: Vertex;
  readonly #centroid: Float64Array;

  constructor(problem: Problem) {
    const { where, n, lower, upper } = problem;
    this.#problem = problem;
    this.#free = Array.from(lower.keys()).filter((i) => lower[i] < upper[i]);
    const [centroid, ...points] = createVectors(where, this.#free.length + 4, n);
    [this.#reflected, this.#trial, ...this.#simplex] = points.map((x) => ({ x, value: Infinity }));
    this.#centroid = centroid;
  }

  /** The largest extent of the simplex in any variable. */
  get size(): number {
    return this.#free.reduce((largest, i) => Math.max(largest, this.#extent(i)), 0);
  }

  run(): void {
    const problem = this.#problem;
    let isLevel = this.#free.length > 0;
    for (let round = 0, idle = 0; idle < this.#patience && this.#free.length > 0; round++) {
      const { value, rtol } = problem;
      const start = problem.x.slice();
      const variation = this.#build(round, idle === IDLE_RESTARTS);
      isLevel &&= variation === 0;
      while (!this.#hasCollapsed()) {
        this.#iterate();
        problem.moveTo(this.#simplex[0].x, this.#simplex[0].value);
        problem.advance();
      }
      // A simplex that is pressed against a steep wall in one variable stops moving in the others too.
      if (idle === IDLE_RESTARTS - 1) sweepAxes(problem);
      const hasMoved = problem.inTolerances(start.map((entry, i) => entry - problem.x[i])) > NOTABLE_MOVE;
      idle = hasMoved && value - problem.value > 8 * problem.rounding + rtol * rtol * variation ? 0 : idle + 1;
    }
    if (isLevel && problem.value === problem.firstValue) {
      throw new Halt('stalled', 'f is level all around x, so it shows no way down; start elsewhere, or raise step');
    }
  }

  /** A variable that has become tiny may matter on that scale, which one more restart is sized to. */
  get #patience(): number {
    const { x, metric } = this.#problem;
    return IDLE_RESTARTS + Number(this.#free.some((i) => x[i] !== 0 && Math.abs(x[i]) < TINY * metric[i]));
  }

  /** Builds a simplex at the current point, and returns the least change in f along an edge. */
  #build(round: number, isRelative: boolean): number {
    const problem = this.#problem;
    const { x, value, lower, upper, settings } = problem;
    // Later rounds turn the edges by a reflection, and vary their length.
    const normal = this.#free.map((_, k) => (round === 0 ? 0 : patternless(k + 7 * round)));
    const squares = normal.reduce((sum, entry) => sum + entry * entry, 0) || 1;
    const shrink = round % 2 === 0 ? 1 : 0.01;
    let variation = Infinity;
    this.#simplex.forEach((vertex, corner) => {
      vertex.x.set(x);
      vertex.value = value;
      if (corner === 0) return;
      this.#free.forEach((i, k) => {
        const usual = shrink * (settings.step ?? EDGE * problem.sizeOf(i));
        const edge = Math.min((isRelative && EDGE * Math.abs(x[i])) || usual, (upper[i] - lower[i]) / 2);
        const step = edge * ((k === corner - 1 ? 1 : 0) - (2 * normal[k] * normal[corner - 1]) / squares);
        vertex.x[i] = problem.clamp(i, problem.clamp(i, x[i] + step) === x[i] + step ? x[i] + step : x[i] - step);
      });
      vertex.value = problem.valueAt(vertex.x);
      if (vertex.value !== value) variation = Math.min(variation, Math.abs(vertex.value - value));
    });
    this.#sort();
    problem.moveTo(this.#simplex[0].x, this.#simplex[0].value);
    return variation < Infinity ? variation : 0;
  }

  #sort(): void {
    this.#simplex.sort((a, b) => a.value - b.value || 0);
  }

  #extent(i: number): number {
    const best = this.#simplex[0].x[i];
    return this.#simplex.reduce((largest, { x }) => Math.max(largest, Math.abs(x[i] - best)), 0);
  }

  #hasCollapsed(): boolean {
    const problem = this.#problem;
    const simplex = this.#simplex;
    const spread = simplex[simplex.length - 1].value - simplex[0].value;
    if (spread <= problem.rounding) return true;
    // While the values still differ, the tolerances may be too coarse for the true scale of a variable.
    const share = spread <= Math.sqrt(problem.rtol) * Math.abs(problem.value) ? 1 : Math.sqrt(problem.rtol);
    return this.#free.every(
      (i) => this.#extent(i) <= share * problem.toleranceOf(i) + 4 * Number.EPSILON * Math.abs(problem.x[i]),
    );
  }

  #iterate(): void {
    const simplex = this.#simplex;
    const last = simplex.length - 1;
    const dimension = Math.max(last, 2);
    const [best, worst, centroid] = [simplex[0], simplex[last], this.#centroid];
    for (let i = 0; i < centroid.length; i++) {
      let sum = 0;
      for (let k = 1; k < last; k++) sum += simplex[k].x[i] - best.x[i];
      centroid[i] = best.x[i] + sum / last;
    }
    const contraction = 0.75 - 0.5 / dimension;
    let chosen = this.#place(this.#reflected, centroid, worst, -1);
    if (chosen.value < best.value) {
      if (this.#place(this.#trial, centroid, worst, -1 - 2 / dimension).value < chosen.value) chosen = this.#trial;
    } else if (chosen.value >= simplex[last - 1].value) {
      const bar = Math.min(chosen.value, worst.value);
      chosen = this.#place(this.#trial, centroid, worst, chosen.value < worst.value ? -contraction : contraction);
      if (!(chosen.value < bar)) {
        for (let k = 1; k <= last; k++) this.#place(simplex[k], best.x, simplex[k], 1 - 1 / dimension);
        return this.#sort();
      }
    }
    worst.x.set(chosen.x);
    worst.value = chosen.value;
    this.#sort();
  }

  /** Puts `vertex` at the given fraction of the way from `from` to `to`, and evaluates it. */
  #place(vertex: Vertex, from: Float64Array, to: Vertex, fraction: number): Vertex {
    const problem = this.#problem;
    for (let i = 0; i < from.length; i++) vertex.x[i] = problem.clamp(i, from[i] + fraction * (to.x[i] - from[i]));
    vertex.value = problem.valueAt(vertex.x);
    return vertex;
  }
}
