import { chartFile } from '../common/plots.js';
import { studyCharts } from './charts.js';
import { studyCsv, studyJson } from './data-files.js';
import type { Study } from './run-study.js';

const CHART_WIDTH = 720;

/** The text of every export, by file name. The page offers these, and `npm run study` writes them. */
export function studyFiles(study: Study): Record<string, string> {
  const charts = [...studyCharts(study, CHART_WIDTH)].map(([name, svg]) => [`study-${name}.svg`, chartFile(svg)]);
  return { 'study.csv': studyCsv(study), 'study.json': studyJson(study), ...Object.fromEntries(charts) };
}
