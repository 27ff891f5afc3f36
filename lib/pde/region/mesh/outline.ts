// Polygons as a set of segments that meet only at their ends, and the test of which polygon holds a point.
import { invalid } from '../../../core/check.js';
import { hypot } from '../../../core/complex.js';
import { EPSILON } from '../../../core/float.js';
import { toFiniteMatrix } from '../../../core/matrix.js';
import { findInterval } from '../../../core/vector.js';

/** Points nearer than this share of the extent are one point, as when a vertex is meant to lie on another side. */
const MERGING = 1e-10;
/** Products of up to four lengths must stay in range. */
const EXTENT_RANGE = 1e60;

/** The vertices of a polygon at which a side of some length starts: the last vertex may repeat the first, for one. */
export function properSides(xy: Float64Array): number[] {
  const { extent } = boundsOf([xy]);
  return sidesOf(xy).flatMap(({ ax, ay, bx, by }, k) => (hypot(bx - ax, by - ay) > MERGING * extent ? [k] : []));
}

/** Interleaved vertices, without repeats. */
export function checkPolygon(where: string, name: string, value: unknown): Float64Array {
  const matrix = toFiniteMatrix(where, name, value);
  const { data } = matrix;
  const { extent } = boundsOf([data]);
  const polygon = Float64Array.from(properSides(data).flatMap((k) => [data[2 * k], data[2 * k + 1]]));
  if (matrix.cols !== 2 || polygon.length < 6) throw invalid(where, name, 'three or more distinct rows (x, y)', matrix);
  if (!(extent < EXTENT_RANGE && extent > 1 / EXTENT_RANGE)) {
    throw invalid(where, `the size of ${name}`, 'from 1e-60 to 1e60', extent);
  }
  return polygon;
}

export interface Bounds {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
  /** The longer side. */
  readonly extent: number;
  /** The distance within which points cannot be told apart. */
  readonly resolution: number;
}

export function boundsOf(lists: readonly ArrayLike<number>[]): Bounds {
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const xy of lists) {
    for (let k = 0; k < xy.length; k += 2) {
      left = Math.min(left, xy[k]);
      right = Math.max(right, xy[k]);
      bottom = Math.min(bottom, xy[k + 1]);
      top = Math.max(top, xy[k + 1]);
    }
  }
  const extent = Math.max(right - left, top - bottom);
  const resolution = MERGING * extent + 16 * EPSILON * Math.max(-left, right, -bottom, top);
  return { left, right, bottom, top, extent, resolution };
}

/** The area, positive if the polygon runs anticlockwise. */
export function signedArea(xy: Float64Array): number {
  let sum = 0;
  for (let k = 2; k + 2 < xy.length; k += 2) {
    sum += (xy[k] - xy[0]) * (xy[k + 3] - xy[1]) - (xy[k + 2] - xy[0]) * (xy[k + 1] - xy[1]);
  }
  return sum / 2;
}

interface Side {
  readonly ax: number;
  readonly ay: number;
  readonly bx: number;
  readonly by: number;
}

const sidesOf = (xy: Float64Array): Side[] =>
  Array.from({ length: xy.length / 2 }, (_, i) => {
    const next = (2 * i + 2) % xy.length;
    return { ax: xy[2 * i], ay: xy[2 * i + 1], bx: xy[next], by: xy[next + 1] };
  });

/** Makes the even–odd test for a polygon. Its sides are sorted into horizontal strips, so a test meets few of them. */
export function insideTest(polygon: Float64Array): (x: number, y: number) => boolean {
  const { left, right, bottom, top } = boundsOf([polygon]);
  const count = Math.ceil(Math.sqrt(polygon.length));
  const stripOf = (y: number): number => Math.min(Math.floor((count * (y - bottom)) / (top - bottom)), count - 1);
  const strips = Array.from({ length: count }, (): Side[] => []);
  for (const side of sidesOf(polygon)) {
    const last = stripOf(Math.max(side.ay, side.by));
    for (let k = stripOf(Math.min(side.ay, side.by)); k <= last; k++) strips[k].push(side);
  }
  return (x, y) => {
    if (!(x > left && x < right && y > bottom && y < top)) return false;
    let isInside = false;
    for (const { ax, ay, bx, by } of strips[stripOf(y)]) {
      if (ay > y !== by > y && x - ax < ((y - ay) / (by - ay)) * (bx - ax)) isInside = !isInside;
    }
    return isInside;
  };
}

