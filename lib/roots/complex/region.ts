// Circles and simple polygons in the complex plane, with their boundaries as anticlockwise arcs.
import { checkPositive } from '../../core/check.js';
import { Complex, type ComplexLike, toFiniteComplex } from '../../core/complex.js';
import { type ComplexVectorLike, toFiniteComplexVector } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { objectOf } from '../../core/options.js';

/** A disc, about the origin by default; or a polygon that does not cross itself, in either direction. */
export type ComplexRegion = { center?: number | ComplexLike; radius: number } | { vertices: ComplexVectorLike };

/** A smooth piece of a boundary, for t from 0 to 1. */
export interface Arc {
  at(t: number): Complex;
  velocity(t: number): Complex;
  /** The number of pieces to start with. */
  readonly pieces: number;
}

export interface Region {
  readonly arcs: Arc[];
  /** A disc that holds the region. */
  readonly center: Complex;
  readonly radius: number;
  /** The distance from z to the boundary; negative outside. */
  depth(z: Complex): number;
}

const checkFields = objectOf({ center: toFiniteComplex, radius: checkPositive, vertices: toFiniteComplexVector });

export function toRegion(where: string, value: unknown): Region {
  const { center, radius, vertices } = checkFields(where, 'region', value);
  if (radius !== undefined && !vertices) return disc(center ?? new Complex(0), radius);
  if (vertices && radius === undefined && !center) return polygon(where, vertices.toArray());
  throw new ArgumentError(`${where}: region must be { center, radius } or { vertices }`);
}

export function disc(center: Complex, radius: number): Region {
  const spoke = (t: number): Complex => Complex.fromPolar(radius, 2 * Math.PI * t);
  const circle: Arc = {
    at: (t) => center.add(spoke(t)),
    velocity: (t) => spoke(t).multiply({ re: 0, im: 2 * Math.PI }),
    pieces: 17,
  };
  return { arcs: [circle], center, radius, depth: (z) => radius - z.subtract(center).abs() };
}

/** Positive if a, b, c turn anticlockwise. */
function turn(a: Complex, b: Complex, c: Complex): number {
  return (b.re - a.re) * (c.im - a.im) - (b.im - a.im) * (c.re - a.re);
}

function polygon(where: string, given: Complex[]): Region {
  const corners = given.filter((z, k) => !z.equals(given[(k + 1) % given.length]));
  const sidesOf = (): [Complex, Complex][] => corners.map((z, k) => [z, corners[(k + 1) % corners.length]]);
  const area = sidesOf().reduce((sum, [a, b]) => sum + turn(corners[0], a, b), 0);
  if (area < 0) corners.reverse();
  const sides = sidesOf();
  const separates = ([a, b]: Complex[], [c, d]: Complex[]): boolean =>
    Math.sign(turn(a, b, c)) * Math.sign(turn(a, b, d)) < 0;
  if (
    !(Math.abs(area) > 0) ||
    sides.some((side) => sides.some((other) => separates(side, other) && separates(other, side)))
  ) {
    throw new ArgumentError(`${where}: region.vertices must enclose an area, with sides that do not cross`);
  }
  const center = corners.reduce((sum, z) => sum.add(z.divide(corners.length)), new Complex(0));
  const radius = corners.reduce((most, z) => Math.max(most, z.subtract(center).abs()), 0);
  const arcs = sides.map(([a, b]) => ({
    at: (t: number) => a.add(b.subtract(a).multiply(t)),
    velocity: () => b.subtract(a),
    pieces: 5,
  }));
  const depth = (z: Complex): number => {
    let [nearest, sign] = [Infinity, -1];
    for (const [a, b] of sides) {
      const along = Math.min(Math.max(z.subtract(a).divide(b.subtract(a)).re, 0), 1);
      nearest = Math.min(nearest, a.add(b.subtract(a).multiply(along)).subtract(z).abs());
      if (a.im > z.im !== b.im > z.im && turn(a, b, z) > 0 === b.im > a.im) sign = -sign;
    }
    return sign * nearest;
  };
  return { arcs, center, radius, depth };
}
