export interface Captured {
  filter: GPUErrorFilter;
  error: GPUError;
}

const FILTERS: GPUErrorFilter[] = ['validation', 'out-of-memory'];

/** Runs `action` inside error scopes, so that nothing it causes reaches the device's uncapturederror event. */
export function captureErrors<T>(device: GPUDevice, action: () => T): [T, Promise<Captured | undefined>] {
  for (const filter of FILTERS) device.pushErrorScope(filter);
  const pop = async () => {
    // A lost device may reject these; `device.lost` reports that.
    const popped = FILTERS.toReversed().map((filter) =>
      device.popErrorScope().then(
        (error) => error && { filter, error },
        () => null,
      ),
    );
    return (await Promise.all(popped)).find((captured) => captured !== null);
  };
  let result: T;
  try {
    result = action();
  } catch (error) {
    void pop();
    throw error;
  }
  return [result, pop()];
}
