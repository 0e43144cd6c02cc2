import { find } from '../common/dom.js';
import { mountHeader } from '../common/header.js';
import { mountSearch } from './search.js';

mountHeader('manual');
mountSearch();

const contents = find('.contents');
const current = contents.querySelector<HTMLElement>('[aria-current]');
if (current) contents.scrollTop = current.offsetTop - contents.clientHeight / 3;
