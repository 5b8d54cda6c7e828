// The timecode in the header of an OpenEXR or DPX picture.
import { type Rate, snapRate } from '../../engine/timecode/rate.js';

export interface ImageHeader {
  /** The packed time word, as TV60. */
  timeWord?: number;
  userBits?: number;
  rate?: Rate;
}

export const IMAGE_HEADER_BYTES = 1 << 20;
const EXR_MAGIC = 20_000_630;
const DPX = { imageOffset: 4, filmRate: 1724, timeWord: 1920, userBits: 1924, televisionRate: 1940, end: 2048 };
const DPX_UNDEFINED = 0xffff_ffff;

function plausibleRate(frames: number, seconds = 1): Rate | undefined {
  return frames / seconds >= 1 && frames / seconds <= 1000 ? snapRate(frames, seconds) : undefined;
}

/** Each attribute is a name, a type, a size and a value; an empty name ends them. */
function readExr(bytes: Buffer): ImageHeader {
  const header: ImageHeader = {};
  for (let at = 8; bytes[at]; ) {
    const nameEnd = bytes.indexOf(0, at);
    const value = bytes.indexOf(0, nameEnd + 1) + 5;
    if (nameEnd < 0 || value < at || value + 8 > bytes.length) break;
    const attribute = bytes.toString('latin1', at, value - 5);
    const [first, second] = [bytes.readUInt32LE(value), bytes.readUInt32LE(value + 4)];
    if (attribute === 'timeCode\0timecode') Object.assign(header, { timeWord: first, userBits: second });
    if (attribute === 'framesPerSecond\0rational') header.rate = plausibleRate(first, second);
    at = value + bytes.readUInt32LE(value - 4);
  }
  return header;
}

function readDpx(bytes: Buffer, littleEndian: boolean): ImageHeader {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // The film and television headers are optional; the picture may start in their place.
  if (bytes.length < DPX.end || view.getUint32(DPX.imageOffset, littleEndian) < DPX.end) return {};
  const [timeWord, userBits] = [DPX.timeWord, DPX.userBits].map((at) => view.getUint32(at, littleEndian));
  const [television, film] = [DPX.televisionRate, DPX.filmRate].map((at) =>
    plausibleRate(view.getFloat32(at, littleEndian)),
  );
  if (timeWord === DPX_UNDEFINED) return { rate: television ?? film };
  return { timeWord, userBits: userBits === DPX_UNDEFINED ? undefined : userBits, rate: television ?? film };
}

/** Empty for any other kind of picture. */
export function readImageHeader(bytes: Buffer): ImageHeader {
  const magic = bytes.toString('latin1', 0, 4);
  if (magic === 'SDPX' || magic === 'XPDS') return readDpx(bytes, magic === 'XPDS');
  return bytes.length >= 8 && bytes.readUInt32LE(0) === EXR_MAGIC ? readExr(bytes) : {};
}
