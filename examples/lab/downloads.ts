import { writeNpy, writeVtk } from 'gridsolve';
import { button, group, row } from '../common/controls.js';
import { download } from '../common/download.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { readBack } from '../common/read-back.js';
import { reportFailure } from '../common/session.js';
import type { Shown } from './probe.js';

/** Buttons that save the field on the canvas, in the unit that its name ends in. A wall has no value, and gets NaN. */
export function createDownloads(shown: () => (Shown & { suffix: string }) | undefined) {
  async function save(extension: 'npy' | 'vti') {
    const now = shown();
    if (!now) return showNotice('download', 'There is no result to save yet.');
    clearNotice('download');
    const { device, physics, fields, values, suffix } = now;
    const [{ grid }, wall] = [fields.problem, fields.wall.slice()];
    const read = await readBack(device, values, 0, wall.length);
    const field = read.map((value, cell) => (wall[cell] ? NaN : value + physics.offset));
    const bytes = extension === 'npy' ? writeNpy(field, grid.size) : writeVtk(grid, { [physics.file]: field });
    download(`${physics.file}${suffix}.${extension}`, bytes);
  }
  const saver = (extension: 'npy' | 'vti', label: string) =>
    button({ name: `download-${extension}`, label, onClick: () => void save(extension).catch(reportFailure) });
  return group('Download', row(saver('npy', 'NumPy .npy'), saver('vti', 'ParaView .vti')));
}
