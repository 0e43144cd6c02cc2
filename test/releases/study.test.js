// Nothing here reads a study back, but its users' scripts do: the same measurements must still give the same files.
import { expect, test } from 'vitest';
import { studyCsv, studyJson } from '../../examples/study/data-files.js';
import { readPinned } from './releases.js';

const stored = JSON.parse(readPinned('0.1.0', 'data/study.json'));
const { date, userAgent, adapter, settings, complete, measurements } = stored;
const study = { date, userAgent, adapter, settings, complete, measurements };

test("a study's CSV has the columns and cells of 0.1.0, and any new columns after them", () => {
  const lines = studyCsv(study).split('\r\n');
  const pinned = readPinned('0.1.0', 'data/study.csv').split(/\r?\n/);
  expect(lines.map((line, i) => `${line},`.slice(0, pinned[i].length + 1))).toEqual(pinned.map((line) => `${line},`));
});

test("a study's JSON has the keys and values of 0.1.0", () => {
  // The ratios are computed again from times that were rounded to six digits.
  const nearly = (value) => expect.closeTo(value, 4 - Math.log10(Math.abs(value) || 1));
  const expected = JSON.parse(JSON.stringify(stored), (_, value) =>
    typeof value === 'number' ? nearly(value) : value,
  );
  expect(JSON.parse(studyJson(study))).toMatchObject(expected);
});
