import { createRng, sobol } from 'householder/random';
import { python } from '../peers.mjs';

const SIZE = 100_000;
const numpy = (run, target) =>
  python({ label: 'NumPy', target, setup: `rng = np.random.default_rng(1); out = np.empty(${SIZE})`, run });

function filling(fill) {
  const [rng, out] = [createRng({ seed: 1 }), new Float64Array(SIZE)];
  return () => fill(rng, out);
}

export default [
  {
    name: '100,000 normal variates',
    group: 'Arrays',
    setup: () => filling((rng, out) => rng.fillNormal(out)),
    peers: [numpy('rng.standard_normal(out=out)', 1)],
  },
  {
    name: '100,000 uniform variates',
    setup: () => filling((rng, out) => rng.fillUniform(out)),
    peers: [numpy('rng.random(out=out)')],
  },
  {
    name: '100,000 Poisson variates of mean 1000',
    setup: () =>
      filling((rng, out) => {
        for (let i = 0; i < SIZE; i++) out[i] = rng.poisson(1000);
      }),
    peers: [numpy(`rng.poisson(1000, ${SIZE})`)],
  },
  {
    name: '16,384 scrambled Sobol points in 10 dimensions',
    setup: () => () => sobol(10, { seed: 1 }).take(16_384),
    peers: [python({ setup: 'from scipy.stats import qmc', run: 'qmc.Sobol(10, seed=1).random(16384)' })],
  },
];
