// A task for `sweep`: Robertson's stiff reaction, with rate constants that are known only to 10%.
import { solveIvp } from 'householder/ode';

export default function react({ rate }, { rng }) {
  const [k1, k2, k3] = [rate, 3e7, 1e4].map((k) => k * Math.exp(0.1 * rng.normal()));
  const kinetics = (t, [a, b, c], dydt) => {
    dydt[0] = -k1 * a + k3 * b * c;
    dydt[2] = k2 * b * b;
    dydt[1] = -dydt[0] - dydt[2];
  };
  const { final, stats } = solveIvp(kinetics, [0, 1e4], [1, 0, 0], { atol: 1e-12 });
  return { final, steps: stats.steps };
}
