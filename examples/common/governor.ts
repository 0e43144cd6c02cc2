import { select } from './controls.js';
import { clearNotice, showNotice } from './notices.js';
import type { Gpu } from './session.js';

export interface GovernorOptions {
  /** Ascending. */
  sizes: number[];
  /** Where "Automatic" starts on a hardware adapter, and on a software one. */
  start: { hardware: number; software: number };
  /** A frame that takes longer is too slow; 50 by default. */
  budgetMs?: number;
  describe(size: number): string;
  onChange(): void;
}

export interface Governor {
  /** The "Resolution" control. */
  readonly element: HTMLElement;
  readonly size: number;
  /** Call at the start of a session. */
  adaptTo(gpu: Gpu): void;
  /** Call with the time of each frame that solved. */
  record(milliseconds: number): void;
}

/** One slow frame may be a compilation or another program; this many in a row are the adapter. */
const SLOW_FRAMES = 4;

/** Lowers the resolution on a slow adapter and says so, unless the visitor has chosen one. */
export function createGovernor({ sizes, start, budgetMs = 50, describe, onChange }: GovernorOptions): Governor {
  let automatic = start.hardware;
  let slowFrames = 0;
  let reason = '';
  const choices: Record<string, string> = { auto: 'Automatic' };
  for (const size of sizes) choices[`size-${size}`] = describe(size);
  const choice = select({ name: 'resolution', label: 'Resolution', choices, value: 'auto', onChange: announce });

  function announce() {
    slowFrames = 0;
    if (choice.value !== 'auto' || !reason) clearNotice('resolution');
    else showNotice('resolution', `${reason}, so the grid is lowered to ${describe(automatic)} to stay interactive.`);
    onChange();
  }

  function lower(size: number, why: string) {
    automatic = size;
    reason = why;
    announce();
  }

  return {
    element: choice.element,
    get size() {
      return choice.value === 'auto' ? automatic : Number(choice.value.replace('size-', ''));
    },
    adaptTo({ context }) {
      if (context.adapter?.software && automatic > start.software)
        lower(start.software, 'WebGPU runs in software here');
    },
    record(milliseconds) {
      slowFrames = milliseconds > budgetMs ? slowFrames + 1 : 0;
      const smaller = sizes.findLast((size) => size < automatic);
      if (choice.value === 'auto' && slowFrames >= SLOW_FRAMES && smaller) lower(smaller, reason || 'This GPU is slow');
    },
  };
}
