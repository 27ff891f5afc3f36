// Weighted events in Lorentz-invariant phase space, by the method of Raubold and Lynch (James, "Monte Carlo phase
// space", CERN 68-15): a chain of two-body decays through intermediate masses that are drawn uniformly.
import { sum } from '../arrays/sum.js';
import { checkInteger, checkNonNegative, checkPositive, invalid } from '../core/check.js';
import { hypot } from '../core/complex.js';
import { type OptionChecks, checkNamed } from '../core/options.js';
import { type VectorLike, copyFiniteVector } from '../core/vector-input.js';
import { RANDOM_OPTIONS, type RandomOptions, chooseRng } from '../random/options.js';
import { MAX_TRIES, neverAccepted } from '../random/rejection.js';
import type { Rng } from '../random/rng.js';
import { FourVector } from './four-vector.js';

/** The argument of {@link phaseSpace}. */
export interface PhaseSpaceParameters extends RandomOptions {
  /** The total energy in the centre-of-mass frame, above the sum of the masses. */
  energy: number;
  /** The rest masses of 2 to 50 outgoing particles, in the same unit. */
  masses: VectorLike;
}

/** One event of a {@link PhaseSpace}. */
export interface PhaseSpaceEvent {
  /** The four-momentum of each particle, in the centre-of-mass frame. */
  momenta: FourVector[];
  /** Its mean is the volume ∫ δ⁴(P − Σp) Π d³p/2E, in energy units to the power 2n − 4, so it can overflow. */
  weight: number;
  /** The weight over an upper bound on it: from 0 to 1. Accepting events with this probability unweights them. */
  relativeWeight: number;
}

/** A source of events. */
export interface PhaseSpace {
  /** Draws the next event. */
  generate(): PhaseSpaceEvent;
}

const FIELDS = {
  ...RANDOM_OPTIONS,
  energy: checkPositive,
  masses: copyFiniteVector,
} satisfies OptionChecks<PhaseSpaceParameters>;

const MAX_PARTICLES = 50;

/** The momentum in a decay to masses a and b that releases the kinetic energy q, with no cancellation at threshold. */
function decayMomentum(q: number, a: number, b: number): number {
  if (q === 0) return 0;
  const parent = q + a + b;
  return (Math.sqrt(q * (parent + a + b)) * Math.sqrt(((q + 2 * a) / parent) * ((q + 2 * b) / parent))) / 2;
}

/** Boosts the first `count` of the four-momenta in `p` out of the rest frame of a system of this mass and momentum. */
function carry(p: Float64Array, count: number, mass: number, x: number, y: number, z: number): void {
  const energy = Math.sqrt(mass * mass + x * x + y * y + z * z);
  for (let k = 0; k < 4 * count; k += 4) {
    const t = (p[k] * energy + p[k + 1] * x + p[k + 2] * y + p[k + 3] * z) / mass;
    const pull = (p[k] + t) / (energy + mass);
    p[k] = t;
    p[k + 1] += pull * x;
    p[k + 2] += pull * y;
    p[k + 3] += pull * z;
  }
}

/** The decay chain, in units of the total energy. Step k adds particle k to the system of those before it. */
class Chain {
  readonly #masses: Float64Array;
  readonly #kinetic: number;
  /** The largest momentum that each step can have. */
  readonly limits: Float64Array;
  /** t, x, y, z of each particle in the latest event. */
  readonly momenta: Float64Array;
  /** The share of the kinetic energy that has been released after each step. */
  readonly #shares: Float64Array;

  constructor(masses: Float64Array, kinetic: number) {
    this.#masses = masses;
    this.#kinetic = kinetic;
    this.limits = masses.map((mass, k) => decayMomentum(kinetic, sum(masses.subarray(0, k)), mass));
    this.momenta = new Float64Array(4 * masses.length);
    this.#shares = new Float64Array(masses.length);
  }

