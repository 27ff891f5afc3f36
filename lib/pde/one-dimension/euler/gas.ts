// A state of a perfect gas, and its flux in the Euler equations.

export class Gas {
  readonly gamma: number;
  density = NaN;
  velocity = NaN;
  pressure = NaN;
  sound = NaN;

  constructor(gamma: number) {
    this.gamma = gamma;
  }

  set(density: number, velocity: number, pressure: number): this {
    this.density = density;
    this.velocity = velocity;
    this.pressure = pressure;
    this.sound = density > 0 ? Math.sqrt((this.gamma * pressure) / density) : 0;
    return this;
  }

  /** The state with the entropy of `origin`, and the given velocity and speed of sound. */
  setIsentropic(origin: Gas, velocity: number, sound: number): this {
    const ratio = sound > 0 ? sound / origin.sound : 0;
    const density = origin.density * Math.pow(ratio, 2 / (this.gamma - 1));
    return this.set(density, velocity, (density * sound * sound) / this.gamma);
  }

  /** The sonic state in the fan of `origin`, whose waves move at velocity + `sign`·sound. */
  setSonic(origin: Gas, sign: number): this {
    const sound = (2 * origin.sound - sign * (this.gamma - 1) * origin.velocity) / (this.gamma + 1);
    return this.setIsentropic(origin, -sign * sound, sound);
  }

  /** The total energy in a unit of volume. */
  get energy(): number {
    return this.pressure / (this.gamma - 1) + (this.density * this.velocity * this.velocity) / 2;
  }

  /** out += weight · F */
  addFlux(weight: number, out: Float64Array): void {
    const { density, velocity, pressure } = this;
    out[0] += weight * density * velocity;
    out[1] += weight * (density * velocity * velocity + pressure);
    out[2] += weight * velocity * (this.energy + pressure);
  }

  /** out += weight · (density, momentum, energy) */
  addState(weight: number, out: Float64Array): void {
    out[0] += weight * this.density;
    out[1] += weight * this.density * this.velocity;
    out[2] += weight * this.energy;
  }
}

/** Adds the flux between two states to `out`. */
export type RiemannSolver = (left: Gas, right: Gas, out: Float64Array) => void;
