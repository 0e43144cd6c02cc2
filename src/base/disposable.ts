/** Lets `using` call `destroy`. Where Symbol.dispose is missing, transpilers fall back to the registered symbol. */
export function disposable<T extends { destroy(): void }>(object: T): T & Disposable {
  const dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
  return Object.defineProperty(object, dispose, { value: () => object.destroy() }) as T & Disposable;
}