  /** Fills `momenta`, and returns the relative weight. */
  draw(rng: Rng): number {
    const masses = this.#masses;
    const shares = this.#shares;
    const p = this.momenta;
    const n = masses.length;
    shares[n - 1] = 1;
    for (let k = 1; k < n - 1; k++) {
      const share = 1 - rng.uniform();
      let j = k;
      for (; shares[j - 1] > share; j--) shares[j] = shares[j - 1];
      shares[j] = share;
    }
    let weight = 1;
    let system = masses[0];
    for (let k = 1; k < n; k++) {
      const released = this.#kinetic * (shares[k] - shares[k - 1]);
      const momentum = decayMomentum(released, system, masses[k]);
      // A direction from a point of the unit disc, which needs no sine or cosine (Marsaglia, 1972).
      let u, v, square;
      let tries = 0;
      do {
        if (tries++ === MAX_TRIES) throw neverAccepted('a direction');
        u = 2 * rng.uniform() - 1;
        v = 2 * rng.uniform() - 1;
        square = u * u + v * v;
      } while (square > 1);
      const across = 2 * momentum * Math.sqrt(1 - square);
      const x = across * u;
      const y = across * v;
      const z = momentum * (1 - 2 * square);
      // The first particle may be massless, and then has no rest frame to be carried from.
      if (k === 1) this.#place(0, momentum, -x, -y, -z);
      else carry(p, k, system, -x, -y, -z);
      this.#place(k, momentum, x, y, z);
      weight *= momentum / this.limits[k];
      system += masses[k] + released;
    }
    return weight;
  }

  #place(k: number, momentum: number, x: number, y: number, z: number): void {
    const p = this.momenta;
    p[4 * k] = hypot(this.#masses[k], momentum);
    p[4 * k + 1] = x;
    p[4 * k + 2] = y;
    p[4 * k + 3] = z;
  }
}

/**
 * A generator of weighted n-body events, uniform in Lorentz-invariant phase space. Four-momentum is conserved to a few
 * roundings of the energy per particle. To vary the energy or the masses from event to event, make a generator for
 * each, on one `rng`. The weights spread widely for many light particles.
 *
 * @throws `ArgumentError` unless the energy is above the sum of the masses.
 * @example
 * const { momenta, weight } = phaseSpace({ energy: 0.4937, masses: [0.1396, 0.1396, 0.1396], seed: 1 }).generate();
 * console.log(momenta[0].add(momenta[1]).mass, weight);
 */
export function phaseSpace(parameters: PhaseSpaceParameters): PhaseSpace {
  const where = 'phaseSpace';
  const settings = checkNamed(where, parameters, FIELDS, ['energy', 'masses']);
  const { energy, masses } = settings;
  const n = checkInteger(where, 'the number of masses', masses.length, 2, MAX_PARTICLES);
  masses.forEach((mass, k) => checkNonNegative(where, `masses[${k}]`, mass));
  const kinetic = -sum([-energy, ...masses]);
  if (!(kinetic > 0)) throw invalid(where, 'energy', `above the sum of the masses, ${sum(masses)}`, energy);
  const rng = chooseRng(where, settings);
  const chain = new Chain(
    masses.map((mass) => mass / energy),
    kinetic / energy,
  );
  // The volume is the mean of Π 2πp · Tⁿ⁻² / (2E (n − 2)!), for the kinetic energy T.
  let bound = Math.PI * chain.limits[1];
  for (let k = 2; k < n; k++) bound *= (2 * Math.PI * chain.limits[k] * energy * kinetic) / (k - 1);
  const p = chain.momenta;
  return {
    generate() {
      const relativeWeight = chain.draw(rng);
      const momenta = new Array<FourVector>(n);
      for (let k = 0; k < p.length; k += 4) {
        momenta[k >> 2] = new FourVector(energy * p[k], energy * p[k + 1], energy * p[k + 2], energy * p[k + 3]);
      }
      return { momenta, weight: bound * relativeWeight, relativeWeight };
    },
  };
}
