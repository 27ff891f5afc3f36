// The right side of the discrete Helmholtz equation, of second or fourth order.
//
// Along an axis, K·u = M·u″ with K = δ²/h², and M = 1 (second order) or Numerov's 1 + δ²/12 (fourth). So the scheme is
//     Σ_d K_d Π_{e≠d} M_e u + λ Π M_e u = Π M_e f.
// At a Neumann end, with δ² reflected and ′ the inward derivative, K·v gains −2v′/h and Numerov's M·v gains h·v′/6.
// For u that derivative is given; for the source, and along the faces, it comes from one-sided differences.
import { allocate } from '../../../core/memory.js';
import { axpy, scaleVector } from '../../../core/vector.js';
import { sizeOf } from '../../../fft/layout.js';
import { notFiniteAt } from '../../conditions/fields.js';
import { meanMagnitude, roughness, strideOf } from '../grid.js';
import type { ModalAxis } from './modal-axis.js';

export interface HelmholtzData {
  readonly where: string;
  readonly axes: readonly ModalAxis[];
  readonly lambda: number;
  readonly order: 2 | 4;
  readonly source: (point: Float64Array) => number;
  readonly boundaryValue: (point: Float64Array, axis: number, side: 0 | 1) => number;
}

/** A block of the grid: its first node and its extent along each axis. */
export interface Block {
  readonly start: readonly number[];
  readonly shape: readonly number[];
}

export interface Face extends Block {
  readonly axis: number;
  readonly side: 0 | 1;
  readonly data: Float64Array;
}

export const unknownBlock = (axes: readonly ModalAxis[]): Block => ({
  start: axes.map(({ first }) => first),
  shape: axes.map(({ unknowns }) => unknowns),
});

export const wholeBlock = (shape: readonly number[]): Block => ({ start: shape.map(() => 0), shape });

/** Calls `visit` with the first node of each line of a block along the last axis. */
function forEachLine({ start, shape }: Block, visit: (index: readonly number[]) => void): void {
  const index = [...start];
  for (let lines = sizeOf(shape.slice(0, -1)); lines > 0; lines--) {
    visit(index);
    for (let k = shape.length - 2; k >= 0 && ++index[k] === start[k] + shape[k]; k--) index[k] = start[k];
  }
}

const offsetIn = ({ start, shape }: Block, index: readonly number[]): number =>
  index.reduce((offset, i, k) => offset * shape[k] + i - start[k], 0);

/** Adds an array over one block to an array over another, where they overlap. */
export function addBlock(source: Float64Array, from: Block, target: Float64Array, to: Block): void {
  const start = from.start.map((i, k) => Math.max(i, to.start[k]));
  const shape = start.map((i, k) => Math.min(from.start[k] + from.shape[k], to.start[k] + to.shape[k]) - i);
  const length = shape[shape.length - 1];
  forEachLine({ start, shape }, (index) => addLine(source, offsetIn(from, index), target, offsetIn(to, index), length));
}

function addLine(source: Float64Array, p: number, target: Float64Array, q: number, length: number): void {
  for (let j = 0; j < length; j++) target[q + j] += source[p + j];
}

function sample(problem: HelmholtzData, name: string, block: Block, f: (point: Float64Array) => number): Float64Array {
  const { where, axes } = problem;
  const data = allocate(where, sizeOf(block.shape));
  const last = axes.length - 1;
  const line = axes[last].nodes.subarray(block.start[last], block.start[last] + block.shape[last]);
  const point = new Float64Array(axes.length);
  // The whole point is written for each call, since f may change it. In a plane, the last coordinate replaces y.
  const sampleLine = (x: number, y: number, p: number): void => {
    for (let j = 0; j < line.length; j++) {
      point[0] = x;
      point[1] = y;
      point[last] = line[j];
      const value = f(point);
      if (!Number.isFinite(value)) throw notFiniteAt(where, name, [x, y].slice(0, last).concat(line[j]), value);
      data[p + j] = value;
    }
  };
  forEachLine(block, (index) => sampleLine(axes[0].nodes[index[0]], axes[1].nodes[index[1]], offsetIn(block, index)));
  return data;
}

/** δ² along axis `k`, plus `slope`·h·v′ at Neumann ends. The rows of Dirichlet nodes are never used. */
function secondDifference(v: Float64Array, shape: readonly number[], k: number, axis: ModalAxis, slope: number) {
  const out = new Float64Array(v.length);
  const s = strideOf(shape, k);
  const span = (shape[k] - 1) * s;
  const end = (p: number, step: number): number => {
    if (axis.ends[0] === 'periodic') return v[p + step] - 2 * v[p] + v[p + Math.sign(step) * span];
    const inward = (18 * v[p + step] - 11 * v[p] - 9 * v[p + 2 * step] + 2 * v[p + 3 * step]) / 6;
    return 2 * (v[p + step] - v[p]) + slope * inward;
  };
  for (let slab = 0; slab < v.length; slab += span + s) {
    for (let p = slab + s; p < slab + span; p++) out[p] = v[p - s] - 2 * v[p] + v[p + s];
    for (let p = slab; p < slab + s; p++) {
      out[p] = end(p, s);
      out[p + span] = end(p + span, -s);
    }
  }
  return out;
}

