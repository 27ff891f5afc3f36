// Reads values on a rectangular grid, and visits its lines.
import { invalid } from '../../core/check.js';
import { toFiniteMatrix } from '../../core/matrix.js';
import { checkLength, copyFiniteVector } from '../../core/vector-input.js';
import { type Sites, isNested, readSites } from '../samples.js';
import { checkAxisList } from './tensor-product.js';

export function readAxes(where: string, axes: unknown, fewest: number): Sites[] {
  return checkAxisList(where, 'axes', axes).map((axis, k) => readSites(where, `axes[${k}]`, axis, fewest));
}

/** Lets `change` rewrite each line of a row-major array along axis `k`. */
export function changeLines(
  data: Float64Array,
  axes: readonly Sites[],
  k: number,
  change: (line: Float64Array) => void,
): void {
  const line = new Float64Array(axes[k].x.length);
  const inner = axes.slice(k + 1).reduce((product, { x }) => product * x.length, 1);
  for (let slab = 0; slab < data.length; slab += line.length * inner) {
    for (let start = slab; start < slab + inner; start++) {
      for (let j = 0; j < line.length; j++) line[j] = data[start + j * inner];
      change(line);
      for (let j = 0; j < line.length; j++) data[start + j * inner] = line[j];
    }
  }
}

/** The values in an array of our own, in the order of the ascending axes. In two dimensions they may be a matrix. */
export function readValues(where: string, values: unknown, axes: readonly Sites[]): Float64Array {
  const shape = axes.map(({ x }) => x.length);
  let data: Float64Array;
  if (axes.length === 2 && isNested(values)) {
    const matrix = toFiniteMatrix(where, 'values', values);
    if (matrix.rows !== shape[0] || matrix.cols !== shape[1]) throw invalid(where, 'values', shape.join('×'), matrix);
    data = matrix.data.slice();
  } else {
    data = copyFiniteVector(where, 'values', values);
    const count = shape.reduce((product, size) => product * size, 1);
    checkLength(where, 'values', data, count);
  }
  axes.forEach(({ isReversed }, k) => isReversed && changeLines(data, axes, k, (line) => line.reverse()));
  return data;
}
