// @ts-check

/** A failure that its message explains. The command prints it with no stack and exits with 1. */
export class CommandError extends Error {}
