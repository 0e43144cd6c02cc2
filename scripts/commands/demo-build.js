// @ts-check
import { parseArgs } from 'node:util';
import { build } from 'vite';
import { siteConfig } from '../vite/site.js';

parseArgs({});
await build(siteConfig());
console.log('The site is in out/site. Copy that folder to any path of a static https host.');
