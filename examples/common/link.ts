// A scene in the page's address, as `#v<version>.<JSON in base64url>`. A fragment never reaches a server.
import { clearNotice, showNotice } from './notices.js';

export interface LinkFormat<Scene> {
  /** The version that is written. Links of every earlier one must stay readable. */
  version: number;
  /** Builds a scene from untrusted JSON, key by key. It throws an Error whose sentence says what is wrong. */
  check(data: unknown, version: number): Scene;
}

const LONGEST = 100_000;
/** Safari refuses more than 100 changes of the address in 10 seconds. */
const WRITE_DELAY_MS = 200;

export function encodeLink(version: number, scene: unknown): string {
  const bytes = Array.from(new TextEncoder().encode(JSON.stringify(scene)), (byte) => String.fromCharCode(byte));
  return `#v${version}.${btoa(bytes.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

function parse(payload: string): unknown {
  try {
    const bytes = Uint8Array.from(atob(payload.replaceAll('-', '+').replaceAll('_', '/')), (c) => c.charCodeAt(0));
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new Error('This link is damaged: part of it may have been cut off.');
  }
}

/** Throws an Error with a sentence for the visitor, who can only have the scene whole or not at all. */
export function decodeLink<Scene>(fragment: string, format: LinkFormat<Scene>): Scene {
  if (fragment.length > LONGEST) throw new Error('This link is too long to be a scene.');
  const [, version, payload] = /^#v([1-9]\d{0,5})\.(.*)$/.exec(fragment) ?? [];
  if (!version) throw new Error('This link is damaged: it does not start as a scene does.');
  if (Number(version) > format.version) throw new Error(`This link is from a newer version (${version}) of the page.`);
  const data = parse(payload);
  try {
    return format.check(data, Number(version));
  } catch (error) {
    throw new Error(`This link is damaged: ${(error as Error).message}`, { cause: error });
  }
}

/**
 * Calls `onScene` with the address's scene, now and whenever another link is pasted. A link that cannot be read leaves
 * the notice 'link' instead. Returns the function that puts a scene into the address, shortly after its last call.
 */
export function followLink<Scene, Written = Scene>(
  format: LinkFormat<Scene>,
  onScene: (scene: Scene) => void,
): (scene: Written) => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  function read() {
    clearTimeout(timer);
    clearNotice('link');
    if (!location.hash) return;
    try {
      onScene(decodeLink(location.hash, format));
    } catch (error) {
      showNotice('link', `${(error as Error).message} The page shows a scene of its own instead.`, 'warning');
    }
  }
  addEventListener('hashchange', read);
  read();
  return (scene) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      history.replaceState(null, '', encodeLink(format.version, scene));
      clearNotice('link');
    }, WRITE_DELAY_MS);
  };
}

// Parts for a `check`. None of them repeats what the link says, so a link cannot put words on the page.

function refuse(name: string, wanted: string): never {
  throw new Error(`${name} must be ${wanted}.`);
}

export const asRecord = (value: unknown, name: string) =>
  typeof value === 'object' && value && !Array.isArray(value)
    ? (value as Record<string, unknown>)
    : refuse(name, 'an object');

export const asNumber = (value: unknown, name: string, min: number, max: number) =>
  typeof value === 'number' && value >= min && value <= max ? value : refuse(name, `a number from ${min} to ${max}`);

export const asChoice = <Choice>(value: unknown, name: string, choices: readonly Choice[]) =>
  choices.includes(value as Choice) ? (value as Choice) : refuse(name, `one of ${choices.join(', ')}`);

export const asList = (value: unknown, name: string, most: number): unknown[] =>
  Array.isArray(value) && value.length <= most ? value : refuse(name, `a list of at most ${most}`);
