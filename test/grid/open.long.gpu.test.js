import { test } from 'vitest';
import { expectGpuToKeepItsWord } from './open-space.js';

test.each([
  ['f32', [9, 8, 5], 'hardware'],
  ['df64', [9, 9], 'default'],
])('an open solve in %s at %j, in the %s shapes, is as good as it says', expectGpuToKeepItsWord);
