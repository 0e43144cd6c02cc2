import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readGmsh } from 'gridsolve';
import { aptInstall, mayUseApt } from '../../scripts/system/apt.js';
import { CommandError } from '../../scripts/system/command-error.js';
import { run } from '../../scripts/system/processes.js';
import { scratch } from './scratch.js';

await run('gmsh', ['--version']).catch(async () => {
  if (!(await mayUseApt())) throw new CommandError('There is no gmsh here. Install it, as gmsh on Debian.');
  console.error('Installing gmsh with apt-get.');
  await aptInstall('gmsh');
});

/** The file that Gmsh writes for the text of a .geo file, with more arguments such as '-bin'. Call it inside a test. */
export async function fileFromGmsh(geometry, ...options) {
  const cwd = await scratch();
  await writeFile(join(cwd, 'shape.geo'), `${geometry}\n`);
  await run('gmsh', ['shape.geo', '-2', '-o', 'shape.msh', ...options], { cwd });
  return readFile(join(cwd, 'shape.msh'));
}

export const meshWithGmsh = async (geometry, ...options) => readGmsh(await fileFromGmsh(geometry, ...options));
