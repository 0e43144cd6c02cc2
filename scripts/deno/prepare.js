// @ts-check
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { aptInstall, mayUseApt } from '../system/apt.js';
import { CommandError } from '../system/command-error.js';
import { run } from '../system/processes.js';

const VULKAN_DRIVERS = '/usr/share/vulkan/icd.d';
const PRINT_ADAPTER = `
  const info = (await navigator.gpu.requestAdapter())?.info;
  if (info) console.log(info.description + (info.isFallbackAdapter ? ' (software)' : ''));`;

/** The program itself, from the platform's package: the `deno` package's launcher would not pass signals on. */
function findDeno() {
  const { platform, arch } = process;
  const name = platform === 'linux' ? `linux-${arch}-glibc` : `${platform}-${arch}`;
  const manifest = createRequire(import.meta.url).resolve(`@deno/${name}/package.json`);
  return join(dirname(manifest), platform === 'win32' ? 'deno.exe' : 'deno');
}

const hasLavapipe = () =>
  existsSync(VULKAN_DRIVERS) && readdirSync(VULKAN_DRIVERS).some((name) => name.startsWith('lvp'));

/** How to start Deno with WebGPU. On Linux it installs lavapipe, Mesa's software Vulkan, where that is missing. */
export async function prepareDeno() {
  if (process.platform === 'linux' && !hasLavapipe() && (await mayUseApt())) {
    console.error('Installing mesa-vulkan-drivers with apt-get, for lavapipe.');
    await aptInstall('mesa-vulkan-drivers');
  }
  const program = findDeno();
  // Mesa's device selection complains without XDG_RUNTIME_DIR.
  const env = { XDG_RUNTIME_DIR: tmpdir(), ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1' };
  const adapter = (await run(program, ['eval', '--unstable-webgpu', '--no-config', PRINT_ADAPTER], { env })).trim();
  if (!adapter) throw new CommandError('Deno found no WebGPU adapter. On Linux, install mesa-vulkan-drivers.');
  return { program, args: ['run', '--unstable-webgpu', '--no-lock'], env, adapter };
}
