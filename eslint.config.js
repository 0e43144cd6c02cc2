import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layout } from './scripts/lint/layout-rules.js';

export default defineConfig(
  { ignores: ['**/dist', 'out', 'test/releases/*/declarations.d.ts'] },
  js.configs.recommended,
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  { languageOptions: { globals: { ...globals.browser, ...globals.node, Deno: 'readonly' } } },
  { rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/wgsl.d.ts'],
    plugins: { layout },
    rules: { 'layout/layers': 'error', 'layout/no-cycle': 'error', 'layout/kernel-files': 'error' },
  },
);
