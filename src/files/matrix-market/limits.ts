/** Of the text, after inflating. */
export const MAX_BYTES = 2 ** 30;
/** Of rows, and of columns. */
export const MAX_SIZE = 2 ** 26;
/** As listed in the file, before mirroring. */
export const MAX_ENTRIES = 2 ** 27;
