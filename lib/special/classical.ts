export {
  type ExactCoefficient,
  clebschGordan,
  clebschGordanExact,
  racahW,
  wigner3j,
  wigner6j,
  wigner9j,
} from './angular/coupling.js';
export { wignerSmallD } from './angular/rotation.js';
export { exprel, log1pMinusX, logAddExp, logistic, logit } from './elementary/exponential.js';
export { lambertW, lambertWMinusOne } from './elementary/lambert.js';
export { cosDegrees, cosPi, cot, sinDegrees, sinPi, sinc } from './elementary/trigonometric.js';
export { carlsonRC, carlsonRD, carlsonRF, carlsonRG, carlsonRJ } from './elliptic/carlson.js';
export {
  bulirschCel,
  ellipticE,
  ellipticEComplement,
  ellipticK,
  ellipticKComplement,
  ellipticNome,
  ellipticPi,
} from './elliptic/complete.js';
export {
  bulirschEl1,
  bulirschEl2,
  bulirschEl3,
  ellipticEIncomplete,
  ellipticF,
  ellipticPiIncomplete,
} from './elliptic/incomplete.js';
export {
  type JacobiElliptic,
  jacobiAmplitude,
  jacobiCn,
  jacobiDn,
  jacobiElliptic,
  jacobiSn,
} from './elliptic/jacobi.js';
export { jacobiTheta } from './elliptic/theta.js';
export { dawson, erf, erfInverse, erfc, erfcInverse, erfcx, erfi } from './error/erf.js';
export { fresnelC, fresnelS } from './error/fresnel.js';
export { beta, binomial, binomialExact, logBeta, pochhammer, pochhammerRelative } from './gamma/beta.js';
export { digamma, digammaMinusLog } from './gamma/digamma.js';
export { factorial, gamma, gammaSign, logGamma, reciprocalGamma } from './gamma/gamma.js';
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
export {
  expIntegralE,
  expIntegralE1,
  expIntegralEScaled,
  expIntegralEi,
  expIntegralEiScaled,
  expIntegralEin,
  logIntegral,
} from './integrals/exponential.js';
export {
  cosIntegral,
  cosIntegralEntire,
  coshIntegral,
  coshIntegralEntire,
  sinIntegral,
  sinhIntegral,
} from './integrals/trigonometric.js';
export { chebyshevT, chebyshevU, gegenbauerC, hermiteH, hermiteHe, jacobiP, laguerreL } from './orthogonal.js';
export { type ScaledSequenceOptions, expIntegralESequence, polygammaSequence } from './sequences.js';
export { clausen, dilog, inverseTangentIntegral } from './zeta/dilog.js';
export { boseEinstein, debye, fermiDirac, polylog } from './zeta/fermi-dirac.js';
export { hurwitzZeta, polygamma } from './zeta/hurwitz.js';
export { dirichletEta, zeta, zetaMinusOne } from './zeta/riemann.js';
