// The units that we know, from the SI Brochure (9th edition) and NIST Special Publication 811.
import { CODATA } from '../codata.js';

/** Angle counts as a dimension, so that hertz can never be taken for radians per second. */
export const BASE_UNITS = ['m', 'kg', 's', 'A', 'K', 'mol', 'cd', 'rad'];

/** The power of ten of each prefix. Both the micro sign and the Greek letter mu are listed. */
// prettier-ignore
export const PREFIXES: Readonly<Record<string, number>> = {
  Q: 30, R: 27, Y: 24, Z: 21, E: 18, P: 15, T: 12, G: 9, M: 6, k: 3, h: 2, da: 1, d: -1, c: -2, m: -3,
  u: -6, '\u00b5': -6, '\u03bc': -6, n: -9, p: -12, f: -15, a: -18, z: -21, y: -24, r: -27, q: -30,
};

/** Units that take a prefix, each in terms of others. */
// prettier-ignore
export const METRIC: Readonly<Record<string, string>> = {
  g: '1e-3 kg', sr: 'rad^2', Hz: '1/s', N: 'kg m/s^2', Pa: 'N/m^2', J: 'N m', W: 'J/s', C: 'A s', V: 'W/A', F: 'C/V',
  ohm: 'V/A', '\u03a9': 'ohm', '\u2126': 'ohm', S: 'A/V', Wb: 'V s', T: 'Wb/m^2', H: 'Wb/A', lm: 'cd sr', lx: 'lm/m^2',
  Bq: '1/s', Gy: 'J/kg', Sv: 'J/kg', kat: 'mol/s', L: 'dm^3', l: 'L', t: '1e3 kg', bar: '1e5 Pa', Torr: 'atm/760',
  eV: `${CODATA.electronVolt[0]} J`, Da: `${CODATA.atomicMass[0]} kg`, Wh: 'W h', Ah: 'A h', cal: '4.184 J',
  b: '1e-28 m^2', G: '1e-4 T', P: '0.1 Pa s', St: 'cm^2/s', Ci: '3.7e10 Bq', yr: '365.25 d', pc: `648000 au/${Math.PI}`,
};

/** Units that take none. */
// prettier-ignore
export const OTHER: Readonly<Record<string, string>> = {
  min: '60 s', h: '60 min', d: '24 h', week: '7 d',
  rev: `${2 * Math.PI} rad`, deg: 'rev/360', '°': 'deg', arcmin: 'deg/60', arcsec: 'deg/3600', rpm: 'rev/min',
  in: '2.54 cm', ft: '12 in', yd: '3 ft', mi: '5280 ft', nmi: '1852 m', angstrom: '1e-10 m', '\u00c5': 'angstrom',
  '\u212b': 'angstrom', au: '149597870700 m', ly: 'c yr', c: `${CODATA.speedOfLight[0]} m/s`, mph: 'mi/h', kn: 'nmi/h',
  ha: 'hm^2', acre: '43560 ft^2', galUS: '231 in^3', galUK: '4.54609 L',
  lb: '0.45359237 kg', oz: 'lb/16', slug: 'lbf s^2/ft', u: 'Da',
  kgf: `${CODATA.standardGravity[0]} N`, lbf: 'kgf lb/kg', dyn: '1e-5 N', erg: '1e-7 J',
  atm: `${CODATA.standardAtmosphere[0]} Pa`, psi: 'lbf/in^2', mmHg: '133.322387415 Pa',
  Btu: '1055.05585262 J', hp: '550 ft lbf/s', hartree: `${CODATA.hartreeEnergy[0]} J`, bohr: `${CODATA.bohrRadius[0]} m`,
  degC: 'K', '°C': 'K', degR: '5 K/9', '°R': 'degR', degF: 'degR', '°F': 'degR', '%': '1e-2', ppm: '1e-6',
};

/** How many degrees below its zero each of these scales has absolute zero. */
export const ZERO_POINTS: Readonly<Record<string, string>> = {
  degC: '273.15',
  '°C': '273.15',
  degF: '459.67',
  '°F': '459.67',
};
