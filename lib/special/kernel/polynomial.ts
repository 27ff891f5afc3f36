// Evaluation of the single polynomial fits that scripts/special/fitting.py makes.

/** Σ cₖ xᵏ. Even and odd terms run as two Horner chains, which the processor overlaps; c₀ is added last. */
export function polynomial(c: readonly number[], x: number): number {
  const square = x * x;
  let k = c.length - 1;
  let odd = k % 2 === 1 ? c[k--] : 0;
  let even = 0;
  for (; k > 0; k -= 2) {
    even = even * square + c[k];
    odd = odd * square + c[k - 1];
  }
  return c[0] + x * (odd + x * even);
}
