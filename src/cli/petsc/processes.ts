// Runs a program with no shell, and ends all that it started, however it ends itself.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

/** A launcher gets this long to end its ranks, which may be on other machines, before it is killed. */
const GRACE_MS = 4000;
const POLL_MS = 20;
/** Of what a program says, so many characters are kept from the start, and as many from the end. */
const KEPT = 1200;

export interface Ending {
  ok: boolean;
  /** Such as 'code 1' or 'SIGKILL'. */
  cause: string;
  /** Its stderr, and the lines of its stdout that nobody took. */
  said: string;
}

interface RunOptions {
  env: NodeJS.ProcessEnv;
  cwd?: string;
  signal: AbortSignal;
  /** Gets each line of stdout, and says whether it took it. */
  take?: (line: string) => boolean;
}

/** The live processes of a session, or its first group where /proc does not tell. Open MPI gives each rank a group. */
function membersOf(session: number): number[] {
  if (process.platform !== 'linux') return send(-session, 0) ? [-session] : [];
  return readdirSync('/proc')
    .map(Number)
    .filter((id) => {
      try {
        const stat = id > 0 ? readFileSync(`/proc/${id}/stat`, 'latin1') : '';
        const [state, , , own] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
        return Number(own) === session && state !== 'Z';
      } catch {
        return false;
      }
    });
}

/** Whether there was such a process. */
function send(id: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(id, signal);
  } catch {
    return false;
  }
}

async function endSession(session: number): Promise<void> {
  for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
    const deadline = performance.now() + GRACE_MS;
    // Each is told once: a second signal makes a launcher leave without its ranks.
    const told = new Set<number>();
    for (let members; (members = membersOf(session)).length > 0 && performance.now() < deadline; await sleep(POLL_MS)) {
      for (const id of members) if (!told.has(id)) send(id, signal);
      for (const id of members) told.add(id);
    }
  }
}

export async function runProgram(
  [program, ...args]: string[],
  { signal, take, ...place }: RunOptions,
): Promise<Ending> {
  signal.throwIfAborted();
  const child = spawn(program, args, { ...place, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  let said = '';
  function note(text: string): void {
    said += text;
    if (said.length > 2 * KEPT) said = `${said.slice(0, KEPT)}\n…\n${said.slice(-KEPT)}`;
  }
  child.stderr.setEncoding('utf8').on('data', note);
  createInterface(child.stdout).on('line', (line) => !line || take?.(line) || note(`${line}\n`));
  const closed = once(child, 'close').catch(() => {});
  let ending;
  try {
    const [code, killer] = await once(child, 'exit', { signal });
    ending = { ok: code === 0, cause: killer ?? `code ${code}` };
  } catch (error) {
    ending = { ok: false, cause: (error as Error).message };
  }
  if (child.pid) await endSession(child.pid);
  // A daemon that has left the session may still hold the pipes.
  await Promise.race([closed, sleep(GRACE_MS, undefined, { ref: false })]);
  child.stdout.destroy();
  child.stderr.destroy();
  signal.throwIfAborted();
  return { ...ending, said: said.trim() };
}
