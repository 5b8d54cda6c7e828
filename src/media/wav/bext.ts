// The Broadcast Wave extension chunk, EBU Tech 3285.

export interface Bext {
  description: string;
  originator: string;
  originatorReference: string;
  originationDate: string;
  originationTime: string;
  /** Samples from midnight to the first sample. */
  timeReference: number;
  version: number;
  codingHistory: string;
}

export const BEXT_FIXED_BYTES = 602;
export const TIME_REFERENCE_OFFSET = 338;
const VERSION_OFFSET = 346;
const TEXT_FIELDS = [
  ['description', 0, 256],
  ['originator', 256, 288],
  ['originatorReference', 288, 320],
  ['originationDate', 320, 330],
  ['originationTime', 330, 338],
] as const;

/** The chunk's data, without its name and size. */
export function packBext(bext: Partial<Bext>): Uint8Array {
  const encoder = new TextEncoder();
  const history = encoder.encode(bext.codingHistory ?? '');
  const bytes = new Uint8Array(BEXT_FIXED_BYTES + history.length + (history.length % 2));
  for (const [key, start, end] of TEXT_FIELDS) encoder.encodeInto(bext[key] ?? '', bytes.subarray(start, end));
  const view = new DataView(bytes.buffer);
  view.setBigUint64(TIME_REFERENCE_OFFSET, BigInt(bext.timeReference ?? 0), true);
  view.setUint16(VERSION_OFFSET, bext.version ?? 1, true);
  bytes.set(history, BEXT_FIXED_BYTES);
  return bytes;
}

function textOf(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  const text = end < 0 ? bytes : bytes.subarray(0, end);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(text).trim();
  } catch {
    return new TextDecoder('latin1').decode(text).trim();
  }
}

/** Undefined if the chunk ends before its time reference does. */
export function unpackBext(bytes: Uint8Array): Bext | undefined {
  if (bytes.length < VERSION_OFFSET) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const texts = Object.fromEntries(TEXT_FIELDS.map(([key, start, end]) => [key, textOf(bytes.subarray(start, end))]));
  return {
    ...(texts as Record<(typeof TEXT_FIELDS)[number][0], string>),
    timeReference: Number(view.getBigUint64(TIME_REFERENCE_OFFSET, true)),
    version: bytes.length < VERSION_OFFSET + 2 ? 0 : view.getUint16(VERSION_OFFSET, true),
    codingHistory: textOf(bytes.subarray(BEXT_FIXED_BYTES)),
  };
}
