import { createCipheriv } from 'node:crypto';
import { Rng, createRng } from '../../lib/random/index.js';
import { normal, uniform } from '../../lib/stats/index.js';
import { draw, expectToFollow } from './support.js';

const ALGORITHMS = ['xoshiro128++', 'ranlux', 'ranmar', 'ranecu', 'lehmer'];
const uniforms = (rng, n = 5) => draw(n, () => rng.uniform());

describe('the default generator', () => {
  /** OpenSSL's ChaCha20 key stream, for the nonce (purpose, index). */
  function keyStream(key, purpose, index) {
    const iv = Buffer.alloc(16);
    iv.writeUInt32LE(purpose, 4);
    iv.writeBigUInt64LE(BigInt(index), 8);
    return createCipheriv('chacha20', key, iv).update(Buffer.alloc(32));
  }

  test.each([
    [0, []],
    [-1, [3]],
    [2n ** 200n + 7n, [2 ** 40, 0]],
  ])('seed %s and stream %j start from their ChaCha20 hash', (seed, stream) => {
    const root = Buffer.from(BigInt.asUintN(256, BigInt(seed)).toString(16).padStart(64, '0'), 'hex').reverse();
    const block = keyStream(
      stream.reduce((key, index) => keyStream(key, 1, index), root),
      0,
      0,
    );
    expect(createRng({ seed, stream }).toJSON().state).toEqual([0, 4, 8, 12].map((at) => block.readUInt32LE(at)));
  });

  test('gives the reference words of xoshiro128++', () => {
    const words = [641, 1573767, 3222811527, 3517856514, 836907274, 4247214768];
    const rng = Rng.from({ ...createRng().toJSON(), state: [1, 2, 3, 4] });
    const expected = [0, 2, 4].map((i) => ((words[i] >>> 12) * 2 ** 32 + words[i + 1] + 0.5) / 2 ** 52);
    expect(uniforms(rng, 3)).toBeNear(expected);
  });

  test('an unseeded run differs from others, and can be repeated from its seed', () => {
    const rng = createRng();
    expect(rng.seed).not.toBe(createRng().seed);
    expect(uniforms(rng)).toBeNear(uniforms(createRng({ seed: rng.seed })));
  });

  test('the ziggurat is right in its body and in its tail', () => {
    const values = createRng({ seed: 3 }).fillNormal(new Float64Array(4e6));
    expectToFollow(values.subarray(0, 3e5), normal());
    const beyond = values.filter((x) => Math.abs(x) > 3.5).map(Math.abs);
    const { sf, isf } = normal();
    expect(beyond.length).toBeNear(8e6 * sf(3.5), 0.11);
    expectToFollow(beyond, { cdf: (x) => 1 - sf(x) / sf(3.5), quantile: (p) => isf((1 - p) * sf(3.5)) });
  });
});

describe('published check values', () => {
  test('RANLUX, from the test run of James (1994)', () => {
    const rng = createRng({ algorithm: 'ranlux', seed: 314159265 });
    expect(uniforms(rng)).toBeNear([0.53981817, 0.76155043, 0.0602994, 0.79600263, 0.30631222], 0, 3e-8);
    expect(uniforms(rng.skip(95))).toBeNear([0.43156743, 0.03774416, 0.2489711, 0.00147784, 0.90274453], 0, 1e-8);
    const top = createRng({ algorithm: 'ranlux', seed: 1, luxury: 389 });
    expect(uniforms(top)).toBeNear([0.9458949, 0.4734785, 0.95152789, 0.42971975, 0.09127384], 0, 1e-8);
  });

  test.each([
    [3, 12077992],
    [4, 165942],
  ])('the 10,000th number of RANLUX at level %i', (luxury, expected) => {
    expect(uniforms(createRng({ algorithm: 'ranlux', seed: 314159265, luxury }), 1e4).at(-1) * 2 ** 24).toBe(expected);
  });

  test.each([24, 48, 97, 223, 389].map((p, level) => [level, p]))('level %i keeps 24 of every %i', (luxury, p) => {
    const make = (luxury) => createRng({ algorithm: 'ranlux', seed: 9, luxury });
    expect(uniforms(make(luxury), 48).slice(24)).toBeNear(uniforms(make(0), p + 24).slice(p));
  });

  test('RANMAR, from Marsaglia, Zaman and Tsang (1990)', () => {
    const last = uniforms(createRng({ algorithm: 'ranmar', seed: 1802 * 30082 + 9373 }), 20_006).slice(-6);
    expect(last.map((u) => u * 2 ** 24)).toBeNear([6533892, 14220222, 7275067, 6172232, 8354498, 10633180]);
  });

  test('RANECU, and the second pair of its table of seeds 10⁹ apart', () => {
    expect(uniforms(createRng({ algorithm: 'ranecu', seed: 1 }), 1e4).at(-1)).toBe(2060321752 / 2147483563);
    const rng = createRng({ algorithm: 'ranecu', seed: [9876, 54321] }).skip(1e9);
    expect(Rng.from(rng.toJSON()).toJSON().state).toEqual([1299961164, 253987020]);
  });

  test("Lehmer's generator, from Park and Miller (1988), and with a large multiplier", () => {
    expect(uniforms(createRng({ algorithm: 'lehmer', seed: 1 }), 1e4).at(-1)).toBe(1043618065 / 2147483647);
    const last = uniforms(createRng({ algorithm: 'lehmer', seed: 1, multiplier: 950706376 }), 50).at(-1);
    expect(last).toBe(Number(950706376n ** 50n % 2147483647n) / 2147483647);
  });
});

