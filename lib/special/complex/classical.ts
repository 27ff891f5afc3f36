export type { JacobiElliptic } from '../elliptic/jacobi.js';
export { beta, logBeta } from './beta.js';
export { bulirschEl2, carlsonRD, carlsonRF, jacobiCn, jacobiDn, jacobiElliptic, jacobiSn } from './elliptic.js';
export { dawson, erf, erfc, erfcx, erfi, faddeeva } from './error.js';
export { expIntegralE1, expIntegralEi, expIntegralEin } from './exponential-integral.js';
export {
  cbrt,
  cos,
  cosh,
  cot,
  exp,
  expm1,
  exprel,
  log,
  log10,
  log1p,
  pow,
  sin,
  sinh,
  sqrt,
  tan,
  tanh,
} from './exponential.js';
export { digamma, gamma, logGamma, reciprocalGamma } from './gamma.js';
export { acos, acosh, asin, asinh, atan, atan2, atanh } from './inverse-trigonometric.js';
export { lambertW, lambertWBranch } from './lambert.js';
export { dilog, nielsenPolylog, polylog } from './polylog.js';
export { weierstrassP, weierstrassPPrime } from './weierstrass.js';
export { polygamma, zeta } from './zeta.js';
