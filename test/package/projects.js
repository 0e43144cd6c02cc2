import { cp, mkdtemp, realpath, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inject } from 'vitest';
import { npm } from '../../scripts/system/npm.js';
import { run } from '../../scripts/system/processes.js';
import { root } from '../../scripts/vite/source.js';

/**
 * A new project outside the checkout, with the library installed by npm.
 * `example` is a folder of examples/integrations to start from; `borrow` names packages to link from the checkout.
 */
export async function createProject({ from = inject('tarball'), example, borrow = [] } = {}) {
  const folder = await mkdtemp(join(inject('scratch'), 'project-'));
  if (example) await cp(join(root, 'examples/integrations', example), folder, { recursive: true });
  await writeFile(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await npm(['install', '--prefer-offline', '--no-audit', '--no-fund', from], { cwd: folder });
  for (const name of borrow) {
    await symlink(await realpath(join(root, 'node_modules', name)), join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}

/** The git URL of a new repository with the working tree's files, committed or not. */
export async function createRepository() {
  const folder = await mkdtemp(join(inject('scratch'), 'repository-'));
  const git = (...args) => run('git', ['--git-dir', join(folder, '.git'), '--work-tree', root, ...args], { cwd: root });
  await run('git', ['init', folder]);
  await git('add', '--all');
  await git('-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '--no-gpg-sign', '-m', 'Copy');
  return `git+file://${folder}`;
}

/** Runs a script, given by its path in the checkout's node_modules, in a project. */
export const runTool = (script, args, cwd) =>
  run(process.execPath, [join(root, 'node_modules', script), ...args], { cwd });
