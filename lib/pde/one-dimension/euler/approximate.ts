// The approximate Riemann solvers of Roe, of Harten, Lax and van Leer, and of Osher.
import { Gas, type RiemannSolver } from './gas.js';

/** Roe's mean of two states, and the strengths of the three waves between them (J. Comput. Phys. 43, 1981). */
class RoeMean {
  velocity = NaN;
  sound = NaN;
  enthalpy = NaN;
  backward = NaN;
  contact = NaN;
  forward = NaN;

  update(left: Gas, right: Gas): void {
    const { gamma } = left;
    const ratio = Math.sqrt(right.density / left.density);
    const share = 1 / (1 + ratio);
    const rise = right.velocity - left.velocity;
    // A sum of positive terms, where the textbook form subtracts the kinetic energy from the enthalpy.
    const square =
      share * left.sound * left.sound +
      (1 - share) * (right.sound * right.sound + ((gamma - 1) / 2) * share * rise * rise);
    this.velocity = left.velocity + (1 - share) * rise;
    this.sound = Math.sqrt(square);
    this.enthalpy = square / (gamma - 1) + (this.velocity * this.velocity) / 2;
    const compression = (right.pressure - left.pressure) / square;
    const impulse = (ratio * left.density * rise) / this.sound;
    this.backward = (compression - impulse) / 2;
    this.contact = right.density - left.density - compression;
    this.forward = (compression + impulse) / 2;
  }

  /** out += weight times the eigenvector of the wave that moves at velocity + `sign`·sound. */
  addWave(sign: number, weight: number, out: Float64Array): void {
    const { velocity, sound } = this;
    out[0] += weight;
    out[1] += weight * (velocity + sign * sound);
    out[2] += weight * (sign === 0 ? (velocity * velocity) / 2 : this.enthalpy + sign * velocity * sound);
  }
}

/** Roe's flux, with the entropy fix of Harten and Hyman (J. Comput. Phys. 50, 1983) in the two acoustic waves. */
export function roeSolver(): RiemannSolver {
  const mean = new RoeMean();
  return (left, right, out) => {
    mean.update(left, right);
    left.addFlux(0.5, out);
    right.addFlux(0.5, out);
    mean.addWave(0, -0.5 * Math.abs(mean.velocity) * mean.contact, out);
    for (let sign = -1; sign <= 1; sign += 2) {
      const speed = mean.velocity + sign * mean.sound;
      const spread = Math.max(speed - left.velocity - sign * left.sound, right.velocity + sign * right.sound - speed);
      const viscosity = Math.abs(speed) >= spread ? Math.abs(speed) : (speed * speed + spread * spread) / (2 * spread);
      mean.addWave(sign, -0.5 * viscosity * (sign < 0 ? mean.backward : mean.forward), out);
    }
  };
}

/**
 * The HLL flux with Einfeldt's wave speeds, which keep density and pressure positive, and his modification that
 * restores the contact (HLLEM; Einfeldt, Munz, Roe and Sjögreen, J. Comput. Phys. 92, 1991).
 */
export function hllSolver(): RiemannSolver {
  const mean = new RoeMean();
  return (left, right, out) => {
    mean.update(left, right);
    const slowest = Math.min(0, left.velocity - left.sound, mean.velocity - mean.sound);
    const fastest = Math.max(0, right.velocity + right.sound, mean.velocity + mean.sound);
    const width = fastest - slowest;
    const viscosity = (slowest * fastest) / width;
    left.addFlux(fastest / width, out);
    right.addFlux(-slowest / width, out);
    if (viscosity === 0) return;
    right.addState(viscosity, out);
    left.addState(-viscosity, out);
    mean.addWave(0, (-viscosity * mean.contact * mean.sound) / (mean.sound + Math.abs(mean.velocity)), out);
  };
}

/**
 * Osher's flux: F(left) plus the integral of the negative part of ∂F/∂u along simple waves (Osher and Solomon, Math.
 * Comp. 38, 1982). The first wave moves at velocity + `sign`·sound: −1 is the physical order, and 1 the original.
 */
export function osherSolver(gamma: number, sign: number): RiemannSolver {
  const [first, second, sonic] = [new Gas(gamma), new Gas(gamma), new Gas(gamma)];
  const half = (gamma - 1) / 2;
  /** The part of a simple wave of `origin`, from `from` to `to`, that moves to the left. */
  const addWave = (origin: Gas, family: number, from: Gas, to: Gas, out: Float64Array): void => {
    const startsLeft = from.velocity + family * from.sound < 0;
    const endsLeft = to.velocity + family * to.sound < 0;
    if (!startsLeft && !endsLeft) return;
    (endsLeft ? to : sonic.setSonic(origin, family)).addFlux(1, out);
    (startsLeft ? from : sonic.setSonic(origin, family)).addFlux(-1, out);
  };
  return (left, right, out) => {
    // The two middle states share a pressure and a velocity, and each keeps the entropy of its side.
    const sounds = left.sound + right.sound + sign * half * (right.velocity - left.velocity);
    const ratio = Math.pow(left.pressure / right.pressure, half / gamma) * (right.sound / left.sound);
    const firstSound = Math.max(0, sounds) / (1 + ratio);
    const secondSound = Math.max(0, sounds) - firstSound;
    first.setIsentropic(left, left.velocity + (sign * (firstSound - left.sound)) / half, firstSound);
    second.setIsentropic(right, right.velocity - (sign * (secondSound - right.sound)) / half, secondSound);
    left.addFlux(1, out);
    addWave(left, sign, left, first, out);
    if (first.velocity < 0) {
      second.addFlux(1, out);
      first.addFlux(-1, out);
    }
    addWave(right, -sign, second, right, out);
  };
}
