import { solveFredholm, solveVolterra } from 'householder/integral-equations';

// SciPy has no solver for these, so they have no peer.
const counted = (run) => ({ run, note: `${run().evaluations} evaluations` });
const love = (x, t) => 1 / (Math.PI * (1 + (x - t) * (x - t)));
const ramp = (x, t) => t - x;

export default [
  { name: "Love's equation", setup: () => counted(() => solveFredholm(love, () => 1, [-1, 1])) },
  { name: 'Volterra oscillator', setup: () => counted(() => solveVolterra(ramp, (x) => x, [0, 10])) },
];
