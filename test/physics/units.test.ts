import { constant, constants, convertUnits } from '../../lib/physics/index.js';
import { METRIC, OTHER } from '../../lib/physics/units/table.js';
import { digamma, hurwitzZeta, zeta } from '../../lib/special/index.js';

test('the constants are those of 2022, and obey the relations between them', () => {
  const {
    planck: h,
    speedOfLight: c,
    elementaryCharge: e,
    boltzmann: k,
    fineStructure: alpha,
    electronMass,
  } = constants;
  expect(1 / alpha).toBeNear(137.035999177, 1e-11);
  expect(constants.rydberg).toBeNear((alpha ** 2 * electronMass * c) / (2 * h), 3e-11);
  expect(constants.vacuumPermittivity).toBeNear(e ** 2 / (2 * alpha * h * c), 2e-11);
  expect(constants.stefanBoltzmann).toBeNear((2 * Math.PI ** 5 * k ** 4) / (15 * h ** 3 * c ** 2), 2e-15);
  const catalan = (hurwitzZeta(2, 0.25) - hurwitzZeta(2, 0.75)) / 16;
  expect([constants.eulerGamma, constants.apery, constants.catalan]).toBeNear([-digamma(1), zeta(3), catalan], 1e-15);
  expect(constant('gravitation')).toEqual({ value: 6.6743e-11, uncertainty: 1.5e-15, unit: 'm^3 kg^-1 s^-2' });
  expect(() => constant('plank')).toFailWith('ERR_ARGUMENT', /did you mean 'planck'/);
});

test('every unit of the tables and of the constants can be read', () => {
  const units = [...Object.keys({ ...METRIC, ...OTHER }), ...Object.keys(constants).map((name) => constant(name).unit)];
  for (const unit of units) expect(convertUnits(3, unit, unit)).toBe(3);
});

test.each([
  ['mi/h', 'm/s', 0.44704],
  ['ft', 'in', 12],
  ['µm', 'nm', 1000],
  ['g/cm³', 'kg m^-3', 1000],
  ['kWh', 'MJ', 3.6],
  ['kg*m**2/s/s', 'N·m', 1],
  ['L/(100 km)', 'mm^(2)', 0.01],
  ['galUS', 'L', 3.785411784],
  ['lbf', 'N', 4.4482216152605],
  ['ly', 'm', 9460730472580800],
  ['rev', 'deg', 360],
  ['ms⁻¹', 'kHz', 1],
  ['degC/min', 'degF/h', 108],
  ['dam', 'dm', 100],
])('1 %s in %s is the double nearest to %d', (from, to, factor) => expect(convertUnits(1, from, to)).toBe(factor));

test.each([
  ['psi', 'kPa', 6.894757],
  ['Btu/(h ft^2 degF)', 'W/(m^2 K)', 5.678263],
  ['hp', 'W', 745.6999],
  ['pc', 'm', 3.085678e16],
  ['rpm', 'rad/s', 0.1047198],
  ['u', 'MeV/c^2', 931.4941],
  ['slug', 'kg', 14.5939],
  ['acre', 'ha', 0.4046856],
])('1 %s in %s agrees with the published %d', (from, to, factor) =>
  expect(convertUnits(1, from, to)).toBeNear(factor, 5e-7),
);

test('temperatures', () => {
  expect(convertUnits([-40, 0, 100], 'degC', '°F')).toBeNear([-40, 32, 212]);
  expect([convertUnits(32, 'degF', 'K'), convertUnits(0, 'mK', 'degC')]).toBeNear([273.15, -273.15], 3e-16);
});

test.each([
  ['J/kg K', /ambiguous/],
  ['metre', /unknown unit 'metre'/],
  ['m2', /m\^2/],
  ['m 2', /m\^2/],
  ['m^0.5', /whole powers/],
  ['mkg', /unknown/],
  ['constructor', /unknown/],
  ['', /missing/],
  ['m/0', /out of place/],
  ['(m', /not closed/],
  ['m)', /not opened/],
  ['m^99', /power/],
  ['(((km^24)^24)^24)^24', /out of range/],
  ['('.repeat(1e5), /longer/],
])('unreadable unit %#', (unit, cause) => expect(() => convertUnits(1, unit, 'm')).toFailWith('ERR_PARSE', cause));

test('dimensions must agree, and angle is one of them', () => {
  expect(() => convertUnits(1, 'N', 'kg')).toFailWith('ERR_ARGUMENT', /m kg s\^-2/);
  expect(() => convertUnits(1, 'Hz', 'rad/s')).toFailWith('ERR_ARGUMENT', /rad/);
  expect(() => convertUnits(1, 'Qm^9', 'qm^9')).toFailWith('ERR_LIMIT');
});
