/** Enables one button of a start and stop pair. The keyboard's focus moves along, as a disabled button would drop it. */
export function enableOneOf(start: HTMLButtonElement, stop: HTMLButtonElement, enabled?: HTMLButtonElement): void {
  const hadFocus = [start, stop].some((button) => button === document.activeElement);
  for (const button of [start, stop]) button.disabled = button !== enabled;
  if (hadFocus) enabled?.focus({ preventScroll: true });
}
