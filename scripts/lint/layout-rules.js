// @ts-check
// The ESLint rules that hold the layout of src/. Type imports count like any other.
import { existsSync, readFileSync } from 'node:fs';
import { posix, relative, resolve, sep } from 'node:path';
import ts from 'typescript';
import { ENTRIES } from '../package/entries.js';
import { layerOf, mayUse } from './layers.js';

/** @typedef {import('eslint').Rule.RuleContext} Context */

/** The linted file's path from the project's root, as src/grid/options.ts. @param {Context} context */
const pathOf = ({ cwd, filename }) => relative(cwd, filename).replaceAll(sep, '/');

/** The path from the root that an import leads to; undefined for a package. @param {string} from @param {string} text */
function targetOf(from, text) {
  const entry = ENTRIES.find(({ specifier }) => specifier === text);
  if (entry) return `src/${entry.file}.ts`;
  return text.startsWith('.') ? posix.join(posix.dirname(from), text).replace(/\.js$/, '.ts') : undefined;
}

/** The folder that decides the layer of a file in src/ or shaders/. @param {string} path */
const folderOf = (path) => /^(?:src|shaders)\/([^/]+)/.exec(path)?.[1] ?? path;

/** Listeners for every way to name a module. @param {Context} context @param {(target: string, node: any) => void} visit */
function onImport(context, visit) {
  /** @param {any} node */
  const listener = ({ source }) => {
    const target = typeof source?.value === 'string' && targetOf(pathOf(context), source.value);
    if (target) visit(target, source);
  };
  const kinds = 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType';
  return { [kinds]: listener };
}

/** @type {import('eslint').Rule.RuleModule} */
const layers = {
  meta: {
    messages: {
      unplaced: '{{from}} is in no layer. Give it one in scripts/lint/layers.js and docs/architecture.md.',
      upward: '{{from}} may not import from {{to}}, which is not in a lower layer. See scripts/lint/layers.js.',
    },
  },
  create(context) {
    const from = folderOf(pathOf(context));
    if (layerOf(from) < 0)
      return { Program: (node) => context.report({ node, messageId: 'unplaced', data: { from } }) };
    return onImport(context, (target, node) => {
      const to = folderOf(target);
      if (!mayUse(from, to)) context.report({ node, messageId: 'upward', data: { from, to } });
    });
  },
};

/** @type {import('eslint').Rule.RuleModule} */
const noCycle = {
  meta: { messages: { cycle: 'This import closes a cycle: {{chain}}.' } },
  create(context) {
    const start = pathOf(context);
    const seen = new Set();
    /** The imports that lead from `path` back to the linted file. @param {string} path @returns {string[] | undefined} */
    function wayBack(path) {
      if (path === start) return [path];
      const file = resolve(context.cwd, path);
      // A cycle through another folder has an upward import in it, which the layers' rule reports.
      if (seen.has(path) || folderOf(path) !== folderOf(start) || !existsSync(file)) return undefined;
      seen.add(path);
      for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
        const next = targetOf(path, fileName);
        const rest = next && wayBack(next);
        if (rest) return [path, ...rest];
      }
      return undefined;
    }
    return onImport(context, (target, node) => {
      const chain = wayBack(target);
      if (chain) context.report({ node, messageId: 'cycle', data: { chain: [start, ...chain].join(' → ') } });
    });
  },
};

/** @type {import('eslint').Rule.RuleModule} */
const kernelFiles = {
  meta: {
    messages: {
      file: 'A kernel belongs in a file named kernels.ts or *-kernels.ts.',
      folder: "This shader's kernel belongs in {{home}}/, which mirrors its folder.",
    },
  },
  create(context) {
    const path = pathOf(context);
    const holdsKernels = /[/-]kernels\.ts$/.test(path);
    return {
      // With ?text, an import is no kernel's shader.
      ...onImport(context, (target, node) => {
        if (!target.endsWith('.wgsl')) return;
        const home = posix.dirname(target).replace(/^shaders/, 'src');
        if (home !== posix.dirname(path)) context.report({ node, messageId: 'folder', data: { home } });
        else if (!holdsKernels) context.report({ node, messageId: 'file' });
      }),
      /** @param {any} node */
      'ImportSpecifier[imported.name="defineKernel"]'(node) {
        if (!holdsKernels) context.report({ node, messageId: 'file' });
      },
    };
  },
};

export const layout = { rules: { layers, 'no-cycle': noCycle, 'kernel-files': kernelFiles } };
