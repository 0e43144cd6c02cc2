import { mkdtemp, readdir, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchBrowser } from '../../scripts/browser/launch.js';
import { npm } from '../../scripts/system/npm.js';
import { root } from '../../scripts/vite/source.js';

/** Packs the library once, into a folder outside the checkout that also holds every project made from it. */
export default async function setUp({ provide }) {
  // The workers inherit where the browser is, and which adapter it has.
  await (await launchBrowser()).close();
  const scratch = await realpath(await mkdtemp(join(tmpdir(), 'gridsolve-package-')));
  await npm(['pack', '--pack-destination', scratch], { cwd: root });
  provide('scratch', scratch);
  provide('tarball', join(scratch, ...(await readdir(scratch))));
  return () => rm(scratch, { recursive: true });
}
