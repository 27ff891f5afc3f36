// Separable operations on row-major arrays of any number of dimensions.
import { allocate } from '../../core/memory.js';
import { readColumn } from '../weighting.js';
import { checkAxisList } from '../../interpolate/grid/tensor-product.js';
import { readValues } from '../../interpolate/grid/table.js';

/** A linear map from lines of one length to lines of another. */
export interface LineMap {
  readonly from: number;
  readonly to: number;
  apply(line: Float64Array): Float64Array;
}

/** Applies a map along each axis. Each pass takes the last axis and makes it the first, so lines are contiguous. */
export function mapAxes(where: string, values: Float64Array, maps: readonly LineMap[]): Float64Array {
  return maps.reduceRight((data, map) => {
    const count = data.length / map.from;
    const result = allocate(where, count * map.to);
    for (let i = 0; i < count; i++) {
      const line = map.apply(data.subarray(i * map.from, (i + 1) * map.from));
      for (let k = 0; k < map.to; k++) result[k * count + i] = line[k];
    }
    return result;
  }, values);
}

/** Copies of the axes, in any order, and of the values on their grid. */
export function readGridData(where: string, axes: unknown, values: unknown): [Float64Array[], Float64Array] {
  const lists = checkAxisList(where, 'axes', axes).map((axis, k) => readColumn(where, `axes[${k}]`, axis));
  return [
    lists,
    readValues(
      where,
      values,
      lists.map((x) => ({ x, isReversed: false })),
    ),
  ];
}
