// The rectangle inside a pair of axes, and the two ways to draw in it: marks of Observable Plot, and plain paths.
import type { Mark, Peers, Plotter } from './peers.js';
import type { Scale } from './scale.js';
import { element, pixels, serialize } from './svg.js';

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Renderers lose lines that run much further out of the frame than this many times its size. */
const REACH = 1000;
const withinReach = (fraction: number): number => Math.max(-REACH, Math.min(REACH, fraction));

export class Frame {
  readonly where: string;
  readonly box: Box;
  readonly x: Scale;
  readonly y: Scale;
  readonly plot: Plotter;
  readonly #document: unknown;

  constructor(where: string, { plot, document }: Peers, box: Box, x: Scale, y: Scale) {
    this.where = where;
    this.box = box;
    this.x = x;
    this.y = y;
    this.plot = plot;
    this.#document = document;
  }

  /** The pixel column of a value. */
  column(x: number): number {
    return this.box.left + this.box.width * withinReach(this.x.fraction(x));
  }

  /** The pixel row of a value. */
  row(y: number): number {
    return this.box.top + this.box.height * (1 - withinReach(this.y.fraction(y)));
  }

  /** Whether both scales can show the point, inside the frame or not. */
  canShow(x: number, y: number): boolean {
    return Number.isFinite(this.x.fraction(x) + this.y.fraction(y));
  }

  /** Draws marks whose channels are in pixels, as `column` and `row` give them. */
  marks(marks: readonly Mark[]): string {
    return this.#render(marks, { type: 'identity' }, { type: 'identity' });
  }

  /** Draws axis marks, whose ticks are in the units of the data. */
  axes(marks: readonly Mark[]): string {
    const [x, y] = [this.x, this.y].map(({ type, domain }) => ({ type, domain }));
    return this.#render(marks, x, y);
  }

  /** Strokes separate segments, given as x₀, y₀, x₁, y₁, … in the units of the data, as one path. */
  segments(ends: readonly number[], style: Record<string, string | number>): string {
    const steps = [];
    let pen = '';
    for (let k = 0; k < ends.length; k += 4) {
      if (!this.canShow(ends[k], ends[k + 1]) || !this.canShow(ends[k + 2], ends[k + 3])) continue;
      const [from, to] = [k, k + 2].map((i) => `${pixels(this.column(ends[i]))},${pixels(this.row(ends[i + 1]))}`);
      steps.push(from === pen ? `L${to}` : `M${from}L${to}`);
      pen = to;
    }
    return element('path', { d: steps.join(''), fill: 'none', 'stroke-linecap': 'round', ...style });
  }

  #render(marks: readonly Mark[], x: object, y: object): string {
    const { left, top, width, height } = this.box;
    const size = { width: left + width, height: top + height, margin: 0, marginLeft: left, marginTop: top };
    return serialize(this.plot.plot({ document: this.#document, ...size, axis: null, x, y, marks }));
  }
}
