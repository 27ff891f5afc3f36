import { phaseSpace } from 'householder/physics';
import { python } from '../peers.mjs';

const EVENTS = 10_000;

export default [
  {
    name: 'Three-body phase space, 10,000 events',
    setup() {
      const decay = phaseSpace({ energy: 1, masses: [0.1, 0.1, 0.1], seed: 1 });
      return () => {
        let total = 0;
        for (let k = 0; k < EVENTS; k++) total += decay.generate().weight;
        return total;
      };
    },
    peers: [
      python({
        label: 'NumPy, all events at once',
        setup: `rng = np.random.default_rng(1)
n, m = ${EVENTS}, 0.1
def split(total, a, b):
    p = np.sqrt((total**2 - (a + b)**2) * (total**2 - (a - b)**2)) / (2 * total)
    z, phi = rng.uniform(-1, 1, n), rng.uniform(0, 2 * np.pi, n)
    r = np.sqrt(1 - z * z)
    return p, p * np.array([r * np.cos(phi), r * np.sin(phi), z])
def events():
    pair = rng.uniform(2 * m, 1 - m, n)
    (p, inner), (q, outer) = split(pair, m, m), split(1, pair, m)
    e, whole = np.hypot(p, m), np.hypot(q, pair)
    def boost(k):
        along = (k * outer).sum(0)
        return (e * whole + along) / pair, k + outer * (along / (whole + pair) + e) / pair
    return p * q, boost(inner), boost(-inner), (np.hypot(q, m), -outer)`,
        run: 'events()',
      }),
    ],
  },
];
