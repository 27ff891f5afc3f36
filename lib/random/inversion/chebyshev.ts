// Interpolation of fixed degree at the Chebyshev points of the second kind, on [−1, 1].

export const DEGREE = 12;

/** cos(πk/DEGREE) over a whole period. */
export const COSINES = Float64Array.from({ length: 2 * DEGREE }, (_, k) => Math.cos((Math.PI * k) / DEGREE));

/** The Chebyshev coefficients of the polynomial with these values at cos(πj/DEGREE). */
export function coefficientsOf(values: number[]): number[] {
  const coefficients: number[] = [];
  for (let k = 0; k <= DEGREE; k++) {
    let sum = values[0] / 2 + (k % 2 === 0 ? values[DEGREE] : -values[DEGREE]) / 2;
    for (let j = 1, angle = k; j < DEGREE; j++, angle += k) {
      if (angle >= 2 * DEGREE) angle -= 2 * DEGREE;
      sum += values[j] * COSINES[angle];
    }
    coefficients.push(((k === 0 || k === DEGREE ? 1 : 2) / DEGREE) * sum);
  }
  return coefficients;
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
