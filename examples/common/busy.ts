// The sign that what a page shows is out of date. `<body data-busy>` is set while it shows.
import { element } from './dom.js';

/** Work that ends sooner shows no sign. */
const PATIENCE_MS = 250;

const pending = new Set<{ slow: boolean }>();
let sign: HTMLElement | undefined;

function showSign(busy: boolean) {
  sign ??= document.querySelector('.viewport')?.appendChild(element('p', { class: 'busy' }, 'Working…'));
  document.body.toggleAttribute('data-busy', busy);
}

/** Call when the visitor starts to wait. Returns the function to call when the wait is over. */
export function beginWait(): () => void {
  const wait = { slow: false };
  pending.add(wait);
  const timer = setTimeout(() => showSign((wait.slow = true)), PATIENCE_MS);
  return () => {
    clearTimeout(timer);
    if (!pending.delete(wait)) return;
    // A slow wait hands the sign on to the next, so that a run of them does not blink.
    showSign([...pending].some(({ slow }) => slow || wait.slow));
  };
}
