const PREFIXES = ['p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T'];
const UNPREFIXED = PREFIXES.indexOf('');

/** Three significant digits by default, with a true minus sign, and an exponent only where it is shorter. */
export function formatNumber(value: number, digits = 3): string {
  if (value === 0) return '0';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size >= 10 ** digits ? String(rounded) : rounded.toPrecision(digits);
  return (size < 1e-3 || size >= 1e6 ? rounded.toExponential(digits - 1) : plain).replaceAll('-', '−');
}

/** A relative error or its estimate, which is Infinity where nothing is known. */
export const formatError = (error: number) => (Number.isFinite(error) ? formatNumber(error, 2) : 'unknown');

/** The SI prefix that suits a value, and the factor it stands for. */
export function siPrefix(value: number): { prefix: string; factor: number } {
  const wanted = Math.floor(Math.log10(Math.abs(value) || 1) / 3);
  const power = Math.max(-UNPREFIXED, Math.min(UNPREFIXED, wanted || 0));
  return { prefix: PREFIXES[power + UNPREFIXED], factor: 1000 ** power };
}

/** `formatQuantity(0.00123, 'm')` is "1.23 mm". */
export function formatQuantity(value: number, unit: string, digits = 3): string {
  const { prefix, factor } = siPrefix(Number(value.toPrecision(digits)));
  return `${formatNumber(value / factor, digits)} ${prefix}${unit}`;
}
