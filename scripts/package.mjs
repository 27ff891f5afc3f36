// Builds what the package ships, dist/ and prebuilds/. npm runs this before packing, and on an install from a git URL.
import { existsSync } from 'node:fs';
import { compileLibrary, installPackages, prebuildAddon } from './build/steps.mjs';

try {
  if (!existsSync('node_modules/.bin/prebuildify')) await installPackages();
  await prebuildAddon();
  await compileLibrary();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
