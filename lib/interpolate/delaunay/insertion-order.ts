// The order in which to insert points: in rounds of doubling size, so that few edges flip, and within a round along a
// Hilbert curve, so that each point is near the last (Amenta, Choi and Rote, Symp. Comput. Geom., 2003).

const BITS = 20;

/** The least and greatest x, then the least and greatest y, of interleaved points. */
export function boundingBox(xy: ArrayLike<number>): [number, number, number, number] {
  const box: [number, number, number, number] = [Infinity, -Infinity, Infinity, -Infinity];
  for (let i = 0; i < xy.length; i++) {
    const k = 2 * (i % 2);
    box[k] = Math.min(box[k], xy[i]);
    box[k + 1] = Math.max(box[k + 1], xy[i]);
  }
  return box;
}

function hilbertPosition(x: number, y: number): number {
  let position = 0;
  for (let bit = BITS - 1; bit >= 0; bit--) {
    const right = (x >> bit) & 1;
    const up = (y >> bit) & 1;
    position = 4 * position + ((3 * right) ^ up);
    if (up === 0) {
      const turned = right ? ~y : y;
      y = right ? ~x : x;
      x = turned;
    }
  }
  return position;
}

/** Scrambles the bits of an index, so that rounds are random samples and yet the result is reproducible. */
function scramble(index: number): number {
  const once = Math.imul(index + 1, 0x9e3779b1);
  return Math.imul(once ^ (once >>> 15), 0x85ebca6b);
}

export function insertionOrder(xy: ArrayLike<number>): Int32Array {
  const [left, right, bottom, top] = boundingBox(xy);
  const cells = (1 << BITS) - 1;
  const width = Math.max(right - left, top - bottom);
  const keys = Float64Array.from({ length: xy.length / 2 }, (_, i) => {
    const position = hilbertPosition(((xy[2 * i] - left) / width) * cells, ((xy[2 * i + 1] - bottom) / width) * cells);
    return position - Math.clz32(scramble(i)) * (cells + 1) * (cells + 1);
  });
  return Int32Array.from(keys.keys()).sort((i, j) => keys[i] - keys[j]);
}
