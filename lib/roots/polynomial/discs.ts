// Error bounds for polynomial roots, and what they allow: exact multiple roots, real roots and conjugate pairs.
// The discs are B. T. Smith's (J. ACM 17 (1970) 661-674): any k that overlap hold exactly k roots.
import { Complex, hypot } from '../../core/complex.js';
import { EPSILON } from '../../core/float.js';
import type { Evaluator } from './evaluator.js';

export interface Disc {
  center: Complex;
  radius: number;
}

/** Recognising a multiple root takes this many derivatives at most. */
const MAX_MULTIPLICITY = 40;

const distance = (a: Complex, b: Complex): number => hypot(a.re - b.re, a.im - b.im);

/** Moves a disc's centre, and widens it to cover what it did. */
function recenter(disc: Disc, center: Complex): void {
  disc.radius += distance(disc.center, center);
  disc.center = center;
}

/** A disc for each of the interleaved roots, such that the true roots can be dealt out one to a disc. */
export function enclose(polynomial: Evaluator, roots: Float64Array): Disc[] {
  const { degree } = polynomial;
  const centers = Array.from({ length: degree }, (_, i) => new Complex(roots[2 * i], roots[2 * i + 1]));
  const discs = centers.map((center) => {
    const { size, noise, exponent } = polynomial.evaluate(center.re, center.im, true);
    let logRadius = Math.log(degree * (size + noise)) + exponent * Math.LN2 - polynomial.logModulus(degree);
    let product = 1;
    for (const other of centers) {
      const gap = other === center ? 1 : distance(center, other);
      if (product * gap > 1e-200 && product * gap < 1e200) product *= gap;
      else [logRadius, product] = [logRadius - Math.log(product), gap];
    }
    return { center, radius: Math.exp(logRadius - Math.log(product)) * (1 + 1e-9) + EPSILON * center.abs() };
  });
  for (const cluster of overlapping(discs)) {
    const radii = cluster.map(({ center }) =>
      cluster.reduce((most, other) => Math.max(most, distance(center, other.center) + other.radius), 0),
    );
    const multiple = cluster.length <= MAX_MULTIPLICITY ? multipleRoot(polynomial, cluster) : undefined;
    cluster.forEach((disc, k) => {
      disc.radius = radii[k];
      if (multiple) recenter(disc, multiple);
    });
  }
  return discs;
}

/** The connected groups of two or more discs. */
function overlapping(discs: Disc[]): Disc[][] {
  const unvisited = new Set(discs);
  const clusters = [];
  for (const first of unvisited) {
    const cluster = [first];
    unvisited.delete(first);
    for (const disc of cluster) {
      for (const other of unvisited) {
        if (distance(disc.center, other.center) <= disc.radius + other.radius && unvisited.delete(other))
          cluster.push(other);
      }
    }
    if (cluster.length > 1) clusters.push(cluster);
  }
  return clusters;
}

/** A root of multiplicity m is a simple root of the (m − 1)th derivative, at which all the lower ones vanish. */
function multipleRoot(polynomial: Evaluator, cluster: Disc[]): Complex | undefined {
  const lower = [polynomial];
  while (lower.length < cluster.length - 1) lower.push(lower[lower.length - 1].derivative());
  const last = lower[lower.length - 1].derivative();
  let z = cluster.reduce((sum, { center }) => sum.add(center), new Complex(0)).divide(cluster.length);
  for (let k = 0; k < 8 && !last.evaluate(z.re, z.im, true).vanishes; k++) z = z.subtract(last.correction);
  const isInside = cluster.some(({ center, radius }) => distance(center, z) <= radius);
  return isInside && lower.every((derivative) => derivative.evaluate(z.re, z.im, true).vanishes) ? z : undefined;
}

/** For real coefficients: makes each root exactly real, or one of an exactly conjugate pair. */
export function mirror(polynomial: Evaluator, discs: Disc[]): void {
  const unpaired = new Set(discs);
  for (const disc of discs.toSorted((a, b) => Math.abs(b.center.im) - Math.abs(a.center.im))) {
    if (!unpaired.delete(disc)) continue;
    const { re, im } = disc.center;
    const image = disc.center.conjugate();
    const mayBeReal =
      Math.abs(im) <= disc.radius &&
      (Math.abs(im) <= 4 * EPSILON * Math.abs(re) || polynomial.evaluate(re, 0, true).vanishes);
    let [partner, nearest] = [disc, 2 * Math.abs(im)];
    for (const other of mayBeReal ? [] : unpaired) {
      if (distance(image, other.center) < nearest) [partner, nearest] = [other, distance(image, other.center)];
    }
    unpaired.delete(partner);
    recenter(partner, partner === disc ? new Complex(re, 0) : image);
  }
}
