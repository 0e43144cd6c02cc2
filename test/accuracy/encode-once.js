// A default `encode` with a `report`, as a caller would run it.
const STATUSES = ['converged', 'max-iterations', 'precision-limit', 'diverged', 'breakdown', 'input-not-finite'];

function toWords(values, precision) {
  if (precision === 'f32') return Float32Array.from(values);
  return Float32Array.from([...values].flatMap((value) => [value, value - Math.fround(value)]));
}

function fromWords(words, precision) {
  if (precision === 'f32') return words;
  return Float64Array.from({ length: words.length / 2 }, (_, i) => words[2 * i] + words[2 * i + 1]);
}

/** The values that a buffer of this precision holds. */
export const roundForBuffer = (values, precision) => fromWords(toWords(values, precision), precision);

/** `rhs` and `initial` are arrays. The result has the shape of a solve's. */
export async function encodeOnce(device, solver, { rhs, initial, precision }) {
  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const buffers = [];
  const allocate = (size, usage) => buffers[buffers.push(device.createBuffer({ size, usage })) - 1];
  function upload(words) {
    const buffer = allocate(words.byteLength, STORAGE | COPY_SRC | COPY_DST);
    device.queue.writeBuffer(buffer, 0, words);
    return buffer;
  }
  try {
    const solution = upload(toWords(initial ?? new Float64Array(rhs.length), precision));
    const report = upload(new Float32Array(4).fill(NaN));
    const staging = allocate(report.size + solution.size, MAP_READ | COPY_DST);
    const encoder = device.createCommandEncoder();
    solver.encode(encoder, { rhs: upload(toWords(rhs, precision)), solution, report });
    encoder.copyBufferToBuffer(report, 0, staging, 0, report.size);
    encoder.copyBufferToBuffer(solution, 0, staging, report.size, solution.size);
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(GPUMapMode.READ);
    const words = new Float32Array(staging.getMappedRange()).slice();
    const [code, iterations, , errorEstimate] = words;
    const status = STATUSES[code] ?? `status ${code}`;
    return { status, iterations, errorEstimate, solution: fromWords(words.subarray(4), precision) };
  } finally {
    for (const buffer of buffers) buffer.destroy();
  }
}
