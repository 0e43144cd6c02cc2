import { element, find } from './dom.js';

export type Tone = 'info' | 'warning' | 'error';

/** Shows a message in the page's `#notices`, in place of any earlier one on the same topic. */
export function showNotice(topic: string, text: string, tone: Tone = 'info'): void {
  const notice = noticeOn(topic) ?? find('#notices').appendChild(element('p', { 'data-notice': topic }));
  notice.className = `notice ${tone}`;
  // A screen reader announces every change, even to the same text.
  if (notice.textContent !== text) notice.textContent = text;
}

export function clearNotice(topic: string): void {
  noticeOn(topic)?.remove();
}

const noticeOn = (topic: string) => document.querySelector(`[data-notice="${topic}"]`);
