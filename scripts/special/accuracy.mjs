// Writes docs/accuracy.md from the reference tables and the built package.
// With --survey [FOLDER] [--only PATTERN], prints each function's errors and worst point instead.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import * as real from 'householder/special';
import * as complex from 'householder/special/complex';
import { measure, readTables } from './measure.cjs';

const INTRODUCTION = `# Accuracy of the special functions

Errors against mpmath, in units of ε = 2⁻⁵² ≈ 2.2e-16. A correctly rounded result is within 0.5.

- **Median** and **Worst** are the error divided by ε (|f| + Σ |x ∂f/∂x|): the relative error over the condition number.
  A figure near 1 means that the result is as good as a change of the arguments in their last place allows.
- **Budget** is the worst error that the tests accept.
- **Relative** is the median of the plain relative error, with no allowance for conditioning.

The points are random samples of each method's range, of the tails, and of the neighbourhoods of zeros and poles, so
the worst error is a measurement, not a bound. Complex errors are relative to the modulus.

\`node scripts/special/accuracy.mjs\` writes this page from the tables in \`test/special/reference/\`, which
\`python3 scripts/special/tabulate.py\` makes.
`;

const { values, positionals } = parseArgs({
  options: { survey: { type: 'boolean' }, only: { type: 'string', default: '' } },
  allowPositionals: true,
});
const figure = (x) => (x < 10 ? x.toFixed(2) : x.toPrecision(3));
const label = ({ entry, name }) => (entry === 'special' ? `\`${name}\`` : `\`${name}\`, complex`);
const results = readTables(positionals[0])
  .filter(({ family, name }) => new RegExp(values.only).test(`${family} ${name}`))
  .map((table) => ({ ...table, ...measure((table.entry === 'special' ? real : complex)[table.name], table) }));

function section(family) {
  const rows = results
    .filter((r) => r.family === family)
    .map((r) => [
      label(r),
      r.domain,
      r.points.length,
      figure(r.median),
      figure(r.worst),
      r.budget,
      figure(r.plainMedian),
    ]);
  const head = ['Function', 'Domain', 'Points', 'Median', 'Worst', 'Budget', 'Relative'];
  const lines = [head, head.map(() => '---'), ...rows].map(
    (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |\n`,
  );
  return `\n## ${family[0].toUpperCase()}${family.slice(1).replaceAll('-', ' ')}\n\n${lines.join('')}`;
}

if (values.survey) {
  for (const r of results) {
    const errors = `${figure(r.median)} / ${figure(r.worst)} (relative ${figure(r.plainMedian)} / ${figure(r.plainWorst)})`;
    console.log(`${label(r)} ${r.points.length}: ${errors}${r.worst > r.budget ? ` OVER ${r.budget} ${r.where}` : ''}`);
  }
} else {
  const families = [...new Set(results.map((r) => r.family))];
  writeFileSync(new URL('../../docs/accuracy.md', import.meta.url), INTRODUCTION + families.map(section).join(''));
}
