// A bottom-up merge sort that carries each index with its key, so that memory is read in order.
import { allocate } from '../core/memory.js';

/** Runs of this length are sorted by insertion first. */
const RUN = 16;

/** 0, 1, …, length − 1. */
export function identityIndices(where: string, length: number): Int32Array {
  const indices = new Int32Array(allocate(where, Math.ceil(length / 2)).buffer, 0, length);
  for (let i = 0; i < length; i++) indices[i] = i;
  return indices;
}

interface Tagged {
  keys: Float64Array;
  tags: Int32Array;
}

function sortRun({ keys, tags }: Tagged, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const key = keys[i];
    const tag = tags[i];
    let j = i;
    for (; j > start && keys[j - 1] > key; j--) {
      keys[j] = keys[j - 1];
      tags[j] = tags[j - 1];
    }
    keys[j] = key;
    tags[j] = tag;
  }
}

function merge({ keys, tags }: Tagged, target: Tagged, start: number, middle: number, end: number): void {
  const { keys: toKeys, tags: toTags } = target;
  let left = start;
  let right = middle;
  let to = start;
  while (left < middle && right < end) {
    // Arithmetic in place of a branch, which random keys would mispredict half the time.
    const fromRight = +(keys[right] < keys[left]);
    const from = left + ((right - left) & -fromRight);
    toKeys[to] = keys[from];
    toTags[to++] = tags[from];
    right += fromRight;
    left += 1 - fromRight;
  }
  for (let from = left < middle ? left : right; to < end; from++) {
    toKeys[to] = keys[from];
    toTags[to++] = tags[from];
  }
}

/** `indices` in stable ascending order of sign · values[index], with NaN last. */
export function sortByKeys(indices: Int32Array, values: Float64Array, sign: number): Int32Array {
  const { length } = indices;
  let source: Tagged = { keys: new Float64Array(length), tags: new Int32Array(length) };
  let count = 0;
  for (let k = 0; k < length; k++) {
    const key = sign * values[indices[k]];
    if (Number.isNaN(key)) continue;
    source.keys[count] = key;
    source.tags[count++] = indices[k];
  }
  for (let start = 0; start < count; start += RUN) sortRun(source, start, Math.min(start + RUN, count));
  let spare: Tagged | undefined;
  for (let width = RUN; width < count; width *= 2) {
    const target = spare ?? { keys: new Float64Array(length), tags: new Int32Array(length) };
    for (let start = 0; start < count; start += 2 * width) {
      merge(source, target, start, Math.min(start + width, count), Math.min(start + 2 * width, count));
    }
    spare = source;
    source = target;
  }
  for (let k = 0; count < length; k++) if (Number.isNaN(values[indices[k]])) source.tags[count++] = indices[k];
  return source.tags;
}
