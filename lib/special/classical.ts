export { cosDegrees, cosPi, cot, sinDegrees, sinPi, sinc } from './elementary/trigonometric.js';
export { digamma, digammaMinusLog } from './gamma/digamma.js';
export { factorial, gamma, gammaSign, logGamma, reciprocalGamma } from './gamma/gamma.js';
export { exprel, log1pMinusX, logAddExp, logistic, logit } from './elementary/exponential.js';
export { dawson, erf, erfInverse, erfc, erfcInverse, erfcx, erfi } from './error/erf.js';
export { fresnelC, fresnelS } from './error/fresnel.js';
export { beta, binomial, binomialExact, logBeta, pochhammer, pochhammerRelative } from './gamma/beta.js';
export {
  betaRegularized,
  betaRegularizedComplement,
  betaRegularizedComplementInverse,
  betaRegularizedInverse,
} from './incomplete/beta.js';
export {
  gammaLower,
  gammaP,
  gammaPInverse,
  gammaQ,
  gammaQInverse,
  gammaTricomi,
  gammaUpper,
  gammaUpperScaled,
} from './incomplete/gamma.js';
