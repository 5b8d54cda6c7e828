// The iXML chunk of field recorders.
import { InputError } from '../../engine/errors.js';
import type { Rate } from '../../engine/timecode/rate.js';
import { childOf, childrenOf, parseXml, textOf, type XmlElement } from '../xml.js';
import { rateOfSpeed, speedFields } from './speed.js';

export interface Ixml {
  timecodeRate?: Rate;
  /** The picture's speed, which some programs give in place of a timecode rate. */
  speed?: Rate;
  timeReference?: number;
  timestampSampleRate?: number;
  notes: Record<string, string | string[] | undefined>;
}

const NOTES = { project: 'PROJECT', scene: 'SCENE', take: 'TAKE', tape: 'TAPE', note: 'NOTE', userBits: 'UBITS' };

function longNumber(parent: XmlElement | undefined, highName: string, lowName: string): number | undefined {
  const [high, low] = [Number(textOf(parent, highName) ?? 0), Number(textOf(parent, lowName))];
  // Some recorders print the low word as a signed number.
  return Number.isInteger(high) && high >= 0 && Number.isInteger(low) ? high * 2 ** 32 + (low >>> 0) : undefined;
}

/** Recorders pad the chunk with spaces or zeros, so that it can be edited in place. */
function documentOf(body: Uint8Array): string {
  const encoding = body[0] === 0xff || (body[0] && !body[1]) ? 'utf-16le' : body[0] === 0xfe ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(body).split('\0', 1)[0];
}

export function parseIxml(body: Uint8Array): Ixml {
  const root = childOf(parseXml(documentOf(body)), 'BWFXML');
  if (!root) throw new InputError('it holds no BWFXML');
  const speed = childOf(root, 'SPEED');
  const rate = (name: string): Rate | undefined => rateOfSpeed(textOf(speed, name), textOf(speed, 'TIMECODE_FLAG'));
  const tracks = childrenOf(childOf(root, 'TRACK_LIST'), 'TRACK').map((track) => textOf(track, 'NAME') ?? '');
  const stampRate = Number(textOf(speed, 'TIMESTAMP_SAMPLE_RATE'));
  return {
    timecodeRate: rate('TIMECODE_RATE'),
    speed: rate('CURRENT_SPEED') ?? rate('MASTER_SPEED'),
    timeReference:
      longNumber(speed, 'TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI', 'TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO') ??
      longNumber(childOf(root, 'BEXT'), 'BWF_TIME_REFERENCE_HIGH', 'BWF_TIME_REFERENCE_LOW'),
    timestampSampleRate: stampRate >= 1000 && Number.isFinite(stampRate) ? stampRate : undefined,
    notes: {
      ...Object.fromEntries(Object.entries(NOTES).map(([key, name]) => [key, textOf(root, name)])),
      tracks: tracks.some(Boolean) ? tracks : undefined,
    },
  };
}

/** The chunk with a new time and rate. It is edited as text, so that every other byte stays as its maker wrote it. */
export function restampIxml(body: Buffer, rate: Rate, timeReference: number, sampleRate: number): Buffer {
  let text = body.toString('latin1');
  if (!text.includes('</BWFXML>')) throw new InputError('the iXML is damaged or not UTF-8, and cannot be updated');
  if (!text.includes('</SPEED>')) text = text.replace(/<SPEED ?\/>/, '').replace('</BWFXML>', '<SPEED></SPEED>$&');
  const fields = speedFields(rate, timeReference, sampleRate);
  const copies = {
    BWF_TIME_REFERENCE_HIGH: fields.TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI,
    BWF_TIME_REFERENCE_LOW: fields.TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO,
  };
  for (const [name, value] of Object.entries({ ...fields, ...copies })) {
    const [old, element] = [new RegExp(`<${name}>[^<]*</${name}>|<${name} ?/>`), `<${name}>${value}</${name}>`];
    if (old.test(text)) text = text.replace(old, element);
    else if (name in fields) text = text.replace('</SPEED>', `${element}$&`);
  }
  return Buffer.from(text, 'latin1');
}
