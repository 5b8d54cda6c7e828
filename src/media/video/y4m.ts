// YUV4MPEG2: a line of text, then frames of planar video, each after a line of its own.
import { InputError, quote } from '../../engine/errors.js';
import { type Rate, snapRate } from '../../engine/timecode/rate.js';
import { LINE_SYSTEMS, type VitcPictureOptions } from '../../engine/vitc/picture.js';

export const Y4M_SIGNATURE = 'YUV4MPEG2 ';
export const Y4M_FRAME_LINE = 'FRAME\n';

const INTERLACE = { t: 'top', b: 'bottom' } as const;
/** For 4:3 in the 720-wide systems. */
const PIXEL_ASPECTS: Record<number, string> = {
  [LINE_SYSTEMS[525].height]: '10:11',
  [LINE_SYSTEMS[625].height]: '12:11',
};

function pixelFormatOf(colourSpace: string): string {
  const match = /^(mono|411|420|422|444)(?:jpeg|mpeg2|paldv|p?(\d+))?$/.exec(colourSpace);
  if (!match) throw new InputError(`the video's colour space ${quote(colourSpace)} is not grey or plain YUV`);
  return `${match[1] === 'mono' ? 'gray' : `yuv${match[1]}p`}${match[2] ? `${match[2]}le` : ''}`;
}

export function parseY4mHeader(line: string): { picture: VitcPictureOptions; rate: Rate | undefined } {
  const fields = new Map(
    line
      .trim()
      .split(' ')
      .map((field) => [field[0], field.slice(1)]),
  );
  const [frames, seconds] = (fields.get('F') ?? '').split(':').map(Number);
  const picture = {
    width: Number(fields.get('W') ?? 0),
    height: Number(fields.get('H') ?? 0),
    pixelFormat: pixelFormatOf(fields.get('C') ?? '420'),
    interlace: INTERLACE[fields.get('I') as keyof typeof INTERLACE],
  };
  return { picture, rate: frames > 0 && seconds > 0 ? snapRate(frames, seconds) : undefined };
}

export function y4mHeader({ width, height, pixelFormat = 'gray', interlace }: VitcPictureOptions, rate: Rate): string {
  if (pixelFormat === 'rgb24') throw new InputError('Y4M cannot hold RGB; use gray, planar YUV or a raw file');
  const colourSpace = pixelFormat
    .replace('gray', 'mono')
    .replace(/^yuv|p$|le$/g, '')
    .replace(/^420$/, '420mpeg2');
  const range = pixelFormat.startsWith('gray') ? 'FULL' : 'LIMITED';
  const timing = `F${rate.numerator}:${rate.denominator} I${interlace?.[0] ?? 'p'}`;
  return `${Y4M_SIGNATURE}W${width} H${height} ${timing} A${PIXEL_ASPECTS[height] ?? '1:1'} C${colourSpace} XCOLORRANGE=${range}\n`;
}
