// Minimisation in one variable from values and slopes, by the minima of Hermite cubics (W. C. Davidon, 1959).

/** A point of a function of one variable. */
export interface Tangent {
  readonly x: number;
  readonly value: number;
  readonly slope: number;
}

/** The local minimum of the cubic with values fa, fb and slopes ga, gb at a and b; NaN if it has none. */
export function cubicMinimum(a: number, fa: number, ga: number, b: number, fb: number, gb: number): number {
  const theta = ga + gb - (3 * (fb - fa)) / (b - a);
  const scale = Math.max(Math.abs(theta), Math.abs(ga), Math.abs(gb));
  const gamma = Math.sign(b - a) * scale * Math.sqrt((theta / scale) * (theta / scale) - (ga / scale) * (gb / scale));
  return a + ((b - a) * (gamma - ga + theta)) / (gb - ga + 2 * gamma);
}

/**
 * Closes in on the minimum between `best`, whose slope leads down towards `other`, and `other`, which is higher or
 * slopes back. Returns the last such pair, and whether it is within the tolerance.
 */
export function narrowTangents(
  tangentAt: (x: number) => Tangent,
  best: Tangent,
  other: Tangent,
  tolerance: (x: number) => number,
  mayContinue: () => boolean,
): { best: Tangent; other: Tangent; isNarrow: boolean } {
  let [spanBefore, spanLast] = [Infinity, Infinity];
  for (;;) {
    const span = other.x - best.x;
    const least = tolerance(best.x);
    const isNarrow = Math.abs(span) <= 2 * least;
    if (isNarrow || !mayContinue()) return { best, other, isNarrow };

    // Near the minimum the values agree to rounding, and only the slopes still say where it is.
    const noise = 64 * Number.EPSILON * Math.abs(best.value);
    const isLevel = Math.abs(other.value - best.value) <= 1e4 * noise;
    let fraction = isLevel
      ? best.slope / (best.slope - other.slope)
      : (cubicMinimum(best.x, best.value, best.slope, other.x, other.value, other.slope) - best.x) / span;
    if (!(fraction >= 0 && fraction <= 1) || Math.abs(span) > spanBefore / 2) fraction = 0.5;
    [spanBefore, spanLast] = [spanLast, Math.abs(span)];
    const margin = least / Math.abs(span);
    const next = tangentAt(best.x + span * Math.min(Math.max(fraction, margin), 1 - margin));

    if (!(next.value <= best.value + noise)) other = next;
    else if (next.slope * span < 0) best = next;
    else if (next.value < best.value - noise || Math.abs(next.slope) < Math.abs(best.slope))
      [best, other] = [next, best];
    else other = next;
  }
}
