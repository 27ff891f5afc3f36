// The cubature rule of degree 7 of Genz and Malik (1980), with its embedded rule of degree 5. Its nodes leave the outer
// 5% of each half-width unseen, so points next to each face and vertex are sampled as well, and must fit the others.
import type { Box } from './box.js';

const INNER = Math.sqrt(9 / 70);
const OUTER = Math.sqrt(9 / 10);
const CORNER = Math.sqrt(9 / 19);
export const FACE = 1 - 2 ** -17;

/** The even quartic through the centre and the axis nodes, at FACE, from the second differences at INNER and OUTER. */
const [I2, O2, F2] = [INNER * INNER, OUTER * OUTER, FACE * FACE];
const FROM_INNER = (F2 * (F2 - O2)) / (I2 * (I2 - O2));
const FROM_OUTER = (F2 * (F2 - I2)) / (O2 * (O2 - I2));

/** In more dimensions, the vertices would double the cost. */
const VERTEX_DIMENSIONS = 6;

/** The part of its misfit that a vertex next to a singular point counts for. */
const SINGULAR_SHARE = 1e-4;

/** A sub-box of the unit cube, and what the rule found there. */
export class Region {
  value = NaN;
  error = NaN;
  magnitude = NaN;
  /** The axis along which halving should help most. */
  axis = 0;
  /** For how many generations a sample has not been finite. */
  faults = 0;
  /** Its place in the tree of halvings. */
  node = 0;
  readonly center: number[];
  readonly half: number[];

  constructor(center: number[], half: number[]) {
    this.center = center;
    this.half = half;
  }
}

export const pointsPerRegion = (n: number): number => 2 ** n + 2 * n * n + 2 * n + 1;

export class GenzMalik {
  readonly #box: Box;
  readonly #u: Float64Array;
  #size = NaN;

  constructor(box: Box) {
    this.#box = box;
    this.#u = new Float64Array(box.dimension);
  }

  #sample(): number {
    const value = this.#box.at(this.#u);
    this.#size += Math.abs(value);
    return value;
  }

  /** The sum of the values at ±`reach` half-widths along an axis. */
  #pair({ center, half }: Region, j: number, reach: number): number {
    this.#u[j] = center[j] - reach * half[j];
    const below = this.#sample();
    this.#u[j] = center[j] + reach * half[j];
    const above = this.#sample();
    this.#u[j] = center[j];
    return below + above;
  }

  #edges(region: Region): number {
    const { center, half } = region;
    let sum = 0;
    for (let i = 1; i < center.length; i++) {
      for (let side = -1; side <= 1; side += 2) {
        this.#u[i] = center[i] + side * OUTER * half[i];
        for (let j = 0; j < i; j++) sum += this.#pair(region, j, OUTER);
      }
      this.#u[i] = center[i];
    }
    return sum;
  }

  /** The mean over the corners at `reach`, in Gray-code order, so that one coordinate changes at a time. */
  #corners({ center, half }: Region, reach: number): number {
    const n = center.length;
    for (let j = 0; j < n; j++) this.#u[j] = center[j] - reach * half[j];
    let sum = this.#sample();
    for (let k = 1; k < 1 << n; k++) {
      const j = 31 - Math.clz32(k & -k);
      this.#u[j] = center[j] + (((k ^ (k >> 1)) >> j) & 1 ? reach : -reach) * half[j];
      sum += this.#sample();
    }
    return sum / (1 << n);
  }

  apply(region: Region): void {
    const { center, half } = region;
    const n = center.length;
    this.#u.set(center);
    this.#size = 0;
    const middle = this.#sample();
    let volume = 1;
    let inner = 0;
    let outer = 0;
    let faces = 0;
    let unseen = 0;
    let roughest = 0;
    let widest = 0;
    for (let j = 0; j < n; j++) {
      const near = this.#pair(region, j, INNER) - 2 * middle;
      const far = this.#pair(region, j, OUTER) - 2 * middle;
      const size = this.#size;
      const face = this.#pair(region, j, FACE) - 2 * middle;
      const misfit = Math.abs(face - FROM_INNER * near - FROM_OUTER * far);
      this.#size = size;
      const roughness = Math.abs(near - far / 7) + misfit / 7;
      if (roughness > roughest) {
        roughest = roughness;
        region.axis = j;
      }
      if (half[j] > half[widest]) widest = j;
      volume *= 2 * half[j];
      inner += near;
      outer += far;
      faces += face;
      unseen += (misfit * (1 - OUTER)) / 2;
    }
    const edges = this.#edges(region) - 2 * n * (n - 1) * middle;
    const corners = this.#corners(region, CORNER) - middle;
    const size = this.#size;
    if (n <= VERTEX_DIMENSIONS) {
      // To degree 5, the mean at the vertices is the axes' part plus the terms xᵢ²xⱼ², which the edges give.
      const mixed = ((edges / 4 - ((n - 1) * outer) / 2) * F2 * F2) / (O2 * O2);
      const misfit = Math.abs(this.#corners(region, FACE) - middle - faces / 2 - mixed) * (1 - OUTER);
      // A sample that towers over all the others, and yet over more than zeros, stands next to a singular point.
      unseen += size > 0 ? Math.min(misfit, Math.max(size / pointsPerRegion(n), SINGULAR_SHARE * misfit)) : misfit;
    }
    // The weights apply to differences from the centre, whose own weight makes each rule's sum 1.
    const seventh = (2940 * inner + (1820 - 400 * n) * outer + 200 * edges + 6859 * corners) / 19683;
    const fifth = (735 * inner + (265 - 100 * n) * outer + 50 * edges) / 1458;
    const error = Math.abs(seventh - fifth) + unseen;
    // An error that the axes do not account for comes from mixed terms, or from a corner.
    if (roughest <= error / 8 || region.faults > 0) region.axis = widest;
    region.value = volume * (middle + seventh);
    region.error = volume * error;
    region.magnitude = (volume * size) / pointsPerRegion(n);
  }
}
