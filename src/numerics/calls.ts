// A method that needs the caller's functions is a generator: it yields each call and is resumed with the result. So one
// text serves functions that return at once and functions that must be awaited.

export type Calls<Result> = Generator<() => unknown, Result, unknown>;

export function callAtOnce<Result>(calls: Calls<Result>): Result {
  let step = calls.next();
  while (!step.done) step = calls.next(step.value());
  return step.value;
}

export async function callAndAwait<Result>(calls: Calls<Result>, signal?: AbortSignal): Promise<Result> {
  let step = calls.next();
  while (!step.done) {
    const returned = await step.value();
    signal?.throwIfAborted();
    step = calls.next(returned);
  }
  return step.value;
}
