import { cubature, gaussLegendre, quad } from 'householder/integrate';
import { afterManyCallbacks } from '../callbacks.mjs';
import { gsl, python } from '../peers.mjs';

const counted = (run) => ({ run, note: `${run().evaluations} evaluations` });

function scipyQuad(integrand, limits, target) {
  const call = `quad(f, ${limits}, epsabs=0, epsrel=1e-10, limit=200`;
  return python({
    target,
    setup: `from scipy.integrate import quad\nfrom math import cos, log, sqrt\nf = lambda x: ${integrand}`,
    run: `${call})`,
    note: `f"{${call}, full_output=1)[2]['neval']} evaluations"`,
  });
}

const wave = {
  name: 'quad cos(40x)/(1 + x²)',
  group: 'Solvers',
  setup() {
    const f = (x) => Math.cos(40 * x) / (1 + x * x);
    return counted(() => quad(f, 0, 5));
  },
  peers: [scipyQuad('cos(40 * x) / (1 + x * x)', '0, 5', 6), gsl({ name: 'quad', target: 0.5 })],
};

export default [
  wave,
  afterManyCallbacks(wave, { smooth: (x) => Math.exp(-x), singular: (x) => Math.log(x) / (1 + x * x * x) }, (f, k) =>
    k % 7 === 6
      ? quad(f.smooth, 0, 1, { weight: { kind: 'cos', omega: 30 } })
      : quad(k % 2 ? f.smooth : f.singular, 0, k % 3 ? 1 : Infinity),
  ),
  {
    name: 'quad log(x)/√x',
    setup() {
      const f = (x) => Math.log(x) / Math.sqrt(x);
      return counted(() => quad(f, 0, 1));
    },
    peers: [scipyQuad('log(x) / sqrt(x)', '0, 1')],
  },
  {
    name: 'cubature of a 3-D Gaussian',
    setup() {
      const f = (x) => Math.exp(-9 * (x[0] * x[0] + x[1] * x[1] + x[2] * x[2]));
      return counted(() => cubature(f, [0, 0, 0], [1, 1, 1]));
    },
    peers: [
      python({
        setup: 'from scipy.integrate import cubature\nf = lambda x: np.exp(-9 * (x * x).sum(axis=1))',
        run: 'cubature(f, [0, 0, 0], [1, 1, 1], rtol=1e-6)',
      }),
    ],
  },
  {
    name: 'gaussLegendre 1000',
    setup: () => () => gaussLegendre(1000),
    peers: [python({ setup: 'from scipy.special import roots_legendre', run: 'roots_legendre(1000)' })],
  },
];
