// A seed's stream is a compatibility promise. These values record the streams as released, and must never be updated:
// a failure here means that users' results would change. The last value also pins how much each variate consumes.
import * as random from '../../lib/random/index.js';
import * as stats from '../../lib/stats/index.js';
import { draw } from './support.js';

const COUNT = 5000;
const from = (sampler) => (rng) => sampler.sample(rng, COUNT);

test.each([
  ['uniform()', (rng) => draw(COUNT, () => rng.uniform()), 0.5683398843039468, 0.11787320385149147],
  ['normal()', (rng) => draw(COUNT, () => rng.normal()), -1.319644265899135, -0.8036290417453228],
  ['exponential()', (rng) => draw(COUNT, () => rng.exponential()), 0.5650356513645503, 2.138145775883814],
  ['integer(0, 1000)', (rng) => draw(COUNT, () => rng.integer(0, 1000)), 581, 67],
  ['integer(0, 1e15)', (rng) => draw(COUNT, () => rng.integer(0, 1e15)), 639892413583589, 294845548214449],
  ['gamma(0.4)', (rng) => draw(COUNT, () => rng.gamma(0.4)), 0.06199139379162457, 0.03970446587628547],
  ['gamma(7)', (rng) => draw(COUNT, () => rng.gamma(7)), 3.806881864436024, 3.5675624556119883],
  ['poisson(3)', (rng) => draw(COUNT, () => rng.poisson(3)), 3, 1],
  ['poisson(40)', (rng) => draw(COUNT, () => rng.poisson(40)), 41, 46],
  ['binomial(30, 0.2)', (rng) => draw(COUNT, () => rng.binomial(30, 0.2)), 6, 3],
  ['binomial(900, 0.7)', (rng) => draw(COUNT, () => rng.binomial(900, 0.7)), 627, 627],
  [
    'multinomial(100, [0.2, 0.3, 0.5])[1]',
    (rng) => draw(COUNT, () => rng.multinomial(100, [0.2, 0.3, 0.5])[1]),
    31,
    25,
  ],
  ['direction(3)[2]', (rng) => draw(COUNT, () => rng.direction(3)[2]), -0.5289925940336124, -0.5958037079610223],
  ['permutation(9)[0]', (rng) => draw(COUNT, () => rng.permutation(9)[0]), 7, 3],
  [
    'spawn(1)[0].uniform()',
    (rng) => draw(COUNT, () => rng.spawn(1)[0].uniform()),
    0.75571934573404,
    0.8779060137408349,
  ],
  [
    'normals from a child of ranlux',
    () => random.createRng({ algorithm: 'ranlux', seed: 1, stream: 0 }).fillNormal(new Float64Array(COUNT)),
    0.19193427286780237,
    -0.8480997018435692,
  ],
  [
    'normals from a child of ranmar',
    () => random.createRng({ algorithm: 'ranmar', seed: 1, stream: 0 }).fillNormal(new Float64Array(COUNT)),
    0.8681036911539093,
    1.235991173834194,
  ],
  [
    'normals from a child of ranecu',
    () => random.createRng({ algorithm: 'ranecu', seed: 1, stream: 0 }).fillNormal(new Float64Array(COUNT)),
    -0.4653094102498832,
    0.4582988630611468,
  ],
  [
    'normals from a child of lehmer',
    () => random.createRng({ algorithm: 'lehmer', seed: 1, stream: 0 }).fillNormal(new Float64Array(COUNT)),
    1.605788107383446,
    -1.5048262113293467,
  ],
  ['scrambled sobol', (rng) => random.sobol(4, { rng }).take(COUNT).column(3), 0.8615010593784973, 0.8973225754452869],
  [
    'scrambled halton',
    (rng) => random.halton(4, { rng }).take(COUNT).column(3),
    0.7050189385417117,
    0.5593058428077913,
  ],
  ['scrambled faure', (rng) => random.faure(4, { rng }).take(COUNT).column(3), 0.84489035718656, 0.63676852084736],
  [
    'multivariateNormal',
    (rng) =>
      random
        .multivariateNormal({
          covariance: [
            [4, 1.9, 0],
            [1.9, 1, 0.1],
            [0, 0.1, 2],
          ],
        })
        .sample(rng, COUNT)
        .column(1),
    -1.4861528403482298,
    -0.7258182242705167,
  ],
  ['histogramSampler', from(random.histogramSampler([0, 1, 3], [1, 5])), 1.9640157223294723, 0.7072392231089488],
  ['densitySampler', from(random.densitySampler(Math.sin, [0, 3])), 1.7021659686585948, 0.6990820745555226],
  [
    'bivariateNormal',
    (rng) => stats.bivariateNormal({ correlation: 0.6 }).sample(rng, COUNT).column(1),
    -0.3034304707262903,
    -1.366759823084946,
  ],
  ['normal()', from(stats.normal()), -1.319644265899135, -0.8036290417453228],
  ['logNormal()', from(stats.logNormal()), 0.2672303480068612, 0.44770128579172214],
  ['uniform()', from(stats.uniform()), 0.5683398843039468, 0.11787320385149147],
  ['exponential()', from(stats.exponential()), 0.5650356513645503, 2.138145775883814],
  ['weibull(shape: 2)', from(stats.weibull({ shape: 2 })), 0.7516885334794926, 1.46223998573552],
  ['cauchy()', from(stats.cauchy()), 0.21805681939213245, -2.5758632293757384],
  ['gamma(shape: 2)', from(stats.gamma({ shape: 2 })), 0.4775703307773539, 4.749305085760009],
  ['chiSquared(df: 3)', from(stats.chiSquared({ df: 3 })), 0.4859472614338335, 2.7685490869040885],
  ['beta(a: 0.5, b: 2)', from(stats.beta({ a: 0.5, b: 2 })), 0.07371268333300122, 0.15404053785073346],
  ['beta(a: 3, b: 2)', from(stats.beta({ a: 3, b: 2 })), 0.5813327354191656, 0.7220414584612092],
  ['fisherF(df1: 4, df2: 9)', from(stats.fisherF({ df1: 4, df2: 9 })), 0.4169866520366475, 2.5089888958106767],
  ['studentT(df: 1.5)', from(stats.studentT({ df: 1.5 })), -0.8245292157796674, -0.4107391435177735],
  ['studentT(df: 6)', from(stats.studentT({ df: 6 })), -1.1736327020218846, -0.5734976985872153],
  [
    'noncentralChiSquared(df: 1, noncentrality: 3)',
    from(stats.noncentralChiSquared({ df: 1, noncentrality: 3 })),
    6.390311387082061,
    0.308760854611024,
  ],
  [
    'noncentralChiSquared(df: 4, noncentrality: 3)',
    from(stats.noncentralChiSquared({ df: 4, noncentrality: 3 })),
    4.086153760574486,
    8.98166152428591,
  ],
  [
    'noncentralT(df: 5, noncentrality: 1)',
    from(stats.noncentralT({ df: 5, noncentrality: 1 })),
    -0.2827423802162459,
    0.9019307657136297,
  ],
  ['kolmogorov()', from(stats.kolmogorov()), 0.8725943205725285, 0.5861068080746821],
  ['landau()', from(stats.landau()), 0.45553136907684666, 1.3544207624841345],
  [
    'vavilov(kappa: 1, beta2: 0.5)',
    from(stats.vavilov({ kappa: 1, beta2: 0.5 })),
    -0.8480083411619735,
    -1.9089334116940353,
  ],
  ['binomial(n: 50, p: 0.5)', from(stats.binomial({ n: 50, p: 0.5 })), 26, 23],
  ['poisson(mean: 12)', from(stats.poisson({ mean: 12 })), 13, 12],
  [
    'hypergeometric(population: 90, successes: 40, draws: 30)',
    from(stats.hypergeometric({ population: 90, successes: 40, draws: 30 })),
    11,
    14,
  ],
  ['fromDensity(Math.exp, [0, 1])', from(stats.fromDensity(Math.exp, [0, 1])), 0.6813620557733127, 0.18443547442840286],
  [
    'fromDensityTable([0, 1, 2], [1, 3, 0])',
    from(stats.fromDensityTable([0, 1, 2], [1, 3, 0])),
    0.9963921929306547,
    0.31397556073890825,
  ],
])('%s', (name, sample, first, last) => {
  const values = sample(random.createRng({ seed: 2024 }));
  // Numerical inversion fixes a variate only to its tolerance, and a platform's logarithm may differ in the last place.
  const rtol = /^(uniform|normal|integer|spawn|scrambled)/.test(name) ? 0 : /ensity|vavilov/.test(name) ? 1e-10 : 1e-14;
  expect([values[0], values[COUNT - 1]]).toBeNear([first, last], rtol);
});

test.each([
  ['poisson', [10], 457457764],
  ['poisson', [1000], 168803376],
  ['poisson', [3e11], 429666852],
  ['binomial', [20, 0.5], 672736219],
  ['binomial', [1000, 0.3], 415065646],
  ['binomial', [1e12, 0.4], 23037370],
])('every one of 20,000 variates of %s(%j) is as released', (name, parameters, checksum) => {
  const rng = random.createRng({ seed: 5 });
  let sum = 0;
  for (let i = 0; i < 20_000; i++) sum = (31 * sum + rng[name](...parameters)) % 1_000_000_007;
  expect(sum).toBe(checksum);
});
