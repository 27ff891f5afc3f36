// Takes a fresh clone to a working build. `npm start`, `npm test` and `npm run bench` all begin here.
import { compileAddon, compileLibrary, installPackages } from './build/steps.mjs';

try {
  await installPackages();
  await compileAddon();
  await compileLibrary();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
