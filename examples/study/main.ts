import { button, group, row } from '../common/controls.js';
import { find } from '../common/dom.js';
import { download } from '../common/download.js';
import { enableOneOf } from '../common/enable-one-of.js';
import { mountHeader } from '../common/header.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { liveCharts } from '../common/plots.js';
import { keepGpuSession, reportFailure, type Gpu } from '../common/session.js';
import { studyCharts } from './charts.js';
import { studyFiles } from './files.js';
import { newStudy, runStudy, type Study } from './run-study.js';
import { createSettingsForm } from './settings-form.js';
import { defaultSettings, planCases, settingsFault, type Case } from './settings.js';
import { createShapesPanel } from './shapes-panel.js';
import { measurementTable, verdictTable } from './tables.js';
import { adapterName, caseName } from './wording.js';

mountHeader('study');
const progress = find<HTMLProgressElement>('progress');
const status = find('#status');

let gpu: Gpu | undefined;
let study: Study | undefined;
let cancellation = new AbortController();

const form = createSettingsForm();
const start = button({ name: 'run', label: 'Run the study', primary: true, onClick: () => void run() });
const cancel = button({ name: 'cancel', label: 'Cancel', onClick: () => cancellation.abort() });
const exportButtons = Object.entries({ csv: 'CSV', json: 'JSON', svg: 'Plots' }).map(([extension, label]) =>
  button({ name: `export-${extension}`, label, onClick: () => save(extension) }),
);
const exporting = group('Export', row(...exportButtons));
find('#actions').append(start, cancel);
find('#controls').append(...form.groups, exporting);
const shapes = createShapesPanel((busy) => showState(busy ? 'shapes' : 'idle'));
const drawCharts = liveCharts(find('#charts'), (width) => (study ? [...studyCharts(study, width).values()] : []));

function save(extension: string) {
  for (const [name, text] of Object.entries(studyFiles(study!))) if (name.endsWith(extension)) download(name, text);
}

function showState(state: 'starting' | 'idle' | 'running' | 'shapes' | 'stopped' | 'done') {
  document.body.dataset.study = state;
  const busy = state === 'starting' || state === 'running' || state === 'shapes';
  shapes.show(gpu, busy);
  for (const part of form.groups) part.disabled = busy;
  enableOneOf(start, cancel, state === 'running' ? cancel : busy ? undefined : start);
  exporting.disabled = busy || !study?.measurements.length;
}

function showResults(shown: Study) {
  find('#findings').hidden = find('#details').hidden = shown.measurements.length === 0;
  find('#verdicts').replaceChildren(verdictTable(shown));
  find('#measurements').replaceChildren(measurementTable(shown));
  drawCharts();
  const wrong = shown.measurements.filter((one) => one.status === 'wrong-answer').length;
  if (wrong === 0) clearNotice('wrong');
  else
    showNotice(
      'wrong',
      `${wrong} of the cases missed the error limit. They have no times, and are in no plot.`,
      'error',
    );
}

async function showProgress(shown: Study, total: number, next?: Case) {
  const done = shown.measurements.length;
  progress.value = done / total;
  if (next) status.textContent = `Timing ${caseName(next, shown.adapter)} (${done + 1} of ${total})…`;
  showResults(shown);
  // The browser paints in this pause, and not during the next case.
  await new Promise((resolve) => setTimeout(resolve, 50));
}

async function run() {
  const settings = form.read();
  const fault = settingsFault(settings);
  if (fault) return showNotice('settings', fault, 'warning');
  for (const topic of ['settings', 'failure']) clearNotice(topic);
  const { context, device, signal: lost } = gpu ?? {};
  const own = (study = newStudy(settings, context));
  const cases = planCases(settings, Boolean(context));
  cancellation = new AbortController();
  const signal = AbortSignal.any(lost ? [cancellation.signal, lost] : [cancellation.signal]);
  showState('running');
  try {
    await showProgress(own, cases.length, cases[0]);
    await runStudy(own, context, { signal, onMeasured: (_, total, next) => showProgress(own, total, next) });
    status.textContent = `Finished all ${cases.length} cases.`;
  } catch (error) {
    // A read-back can fail just before the loss of the device is announced.
    if (device && !signal.aborted)
      await Promise.race([device.lost, new Promise((resolve) => setTimeout(resolve, 250))]);
    if (!signal.aborted) reportFailure(error);
    const cause = cancellation.signal.aborted ? 'Cancelled' : lost?.aborted ? 'The device was lost' : 'Failed';
    status.textContent = `${cause} after ${own.measurements.length} of ${cases.length} cases, which are kept.`;
  }
  showState(own.complete ? 'done' : 'stopped');
}

function showAdapter() {
  const defaults = defaultSettings(gpu?.context.adapter?.software === false);
  const { adapter } = newStudy(defaults, gpu?.context);
  find('#adapter').textContent = adapterName(adapter);
  if (!adapter) showNotice('cpu', 'Until then, the study times the CPU alone.');
  find('#clock').textContent = adapter?.timestampQueries
    ? "It has timestamp queries, so each solve is also timed by the device's own clock."
    : "There are no timestamp queries, so all times are by the browser's clock.";
  if (!adapter?.software) clearNotice('software');
  else
    showNotice(
      'software',
      'WebGPU is emulated on the CPU here. Its times say nothing about a real GPU, and the sizes start small.',
      'warning',
    );
  const state = document.body.dataset.study;
  shapes.show(gpu, state === 'running' || state === 'shapes');
  if (state !== 'starting') return;
  form.write(defaults);
  showState('idle');
}

showState('starting');
// This resolves only when there is no device to be had. The CPU can still be timed then.
void keepGpuSession((next) => {
  gpu = next;
  showAdapter();
}).then(() => {
  gpu = undefined;
  showAdapter();
});
