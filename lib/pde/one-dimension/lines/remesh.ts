// New meshes that equidistribute a monitor function, padded so that neighbouring spacings keep a bounded ratio
// (Kautsky and Nichols, SIAM J. Sci. Stat. Comput. 1, 1980).
import { takeNumber } from '../../../core/callback.js';
import { ArgumentError } from '../../../core/errors.js';
import { findInterval } from '../../../core/vector.js';
import { type Calls, readRange, scratch } from './calls.js';
import type { CheckedRemeshing } from './problem.js';
import type { Space } from './space.js';

/** The bounds on spacing depend on the integral of the padded density, so the two are found by iteration. */
const PADDING_PASSES = 30;
const PADDING_TOLERANCE = 1e-4;
/** A component that varies by less than this fraction of its size is constant, but for rounding. */
const CONSTANT = 1e-9;

/** The mesh for the state y, or nothing if the present one is near enough. `calls` has begun at that state. */
export function proposeMesh(
  space: Space,
  y: Float64Array,
  calls: Calls,
  options: CheckedRemeshing,
  hasShocks: boolean,
): Float64Array | undefined {
  const { mesh, nodes } = space;
  const intervals = mesh.length - 1;
  const length = mesh[intervals] - mesh[0];
  const { threshold = 0.5, clustering = 0.7, maxRatio = 1.3, fixed = new Float64Array(0) } = options;
  const { minSpacing = length / intervals / (hasShocks ? 10 : 100) } = options;
  const lacksFixed = fixed.some((x) => !mesh.includes(x));
  const monitor = sampleMonitor(space, y, calls, options);
  let total = 0;
  for (let j = 1; j < nodes.length; j++) total += ((monitor[j - 1] + monitor[j]) / 2) * (nodes[j] - nodes[j - 1]);
  if (!(total > 0 && total < Infinity) && !lacksFixed) return undefined;

  const wanted = monitor.map((value) => 1 / (clustering * (value / total || 0) + (1 - clustering) / length));
  const spacing = new Float64Array(nodes.length);
  const counts = new Float64Array(nodes.length);
  for (let pass = 0, scale = 1; pass < PADDING_PASSES; pass++) {
    // An interval of the new mesh is `spacing` times `scale / intervals` long.
    pad(nodes, wanted, (minSpacing * intervals) / scale, (Math.log(maxRatio) * intervals) / scale, spacing);
    for (let j = 1; j < nodes.length; j++) counts[j] = counts[j - 1] + countPoints(nodes, spacing, j - 1, nodes[j]);
    const previous = scale;
    scale = counts[nodes.length - 1];
    if (Math.abs(scale - previous) < PADDING_TOLERANCE * scale) break;
  }
  const next = distribute(nodes, spacing, counts, fixed, intervals);
  if (next.some((x, j) => j > 0 && !(x > next[j - 1]))) return undefined;
  const moves = (x: number, j: number): boolean =>
    Math.abs(x - mesh[j]) > threshold * Math.abs(mesh[x > mesh[j] ? j + 1 : j - 1] - mesh[j]);
  return lacksFixed || next.some(moves) ? next : undefined;
}

function sampleMonitor(space: Space, y: Float64Array, calls: Calls, { monitor }: CheckedRemeshing): Float64Array {
  const { nodes, components } = space;
  const [u, ux, uxx] = scratch(3, components);
  const scales = new Float64Array(components).map((_, i) => reciprocalRange(space, y, i));
  const weights = space.newWeights();
  const values = nodes.map((x, j) => {
    space.fixedWeights(x, weights).apply(y, 2, uxx);
    if (!monitor) return Math.sqrt(uxx.reduce((sum, curvature, i) => sum + Math.abs(curvature) * scales[i], 0));
    weights.apply(y, 1, ux);
    const value = takeNumber(
      calls.where,
      'remesh.monitor',
      monitor(x, calls.t, readRange(y, j * components, u), ux, uxx, calls.v),
    );
    if (value >= 0 && value < Infinity) return value;
    throw new ArgumentError(
      `${calls.where}: remesh.monitor must be finite and 0 or more, got ${value} at x = ${x}, t = ${calls.t}`,
    );
  });
  // A little smoothing bridges the zeros of a curvature, which would otherwise open a gap in the middle of a front.
  const last = values.length - 1;
  return values.map((value, j) => (values[Math.max(j - 1, 0)] + 2 * value + values[Math.min(j + 1, last)]) / 4);
}

function reciprocalRange({ size, components }: Space, y: Float64Array, i: number): number {
  let [low, high] = [y[i], y[i]];
  for (let k = i; k < size; k += components) {
    low = Math.min(low, y[k]);
    high = Math.max(high, y[k]);
  }
  return high - low > CONSTANT * Math.abs(high) ? 1 / (high - low) : 0;
}

/** The largest function that is below max(wanted, least) and has slopes of at most `slope`. */
function pad(nodes: Float64Array, wanted: Float64Array, least: number, slope: number, out: Float64Array): void {
  for (let j = 0; j < nodes.length; j++) {
    out[j] = Math.max(wanted[j], least);
    if (j > 0) out[j] = Math.min(out[j], out[j - 1] + slope * (nodes[j] - nodes[j - 1]));
  }
  for (let j = nodes.length - 2; j >= 0; j--) out[j] = Math.min(out[j], out[j + 1] + slope * (nodes[j + 1] - nodes[j]));
}

function slopeOf(nodes: Float64Array, spacing: Float64Array, j: number): number {
  return (spacing[j + 1] - spacing[j]) / (nodes[j + 1] - nodes[j]);
}

/** The integral of 1/spacing from node j to x, for a spacing that is linear between nodes. */
function countPoints(nodes: Float64Array, spacing: Float64Array, j: number, x: number): number {
  const slope = slopeOf(nodes, spacing, j);
  const plain = (x - nodes[j]) / spacing[j];
  return slope === 0 ? plain : Math.log1p(slope * plain) / slope;
}

/** Points at equal steps of `counts`, between each fixed point and the next. */
function distribute(
  nodes: Float64Array,
  spacing: Float64Array,
  counts: Float64Array,
  fixed: Float64Array,
  intervals: number,
): Float64Array {
  const last = nodes.length - 1;
  const stops = [...fixed.filter((x) => x > nodes[0] && x < nodes[last]), nodes[last]];
  const mesh = new Float64Array(intervals + 1).fill(nodes[0]);
  let [index, count] = [0, 0];
  stops.forEach((stop, k) => {
    const within = findInterval(nodes, stop);
    const stopCount = counts[within] + countPoints(nodes, spacing, within, stop);
    const nearest = Math.round((intervals * stopCount) / counts[last]);
    const stopIndex = Math.min(Math.max(nearest, index + 1), intervals - (stops.length - 1 - k));
    for (let p = index + 1; p < stopIndex; p++) {
      const target = count + ((stopCount - count) * (p - index)) / (stopIndex - index);
      const j = findInterval(counts, target);
      const [slope, rest] = [slopeOf(nodes, spacing, j), target - counts[j]];
      mesh[p] = nodes[j] + spacing[j] * (slope === 0 ? rest : Math.expm1(slope * rest) / slope);
    }
    mesh[stopIndex] = stop;
    [index, count] = [stopIndex, stopCount];
  });
  return mesh;
}
