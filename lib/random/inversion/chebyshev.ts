// Interpolation of fixed degree at the Chebyshev points of the second kind, on [−1, 1].

export const DEGREE = 12;

/** cos(πk/DEGREE) over a whole period. */
export const COSINES = Float64Array.from({ length: 2 * DEGREE }, (_, k) => Math.cos((Math.PI * k) / DEGREE));

/** The Chebyshev coefficients of the polynomial with these values at cos(πj/DEGREE). */
export function coefficientsOf(values: number[]): number[] {
  const weight = (j: number): number => (j === 0 || j === DEGREE ? 0.5 : 1);
  return values.map((_, k) => {
    let sum = 0;
    for (let j = 0; j <= DEGREE; j++) sum += ((weight(j) * values[j]) / DEGREE) * COSINES[(j * k) % (2 * DEGREE)];
    return 2 * weight(k) * sum;
  });
}

/** Σ cₖ Tₖ(t) by Clenshaw's recurrence. */
export function chebyshevSum(c: number[], t: number): number {
  let next = 0;
  let current = 0;
  for (let k = c.length - 1; k > 0; k--) {
    const previous = 2 * t * current - next + c[k];
    next = current;
    current = previous;
  }
  return t * current - next + c[0];
}
