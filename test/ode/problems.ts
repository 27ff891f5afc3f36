// Problems with known solutions that several test files use.

export const STIFF_METHODS = ['auto', 'bdf', 'radau', 'rosenbrock'];
export const METHODS = ['rk23', 'rk45', 'dop853', 'adams', 'extrapolation', ...STIFF_METHODS];

export const linspace = (a, b, n) =>
  Array.from({ length: n }, (_, i) => (i === n - 1 ? b : a + ((b - a) * i) / (n - 1)));

export const decay = (t, y) => [-y[0]];

/** From (0, 1), the solution is (sin t, cos t). */
export function oscillator(t, y, d) {
  d[0] = y[1];
  d[1] = -y[0];
}

export function robertson(t, y, d) {
  d[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
  d[2] = 3e7 * y[1] * y[1];
  d[1] = -d[0] - d[2];
}

/** Its solution from (1, 0, 0) at t = 1e11, from the Test Set for IVP Solvers (Mazzia and Magherini). */
export const ROBERTSON_END = [2.083340149701255e-8, 8.333360770334713e-14, 0.999999979166505];

/** The height, speed and angle of a projectile under gravity g and drag c, as functions of the distance. */
export const projectile = ([, v, angle], g = 0.032, c = 0.02) => [
  Math.tan(angle),
  (-g * Math.tan(angle)) / v - (c * v) / Math.cos(angle),
  -g / (v * v),
];

/** The conditions y₀(a) = left and y₀(b) = right. */
export const fixedEnds = (left, right) => (ya, yb) => [ya[0] - left, yb[0] - right];

/** The error that `body` throws. */
export function caught(body) {
  try {
    body();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}
