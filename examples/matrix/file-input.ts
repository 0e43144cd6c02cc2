import { element } from '../common/dom.js';

/** A drop zone that is also a file chooser. Files dropped anywhere else on the page count too. */
export function createFileInput(onFiles: (files: File[]) => void): HTMLElement {
  const input = element('input', { type: 'file', name: 'files', accept: '.mtx,.mm,.gz,.txt', multiple: '' });
  input.addEventListener('change', () => {
    onFiles([...input.files!]);
    // So that choosing the same file again, once mended, is a change.
    input.value = '';
  });
  const showDragging = (dragging: boolean) => document.body.classList.toggle('dragging', dragging);
  addEventListener('dragover', (event) => {
    event.preventDefault();
    showDragging(true);
  });
  addEventListener('dragleave', () => showDragging(false));
  addEventListener('drop', (event) => {
    event.preventDefault();
    showDragging(false);
    onFiles([...(event.dataTransfer?.files ?? [])]);
  });
  const kinds = element('span', { class: 'hint' }, '.mtx or .mtx.gz');
  return element('label', { class: 'picker' }, element('b', {}, 'Drop a file, or choose one'), kinds, input);
}
