// A linear operator on a grid, stored as the coefficients of each node's neighbours.
//
// The grid has a border of one ghost node all round, whose rows are those of the identity and whose values are 0, so
// every kernel is one flat loop without a test for the edge.
import { LimitError } from '../../../core/errors.js';
import { MAX_LENGTH, allocate } from '../../../core/memory.js';
import { sizeOf } from '../../../fft/layout.js';
import { type Csr, allocateIndices } from '../../../sparse/csr/storage.js';
import { combine } from '../../../sparse/iterative/vectors.js';
import { strideOf } from '../grid.js';

/** In two dimensions, the neighbour at (di, dj) has slot 3·di + dj + 4. */
const NINE_POINTS = [-1, 0, 1].flatMap((di) => [-1, 0, 1].map((dj) => [di, dj]));
// prettier-ignore
const SEVEN_POINTS = [[-1, 0, 0], [0, -1, 0], [0, 0, -1], [0, 0, 0], [0, 0, 1], [0, 1, 0], [1, 0, 0]];

/** The nine-point product. Each value of x is read once for each line, and then slides through variables. */
function multiplyPlane(a: Float64Array, x: Float64Array, out: Float64Array, first: number, end: number, s: number) {
  let southWest = x[first - s - 1];
  let west = x[first - s];
  let south = x[first - 1];
  let center = x[first];
  let southEast = x[first + s - 1];
  let east = x[first + s];
  for (let p = first, e = 9 * first; p < end; p++, e += 9) {
    const northWest = x[p - s + 1];
    const north = x[p + 1];
    const northEast = x[p + s + 1];
    const before = a[e] * southWest + a[e + 1] * west + a[e + 2] * northWest;
    const after = a[e + 6] * southEast + a[e + 7] * east + a[e + 8] * northEast;
    out[p] = before + after + (a[e + 3] * south + a[e + 4] * center + a[e + 5] * north);
    southWest = west;
    west = northWest;
    south = center;
    center = north;
    southEast = east;
    east = northEast;
  }
}

export class GridOperator {
  readonly where: string;
  readonly shape: readonly number[];
  readonly strides: readonly number[];
  /** The nodes, ghosts included. */
  readonly size: number;
  /** The first real node; the last is as far from the end. */
  readonly first: number;
  /** The distance to the neighbour in each slot, ascending. The centre is the middle slot. */
  readonly offsets: Int32Array;
  /** The slots of each node in turn. */
  readonly entries: Float64Array;
  /** The position of each real node, in the order of the users' arrays. */
  readonly positions: Int32Array;

  /** Makes the identity. */
  constructor(where: string, shape: readonly number[]) {
    const padded = shape.map((n) => n + 2);
    const steps = shape.length === 2 ? NINE_POINTS : SEVEN_POINTS;
    this.where = where;
    this.shape = shape;
    this.strides = padded.map((_, k) => strideOf(padded, k));
    this.size = sizeOf(padded);
    if (this.size * steps.length > MAX_LENGTH) throw new LimitError(`${where}: ${shape.join('×')} points are too many`);
    this.first = this.strides.reduce((sum, stride) => sum + stride);
    this.offsets = Int32Array.from(steps, (step) => step.reduce((sum, d, k) => sum + d * this.strides[k], 0));
    this.entries = allocate(where, this.size * steps.length);
    for (let e = steps.length >> 1; e < this.entries.length; e += steps.length) this.entries[e] = 1;
    this.positions = allocateIndices(where, sizeOf(shape));
    const [layers, rows, cols] = shape.length === 2 ? [1, ...shape] : shape;
    for (let i = 0, node = 0; i < layers; i++) {
      for (let j = 0; j < rows; j++) {
        const start = this.first + i * this.strides[0] + j * (cols + 2);
        for (let k = 0; k < cols; k++) this.positions[node++] = start + k;
      }
    }
  }

  newVector(): Float64Array {
    return allocate(this.where, this.size);
  }

  /** The real nodes of a vector. */
  gather(x: Float64Array): Float64Array {
    const { positions } = this;
    const values = allocate(this.where, positions.length);
    for (let node = 0; node < values.length; node++) values[node] = x[positions[node]];
    return values;
  }

  scatter(values: Float64Array): Float64Array {
    const { positions } = this;
    const x = this.newVector();
    for (let node = 0; node < values.length; node++) x[positions[node]] = values[node];
    return x;
  }

