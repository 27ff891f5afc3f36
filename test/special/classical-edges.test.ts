// Poles, limits, signed zeros and domains of the real classical functions. Accuracy is in accuracy.test.ts.
import * as special from '../../lib/special/classical.js';

const { PI, LN2 } = Math;
const INF = Infinity;
const ROOT_PI = Math.sqrt(PI);

/** For each function, rows of [...arguments, value] that must hold exactly, with the sign of zero. */
const EXACT = {
  sinPi: [
    [0, 0],
    [-0, -0],
    [1, 0],
    [-3, -0],
    [1.5, -1],
    [1e300, 0],
    [INF, NaN],
  ],
  cosPi: [
    [0.5, 0],
    [1.5, 0],
    [2 ** 52 + 1, -1],
    [1e300, 1],
    [INF, NaN],
  ],
  sinDegrees: [
    [30, 0.5],
    [150, 0.5],
    [-210, 0.5],
    [180, 0],
    [270, -1],
    [-0, -0],
    [INF, NaN],
  ],
  cosDegrees: [
    [60, 0.5],
    [120, -0.5],
    [90, 0],
    [360e9, 1],
  ],
  cot: [
    [0, INF],
    [-0, -INF],
  ],
  sinc: [
    [0, 1],
    [2, 0],
    [INF, 0],
  ],
  exprel: [
    [0, 1],
    [-INF, 0],
    [720, INF],
    [INF, INF],
  ],
  log1pMinusX: [
    [-1, -INF],
    [-2, NaN],
    [INF, -INF],
  ],
  logistic: [
    [-INF, 0],
    [0, 0.5],
    [INF, 1],
  ],
  logit: [
    [0, -INF],
    [0.5, 0],
    [1, INF],
    [2, NaN],
  ],
  logAddExp: [
    [-INF, -INF, -INF],
    [-INF, 3, 3],
    [INF, INF, INF],
  ],
  lambertW: [
    [-0, -0],
    [-1 / Math.E, -1],
    [-0.37, NaN],
    [INF, INF],
  ],
  lambertWMinusOne: [
    [0, -INF],
    [-1 / Math.E, -1],
    [1, NaN],
  ],
  gamma: [
    [0, INF],
    [-0, -INF],
    [-2, INF],
    [19, 6402373705728000],
    [171.7, INF],
    [-200.5, -0],
    [-INF, NaN],
  ],
  reciprocalGamma: [
    [-0, -0],
    [-4, 0],
    [INF, 0],
    [-200.5, -INF],
  ],
  logGamma: [
    [1, 0],
    [2, 0],
    [0, INF],
    [-7, INF],
    [INF, INF],
  ],
  gammaSign: [
    [3, 1],
    [-0, -1],
    [-0.5, -1],
    [-1.5, 1],
    [-2, NaN],
  ],
  factorial: [
    [0, 1],
    [20, 2432902008176640000],
    [171, INF],
  ],
  digamma: [
    [0, -INF],
    [-0, INF],
    [INF, INF],
    [-INF, NaN],
  ],
  digammaMinusLog: [
    [0, -INF],
    [INF, -0],
    [-1, NaN],
  ],
  polygamma: [
    [1, -2, INF],
    [2, 0, -INF],
    [1, INF, 0],
    [0.5, 1, NaN],
    [200, 1, -INF],
  ],
  beta: [
    [0, 2, INF],
    [0.5, -7.5, 0],
    [7.5, -7.5, 0],
    [INF, 2, 0],
    [-INF, 2, NaN],
  ],
  logBeta: [
    [1, 1, 0],
    [0.3, -0.3, -INF],
  ],
  binomial: [
    [56, 28, 7648690600760440],
    [90, 88, 4005],
    [5, 7, 0],
    [50, 70, 0],
    [5, -1, 0],
    [-1, 41, -1],
    [-2, 0.5, NaN],
    [INF, 2, INF],
  ],
  pochhammer: [
    [3, 4, 360],
    [-3, 3, -6],
    [-3, 4, 0],
    [-3, 0.5, 0],
    [5, -2, 1 / 12],
    [0.5, -40.5, INF],
    [INF, 0.5, INF],
  ],
  gammaP: [
    [2, 0, 0],
    [2, INF, 1],
    [0, 1, 1],
    [0, 0, NaN],
    [INF, 1, 0],
    [-1, 1, NaN],
  ],
  gammaQ: [
    [2, 0, 1],
    [2, 1e300, 0],
  ],
  gammaPInverse: [
    [2, 0, 0],
    [2, 1, INF],
    [1e-5, 0.5, 0],
    [1e300, 0.1, 1e300],
    [2, 2, NaN],
  ],
  gammaQInverse: [
    [2, 0, INF],
    [2, 1, 0],
  ],
  gammaLower: [
    [2, 0, 0],
    [300, 400, INF],
    [-1, 1, NaN],
  ],
  gammaUpper: [
    [-1, 0, INF],
    [-1, INF, 0],
    [2, INF, 0],
    [1, -1, NaN],
  ],
  gammaUpperScaled: [
    [-4, 0, 0.25],
    [1, 0, INF],
    [1, INF, 0],
  ],
  gammaTricomi: [
    [-2, 3, 9],
    [0, 7, 1],
    [3, 0, 1 / 6],
    [1, -1, NaN],
  ],
  betaRegularized: [
    [2, 3, 0, 0],
    [2, 3, 1, 1],
    [9, 9, 0.5, 0.5],
    [1.7e308, 1.7e308, 0.9, 1],
    [INF, 1, 0.5, 0],
    [2, 3, 2, NaN],
  ],
  betaRegularizedComplement: [
    [2, 3, 0, 1],
    [2, 3, 1, 0],
  ],
  betaRegularizedInverse: [
    [2, 3, 0, 0],
    [2, 3, 1, 1],
    [1e-5, 1, 0.5, 0],
    [1, 1e-5, 0.5, 1],
    [0, 1, 0.5, NaN],
  ],
  betaRegularizedComplementInverse: [
    [2, 3, 0, 1],
    [2, 3, 1, 0],
  ],
  erf: [
    [-0, -0],
    [-INF, -1],
  ],
  erfc: [
    [-INF, 2],
    [0, 1],
    [28, 0],
  ],
  erfcx: [
    [-27, INF],
    [INF, 0],
  ],
  erfi: [
    [-0, -0],
    [-27, -INF],
    [INF, INF],
  ],
  erfInverse: [
    [-0, -0],
    [-1, -INF],
    [1.1, NaN],
  ],
  erfcInverse: [
    [0, INF],
    [1, 0],
    [2, -INF],
    [-1, NaN],
  ],
  dawson: [
    [-0, -0],
    [-INF, -0],
  ],
  fresnelS: [
    [-0, -0],
    [-INF, -0.5],
  ],
  fresnelC: [
    [-0, -0],
    [1e200, 0.5],
  ],
  expIntegralEi: [
    [0, -INF],
    [-INF, -0],
    [717, INF],
  ],
  expIntegralEiScaled: [[INF, 0]],
  expIntegralE1: [
    [0, INF],
    [INF, 0],
    [-1, NaN],
  ],
  expIntegralEin: [
    [-0, -0],
    [INF, INF],
    [-INF, -INF],
  ],
  expIntegralE: [
    [0, 0, INF],
    [3, 0, 0.5],
    [2, INF, 0],
    [2, -1, NaN],
  ],
  expIntegralEScaled: [[5, 0, 0.25]],
  logIntegral: [
    [0, 0],
    [1, -INF],
    [INF, INF],
    [-1, NaN],
  ],
  sinIntegral: [
    [-0, -0],
    [-INF, -PI / 2],
  ],
  cosIntegral: [
    [0, -INF],
    [INF, 0],
    [-1, NaN],
  ],
  cosIntegralEntire: [
    [0, 0],
    [-INF, INF],
  ],
  sinhIntegral: [
    [-0, -0],
    [-INF, -INF],
  ],
  coshIntegral: [
    [0, -INF],
    [INF, INF],
  ],
  coshIntegralEntire: [
    [0, 0],
    [-INF, INF],
  ],
  zeta: [
    [1, INF],
    [0, -0.5],
    [-2, 0],
    [-301, -INF],
    [INF, 1],
    [-INF, NaN],
  ],
  zetaMinusOne: [[INF, 0]],
  dirichletEta: [
    [0, 0.5],
    [-2, 0],
    [INF, 1],
  ],
  hurwitzZeta: [
    [1, 2, INF],
    [0, 0.25, 0.25],
    [2, 0, INF],
    [2, INF, 0],
    [INF, 1, 1],
    [2, -1, NaN],
    [-300, 1, NaN],
  ],
  dilog: [
    [-0, -0],
    [INF, -INF],
    [-INF, -INF],
  ],
  clausen: [
    [-0, -0],
    [INF, NaN],
  ],
  inverseTangentIntegral: [
    [-0, -0],
    [-INF, -INF],
  ],
  fermiDirac: [
    [0.5, -INF, 0],
    [0.5, INF, INF],
    [-1, 0, 0.5],
    [-2, 0, NaN],
  ],
  boseEinstein: [
    [0, 0, INF],
    [1, -INF, 0],
    [1, 1, NaN],
  ],
  polylog: [
    [1, 1, INF],
    [2, -0, -0],
    [0, -3, -0.75],
    [2, -INF, -INF],
    [2, 2, NaN],
    [-1, 0.5, NaN],
  ],
  debye: [
    [3, 0, 1],
    [3, INF, 0],
    [0, 1, NaN],
  ],
  ellipticK: [
    [1, INF],
    [-INF, 0],
    [2, NaN],
  ],
  ellipticE: [
    [1, 1],
    [-INF, INF],
    [2, NaN],
  ],
  ellipticKComplement: [[0, INF]],
  ellipticEComplement: [[0, 1]],
  ellipticNome: [
    [0, 0],
    [1, 1],
    [-1, NaN],
  ],
  ellipticPi: [
    [1, 0.5, INF],
    [0.5, 1, INF],
    [2, 1, -INF],
    [-INF, 0.5, 0],
  ],
  ellipticF: [
    [-0, 0.5, -0],
    [2, 1, INF],
    [-INF, 0.5, -INF],
    [1.5, 2, NaN],
    [3, 1.01, NaN],
  ],
  ellipticEIncomplete: [
    [-0, 0.5, -0],
    [INF, 0.5, INF],
  ],
  ellipticPiIncomplete: [
    [0.5, 0, 0.5, 0],
    [0.5, INF, 0.5, INF],
  ],
  bulirschCel: [
    [0, 1, 1, 0, 1],
    [0.5, 0, 1, -1, -INF],
    [-1, 1, 1, 1, NaN],
  ],
  bulirschEl1: [[2, -1, NaN]],
  bulirschEl2: [[INF, 0, 1, 0, 1]],
  bulirschEl3: [[0, 0.5, 2, 0]],
  carlsonRC: [
    [1, 0, INF],
    [0, -1, 0],
    [-1, 1, NaN],
  ],
  carlsonRF: [
    [0, 0, 1, INF],
    [1, 2, INF, 0],
    [4, 4, 4, 0.5],
  ],
  carlsonRD: [
    [1, 2, 0, INF],
    [1e-300, 2e-300, 1e-300, INF],
  ],
  carlsonRJ: [
    [1, 2, 3, 0, INF],
    [1, 2, 3, INF, 0],
    [-1, 2, 3, 4, NaN],
  ],
  carlsonRG: [
    [0, 0, 0, 0],
    [0, 0, 4, 1],
    [1, 1, INF, INF],
    [-1, 1, 1, NaN],
  ],
  jacobiSn: [
    [-0, 0.5, -0],
    [800, 1, 1],
    [INF, 0.5, NaN],
  ],
  jacobiCn: [
    [0, 7, 1],
    [800, 1, 0],
  ],
  jacobiDn: [
    [3, 0, 1],
    [1, INF, NaN],
  ],
  jacobiAmplitude: [
    [-0, 0.5, -0],
    [INF, 1, PI / 2],
  ],
  jacobiTheta: [
    [1, 0, 0.5, 0],
    [3, 1, 0, 1],
    [3, 0, 1, INF],
    [3, 1, 1, 0],
    [5, 1, 0.5, NaN],
  ],
  chebyshevT: [
    [0, INF, 1],
    [3, 0.5, -1],
    [101, 0, 0],
    [101, -1, -1],
    [5, -1e300, -INF],
    [1.5, 0, NaN],
  ],
  chebyshevU: [
    [99, -1, -100],
    [4, 1e300, INF],
  ],
  hermiteH: [
    [3, 2, 40],
    [1001, 0, 0],
    [1000, 0, INF],
    [3, -INF, -INF],
    [2e6, 0, NaN],
  ],
  hermiteHe: [[4, 2, -5]],
  laguerreL: [
    [2, 0, 1, -0.5],
    [3, 0, 1e300, -INF],
    [2, -1, 1, NaN],
  ],
  gegenbauerC: [
    [2, 0.5, 0.5, -0.125],
    [3, 0, 0.3, 0],
  ],
  jacobiP: [
    [2, 1, 1, 0.5, 0.1875],
    [0, 1, 1, 9, 1],
    [2, -1, 1, 0, NaN],
  ],
  wigner3j: [
    [1, 1, 1, 0, 0, 0, 0],
    [1, 1, 3, 0, 0, 0, 0],
    [0.3, 1, 1, 0, 0, 0, NaN],
    [3000, 3000, 2, 0, 0, 0, NaN],
  ],
  clebschGordan: [
    [1, 1, 2, 1, 1, 2, 1],
    [1, 1, 2, 1, 1, 1, 0],
  ],
  wigner6j: [
    [1, 1, 1, 1, 1, 1, 1 / 6],
    [2, 2, 2, 1.5, 1.5, 1.5, 0],
  ],
  racahW: [[1, 1, 1, 1, 3, 1, 0]],
  wigner9j: [
    [1, 1, 0, 1, 1, 0, 0, 0, 0, 1 / 3],
    [1, 1, 1, 1, 1, 1, 1, 1, 1, 0],
  ],
  wignerSmallD: [
    [2, 1, 1, 0, 1],
    [2, 1, 0, 0, 0],
    [1, 2, 0, 1, 0],
    [1, 0.5, 0, 1, NaN],
  ],
};

