// Error-free transformations, from which double-double arithmetic and compensated sums are built. Each takes the
// rounded result and returns what rounding lost, so nothing is allocated.

/** a + b − sum exactly, where sum = a + b rounded (Knuth's two-sum). */
export function sumError(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** 2²⁷ + 1: multiplying by it splits a double into two halves whose products are exact (Veltkamp). */
const SPLITTER = 134217729;

/** a · b − product exactly, where product = a · b rounded (Dekker). Needs |a|, |b| < 2⁹⁹⁶ and |product| > 2⁻⁹⁶⁹. */
export function productError(a: number, b: number, product: number): number {
  const aSplit = SPLITTER * a;
  const aHigh = aSplit - (aSplit - a);
  const aLow = a - aHigh;
  const bSplit = SPLITTER * b;
  const bHigh = bSplit - (bSplit - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
