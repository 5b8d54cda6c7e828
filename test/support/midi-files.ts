import { writeMidi } from 'midi-file';

export const tempo = (deltaTime: number, bpm: number) => ({
  deltaTime,
  type: 'setTempo',
  microsecondsPerBeat: 60e6 / bpm,
});
export const meter = (deltaTime: number, numerator: number, denominator: number) => ({
  deltaTime,
  type: 'timeSignature',
  numerator,
  denominator,
});
export const marker = (deltaTime: number, text: string) => ({ deltaTime, type: 'marker', text });
export const offset = (frameRate: number, hour: number, frame = 0, subFrame = 0) => ({
  deltaTime: 0,
  type: 'smpteOffset',
  frameRate,
  hour,
  min: 0,
  sec: 0,
  frame,
  subFrame,
});

/** A Standard MIDI File, by default of format 1 with 480 ticks a quarter. */
export function midiFile(tracks: object[][], header: object = { ticksPerBeat: 480 }) {
  const ended = tracks.map((track) => [...track, { deltaTime: 0, type: 'endOfTrack' }]);
  return Buffer.from(writeMidi({ header: { format: 1, ...header }, tracks: ended } as never));
}
