import { cross, rotate, rotatePolarFrame, sphereCylinderVolume, wrapAngle } from '../../lib/physics/index.js';

const { PI } = Math;

test('cross works in place, and on nearly parallel vectors', () => {
  const a = Float64Array.of(1, 2, 3);
  expect(cross(a, [4, 5, 6], a)).toBe(a);
  expect(a).toBeNear([-3, 6, -3]);
  expect(cross([1e8 + 1, 1e8, 0], [1e8, 1e8 - 1, 0])).toBeNear([0, 0, -1]);
  expect(() => cross([1, 2], a)).toFailWith('ERR_ARGUMENT', /length 3/);
});

test('a third of a turn about the diagonal permutes the axes', () => {
  const v = Float64Array.of(1, 2, 3);
  expect(rotate(v, [1e-200, 1e-200, 1e-200], (2 * PI) / 3, v)).toBeNear([3, 1, 2], 1e-15);
  expect(() => rotate(v, [0, 0, 0], 1)).toFailWith('ERR_ARGUMENT', /axis/);
});

test('rotatePolarFrame turns the frame, not the direction', () => {
  const aboutZ = rotatePolarFrame({ theta: 1e-9, phi: 0.5 }, { theta: 0, phi: 0 }, 0.7);
  expect([aboutZ.theta, aboutZ.phi]).toBeNear([1e-9, 2 * PI - 0.2], 1e-15);
  // A quarter turn about x takes the new y axis to the old z axis.
  const aboutX = rotatePolarFrame({ theta: 0, phi: 0 }, { theta: PI / 2, phi: 0 }, PI / 2);
  expect([aboutX.theta, aboutX.phi]).toBeNear([PI / 2, PI / 2], 1e-15);
});

test('wrapAngle uses the true period', () => {
  for (const angle of [3, 7, -100, 1e9, 1e15]) {
    expect(wrapAngle(angle)).toBeNear(Math.atan2(Math.sin(angle), Math.cos(angle)), 0, 1e-15);
  }
  expect([wrapAngle(-3, 3), wrapAngle(0.5, 20), wrapAngle(Infinity)]).toBeNear([2 * PI - 3, 6 * PI + 0.5, NaN], 1e-15);
});

test.each([
  [2, 1, 1, (16 * (PI - 4 / 3)) / 3],
  [5, 3, 0, (4 * PI * (125 - 64)) / 3],
  [1, 3, 2, (4 * PI) / 3],
  [1, 1, 2, 0],
  [0, 1, 0, 0],
  [1, 0, 0.5, 0],
  // From scripts/physics/sphere-cylinder.py.
  [1, 0.3, 0.2, 0.5405661150007315],
  [1, 0.3, 0.7, 0.37256659639451645],
  [1, 0.5, 0.9, 0.5374033379519597],
  [1, 2, 1.5, 3.39685345873692],
  [1, 2, 2.5, 0.560931263280104],
  [1, 0.5, 1.499999999, 1.8137996638792615e-18],
  [1, 1e-6, 0.5, 5.441398092700537e-12],
  [1, 1e6, 1000000.25, 1.3253590555875814],
  [1, 0.5, 0.500001, 1.2055048801569117],
])(
  'a sphere of radius %d and a cylinder of radius %d at distance %d',
  (sphereRadius, cylinderRadius, distance, volume) => {
    expect(sphereCylinderVolume({ sphereRadius, cylinderRadius, distance })).toBeNear(volume, 1e-13);
  },
);
