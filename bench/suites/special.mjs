import * as special from 'householder/special';
import { python } from '../peers.mjs';

const POINTS = 100_000;
/** Multiples of the golden ratio fill an interval evenly, out of order, and alike in both languages. */
const STRIDE = (Math.sqrt(5) - 1) / 2;

/** A plain loop against a ufunc. Each loop is compiled from its own text, as a user's would be, not shared by all. */
function workload(call, ufunc, lower, upper) {
  return {
    name: `${call}, ${POINTS} points in [${lower}, ${upper}]`,
    group: 'Special functions',
    setup() {
      const xs = Float64Array.from({ length: POINTS }, (_, i) => lower + (upper - lower) * (((i + 1) * STRIDE) % 1));
      const name = call.split('(')[0];
      const body = `for (let i = 0; i < xs.length; i++) { const x = xs[i]; out[i] = ${call}; } return out;`;
      return new Function(name, 'xs', 'out', `return () => { ${body} };`)(special[name], xs, new Float64Array(POINTS));
    },
    peers: [
      python({
        target: 0.5,
        setup: `
          import scipy.special as sp
          x = ${lower} + ${upper - lower} * (np.arange(1, ${POINTS + 1}) * ${STRIDE} % 1)
          out = np.empty_like(x)`,
        run: `sp.${ufunc.replace(/\)$/, ', out=out)')}`,
      }),
    ],
  };
}

export default [
  workload('gamma(x)', 'gamma(x)', 0, 30),
  workload('logGamma(x)', 'gammaln(x)', 0, 30),
  workload('digamma(x)', 'psi(x)', 0, 30),
  workload('erf(x)', 'erf(x)', -4, 4),
  workload('erfc(x)', 'erfc(x)', -2, 10),
  workload('erfInverse(x)', 'erfinv(x)', -1, 1),
  workload('besselJ(0, x)', 'j0(x)', 0, 30),
  workload('besselJ(2.5, x)', 'jv(2.5, x)', 0, 30),
  workload('besselK(1, x)', 'k1(x)', 0, 30),
  workload('gammaP(4.5, x)', 'gammainc(4.5, x)', 0, 15),
  workload('betaRegularized(2.5, 4.5, x)', 'betainc(2.5, 4.5, x)', 0, 1),
  workload('ellipticK(x)', 'ellipk(x)', 0, 1),
  workload('expIntegralEi(x)', 'expi(x)', 0, 30),
  // Whole and half-integer shapes, those of chi-square and Poisson, have a shorter method than the rest.
  { ...workload('gammaP(4.3, x)', 'gammainc(4.3, x)', 0, 15), group: undefined },
];
