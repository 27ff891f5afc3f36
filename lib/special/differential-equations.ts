// The public functions that solve the classical second-order differential equations.
export {
  airyAi,
  airyAiPrime,
  airyAiPrimeScaled,
  airyAiPrimeZero,
  airyAiScaled,
  airyAiZero,
  airyBi,
  airyBiPrime,
  airyBiPrimeScaled,
  airyBiPrimeZero,
  airyBiScaled,
  airyBiZero,
} from './airy/airy.js';
export {
  besselIPrime,
  besselJPrime,
  besselKPrime,
  besselYPrime,
  sphericalBesselJPrime,
  sphericalBesselYPrime,
} from './bessel/derivatives.js';
export {
  kelvinBei,
  kelvinBeiPrime,
  kelvinBer,
  kelvinBerPrime,
  kelvinKei,
  kelvinKeiPrime,
  kelvinKer,
  kelvinKerPrime,
} from './bessel/kelvin.js';
export { besselI, besselIScaled, besselK, besselKScaled } from './bessel/modified.js';
export { besselJ, besselY } from './bessel/ordinary.js';
export { type BesselKind, besselSequence } from './bessel/sequence.js';
export { sphericalBesselI, sphericalBesselJ, sphericalBesselK, sphericalBesselY } from './bessel/spherical.js';
export { struveH, struveL } from './bessel/struve.js';
export { besselJPrimeZero, besselJZero, besselYPrimeZero, besselYZero } from './bessel/zeros.js';
export { coulombF, coulombFPrime, coulombG, coulombGPrime, coulombPhase } from './coulomb/coulomb.js';
export {
  hypergeometric0F1,
  hypergeometric1F1,
  hypergeometricU,
  whittakerM,
  whittakerW,
} from './hypergeometric/confluent.js';
export { hypergeometric2F1 } from './hypergeometric/gauss.js';
export { parabolicCylinderD, parabolicCylinderU, parabolicCylinderV } from './hypergeometric/parabolic-cylinder.js';
export {
  type LegendreSequenceOptions,
  conicalP,
  legendreP,
  legendrePNormalized,
  legendrePSequence,
  legendreQ,
} from './legendre/legendre.js';
export {
  mathieuA,
  mathieuASequence,
  mathieuB,
  mathieuBSequence,
  mathieuCe,
  mathieuCePrime,
  mathieuCeSequence,
  mathieuSe,
  mathieuSePrime,
  mathieuSeSequence,
} from './mathieu/mathieu.js';
export type { SequenceOptions } from './bessel/recurrence.js';
