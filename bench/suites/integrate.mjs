import { cubature, gaussLegendre, quad } from 'householder/integrate';
import { gsl, python } from '../peers.mjs';

const counted = (run) => ({ run, note: `${run().evaluations} evaluations` });

/** A real program has integrated other functions first, so the call of the integrand cannot be inlined. */
function meetOtherIntegrands() {
  const others = [Math.exp, Math.sqrt, (x) => x * x, (x) => 1 / (1 + x), (x) => Math.sin(9 * x), (x) => Math.log(x)];
  for (let i = 0; i < 200; i++) for (const f of others) quad(f, 0, 1);
}

/** Twenty more, each with code of its own, over finite and infinite ranges and under weights. */
function meetTwentyIntegrands() {
  const tops = ['Math.exp(-x)', 'Math.sqrt(x)', '(x > 0.3 ? 1 : 0)', '1', 'Math.log(x)'];
  for (let k = 0; k < 20; k++) {
    const f = new Function('x', `return ${tops[k % tops.length]} / (${k + 1} + x * x)`);
    const weight = k % 7 === 6 ? { kind: 'cos', omega: 30 } : undefined;
    for (let i = 0; i < 20; i++) quad(f, 0, k % 3 === 0 && !weight ? Infinity : 1, { weight });
  }
}

function scipyQuad(integrand, limits, target) {
  const call = `quad(f, ${limits}, epsabs=0, epsrel=1e-10, limit=200`;
  return python({
    target,
    setup: `from scipy.integrate import quad\nfrom math import cos, log, sqrt\nf = lambda x: ${integrand}`,
    run: `${call})`,
    note: `f"{${call}, full_output=1)[2]['neval']} evaluations"`,
  });
}

export default [
  {
    name: 'quad cos(40x)/(1 + x²)',
    group: 'Solvers',
    setup() {
      meetOtherIntegrands();
      const f = (x) => Math.cos(40 * x) / (1 + x * x);
      return counted(() => quad(f, 0, 5));
    },
    peers: [scipyQuad('cos(40 * x) / (1 + x * x)', '0, 5', 6), gsl({ name: 'quad', target: 0.5 })],
  },
  {
    name: 'quad cos(40x)/(1 + x²), after twenty other integrands',
    setup() {
      meetTwentyIntegrands();
      const f = (x) => Math.cos(40 * x) / (1 + x * x);
      return counted(() => quad(f, 0, 5));
    },
    peers: [scipyQuad('cos(40 * x) / (1 + x * x)', '0, 5', 6)],
  },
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