describe.each(Object.entries(EXACT))('%s', (name, rows) => {
  const f = special[name];

  test('has its exact values and limits', () => {
    expect(rows.map((row) => [...row.slice(0, -1), f(...row.slice(0, -1))])).toEqual(rows);
  });

  test('passes NaN through from each argument', () => {
    for (let k = 0; k < f.length; k++) expect(f(...Array(f.length).fill(1).with(k, NaN))).toBeNaN();
  });
});

test.each(
  [
    ['beta', [-5, 2], 1 / 20],
    ['beta', [1e-300, 1e300], 1e300],
    ['logBeta', [1e308, 1e308], -2 * LN2 * 1e308],
    ['binomial', [0.5, 1e10], -1 / (2 * ROOT_PI * 1e15), 1e-10],
    ['pochhammer', [1e300, 0.5], 1e150],
    ['pochhammer', [-40, 39], -8.159152832478977e47],
    ['pochhammerRelative', [1, 0], -0.5772156649015329],
    ['polygamma', [2, -0.5], 16 - 14 * 1.2020569031595942, 1e-14],
    ['gamma', [171.6], 1.5858969096672565e308],
    ['exprel', [710], (Math.exp(355) / 710) * Math.exp(355)],
    ['gammaP', [1e300, 1e300], 0.5],
    ['gammaQ', [1e-300, 1], 1e-300 * 0.21938393439552029],
    ['gammaQInverse', [1, 5e-324], 1074 * LN2],
    ['betaRegularized', [1e-300, 3e-300, 0.5], 0.75],
    ['betaRegularizedComplement', [1, 2 ** 900, 2 ** -894], Math.exp(-64)],
    ['expIntegralE', [-1000, 400], 8.761791269350553e-38],
    ['expIntegralE', [-3000, 1100], 2503.4153721287835],
    ['sinhIntegral', [712], 1.1608400420526057e306],
    ['fermiDirac', [0.5, 1e100], 4e150 / 3 / ROOT_PI],
    ['boseEinstein', [-0.5, -1e-300], ROOT_PI * 1e150],
    ['carlsonRF', [0, 2 ** -1070, 2 ** -1070], (PI / 2) * 2 ** 535],
    ['carlsonRF', [0, 1e308, 1e308], (PI / 2) * 1e-154],
    ['carlsonRJ', [1, 1, 1, 1e300], 3e-300],
    ['bulirschEl1', [INF, 1e-200], Math.log(4e100)],
    ['wigner3j', [2000, 2000, 0, 7, -7, 0], -1 / Math.sqrt(4001)],
    ['wigner6j', [2000, 1500, 900, 0, 900, 1500], 1 / Math.sqrt(3001 * 1801)],
  ].map(([name, args, value, rtol = 2e-15]) => ({ name, args, value, rtol })),
)('$name at the extreme $args', ({ name, args, value, rtol }) => {
  expect(special[name](...args)).toBeNear(value, rtol);
});

