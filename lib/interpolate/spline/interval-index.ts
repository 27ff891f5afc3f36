// Finds the interval that holds a point. A table of equal buckets narrows the binary search, to one step on average
// unless the points are strongly graded; then the search is never longer than it would be without the table.

const BUCKETS_PER_INTERVAL = 4;

/** A larger table would miss the cache more often than it saved a step. */
const MOST_BUCKETS = 2 ** 20;

export class IntervalIndex {
  declare private readonly points: Float64Array;
  declare private readonly origin: number;
  declare private readonly scale: number;
  declare private readonly lastBucket: number;
  /** A point of bucket b lies in one of the intervals from `starts[b]` to `starts[b + 1]`. */
  declare private readonly starts: Int32Array;

  /** `points` never decrease, and the first is below the last. They are kept by reference. */
  constructor(points: Float64Array) {
    const intervals = points.length - 1;
    const buckets = Math.min(BUCKETS_PER_INTERVAL * intervals, MOST_BUCKETS);
    this.points = points;
    this.origin = points[0];
    this.scale = Math.min(buckets / (points[intervals] - points[0]), Number.MAX_VALUE);
    this.lastBucket = buckets - 1;
    const starts = (this.starts = new Int32Array(buckets + 1));
    // Counting the points by the same rounded formula that `find` uses, which is monotone, makes the table exact.
    for (let i = 1; i < intervals; i++) starts[this.bucketOf(points[i]) + 1]++;
    for (let b = 1; b <= buckets; b++) starts[b] += starts[b - 1];
  }

  /** The last i from 0 to length − 2 with points[i] ≤ x, or else 0. */
  find(x: number): number {
    const { points, starts } = this;
    const bucket = this.bucketOf(x);
    let low = starts[bucket];
    let high = starts[bucket + 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (points[middle] <= x) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private bucketOf(x: number): number {
    const position = (x - this.origin) * this.scale;
    return position >= this.lastBucket ? this.lastBucket : position > 0 ? position | 0 : 0;
  }
}
