// Legendre functions of the first kind whose degree is not an integer, as Gauss's function of (1 − x)/2 (DLMF 14.3.1,
// 14.3.6). A positive integer order comes from the negative one (14.9.3, 14.9.13).
import { sumError } from '../../core/error-free.js';
import { parity } from '../bessel/ordinary.js';
import { sinPi } from '../elementary/trigonometric.js';
import { gammaSign, isGammaPole } from '../gamma/gamma.js';
import { solveGauss } from '../hypergeometric/series.js';
import { scaleBy, scaleByGamma, scaleByPower, solution, solutionValue } from '../hypergeometric/solution.js';
import { exp, gammaRatio, log } from '../wide/functions.js';
import { gauss } from '../wide/hypergeometric.js';
import { Wide, evaluate } from '../wide/number.js';

const MAX_ORDER = 1e5;
/** Closer to −1 than this, a first-order correction no longer makes up for the rounding of (1 − x)/2. */
const NEAREST_TO_POLE = 1e-7;
/** τ enters as (τ ln x)², which is then below rounding; yet the two exponents at infinity would cancel to 1/τ. */
const NEGLIGIBLE_TAU = 1e-12;

const isPositiveInteger = (mu: number): boolean => mu > 0 && Number.isInteger(mu);

function inWideNumbers(nu: number, tau: number, mu: number, x: number): number {
  return evaluate(() => {
    const a = Wide.from({ re: -nu, im: tau });
    const b = a.negate().add(1);
    const order = isPositiveInteger(mu) ? -mu : mu;
    const c = Wide.from(-order).add(1);
    const t = Wide.from(-x).add(1).scale(-1);
    const ratio = Wide.from(x)
      .add(1)
      .scale(-1)
      .divide(x < 1 ? t : t.negate());
    const value = gauss(a, b, c, t).multiply(exp(log(ratio).multiply(order / 2)));
    if (order === mu) return value.multiply(gammaRatio([], [c]));
    return value.multiply(gammaRatio([a.add(mu), b.add(mu)], [a, b, c])).multiply(x < 1 ? 1 : parity(mu));
  }).re;
}

/** The limit at x = −1, from the leading terms of DLMF 15.4(ii). */
function atMinusOne(nu: number, tau: number, mu: number): number {
  if (tau !== 0) return Infinity;
  if (mu >= 0) return Number.isInteger(nu) ? 0 : -Math.sign(sinPi(nu)) * Infinity;
  const [a, b] = [-nu - mu, nu + 1 - mu];
  return isGammaPole(a) || isGammaPole(b) ? 0 : gammaSign(a) * gammaSign(b) * Infinity;
}

/** P^μ of degree ν + iτ for x ≥ −1, where τ = 0 or ν = −½: Ferrers's function up to x = 1, and Hobson's beyond. */
export function generalLegendre(nu: number, tau: number, mu: number, x: number): number {
  if (!(Number.isFinite(nu) && Number.isFinite(tau) && Math.abs(mu) <= MAX_ORDER && x >= -1)) return NaN;
  if (x === 1) return mu === 0 ? 1 : mu < 0 || Number.isInteger(mu) ? 0 : gammaSign(1 - mu) * Infinity;
  if (x === -1) return atMinusOne(nu, tau, mu);
  if (x === Infinity) return 0;
  if (tau !== 0 && Math.abs(tau) < NEGLIGIBLE_TAU && x > 1) return generalLegendre(nu, 0, mu, x);
  const order = isPositiveInteger(mu) ? -mu : mu;
  const gap = 1 - x;
  const gapLow = sumError(1, -x, gap);
  if (1 + x < NEAREST_TO_POLE || !solveGauss(-nu, nu + 1, tau, 1 - order, gap / 2, false)) {
    return inWideNumbers(nu, tau, mu, x);
  }
  solution.value += (solution.slope * gapLow) / 2;
  scaleByPower(1 + x, sumError(1, x, 1 + x), order / 2);
  scaleByPower(Math.abs(gap), Math.sign(gap) * gapLow, -order / 2);
  scaleByGamma(1 - order, -1);
  if (order !== mu) {
    for (let k = 0; k < mu; k++) scaleBy(Math.sign(gap) * ((k - nu) * (k + 1 + nu) + tau * tau));
  }
  return solutionValue();
}
