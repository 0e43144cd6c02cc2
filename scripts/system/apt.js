// @ts-check
import { existsSync, readFileSync } from 'node:fs';
import { findProgram, run, TO_STDERR } from './processes.js';

const isRoot = () => process.getuid?.() === 0;

/** Ubuntu does not count: its `chromium` is only a stub for a snap. */
export const isDebian = () =>
  existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'));

/** Whether apt-get can install packages without asking for a password. */
export async function mayUseApt() {
  if (!findProgram('apt-get')) return false;
  if (isRoot()) return true;
  return run('sudo', ['--non-interactive', 'true']).then(
    () => true,
    () => false,
  );
}

/** @param {string} name */
export async function aptInstall(name) {
  const aptGet = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'];
  const [program, ...args] = isRoot() ? aptGet : ['sudo', '--non-interactive', ...aptGet];
  // One stale source fails the update, while the package may still install.
  await run(program, [...args, 'update'], { stdio: TO_STDERR }).catch(() => {});
  await run(program, [...args, 'install', '--yes', name], { stdio: ['ignore', 'ignore', 2] });
}
