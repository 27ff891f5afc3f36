// The rectangle inside a pair of axes, and the two ways to draw in it: marks of Observable Plot, and plain paths.
import { LimitError } from '../../core/errors.js';
import type { Mark, Peers, Plotter } from './peers.js';
import type { Scale } from './scale.js';
import { element, serialize } from './svg.js';

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Renderers lose lines that run much further out of the frame than this many times its size. */
const REACH = 1000;
/** More than this in one path would cover every pixel, and be too slow to open. */
const MAX_SEGMENTS = 500_000;
const withinReach = (fraction: number): number => Math.max(-REACH, Math.min(REACH, fraction));

const tenths = (position: number): number => Math.round(10 * position) / 10;

/** Path data for the segments from places[2k] to places[2k + 1], lifting the pen only where it has to. */
function joinSegments(places: readonly string[]): string {
  const endsAt = new Map<string, number[]>();
  places.forEach((place, end) => endsAt.get(place)?.push(end) ?? endsAt.set(place, [end]));
  const drawn = new Uint8Array(places.length / 2);
  const follow = (start: string): string[] => {
    const trail = [];
    for (let pen = start, end; (end = endsAt.get(pen)?.pop()) !== undefined;) {
      if (drawn[end >> 1]) continue;
      drawn[end >> 1] = 1;
      trail.push((pen = places[end ^ 1]));
    }
    return trail;
  };
  const strokes = places.map((place, end) =>
    drawn[end >> 1] ? '' : `M${[...follow(place).reverse(), place, ...follow(place)].join(' ')}`,
  );
  return strokes.join('');
}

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
    if (ends.length > 4 * MAX_SEGMENTS) {
      throw new LimitError(`${this.where}: more than ${MAX_SEGMENTS} line segments; draw the colours alone`);
    }
    const places = [];
    for (let k = 0; k < ends.length; k += 4) {
      if (!this.canShow(ends[k], ends[k + 1]) || !this.canShow(ends[k + 2], ends[k + 3])) continue;
      const [from, to] = [k, k + 2].map((i) => `${tenths(this.column(ends[i]))},${tenths(this.row(ends[i + 1]))}`);
      if (from !== to) places.push(from, to);
    }
    return element('path', { d: joinSegments(places), fill: 'none', 'stroke-linejoin': 'round', ...style });
  }

  #render(marks: readonly Mark[], x: object, y: object): string {
    const { left, top, width, height } = this.box;
    const size = { width: left + width, height: top + height, margin: 0, marginLeft: left, marginTop: top };
    return serialize(this.plot.plot({ document: this.#document, ...size, axis: null, x, y, marks }));
  }
}
