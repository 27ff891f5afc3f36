// Meshes and error measures for the solvers in one space dimension.

export const even = (n, a = 0, b = 1) => Array.from({ length: n }, (_, j) => a + ((b - a) * j) / (n - 1));

/** A smoothly graded mesh on [0, 1]. */
export const graded = (n) => even(n).map((s) => (s + s * s) / 2);

/** The largest error of a component in the final profile, also between mesh points. */
export function largestError({ final }, exact, component = 0) {
  const places = even(201, final.x[0], final.x.at(-1));
  return Math.max(...places.map((x) => Math.abs(final.at(x)[component] - exact(x, final.t))));
}

/** The order shown by the errors with n and with twice as many intervals. */
export const orderOf = (errorWith, n) => Math.log2(errorWith(n + 1) / errorWith(2 * n + 1));

/** The integral of a component by the trapezoidal rule, which is what the finite volumes conserve. */
export function total({ x, u }, component = 0) {
  return x.reduce(
    (sum, _, j) => (j === 0 ? 0 : sum + ((x[j] - x[j - 1]) * (u.get(j - 1, component) + u.get(j, component))) / 2),
    0,
  );
}

/** A parabolic end condition that holds u[0] at `value(t)`. */
export const held = (value) => (t, u, ux, out) => (out.gamma[0] = u[0] - value(t));

export const HEAT = {
  components: 1,
  mesh: even(21),
  times: [0, 0.1],
  equation: (x, t, u, ux, out) => (out.flux[0] = ux[0]),
  left: held(() => 0),
  right: held(() => 0),
  initial: (x) => [Math.sin(Math.PI * x)],
};

export const heatExact = (x, t) => Math.exp(-Math.PI * Math.PI * t) * Math.sin(Math.PI * x);
