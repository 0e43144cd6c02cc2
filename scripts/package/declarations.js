// @ts-check
import { join } from 'node:path';
import { generateDtsBundle } from 'dts-bundle-generator';
import { format } from 'prettier';
import { root } from '../vite/source.js';

// A consumer may lack the Disposable library, and in Node the WebGPU types too. Where the full interfaces exist, these
// merge with them; elsewhere they keep any other value from passing for a buffer.
const AMBIENT = `/// <reference lib="esnext.disposable" />

declare global {
  interface GPU {}
  interface GPUBuffer { readonly usage: number }
  interface GPUCommandEncoder { label: string }
  interface GPUDevice { label: string }
}
`;

/** Before version 6, TypeScript has no WebGPU types of its own; from 6 on, these would clash with them. */
export const DECLARATIONS_BEFORE_6 = `/// <reference types="@webgpu/types" />\nexport * from './index.js';\n`;

/** One declaration file with an entry's exports and the types that they name, and nothing else. */
export async function publicDeclarations(file = 'index') {
  const [declarations] = generateDtsBundle(
    [
      {
        filePath: join(root, `src/${file}.ts`),
        libraries: { allowedTypesLibraries: [] },
        output: { noBanner: true, exportReferencedTypes: false },
      },
    ],
    { preferredConfigPath: join(root, 'tsconfig.build.json') },
  );
  return format(`${AMBIENT}\n${declarations}`, { parser: 'typescript', printWidth: 120, singleQuote: true });
}
