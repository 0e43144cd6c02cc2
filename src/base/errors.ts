export type ErrorCode = 'invalid-input' | 'unsupported' | 'no-webgpu' | 'out-of-memory' | 'device-lost' | 'destroyed';

/** Every failure of the library. The message names the cause and the remedy. Not converging is a status, not an error. */
export class GridsolveError extends Error {
  override readonly name = 'GridsolveError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export const invalidInput = (message: string) => new GridsolveError('invalid-input', message);
export const unsupported = (message: string) => new GridsolveError('unsupported', message);
