// Videos whose every frame shows its own number, in binary, as black and white bars.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { scratchFolder } from './cli.js';

export const ffmpeg = (...args: string[]) => execFileSync('ffmpeg', ['-v', 'error', '-nostdin', ...args]);

/** H.264 with B-frames, so that frames are stored out of order. */
export function numberedVideo(speed: string, timecode: string, frames: number) {
  const path = join(scratchFolder(), 'numbered.mov');
  const bars = `nullsrc=s=12x2:r=${speed},format=gray,geq='255*mod(floor(N/pow(2,X)),2)',scale=192:32:flags=neighbor`;
  const codec = '-pix_fmt yuv420p -c:v libx264 -preset veryfast -bf 2 -g 50 -threads 1'.split(' ');
  ffmpeg('-f', 'lavfi', '-i', bars, '-frames:v', `${frames}`, ...codec, '-timecode', timecode, path);
  return path;
}

/** The number in the picture on show, or null during a seek. */
export const numberOnShow = (page: Page) =>
  page.locator('video').evaluate((video: HTMLVideoElement) => {
    const canvas = new OffscreenCanvas(192, 32).getContext('2d');
    canvas.drawImage(video, 0, 0);
    const { data } = canvas.getImageData(0, 16, 192, 1);
    const bits = Array.from({ length: 12 }, (_, bit) => (data[4 * (16 * bit + 8)] >> 7) << bit);
    return video.seeking ? null : bits.reduce((sum, bit) => sum + bit);
  });