function applyMass(v: Float64Array, shape: readonly number[], k: number, axis: ModalAxis, withSlope: boolean): void {
  axpy(1 / 12, secondDifference(v, shape, k, axis, withSlope ? 2 : 0), v);
}

/** What the data of a face add to the right side, in the nearest layer of unknowns. `v` covers `block`. */
function faceTerms({ axes, lambda, order }: HelmholtzData, face: Face, v: Float64Array, { shape }: Block) {
  const { step, ends } = axes[face.axis];
  const isValue = ends[face.side] === 'dirichlet';
  const inward = face.side === 0 ? 1 : -1;
  const stiffness = isValue ? 1 / (step * step) : (-2 * inward) / step;
  if (order === 2) {
    scaleVector(-stiffness, v);
    return v;
  }
  // Along the face, v becomes Π M·v and `laplacian` becomes Σ K Π M·v.
  const laplacian = new Float64Array(v.length);
  axes.forEach((axis, k) => {
    if (k === face.axis) return;
    // Where two Neumann faces meet, the mixed derivative is counted with the first of them.
    const withSlope = !isValue && k > face.axis;
    applyMass(laplacian, shape, k, axis, withSlope);
    axpy(1 / (axis.step * axis.step), secondDifference(v, shape, k, axis, withSlope ? -2 : 0), laplacian);
    applyMass(v, shape, k, axis, withSlope);
  });
  const mass = isValue ? 1 / 12 : (inward * step) / 6;
  return v.map((value, p) => -stiffness * value - mass * (laplacian[p] + lambda * value));
}

/** Samples each face that is not periodic. Where two Dirichlet faces meet, the first axis has the edge. */
function sampleFaces(problem: HelmholtzData, sampled: Block): Face[] {
  const { axes, boundaryValue } = problem;
  return axes.flatMap(({ ends, distinct }, axis) =>
    ends[0] === 'periodic'
      ? []
      : ([0, 1] as const).map((side) => {
          const owned = {
            start: axes.map((other, k) => (k < axis ? other.first : 0)),
            shape: axes.map((other, k) => (k < axis ? other.unknowns : other.distinct)),
          };
          const { start, shape } = ends[side] === 'dirichlet' ? owned : sampled;
          const block = { start: start.with(axis, side * (distinct - 1)), shape: shape.with(axis, 1) };
          const data = sample(problem, 'boundaryValue', block, (point) => boundaryValue(point, axis, side));
          return { ...block, axis, side, data };
        }),
  );
}

/** The mean size of the data, as a source, and a bound on the trapezoidal rule's error in their mean. */
function measureBalance(axes: readonly ModalAxis[], f: Float64Array, { shape }: Block, faces: readonly Face[]) {
  let magnitude = meanMagnitude(f);
  let excuse = roughness(f, shape);
  for (const face of faces) {
    const { step, nodes } = axes[face.axis];
    magnitude += meanMagnitude(face.data) / (step * (nodes.length - 1));
    excuse += roughness(face.data, face.shape) / (step * (nodes.length - 1));
  }
  // The error is a twelfth of the second differences for smooth data, and up to a quarter at a jump.
  return { magnitude, excuse: excuse / 4 };
}

export interface RightSide {
  /** Over the unknown nodes. */
  readonly rhs: Float64Array;
  readonly faces: readonly Face[];
  /** Measured only for a problem that fixes u up to a constant. */
  readonly balance: { magnitude: number; excuse: number } | undefined;
}

export function buildRightSide(problem: HelmholtzData): RightSide {
  const { where, axes, order, lambda } = problem;
  const unknown = unknownBlock(axes);
  // The second-order scheme never samples the source on a Dirichlet side, where it may be singular.
  const sampled = order === 2 ? unknown : wholeBlock(axes.map(({ distinct }) => distinct));
  const faces = sampleFaces(problem, sampled);
  const f = sample(problem, 'source', sampled, problem.source);
  const isFloating = lambda === 0 && !axes.some(({ ends }) => ends.includes('dirichlet'));
  const balance = isFloating ? measureBalance(axes, f, sampled, faces) : undefined;
  const rhs = order === 2 ? f : allocate(where, sizeOf(unknown.shape));
  if (order === 4) {
    axes.forEach((axis, k) => applyMass(f, sampled.shape, k, axis, true));
    addBlock(f, sampled, rhs, unknown);
  }
  for (const face of faces) {
    const { axis, side } = face;
    const layer = { start: sampled.start.with(axis, face.start[axis]), shape: sampled.shape.with(axis, 1) };
    const v = new Float64Array(sizeOf(layer.shape));
    addBlock(face.data, face, v, layer);
    const start = layer.start.with(axis, unknown.start[axis] + side * (unknown.shape[axis] - 1));
    addBlock(faceTerms(problem, face, v, layer), { ...layer, start }, rhs, unknown);
  }
  return { rhs, faces, balance };
}