  /** out = A·x */
  multiply(x: Float64Array, out: Float64Array): void {
    const { entries: a, first } = this;
    const end = this.size - first;
    const s = this.strides[0];
    if (this.shape.length === 2) return multiplyPlane(a, x, out, first, end, s);
    const t = this.strides[1];
    for (let p = first, e = 7 * first; p < end; p++, e += 7) {
      const before = a[e] * x[p - s] + a[e + 1] * x[p - t] + a[e + 2] * x[p - 1];
      out[p] = before + a[e + 3] * x[p] + (a[e + 4] * x[p + 1] + a[e + 5] * x[p + t] + a[e + 6] * x[p + s]);
    }
  }

  /** out = b − A·x */
  residual(b: Float64Array, x: Float64Array, out: Float64Array): void {
    this.multiply(x, out);
    combine(1, b, -1, out);
  }

  /** The same operator, ghosts included, as a sparse matrix. */
  toCsr(): Csr {
    const { where, entries, offsets, size } = this;
    const values = entries.filter((entry) => entry !== 0);
    const rowStarts = allocateIndices(where, size + 1);
    const columnIndices = allocateIndices(where, values.length);
    for (let p = 0, e = 0, count = 0; p < size; rowStarts[++p] = count) {
      for (const offset of offsets) if (entries[e++] !== 0) columnIndices[count++] = p + offset;
    }
    return { rows: size, cols: size, rowStarts, columnIndices, values };
  }
}

/** Equations in the form that the solvers take: pinned nodes are 0 and coupled to nothing, and centres are positive. */
export interface GridSystem {
  readonly operator: GridOperator;
  readonly rhs: Float64Array;
  /** The values of the pinned nodes, and 0 elsewhere: add them to the solution. */
  readonly pinned: Float64Array;
  /** 1 at each node that is an unknown. */
  readonly isFree: Uint8Array;
  /** The factor, 1 or −1, that made the centre of each unknown positive; 0 elsewhere. */
  readonly signs: Int8Array;
}

/** Takes over equations in which a zero centre pins a node to its right side. Links that leave the grid are dropped. */
export function eliminatePinned(operator: GridOperator, rhs: Float64Array): GridSystem {
  const { entries, offsets, positions } = operator;
  const width = offsets.length;
  const center = width >> 1;
  const pinned = operator.newVector();
  const isFree = new Uint8Array(operator.size);
  const signs = new Int8Array(operator.size);
  for (let node = 0; node < positions.length; node++) {
    const p = positions[node];
    if (entries[p * width + center] !== 0) isFree[p] = 1;
    else {
      pinned[p] = rhs[p];
      rhs[p] = 0;
      entries.fill(0, p * width, (p + 1) * width)[p * width + center] = 1;
    }
  }
  for (let p = 0; p < isFree.length; p++) {
    if (!isFree[p]) continue;
    const sign = (signs[p] = Math.sign(entries[p * width + center]));
    rhs[p] *= sign;
    for (let k = 0, e = p * width; k < width; k++, e++) {
      entries[e] *= sign;
      if (isFree[p + offsets[k]]) continue;
      rhs[p] -= entries[e] * pinned[p + offsets[k]];
      entries[e] = 0;
    }
  }
  return { operator, rhs, pinned, isFree, signs };
}

/** The rounding in a sum of coefficients that should cancel, relative to the centre. */
const ROW_SUM_ROUNDING = 2e-15;

/** Whether a constant can be added to the unknowns without changing any equation. */
export function isFloating({ operator: { entries, offsets }, isFree }: GridSystem): boolean {
  const width = offsets.length;
  for (let p = 0; p < isFree.length; p++) {
    if (!isFree[p]) continue;
    let sum = 0;
    for (let k = 0; k < width; k++) sum += entries[p * width + k];
    if (Math.abs(sum) > ROW_SUM_ROUNDING * entries[p * width + (width >> 1)]) return false;
  }
  return isFree.includes(1);
}

/** Doubles the centre of node p. Floating equations become regular, and any solution of theirs with u[p] = 0 remains. */
export function anchor({ entries, offsets: { length: width } }: GridOperator, p: number): void {
  entries[p * width + (width >> 1)] *= 2;
}
