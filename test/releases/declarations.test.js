import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { breakingChanges } from './breaking-changes.js';
import { readPinned, RELEASES } from './releases.js';

test('a program that compiles against any release still does', () => {
  // test/package/exports.test.js holds this snapshot to the source, which takes seconds.
  const current = readFileSync(new URL('../package/public-types.snap', import.meta.url), 'utf8');
  expect(RELEASES).toContain('0.1.0');
  for (const release of RELEASES) {
    expect(breakingChanges(readPinned(release, 'declarations.d.ts'), current), release).toEqual([]);
  }
});

describe('the comparison', () => {
  const released = readPinned('0.1.0', 'declarations.d.ts');
  function changesAfter(edits) {
    for (const [from] of edits) expect(released).toContain(from);
    const edited = edits.reduce((text, [from, to]) => text.replace(from, to), released);
    return breakingChanges(released, edited);
  }

  test('allows new options, choices, results and methods', () => {
    const additions = [
      ['atol?: number;', 'atol?: number; ctol?: number;'],
      ["| 'buneman'", "| 'buneman' | 'new'"],
      ['alpha: number', 'alpha: Field'],
      ['converged: boolean;', 'converged: boolean; errorEstimate: number;'],
      ['stats(): Stats;', 'stats(): Stats; flush(): void;'],
      ['iteration: number;', 'iteration: number; seconds: number;'],
      ['rhs: Field): AssembledSystem', 'rhs?: Field, more?: number): AssembledSystem'],
    ];
    expect(changesAfter(additions)).toEqual([]);
  });

  test('finds each kind of break', () => {
    const breaks = [
      ['atol?: number;', '', 'solve(options).atol is gone'],
      ['rhsShift?: number;', '', 'solve().rhsShift is gone'],
      ['batch?: number;', 'batch: number;', 'createFft(options).batch no longer takes undefined'],
      ['force: number;', 'force: number; z: number;', 'pointLoads(loads).z is now required'],
      [" | 'buneman'", '', 'method no longer takes "buneman"'],
      [" | 'breakdown'", " | 'breakdown' | 'lost'", 'status may now be "lost"'],
      ['indices: Uint32Array;', 'indices?: Uint32Array;', 'assemble().indices may now be undefined'],
      ['residual: number;', 'residual: string;', 'onProgress(progress).residual may now be string'],
      ['moments(solution: ArrayLike<number> | ', 'moments(solution: ', 'no longer takes ArrayLike<number>'],
      ['options?: ContextOptions', 'options: ContextOptions', 'createContext needs more arguments'],
      ['export type Side', 'type Side', 'Side is gone'],
    ];
    const changes = changesAfter(breaks).join('\n');
    for (const [, , words] of breaks) expect(changes).toContain(words);
  });
});
