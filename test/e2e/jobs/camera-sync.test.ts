// Follows docs/how-to/camera-sync.md.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder, timekeeper } from '../../support/cli.js';
import { needs, noProgram } from '../../support/needs.js';

const ffmpeg = (...args: string[]) => execFileSync('ffmpeg', ['-v', 'error', ...args]);

/** An MP4 at 25 fps, whose sound is two seconds of LTC for each set of options to `generate`. */
function take(timecode: string, ...parts: string[]) {
  const folder = scratchFolder();
  const sounds = parts.flatMap((options, i) => {
    const path = join(folder, `${i}.wav`);
    expect(timekeeper(['generate', path, '--duration', '2s', ...options.split(' ')]).status).toBe(0);
    return ['-i', path];
  });
  const path = join(folder, 'take.mp4');
  const streams = `concat=n=${parts.length}:v=0:a=1;color=s=32x32:r=25:d=${2 * parts.length}`;
  ffmpeg(...sounds, '-filter_complex', streams, '-c:v', 'mpeg4', '-c:a', 'aac', '-timecode', timecode, path);
  return path;
}

describe("a camera's recording that will not sync", () => {
  needs(noProgram('ffmpeg'));

  test('has LTC at another rate than its picture', () => {
    const { stderr } = timekeeper(['inspect', take('10:00:00:00', '--start 10:00:00:00 --rate 29.97 --level -18')]);
    expect(stderr).toContain('the LTC is at 29.97 but the file is at 25');
  });

  test('is too quiet, and jumps', () => {
    const path = take('10:00:00:00', '--start 10:00:00:00 --level -58', '--start 10:05:00:00 --level -58');
    expect(timekeeper(['inspect', path]).stderr).toContain('the LTC jumps');
    const { stdout } = timekeeper(['decode', path]);
    expect(stdout).toMatch(/Health +Too quiet/);
    expect(stdout).toMatch(/0:02.000 +jump +ahead from 10:00:01:24 to 10:05:00:00/);
  });

  test('has a start that is not its LTC, until it is given that', () => {
    const path = take('09:59:59:20', '--start 10:00:00:00 --level -18');
    expect(timekeeper(['inspect', path]).stdout).toContain(
      '10:00:00:00 at 25, on channel 1; 5 frames ahead of the start',
    );
    const mended = join(scratchFolder(), 'mended.mov');
    ffmpeg('-i', path, '-map', '0:v', '-map', '0:a', '-c', 'copy', '-timecode', '10:00:00:00', mended);
    expect(timekeeper(['inspect', mended])).toMatchObject({
      stdout: expect.stringContaining('agrees with the start'),
      stderr: '',
    });
  });

  test('has no LTC', () => {
    const path = join(scratchFolder(), 'take.mp4');
    ffmpeg('-filter_complex', 'sine=d=1;color=s=32x32:r=25:d=1', '-c:v', 'mpeg4', '-c:a', 'aac', path);
    expect(timekeeper(['inspect', path]).stdout).toMatch(/LTC +none found in the first 60 s/);
  });
});
