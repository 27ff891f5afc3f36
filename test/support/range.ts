// Short arrays for tests.

export const range = (n, f = (i) => i) => Array.from({ length: n }, (_, i) => f(i));

/** n even points from a to b. */
export const evenly = (a, b, n) => range(n, (i) => a + ((b - a) * i) / (n - 1));

/** The largest |f(x) − g(x)| over the points. */
export const distance = (f, g, points) => points.reduce((most, x) => Math.max(most, Math.abs(f(x) - g(x))), 0);