test('a numeric string counts as its number, or gives NaN', () => {
  const samples = [0, 1, 2, 3, 0.5, 0.25, -1, -2, -1.5, 2.5, 12.5, 40];
  let seed = 1;
  const wrong = new Set();
  for (const [name, f] of Object.entries(special).filter(([key]) => !/Sequence|Exact/.test(key))) {
    for (let trial = 0; trial < 60; trial++) {
      const args = Array.from({ length: f.length }, () => samples[(seed = (seed * 48271) % 2147483647) % 12]);
      const [given, expected] = [args.with(trial % f.length, String(args[trial % f.length])), args].map((list) =>
        f(...list),
      );
      if (!Number.isNaN(given) && JSON.stringify(given) !== JSON.stringify(expected)) wrong.add(name);
    }
  }
  expect([...wrong]).toEqual([]);
});

test('sequences of exponential integrals and polygamma functions', () => {
  // Eₙ(0) = 1/(n − 1), and eEₙ(1) follows from Gompertz's constant by nEₙ₊₁ = e⁻ˣ − xEₙ.
  const gompertz = 0.5963473623231941;
  const zeta3 = 1.2020569031595942;
  expect(special.expIntegralESequence(2, 3, 0)).toBeNear([1, 1 / 2, 1 / 3], 1e-15);
  expect(special.expIntegralESequence(1, 3, 1, { scaled: true })).toBeNear(
    [gompertz, 1 - gompertz, gompertz / 2],
    2e-15,
  );
  expect(special.polygammaSequence(1, 2, 1)).toBeNear([PI ** 2 / 6, -2 * zeta3], 1e-15);
  expect(special.polygammaSequence(0, 3, 1, { scaled: true })).toBeNear(
    [0.5772156649015329, PI ** 2 / 6, zeta3],
    1e-15,
  );
  expect(special.polygammaSequence(500, 1, 0.5, { scaled: true })).toBeNear([2 ** 501], 1e-15);
  expect(() => special.polygammaSequence(0, -1, 1)).toFailWith('ERR_ARGUMENT', /count/);
  expect(() => special.expIntegralESequence(1, 2, '1')).toFailWith('ERR_ARGUMENT', /x/);
});

test('high powers in the d-matrix do not magnify rounding', () => {
  // dʲ_jj(β) = cos²ʲ(β/2)
  const expected = Math.exp(1e4 * Math.log1p(-(Math.sin(0.005) ** 2)));
  expect(special.wignerSmallD(1e4, 1e4, 1e4, 0.01)).toBeNear(expected, 2e-15);
});

test("Hurwitz's function near a = ½, against Bernoulli's polynomials", () => {
  for (const a of [0.4375, 0.46875, 0.53125, 0.625]) {
    const t = a - 0.5;
    expect(special.hurwitzZeta(-1, a)).toBeNear((1 - 12 * t * t) / 24, 1e-15);
    expect(special.hurwitzZeta(-2, a)).toBeNear((t * (1 - 4 * t * t)) / 12, 1e-15);
  }
});
