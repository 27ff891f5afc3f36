// A task of fixed arithmetic, in proportion to its input.
export default function spin(steps) {
  let x = 0.5;
  for (let i = 0; i < steps; i++) x = 3.9 * x * (1 - x);
  return x;
}
