// Tells a root from an underflow where f is exactly zero at a point that the caller gave, such as exp(−x²) at 40.
import { MAX_HALVINGS, type Sample, type Scanner, UNDERFLOWING } from './scan.js';
import { GOLDEN_SECTION } from './valley.js';

/** The points tried in the search for a value that is not zero. */
const MAX_TRIES = 40;

/** f has not underflowed unless it has fallen by this factor: it may be tiny throughout. */
const LEAST_FALL = 1e-20;

function firstNonZero(scanner: Scanner, pointAt: (k: number) => number): Sample | undefined {
  for (let k = 0; k < MAX_TRIES; k++) {
    const sample = scanner.sample(pointAt(k));
    if (Math.abs(sample.value) > 0) return sample;
  }
  return undefined;
}

function edgeOf(scanner: Scanner, from: Sample | undefined, zero: number): Sample | undefined {
  const edge = from && scanner.underflowEdge(from, zero);
  return edge && Math.abs(edge.value) < LEAST_FALL * Math.abs(from.value) ? edge : undefined;
}

/** The ends of a bracket, each moved in to where f is not zero if it has underflowed. A zero that is left is a root. */
export function trimUnderflow(scanner: Scanner, a: Sample, b: Sample): Sample[] {
  const between = (share: number): number => (1 - share) * a.x + share * b.x;
  const from =
    [a, b].find(({ value }) => Math.abs(value) > 0) ??
    firstNonZero(scanner, (k) => between(((k + 1) * GOLDEN_SECTION) % 1));
  return [a, b].map((end) => (end.value === 0 && edgeOf(scanner, from, end.x)) || end);
}

/**
 * Whether f, which is zero at `guess`, has underflowed there: a coroutine that yields each x and is sent f(x). It tries
 * ever further away, on each side in turn, and follows the first value that is not zero back to where it vanishes.
 */
export function* hasUnderflowed(
  guess: number,
  step: number,
  lower = -Infinity,
  upper = Infinity,
): Generator<number, boolean, number> {
  for (let k = 0; k < MAX_TRIES; k++) {
    const far = guess + (k % 2 === 0 ? step : -step) * 2 ** (k >> 1);
    let inside = Math.min(Math.max(far, lower, -Number.MAX_VALUE), upper, Number.MAX_VALUE);
    let last = Math.abs(yield inside);
    if (!(last > 0)) continue;
    const near = Math.abs(yield guess + (inside / 1024 - guess / 1024));
    if (near > 0) return near <= UNDERFLOWING;
    for (let halvings = 0, outside = guess; halvings < MAX_HALVINGS && last > UNDERFLOWING; halvings++) {
      const middle = inside / 2 + outside / 2;
      const size = Math.abs(yield middle);
      if (size > 0) [inside, last] = [middle, size];
      else outside = middle;
    }
    return last <= UNDERFLOWING;
  }
  return false;
}
