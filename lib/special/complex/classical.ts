export { digamma, gamma, logGamma, reciprocalGamma } from './gamma.js';
