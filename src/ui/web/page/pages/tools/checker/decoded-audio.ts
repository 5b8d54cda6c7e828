// Audio other than plain WAV, which the browser decodes whole, and only for the page's own thread.
import type { AudioReader } from '../../../../../../media/audio/audio-reader.js';
import { formatBytes } from '../../../../../../media/byte-size.js';

const SAMPLE_RATE_HZ = 48_000;
const MAX_BYTES = 1e9;
const MAX_MINUTES = 30;
const BLOCK_SAMPLES = 1 << 16;
const ELSEWHERE = 'Export its audio as WAV, or use “timekeeper decode”.';

/** Each channel's samples. */
export type DecodedAudio = readonly Float32Array[];

/** Not a number if the browser cannot tell. */
function secondsOf(file: File): Promise<number> {
  const audio = Object.assign(new Audio(), { preload: 'metadata', src: URL.createObjectURL(file) });
  return new Promise<number>((resolve) => {
    audio.onloadedmetadata = audio.onerror = () => resolve(audio.duration);
  }).finally(() => URL.revokeObjectURL(audio.src));
}

/** Resolves with why not, if it cannot be done. */
export async function decodeInBrowser(file: File): Promise<DecodedAudio | string> {
  const seconds = await secondsOf(file);
  if (file.size > MAX_BYTES || (Number.isFinite(seconds) && seconds > 60 * MAX_MINUTES))
    return `Except for WAV, the browser reads up to ${MAX_MINUTES} minutes and ${formatBytes(MAX_BYTES)}. ${ELSEWHERE}`;
  try {
    const audio = await new OfflineAudioContext(1, 1, SAMPLE_RATE_HZ).decodeAudioData(await file.arrayBuffer());
    return Array.from({ length: audio.numberOfChannels }, (_, index) => audio.getChannelData(index));
  } catch {
    return `This browser finds no audio that it can read in ${file.name}. ${ELSEWHERE}`;
  }
}

export function readerOf(channels: DecodedAudio): AudioReader {
  const totalSamples = channels[0].length;
  let [from, to] = [0, 0];
  return {
    sampleRateHz: SAMPLE_RATE_HZ,
    channels: channels.length,
    totalSamples,
    warnings: [`the browser decoded the audio at ${SAMPLE_RATE_HZ} Hz, and reads only a file's first audio track`],
    async read(): Promise<number> {
      [from, to] = [to, Math.min(to + BLOCK_SAMPLES, totalSamples)];
      return to - from;
    },
    channel: (index) => channels[index].subarray(from, to),
    close: async () => {},
  };
}
