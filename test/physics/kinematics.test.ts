import { quad } from '../../lib/integrate/index.js';
import { FourVector, phaseSpace } from '../../lib/physics/index.js';
import { createRng } from '../../lib/random/index.js';
import { mean, standardDeviation } from '../../lib/stats/index.js';

const parts = ({ t, x, y, z }) => [t, x, y, z];

describe('FourVector', () => {
  const p = new FourVector(14, 3, 4, 12);

  test('kinematic quantities', () => {
    expect([p.massSquared, p.momentum, p.transverseMomentum, p.dot({ t: 1, x: 1, y: 1, z: 1 })]).toEqual([
      27, 13, 5, -5,
    ]);
    expect([p.theta, p.phi, p.rapidity, p.pseudorapidity]).toBeNear(
      [Math.acos(12 / 13), Math.atan(4 / 3), Math.log(13) / 2, Math.log(5)],
      1e-15,
    );
    expect(p.velocity()).toBeNear([3 / 14, 4 / 14, 12 / 14]);
    expect(parts(p.scale(3).subtract(p).add(p))).toEqual([42, 9, 12, 36]);
    expect(new FourVector(3, 0, 0, 5).mass).toBe(-4);
    expect(new FourVector(1e9 + 1, 6e8, 0, 8e8).massSquared).toBe(2e9 + 1);
    expect(parts(p.rotate([0, 0, 1], Math.PI / 2))).toBeNear([14, -4, 3, 12], 1e-15);
  });

  test('boosts add rapidities and keep the mass', () => {
    expect(parts(new FourVector(4, 0, 0, 0).boost([0.6, 0, 0]))).toBeNear([5, 3, 0, 0], 1e-15);
    expect(p.boost([0, 0, Math.tanh(-2)]).rapidity).toBeNear(p.rapidity - 2, 1e-14);
    expect(p.boost([0.3, -0.5, 0.7]).massSquared).toBeNear(27, 1e-13);
  });

  test('rest frames', () => {
    const frame = FourVector.fromMass(2, [1, -2, 4]);
    expect(parts(frame.toRestFrame(frame))).toBeNear([2, 0, 0, 0], 0, 1e-15);
    expect(parts(p.toRestFrame(frame).fromRestFrame(frame, 2))).toBeNear(parts(p), 1e-14);
    // At γ = 10¹⁰ the components no longer hold the mass.
    const fast = FourVector.fromMass(1, [0, 0, 1e10]);
    expect(parts(new FourVector(1, 1, 0, 0).fromRestFrame(fast, 1))).toBeNear([1e10, 1, 0, 1e10], 1e-15);
    expect(() => p.toRestFrame(fast)).toFailWith('ERR_ARGUMENT', /positive energy and mass/);
    expect(() => p.toRestFrame(frame, 3)).toFailWith('ERR_ARGUMENT', /that of frame/);
    expect(() => p.boost([1, 0, 0])).toFailWith('ERR_ARGUMENT', /below 1/);
    expect(() => p.add([1, 2, 3, 4])).toFailWith('ERR_ARGUMENT', /other\.t/);
  });

  test('a stored copy opens', () => {
    const stored = '{"format":"householder.FourVector","version":1,"t":14,"x":3,"y":4,"z":12}';
    expect(FourVector.from(JSON.parse(stored))).toEqual(p);
    expect(JSON.stringify(p)).toBe(stored);
  });
});

describe('phaseSpace', () => {
  /** The mean of weight · f lies within four standard errors of `expected`, and those are small enough to tell. */
  function expectIntegral(energy, masses, expected, f = () => 1) {
    const source = phaseSpace({ energy, masses, seed: 7 });
    const terms = Float64Array.from({ length: 20_000 }, () => {
      const { momenta, weight } = source.generate();
      return weight * f(momenta);
    });
    const error = standardDeviation(terms) / Math.sqrt(terms.length);
    expect(error).toBeLessThan(0.02 * expected);
    expect(mean(terms)).toBeNear(expected, 0, 4 * error);
  }
  const twoBody = (s, a, b) => (Math.PI * Math.sqrt((s - (a + b) ** 2) * (s - (a - b) ** 2))) / (2 * s);

  test.each([[[1, 2]], [[0, 0, 0]], [Array.from({ length: 18 }, (_, k) => k / 20)], [[3, 3, 4 - 1e-9]]])(
    'events conserve four-momentum and lie on shell: %j',
    (masses) => {
      const rng = createRng({ seed: 1 });
      for (let trial = 0; trial < 50; trial++) {
        const { momenta, relativeWeight } = phaseSpace({ energy: 10, masses, rng }).generate();
        expect(parts(momenta.reduce((total, p) => total.add(p)))).toBeNear([10, 0, 0, 0], 0, 3e-14);
        expect(momenta.map((p) => p.massSquared)).toBeNear(
          masses.map((m) => m * m),
          0,
          1e-13,
        );
        expect(relativeWeight > 0 && relativeWeight <= 1).toBe(true);
      }
    },
  );

  test('the mean weight is the volume of phase space', () => {
    expect(phaseSpace({ energy: 5, masses: [1, 2] }).generate().weight).toBeNear(twoBody(25, 1, 2), 1e-15);
    expectIntegral(5, [0.5, 1, 2], quad((s) => twoBody(s, 0.5, 1) * twoBody(25, Math.sqrt(s), 2), 2.25, 9).value);
    expectIntegral(3, [0, 0, 0, 0, 0], ((Math.PI / 2) ** 4 * 9 ** 3) / (24 * 6));
  });

  test.each([0, 3])('particle %i of four massless ones is isotropic, with the right spectrum', (k) => {
    // 2E/√s has the density 6x(1 − x), so that the mean of p_z² is s/40.
    expectIntegral(1, [0, 0, 0, 0], (Math.PI / 2) ** 3 / 12 / 40, (momenta) => momenta[k].z ** 2);
  });

  test('refusals', () => {
    expect(() => phaseSpace({ energy: 3, masses: [1, 2] })).toFailWith('ERR_ARGUMENT', /above the sum/);
    expect(() => phaseSpace({ energy: 3, masses: [1] })).toFailWith('ERR_ARGUMENT', /number of masses/);
    expect(() => phaseSpace({ energy: 3, masses: [1, -1] })).toFailWith('ERR_ARGUMENT', /masses\[1\]/);
  });
});

test('a stuck generator cannot hang phase space', () => {
  const rng = createRng({ source: () => 0.99 });
  expect(() => phaseSpace({ energy: 3, masses: [1, 1], rng }).generate()).toFailWith('ERR_CONVERGENCE', /not random/);
});
