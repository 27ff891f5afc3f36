// Tells a root from an underflow where f is exactly zero at a point that the caller gave, such as exp(−x²) at 40.
import type { Sample, Scanner } from './scan.js';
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

/** Whether f, which is zero at `guess`, has underflowed there. It is tried ever further away, on each side in turn. */
export function hasUnderflowed(scanner: Scanner, guess: number, step: number, lower: number, upper: number): boolean {
  const pointAt = (k: number): number => {
    const x = guess + (k % 2 === 0 ? step : -step) * 2 ** (k >> 1);
    return Math.min(Math.max(x, lower, -Number.MAX_VALUE), upper, Number.MAX_VALUE);
  };
  const from = firstNonZero(scanner, pointAt);
  return Math.abs((from && scanner.underflowEdge(from, guess))?.value ?? NaN) > 0;
}
