// The public complex functions that solve the classical second-order differential equations.
export {
  airyAi,
  airyAiPrime,
  airyAiPrimeScaled,
  airyAiScaled,
  airyBi,
  airyBiPrime,
  airyBiPrimeScaled,
  airyBiScaled,
} from './airy.js';
export {
  besselI,
  besselIPrime,
  besselIScaled,
  besselJ,
  besselJPrime,
  besselJScaled,
  besselK,
  besselKPrime,
  besselKScaled,
  besselY,
  besselYPrime,
  besselYScaled,
  hankel1,
  hankel1Prime,
  hankel1Scaled,
  hankel2,
  hankel2Prime,
  hankel2Scaled,
  sphericalBesselJ,
  sphericalBesselY,
  sphericalHankel1,
  sphericalHankel2,
} from './bessel.js';
export { coulombF, coulombG, coulombHMinus, coulombHPlus, coulombPhase } from './coulomb.js';
export { hypergeometric1F1, hypergeometric2F1, hypergeometricU, whittakerM, whittakerW } from './hypergeometric.js';
export { type ComplexBesselKind, besselSequence, coulombSequence } from './sequences.js';
export { sphericalHarmonic, sphericalHarmonicOfCosine } from './spherical-harmonic.js';
export type { SequenceOptions } from '../bessel/recurrence.js';
export type { CoulombKind } from '../coulomb/wide.js';
