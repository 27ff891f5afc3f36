import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { MODULES } from './scripts/build/modules.mjs';

/** Imports point down the list of modules, so they cannot form a cycle. The bundler refuses cycles inside a module. */
const importOrder = MODULES.slice(0, -1).map((module, rank) => {
  const regex = `^(\\.\\./)+(${MODULES.slice(rank + 1).join('|')})/`;
  const message = `${module} may import only from the modules before it in scripts/build/modules.mjs.`;
  return {
    files: [`lib/${module}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
  };
});

export default defineConfig(
  { ignores: ['dist', 'build', '.cache', 'coverage', 'docs/reference'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: 'error',
      'prefer-const': 'error',
      'no-var': 'error',
      // Published constants are written with all the digits that their source gives.
      'no-loss-of-precision': 'off',
    },
  },
  {
    files: ['lib/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      'no-console': 'error',
      'no-eval': 'error',
      'no-restricted-syntax': [
        'error',
        { selector: 'ExportNamedDeclaration > [kind="let"]', message: 'The build turns imports into constants.' },
      ],
      'no-new-func': 'error',
      'max-lines-per-function': ['error', { max: 80, skipBlankLines: true, skipComments: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  importOrder,
  { files: ['test/**/*.ts'], languageOptions: { parser: typescript.parser, globals: globals.jest } },
);
