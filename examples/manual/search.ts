// The search box, as an ARIA combobox: the focus stays in the input, and the arrows choose among the results.
import { element, find } from '../common/dom.js';
import type { Entry } from './entry.js';
import { createFinder } from './finder.js';

export function mountSearch(): void {
  const [box, popup, status] = [find('search'), find('.found'), find('.found [role=status]')];
  const [input, list] = [find<HTMLInputElement>('search input'), find('[role=listbox]')];
  let finder: Promise<ReturnType<typeof createFinder>> | undefined;
  let options: HTMLAnchorElement[] = [];
  let chosen = 0;
  let listing = Promise.resolve();

  function open(isOpen: boolean) {
    popup.hidden = !isOpen;
    input.ariaExpanded = String(isOpen);
  }

  function choose(index: number) {
    chosen = (index + options.length) % options.length;
    options.forEach((option, i) => (option.ariaSelected = String(i === chosen)));
    input.setAttribute('aria-activedescendant', options[chosen]?.id ?? '');
    options[chosen]?.scrollIntoView({ block: 'nearest' });
  }

  function show(entries: Entry[], message: string) {
    options = entries.map(({ id, title, place, text }, i) =>
      element(
        'a',
        { href: id, id: `search:${i}`, role: 'option', tabindex: -1 },
        element('b', {}, title),
        element('small', {}, place),
        element('span', {}, text),
      ),
    );
    list.replaceChildren(...options);
    status.textContent = message;
    open(input.value.trim() !== '' && document.activeElement === input);
    choose(0);
  }

  async function search() {
    try {
      finder ??= fetch('search.json').then(async (response) => createFinder(await response.json()));
      const entries = (await finder)(input.value);
      show(entries, `${entries.length ? 'The best matches for' : 'Nothing matches'} “${input.value.trim()}”`);
    } catch {
      finder = undefined;
      show([], 'The index could not be loaded. Type to try again.');
    }
  }

  for (const type of ['focus', 'input']) input.addEventListener(type, () => (listing = search()));
  input.addEventListener('keydown', (event) => {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && popup.hidden) listing = search();
    else if (step) choose(chosen + step);
    // A quick typist is ahead of the index.
    else if (event.key === 'Enter') void listing.then(() => popup.hidden || options[chosen]?.click());
    else if (event.key === 'Escape' && !popup.hidden) open(false);
    else return;
    event.preventDefault();
  });
  // Safari gives a pressed link no focus, and the list would close before the click.
  popup.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener('click', () => input.blur());
  box.addEventListener('focusout', () => open(false));
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}
