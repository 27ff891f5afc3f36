export { cosDegrees, cosPi, cot, sinDegrees, sinPi, sinc } from './elementary/trigonometric.js';
export { digamma, digammaMinusLog } from './gamma/digamma.js';
export { factorial, gamma, gammaSign, logGamma, reciprocalGamma } from './gamma/gamma.js';