describe.each(ALGORITHMS)('%s', (algorithm) => {
  const make = (options = {}) => createRng({ algorithm, seed: 12345, ...options });

  test('fills give what single draws do', () => {
    const [a, b] = [make(), make()];
    expect(a.fillNormal(new Float64Array(20_000))).toBeNear(draw(20_000, () => b.normal()));
    expect(a.fillUniform(new Float64Array(101))).toBeNear(uniforms(b, 101));
  });

  test('a child is uniform and normal', () => {
    const [child] = make().spawn(1);
    expectToFollow(uniforms(child, 20_000), uniform());
    expectToFollow(child.fillNormal(new Float64Array(20_000)), normal());
  });

  test.each([0, 3, 17, 24, 1001])('skip(%i) is the same as drawing', (count) => {
    const [a, b] = [make(), make()];
    uniforms(a, 7);
    uniforms(b, 7 + count);
    expect(uniforms(a.skip(count), 200)).toBeNear(uniforms(b, 200));
  });

  test('long skips add up', () => {
    expect(
      uniforms(
        make()
          .skip(2 ** 52)
          .skip(2 ** 52),
      ),
    ).toBeNear(uniforms(make().skip(2n ** 53n)));
  });

  test('a child depends only on the seed and its number', () => {
    const parent = make();
    parent.spawn(2);
    parent.normal();
    const child = parent.spawn(2)[1];
    expect(uniforms(child)).toBeNear(uniforms(make({ stream: 3 })));
    expect(uniforms(child.spawn(1)[0])).toBeNear(uniforms(make({ stream: [3, 0] })));
    expect(uniforms(make({ stream: 3 }))).not.toBeNear(uniforms(make({ stream: 2 ** 32 + 3 })));
  });

  test('resumes from JSON, children included', () => {
    const rng = make({ stream: 4 });
    uniforms(rng, 131);
    rng.spawn(2);
    const copy = Rng.from(JSON.parse(JSON.stringify(rng)));
    expect(uniforms(copy, 200)).toBeNear(uniforms(rng, 200));
    expect(uniforms(copy.spawn(1)[0])).toBeNear(uniforms(rng.spawn(1)[0]));
  });
});

describe('stored states', () => {
  const stored = JSON.parse(
    '{"format":"householder.Rng","version":1,"algorithm":"lehmer","seed":"1","stream":[],"multiplier":48271,"spawned":2,"state":[48271]}',
  );

  test('version 1 opens', () => {
    expect(Rng.from(stored).toJSON()).toEqual(stored);
    expect(Rng.from(stored).uniform()).toBe(182605794 / 2147483647);
  });

  test.each([
    [{ version: 2 }, /version 2/],
    [{ state: [0] }, /state\[0\]/],
    [{ state: [] }, /state must be/],
    [{ seed: 1 }, /seed/],
    [{ algorithm: 'xoshiro128++', multiplier: undefined, state: [0, 0, 0, 0] }, /degenerate/],
  ])('%j is refused', (change, message) => {
    expect(() => Rng.from({ ...stored, ...change })).toFailWith('ERR_ARGUMENT', message);
  });
});

describe("the caller's own source", () => {
  test('drives the samplers', () => {
    const inner = createRng({ seed: 1 });
    expectToFollow(createRng({ source: () => inner.uniform() }).fillNormal(new Float64Array(20_000)), normal());
  });

  test('cannot hang them, or be saved', () => {
    const stuck = createRng({ source: () => 0.99999999 });
    expect(() => stuck.poisson(50)).toFailWith('ERR_CONVERGENCE', /not random/);
    expect(() => stuck.integer(0, 5)).toFailWith('ERR_CONVERGENCE');
    for (const call of [() => stuck.toJSON(), () => stuck.skip(1), () => stuck.spawn(1)]) {
      expect(call).toFailWith('ERR_ARGUMENT', /source function/);
    }
    expect(() => createRng({ source: () => 1 }).uniform()).toFailWith('ERR_ARGUMENT', /\[0, 1\)/);
  });
});

test.each([
  [{ seed: 0.5 }, /safe integer/],
  [{ seed: 2 ** 60 }, /bigint/],
  [{ seed: 2n ** 255n }, /2\^255/],
  [{ seed: [1, 2] }, /'ranecu' only/],
  [{ luxury: 2 }, /'ranlux' only/],
  [{ algorithm: 'ranlux', luxury: 5 }, /level from 0 to 4/],
  [{ algorithm: 'ranmar', seed: 2 ** 32 + 1 }, /900000000/],
  [{ algorithm: 'ranecu', seed: 2 ** 32 }, /seed\[1\]/],
  [{ stream: -1 }, /stream/],
  [{ source: Math.random, seed: 1 }, /combined/],
])('bad options %# are refused', (options, message) => {
  expect(() => createRng(options)).toFailWith('ERR_ARGUMENT', message);
});

test('bad calls are refused', () => {
  const rng = createRng({ seed: 1 });
  expect(() => rng.spawn(1e9)).toFailWith('ERR_LIMIT', /stream/);
  expect(() => rng.skip(-1)).toFailWith('ERR_ARGUMENT');
  expect(() => rng.fillNormal([0, 0])).toFailWith('ERR_ARGUMENT', /Float64Array/);
});
