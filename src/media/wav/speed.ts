// How a Broadcast WAV says its frame rate: in iXML, and as a line of the bext description.
import { framesPerSecond, type Rate, snapRate, withDropIfAny } from '../../engine/timecode/rate.js';

const WORD = 2 ** 32;

/** The elements of iXML's SPEED that place a recording in time. */
export function speedFields(rate: Rate, timeReference: number, sampleRate: number): Record<string, string | number> {
  return {
    TIMECODE_RATE: `${rate.numerator}/${rate.denominator}`,
    TIMECODE_FLAG: rate.drop ? 'DF' : 'NDF',
    TIMESTAMP_SAMPLE_RATE: sampleRate,
    TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI: Math.floor(timeReference / WORD),
    TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO: timeReference % WORD,
  };
}

/** A whole iXML document that holds only those. */
export function speedXml(rate: Rate, timeReference: number, sampleRate: number): string {
  const elements = Object.entries(speedFields(rate, timeReference, sampleRate)).map(
    ([name, value]) => `<${name}>${value}</${name}>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<BWFXML><IXML_VERSION>1.61</IXML_VERSION><SPEED>${elements.join('')}</SPEED></BWFXML>\n`;
}

/** As field recorders write it: `SPEED=029.970-DF`. */
export function speedText(rate: Rate): string {
  return `SPEED=${framesPerSecond(rate).toFixed(3).padStart(7, '0')}-${rate.drop ? 'DF' : 'ND'}`;
}

/** Reads `30000/1001`, `2997/100`, `023.976-ND`, `29.97DF` and the like. A drop flag at a rate without one is ignored. */
export function rateOfSpeed(text: string | undefined, flag = ''): Rate | undefined {
  const match = /^\s*(\d{1,9}(?:[.,]\d{1,15})?)(?: ?\/ ?(\d{1,9}))?[ _-]*(?:fps)?[ _-]*(d)?/i.exec(text ?? '');
  if (!match) return undefined;
  const frames = Number(match[1].replace(',', '.'));
  // Some recorders leave out the point: 25000 and 2997.
  const seconds = Number(match[2] ?? (frames > 10_000 ? 1000 : frames > 1000 ? 100 : 1));
  if (!(frames / seconds >= 1 && frames / seconds <= 1000)) return undefined;
  const rate = frames / seconds === 23.98 ? snapRate(23.976) : snapRate(frames, seconds);
  const drop = flag.trim() ? /^\s*d/i.test(flag) : match[3] !== undefined;
  return withDropIfAny(rate, drop);
}

/** The rate in a bext description, whose keys may start with the maker's letter: `sSPEED=`, `aSPEED=`, `dFRAMERATE=`. */
export function rateOfDescription(description: string): Rate | undefined {
  return rateOfSpeed(/(?:^|[\s;])[a-z]?(?:SPEED|FRAME_?RATE|TC_?RATE|FPS) ?[=:]([^\r\n]*)/i.exec(description)?.[1]);
}
