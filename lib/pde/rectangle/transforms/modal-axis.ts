// The second difference along an axis, with each pair of end conditions, and the transform that makes it diagonal
// (Swarztrauber, SIAM Review 19, 1977). A Neumann end is reflected about its node.
import { allocate } from '../../../core/memory.js';
import { Kind, transformAxis } from '../../../fft/native.js';
import { type GridAxis, strideOf } from '../grid.js';

/** What is given on a side: the value, or the derivative along the axis. */
export type SideKind = 'dirichlet' | 'neumann';

export interface ModalAxis extends GridAxis {
  readonly ends: readonly (SideKind | 'periodic')[];
  /** The distinct nodes: the last of a periodic axis repeats the first. */
  readonly distinct: number;
  /** The first unknown node. */
  readonly first: number;
  /** The number of unknown nodes, and of modes. */
  readonly unknowns: number;
}

export function modalAxis(axis: GridAxis, boundary: 'periodic' | readonly SideKind[]): ModalAxis {
  const ends = boundary === 'periodic' ? [boundary, boundary] : boundary;
  const distinct = axis.nodes.length - Number(boundary === 'periodic');
  const first = Number(ends[0] === 'dirichlet');
  return { ...axis, ends, distinct, first, unknowns: distinct - first - Number(ends[1] === 'dirichlet') };
}

/** The eigenvalues of u[j−1] − 2u[j] + u[j+1], in the order of the transform's output. */
export function eigenvaluesOf({ nodes, ends, unknowns }: ModalAxis): Float64Array {
  const intervals = nodes.length - 1;
  const shift = ends.filter((end) => end === 'dirichlet').length / 2;
  return new Float64Array(unknowns).map((_, k) => {
    const halfWaves = ends[0] === 'periodic' ? 2 * Math.min(k, intervals - k) : k + shift;
    return -4 * Math.sin((Math.PI * halfWaves) / (2 * intervals)) ** 2;
  });
}

/**
 * Turns values at the unknown nodes into the amplitudes of modes along axis `k`, or back, in place. The amplitude of
 * a constant mode is the mean by the trapezoidal rule.
 */
export function transformModes(
  where: string,
  { nodes, ends }: ModalAxis,
  direction: 'analyze' | 'synthesize',
  data: Float64Array,
  shape: readonly number[],
  k: number,
): void {
  const isAnalysis = direction === 'analyze';
  const intervals = nodes.length - 1;
  if (ends[0] === 'periodic') return hartley(where, data, shape, k, isAnalysis ? 1 / intervals : 1);
  const type = ends[0] === ends[1] ? 1 : isAnalysis ? 3 : 2;
  const kind = (ends[0] === 'dirichlet' ? Kind.sine : Kind.cosine) + type;
  const scale = isAnalysis ? 1 / (2 * intervals) : 1;
  transformAxis(where, { kind, backward: false, orthogonal: false, scale }, shape, k, data, data);
}

/** Hartley's transform, Re − Im of Fourier's, is real and its own inverse, so periodic axes need no complex data. */
function hartley(where: string, data: Float64Array, shape: readonly number[], k: number, scale: number): void {
  const n = shape[k];
  const stride = strideOf(shape, k);
  const half = (n >> 1) + 1;
  const spectrum = allocate(where, 2 * half * (data.length / n));
  transformAxis(where, { kind: Kind.real, backward: false, orthogonal: false, scale }, shape, k, data, spectrum);
  for (let slab = 0, from = 0; slab < data.length; slab += n * stride) {
    for (let j = 0; j < half; j++) {
      const mirror = slab + ((n - j) % n) * stride;
      for (let i = 0; i < stride; i++, from += 2) {
        data[mirror + i] = spectrum[from] + spectrum[from + 1];
        data[slab + j * stride + i] = spectrum[from] - spectrum[from + 1];
      }
    }
  }
}
