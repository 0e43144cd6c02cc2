// What `npm run study` loads into headless Chrome in place of the page.
import { createContext } from 'gridsolve';
import { comparisons } from './comparison.js';
import { studyFiles } from './files.js';
import { newStudy, runStudy } from './run-study.js';
import { defaultSettings, METHODS, settingsFault, type Settings } from './settings.js';
import { adapterName, BASIS_NAMES, caseName, threeDigits, verdictText } from './wording.js';

export interface Outcome {
  files: Record<string, string>;
  wrongAnswers: number;
  /** Why the study did not start or did not finish. */
  failure?: string;
}

/** Supplied by the command. */
declare function printLine(line: string): Promise<void>;

const cancellation = new AbortController();

export const cancel = () => cancellation.abort(new Error('The study was cancelled.'));

export async function run(choices: Partial<Settings>): Promise<Outcome> {
  const gpu = await createContext({ backend: 'webgpu' }).catch(() => undefined);
  const settings = { ...defaultSettings(gpu?.adapter?.software === false), ...choices };
  let failure = settingsFault(settings);
  if (failure) return { files: {}, wrongAnswers: 0, failure };

  const study = newStudy(settings, gpu);
  await printLine(`Adapter: ${adapterName(study.adapter)}\n`);
  await runStudy(study, gpu, {
    signal: cancellation.signal,
    onMeasured(measurement, total) {
      const { ms, error, status, note } = measurement;
      const count = `${study.measurements.length}/${total}`.padStart(2 * String(total).length + 1);
      const finding = ms.solve
        ? `${threeDigits(ms.solve.median)} ms, error ${error!.toExponential(1)}`
        : `${status}: ${note}`;
      return printLine(`${count}  ${caseName(measurement, study.adapter).padEnd(48)}${finding}`);
    },
  }).catch((error: Error) => (failure = error.message));

  await printLine('');
  for (const one of comparisons(study)) {
    await printLine(`${METHODS[one.method].label}, ${one.precision}, ${BASIS_NAMES[one.basis]}: ${verdictText(one)}`);
  }
  const wrongAnswers = study.measurements.filter(({ status }) => status === 'wrong-answer').length;
  return { files: study.measurements.length > 0 ? studyFiles(study) : {}, wrongAnswers, failure };
}
