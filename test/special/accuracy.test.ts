// Every function keeps within its error budget on the mpmath tables.
import * as complex from '../../lib/special/complex/index.js';
import * as real from '../../lib/special/index.js';
import { measure, readTables } from '../../scripts/special/measure.cjs';

test.each(readTables())('$family: $entry $name keeps its budget of $budget', (table) => {
  const { worst, where } = measure((table.entry === 'special' ? real : complex)[table.name], table);
  expect(table.points.length).toBeGreaterThanOrEqual(8);
  expect(worst <= table.budget ? 'within budget' : `${worst} units ${where}`).toBe('within budget');
});
