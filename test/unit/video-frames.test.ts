import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FramePlayer, VideoFrames } from '../../src/index.js';

const element = (duration = 100) => Object.assign(new EventTarget(), { currentTime: 0, duration, pause: vi.fn() });

test('a seek aims at the middle of the frame, past the offset', () => {
  const video = element();
  new FramePlayer(video).seek('00:01:12:22');
  expect(video.currentTime).toBe(72.9375);
  new FramePlayer(video, { rate: 25, start: '23:59:59:00', offsetSeconds: 2 }).seek('00:00:01', { hms: true });
  expect(video.currentTime).toBe(4.02);
});

test("a frame is found from its middle, and from its start cut to a browser's microsecond", () => {
  fc.assert(
    fc.property(fc.constantFrom('23.976', '25', '29.97df', '59.94'), fc.nat(1e6), (rate, frame) => {
      const frames = new VideoFrames({ rate, start: '20:00:00:00', offsetSeconds: 0.08 });
      const startS = 0.08 + (frame * frames.rate.denominator) / frames.rate.numerator;
      expect([frames.seekTime(frame), Math.floor(startS * 1e6) / 1e6].map((time) => frames.frameAt(time))).toEqual([
        frame,
        frame,
      ]);
      expect(frames.frameOf(frames.timecodeOf(frame))).toBe(frame);
    }),
  );
});

test('stepping pauses, and stops at both ends', () => {
  const video = element(1);
  const player = new FramePlayer(video, { rate: 25 });
  const frames = [1, 10, -20, 99].map((count) => {
    player.step(count);
    return player.frame;
  });
  expect([frames, video.pause.mock.calls.length]).toEqual([[1, 11, 0, 24], 4]);
});

test('a listener hears each new frame and each seek until it is stopped', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const [video, heard] = [element(), []];
  const stop = new FramePlayer(video, { rate: 25 }).listen((_, frame) => heard.push(frame));
  for (const time of [0, 0.01, 0.05]) {
    video.currentTime = time;
    vi.advanceTimersByTime(20);
  }
  video.dispatchEvent(new Event('seeked'));
  stop();
  video.currentTime = 5;
  vi.advanceTimersByTime(100);
  expect(heard).toEqual([0, 1, 1]);
});
