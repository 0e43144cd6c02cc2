// What the command refuses at once. docs/command.md lists the same.
const MIB = 2 ** 20;

export const MAX_BYTES = {
  problem: MIB,
  csv: 128 * MIB,
  png: 64 * MIB,
  npy: 2047 * MIB,
  mtx: 1024 * MIB,
  mesh: 1024 * MIB,
};

export const MAX_CSV_CELLS = 2 ** 23;
export const MAX_PIXELS = 2 ** 26;
export const MAX_JSON_DEPTH = 32;
export const MAX_FORMULA_LENGTH = 4096;
export const MAX_FORMULA_DEPTH = 64;
