import fc from 'fast-check';
import { checkAdaptiveDomain, solveAdaptive2d } from '../../../lib/pde/index.js';
import { HEAT, HOLES, SQUARE, worstError } from './examples.js';

test('the map marks edges, corners and holes', () => {
  const report = checkAdaptiveDomain({ ...SQUARE, grid: [11, 11], holes: HOLES });
  expect(report).toMatchObject({ points: 105, boundaryPoints: 72 });
  expect(report.map.split('\n')).toEqual([
    '+ ^ ^ ^ ^ ^ ^ ^ + # #',
    '< . . . . . . . > # #',
    '< . * v v v v v + # #',
    '< . > + ^ ^ ^ ^ ^ ^ +',
    '< . > < . . . . . . >',
    '< . > < . * v v * . >',
    '< . > < . > # # < . >',
    '< . > < . * ^ ^ * . >',
    '< . > < . . . . . . >',
    '< . > + v v v v v v +',
    '+ v + # # # # # # # #',
  ]);
});

const ELL = { ...SQUARE, grid: [5, 5], inside: (x: number, y: number) => x < 0.5 || y < 0.5 };

test('normals point out of the domain, and diagonally at corners', () => {
  const normals = new Map<string, number[]>();
  const solution = solveAdaptive2d({
    ...HEAT,
    ...ELL,
    boundary({ x, y, u, normal }) {
      normals.set(`${x} ${y}`, [...normal]);
      return u;
    },
  });
  const d = Math.SQRT1_2;
  expect(normals.size).toBe(checkAdaptiveDomain(ELL).boundaryPoints);
  const found = ['0 0', '1 0', '0.5 0.5', '0.5 0.75', '0.75 0.5', '0.25 0'].flatMap((key) => normals.get(key));
  expect(found).toBeNear([-d, -d, d, -d, d, d, 1, 0, 0, 1, 0, -1], 1e-15);
  expect([0.4, 0.5, 0.51, 1e300].map((x) => solution.final.contains(x, 0.8))).toEqual([true, true, false, false]);
  expect(() => solution.at(0.8, 0.8, 0)).toFailWith('ERR_ARGUMENT', /outside the domain/);
});

test.each([
  [{ inside: () => false }, /no cell/],
  [{ inside: () => undefined }, /result of inside/],
  [{ inside: (x: number) => x < 0.25 }, /less than two cells wide at \(0, 0\)/],
  [{ inside: (x: number, y: number) => x < 0.5 || y > 0.75 }, /less than two cells wide/],
  [{ inside: (x: number, y: number) => x < 0.5 === y < 0.5 }, /touch only at a corner at \(0.5, 0.5\)/],
  [{ holes: [{ x: [0.3, 1], y: [0.5, 1] }] }, /holes\[0\].x\[0\] must be on a line of the base grid, such as 0.25/],
  [{ holes: [{ x: [0.5, 2], y: [0.5, 1] }] }, /such as 1,/],
  [{ x: [1, 0] }, /x must ascend/],
  [{ y: [1e15, 1e15 + 1] }, /too fine for y/],
  [{ grid: [3, 5] }, /grid\[0\]/],
  [{ grid: [1e5, 1e5] }, /at most/],
])('refuses %j', (change, message) => {
  expect(() => checkAdaptiveDomain({ ...ELL, ...change } as never)).toFailWith('ERR_ARGUMENT', message);
});

test('on any valid domain, whatever is refined, a linear solution is exact', () => {
  const linear = (x: number, y: number, t: number) => [1 + 2 * x - y + t];
  const property = fc.property(fc.array(fc.boolean(), { minLength: 16, maxLength: 16 }), fc.nat(99), (kept, seed) => {
    const domain = {
      ...SQUARE,
      grid: [9, 9],
      inside: (x: number, y: number) => kept[4 * Math.floor(4 * y) + Math.floor(4 * x)],
    };
    try {
      checkAdaptiveDomain(domain);
    } catch {
      fc.pre(false);
    }
    // The second component is a moving ridge, which only serves to call for subgrids.
    const ridge = (x: number, y: number, t: number) => Math.exp(-200 * (x + (seed / 100) * y - 0.3 - t) ** 2);
    const solution = solveAdaptive2d({
      ...HEAT,
      ...domain,
      components: 2,
      times: [0, 0.5],
      maxLevels: 3,
      spaceTolerance: 0.3,
      timeTolerance: 100,
      equation: ({ t, x, y, u, ut, ux, uxx, uxy, uyy }) => [
        ut[0] + ux[0] - 3 - uxx[0] - uxy[0] - uyy[0],
        u[1] - ridge(x, y, t),
      ],
      boundary: ({ t, x, y, u, ux, uy, normal }) => [
        normal[0] * (ux[0] - 2) + normal[1] * (uy[0] + 1),
        u[1] - ridge(x, y, t),
      ],
      initial: (x, y) => [...linear(x, y, 0), 0],
    });
    expect(worstError(solution, linear)).toBeLessThan(1e-5);
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});