/** The distance of a point to the left of the line of a side. */
const offsetFrom = ({ ax, ay, bx, by }: Side, x: number, y: number): number =>
  ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / hypot(bx - ax, by - ay);

/** The points at which sides cross. Sides that only touch have a vertex there already. */
function crossings(sides: readonly Side[], resolution: number): [number, number][] {
  const sorted = sides.toSorted((p, q) => Math.min(p.ax, p.bx) - Math.min(q.ax, q.bx));
  const straddle = (from: number, to: number): boolean =>
    Math.min(from, to) < -resolution && Math.max(from, to) > resolution;
  const points: [number, number][] = [];
  sorted.forEach((p, i) => {
    const right = Math.max(p.ax, p.bx);
    for (let j = i + 1; j < sorted.length && Math.min(sorted[j].ax, sorted[j].bx) < right; j++) {
      const q = sorted[j];
      const from = offsetFrom(p, q.ax, q.ay);
      const to = offsetFrom(p, q.bx, q.by);
      if (!straddle(from, to) || !straddle(offsetFrom(q, p.ax, p.ay), offsetFrom(q, p.bx, p.by))) continue;
      const t = from / (from - to);
      points.push([q.ax + t * (q.bx - q.ax), q.ay + t * (q.by - q.ay)]);
    }
  });
  return points;
}

/** Vertices, and the pairs of them that are joined. */
export interface Outline {
  readonly xy: readonly number[];
  readonly segments: readonly (readonly [number, number])[];
  /** Whether no side touched or crossed another, but for its two neighbours at its ends. */
  readonly isSimple: boolean;
}

/** Cuts the sides of the polygons wherever they touch or cross, and merges the pieces that coincide. */
export function outlineOf(polygons: readonly Float64Array[]): Outline {
  const { resolution } = boundsOf(polygons);
  const sides = polygons.flatMap(sidesOf);
  const candidates = [...sides.map(({ ax, ay }) => [ax, ay]), ...crossings(sides, resolution)];
  const xy: number[] = [];
  for (const [x, y] of candidates.sort((p, q) => p[0] - q[0] || p[1] - q[1])) {
    let k = xy.length - 2;
    while (k >= 0 && x - xy[k] <= resolution && hypot(x - xy[k], y - xy[k + 1]) > resolution) k -= 2;
    if (k < 0 || x - xy[k] > resolution) xy.push(x, y);
  }
  const xs = Float64Array.from({ length: xy.length / 2 }, (_, v) => xy[2 * v]);
  const segments = new Map<number, [number, number]>();
  let isSimple = xs.length === sides.length;
  for (const side of sides) {
    const { ax, ay, bx, by } = side;
    const length = hypot(bx - ax, by - ay);
    const stops: { vertex: number; along: number }[] = [];
    const right = Math.max(ax, bx) + resolution;
    for (let v = findInterval(xs, Math.min(ax, bx) - 2 * resolution); v < xs.length && xs[v] <= right; v++) {
      const along = ((xs[v] - ax) * (bx - ax) + (xy[2 * v + 1] - ay) * (by - ay)) / length;
      if (along < -resolution || along > length + resolution) continue;
      if (Math.abs(offsetFrom(side, xs[v], xy[2 * v + 1])) <= resolution) stops.push({ vertex: v, along });
    }
    const chain = stops.sort((p, q) => p.along - q.along).map(({ vertex }) => vertex);
    isSimple &&= chain.length === 2;
    for (let k = 1; k < chain.length; k++) {
      const [a, b] = [Math.min(chain[k - 1], chain[k]), Math.max(chain[k - 1], chain[k])];
      segments.set(a * xs.length + b, [a, b]);
    }
  }
  return { xy, segments: [...segments.values()], isSimple };
}
