import { runNode } from '../support/run-node.js';

const PAINT = `NAME PAINT
ROWS
 N profit
 L resin
 L pigment
COLUMNS
 outside profit 5 resin 6
 outside pigment 1
 inside profit 4 resin 4
 inside pigment 2
RHS
 stock resin 24 pigment 6
BOUNDS
 LI whole outside 0
 LI whole inside 0
ENDATA
`;

const lp = (input, ...flags) => runNode(['dist/cli/main.js', 'lp', '-', ...flags], { input });

describe('householder lp', () => {
  test("prints the solution under the file's names", () => {
    const { status, stdout, stderr } = lp(PAINT, '--maximize');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/Objective +20 \(maximize\)[^]*\noutside +fixed +4 [^]*\npigment +basic +4 /);
  });

  test('prints JSON', () => {
    const { value, columns, rows } = JSON.parse(
      lp(PAINT, '--maximize', '--relax', '--json', '--time-limit', '60').stdout,
    );
    expect([value, columns[1].value, rows[0].dual]).toBeNear([21, 1.5, 0.75], 1e-14);
    expect(columns.map(({ name }) => name)).toEqual(['outside', 'inside']);
  });

  test('tells a program with no optimum from a bad file', () => {
    expect(lp(PAINT.replace('24', '-1'))).toMatchObject({ status: 3, stdout: expect.stringMatching(/infeasible/) });
    expect(lp(PAINT.replace('24', '2x'))).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/line 12: "2x"/),
    });
  });
});
