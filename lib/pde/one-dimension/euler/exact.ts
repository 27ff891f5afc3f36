// Godunov's flux, from the exact solution of the Riemann problem (Toro, Riemann Solvers and Numerical Methods for
// Fluid Dynamics, chapter 4).
import { ConvergenceError } from '../../../core/errors.js';
import { Gas, type RiemannSolver } from './gas.js';

/** The change of velocity across the wave that takes `gas` to a pressure, and its derivative by that pressure. */
class Wave {
  change = NaN;
  slope = NaN;

  update({ gamma, density, pressure: own, sound }: Gas, pressure: number): void {
    if (pressure > own) {
      const shifted = pressure + (own * (gamma - 1)) / (gamma + 1);
      const root = Math.sqrt(2 / ((gamma + 1) * density) / shifted);
      this.change = (pressure - own) * root;
      this.slope = root * (1 - (pressure - own) / (2 * shifted));
    } else {
      const fall = Math.expm1(((gamma - 1) / (2 * gamma)) * Math.log(pressure / own));
      this.change = (2 * sound * fall) / (gamma - 1);
      this.slope = (sound * (1 + fall)) / (gamma * pressure);
    }
  }
}

export function exactSolver(gamma: number, rtol: number, maxIterations: number): RiemannSolver {
  const [leftWave, rightWave, sampled] = [new Wave(), new Wave(), new Gas(gamma)];
  const half = (gamma - 1) / 2;
  const exponent = half / gamma;

  /** The pressure between the waves, at which both `Wave`s are left. `sounds` is positive: there is no vacuum. */
  const middlePressure = (left: Gas, right: Gas, sounds: number): number => {
    const least = Math.min(left.pressure, right.pressure);
    const weights = left.sound / Math.pow(left.pressure, exponent) + right.sound / Math.pow(right.pressure, exponent);
    // That of two rarefactions is exact if it is below both. If not, the root is above the lower of the two, and as
    // the function is concave, Newton's method climbs to it from there without overshooting.
    let pressure = Math.min(least, Math.pow(sounds / weights, 1 / exponent));
    const isExact = pressure < least;
    for (let iteration = 0; iteration <= maxIterations; iteration++) {
      leftWave.update(left, pressure);
      rightWave.update(right, pressure);
      const step =
        (left.velocity - right.velocity - leftWave.change - rightWave.change) / (leftWave.slope + rightWave.slope);
      if (isExact || !(step > rtol * pressure)) return pressure;
      pressure += step;
    }
    throw new ConvergenceError(
      `eulerFlux: the middle pressure missed rtol after ${maxIterations} iterations; raise maxIterations`,
      undefined,
    );
  };

  /** The state at x = 0, if that lies on the side of `gas`, whose wave moves at velocity + `sign`·sound. */
  const sample = (gas: Gas, sign: number, pressure: number, velocity: number): Gas => {
    if (pressure > gas.pressure) {
      const sum = (gamma + 1) * pressure + (gamma - 1) * gas.pressure;
      if (sign * gas.velocity + Math.sqrt(sum / (2 * gas.density)) <= 0) return gas;
      return sampled.set(
        (gas.density * sum) / ((gamma - 1) * pressure + (gamma + 1) * gas.pressure),
        velocity,
        pressure,
      );
    }
    if (sign * gas.velocity + gas.sound <= 0) return gas;
    const sound = pressure > 0 ? gas.sound * Math.pow(pressure / gas.pressure, exponent) : 0;
    return sign * velocity + sound >= 0 ? sampled.setIsentropic(gas, velocity, sound) : sampled.setSonic(gas, sign);
  };

  return (left, right, out) => {
    const sounds = left.sound + right.sound - half * (right.velocity - left.velocity);
    if (left.density === right.density && left.velocity === right.velocity && left.pressure === right.pressure) {
      left.addFlux(1, out);
    } else if (sounds <= 0 || left.density === 0 || right.density === 0) {
      // Each gas expands into the vacuum, and at most one of them covers x = 0.
      sample(left, -1, 0, left.velocity + left.sound / half).addFlux(1, out);
      sample(right, 1, 0, right.velocity - right.sound / half).addFlux(1, out);
    } else {
      const pressure = middlePressure(left, right, sounds);
      const velocity = (left.velocity + right.velocity + rightWave.change - leftWave.change) / 2;
      (velocity >= 0 ? sample(left, -1, pressure, velocity) : sample(right, 1, pressure, velocity)).addFlux(1, out);
    }
  };
}
