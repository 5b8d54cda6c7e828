// Frames of Y4M or raw video from a file or a pipe, one in memory at a time.
import { InputError } from '../../engine/errors.js';
import type { Rate } from '../../engine/timecode/rate.js';
import type { VitcPictureOptions } from '../../engine/vitc/picture.js';
import { PipeSource, readBytes } from '../audio/byte-source.js';
import type { ByteSource } from '../audio/bytes.js';
import { fileInput, startTool } from '../audio/ffmpeg.js';
import { openBytes } from '../audio/open-audio.js';
import { parseY4mHeader, Y4M_FRAME_LINE, Y4M_SIGNATURE } from './y4m.js';

const MAX_LINE_BYTES = 1024;

export class VideoReader {
  private position: number;
  private frame: Uint8Array | undefined;
  private framesRead = 0;

  constructor(
    private readonly source: ByteSource,
    readonly picture: VitcPictureOptions,
    /** The stream's first line and what it says of the rate; undefined for raw video. */
    readonly y4m?: { header: string; rate: Rate | undefined },
    private readonly stopTool?: () => void,
  ) {
    this.position = y4m?.header.length ?? 0;
  }

  /** The next frame, in memory that the following call reuses; undefined at the end. */
  async read(frameBytes: number): Promise<Uint8Array | undefined> {
    if ((await readBytes(this.source, this.position, 1)).length === 0) return undefined;
    const place = `frame ${++this.framesRead} of ${this.source.name}`;
    if (this.y4m) {
      const line = await readLine(this.source, this.position);
      if (!line.startsWith(Y4M_FRAME_LINE.trim())) throw new InputError(`${place} is damaged`);
      this.position += line.length;
    }
    this.frame ??= new Uint8Array(frameBytes);
    if ((await this.source.read(this.frame, this.position)) < frameBytes) {
      throw new InputError(`${place} is cut short${this.y4m ? '' : '; check --size and --pixel-format'}`);
    }
    this.position += frameBytes;
    return this.frame;
  }

  close(): Promise<void> {
    this.stopTool?.();
    return this.source.close();
  }
}

/** With its newline; empty if there is none within the limit. */
async function readLine(source: ByteSource, position: number): Promise<string> {
  const bytes = await readBytes(source, position, MAX_LINE_BYTES);
  return bytes.toString('latin1', 0, bytes.indexOf('\n') + 1);
}

async function openY4m(source: ByteSource, stopTool?: () => void): Promise<VideoReader | undefined> {
  const header = await readLine(source, 0);
  if (!header.startsWith(Y4M_SIGNATURE)) return undefined;
  const { picture, rate } = parseY4mHeader(header);
  return new VideoReader(source, picture, { header, rate }, stopTool);
}

async function openWithFfmpeg(path: string, name: string): Promise<VideoReader | undefined> {
  const planar = 'format=gray|yuv420p|yuv422p|yuv444p|yuv411p|yuv420p10le|yuv422p10le|yuv444p10le';
  const output = [
    '-map',
    '0:v:0',
    '-vf',
    planar,
    '-vsync',
    'passthrough',
    '-strict',
    '-1',
    '-f',
    'yuv4mpegpipe',
    'pipe:1',
  ];
  const { child } = await startTool('ffmpeg', ['-nostdin', ...fileInput(path), ...output], name);
  return openY4m(new PipeSource(child.stdout, name), () => child.kill('SIGKILL'));
}

/** Y4M is known by its first line. Anything else is raw if `raw` describes it, and otherwise goes through ffmpeg. */
export async function openVideo(path: string, raw?: VitcPictureOptions): Promise<VideoReader> {
  const source = openBytes(path);
  const direct = (await openY4m(source)) ?? (raw && new VideoReader(source, raw));
  if (direct) return direct;
  await source.close();
  const converted = source.sizeBytes === null ? undefined : await openWithFfmpeg(path, source.name);
  if (converted) return converted;
  throw new InputError(
    `${source.name} is not Y4M${source.sizeBytes === null ? '' : ' or other video that ffmpeg reads'}; for raw video, give --size`,
  );
}
