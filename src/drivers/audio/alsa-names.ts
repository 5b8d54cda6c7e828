import { AUDIO } from '../pins.js';

/** What the `audio.device` setting stands for. */
export interface AlsaRoute {
  readonly captureName: string;
  readonly playbackName: string;
  /** The converters' group delays, where they are known. */
  readonly inputDelaySamples: number;
  readonly outputDelaySamples: number;
}

const PCM1808_DELAY_SAMPLES = 17.4;
/** Revisions of its data sheet say 20 or 22. */
const PCM5102_DELAY_SAMPLES = 21;

const BOARD_NAME = new RegExp(`^((plug)?hw:(CARD=)?)?${AUDIO.cardName}(,(DEV=)?[01])?$`, 'i');

/** The box's card, however it is spelled; `CAPTURE+PLAYBACK`; or one ALSA name for both. */
export function routeOf(name: string): AlsaRoute {
  if (BOARD_NAME.test(name.trim())) {
    return {
      captureName: `hw:${AUDIO.cardName},${AUDIO.captureDevice}`,
      playbackName: `hw:${AUDIO.cardName},${AUDIO.playbackDevice}`,
      inputDelaySamples: PCM1808_DELAY_SAMPLES,
      outputDelaySamples: PCM5102_DELAY_SAMPLES,
    };
  }
  const [captureName, playbackName = captureName] = name.split('+').map((part) => part.trim());
  return { captureName, playbackName, inputDelaySamples: 0, outputDelaySamples: 0 };
}
