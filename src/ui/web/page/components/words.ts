// The console words states and figures as the front panel does.
export {
  clockTime,
  figure,
  NO_TIMECODE,
  rateTitle,
  signedFigure,
  sourceTitle,
} from '../../../panel/screens/wording.js';

/** Capitalises a message, unless it starts with a key or a file's name. */
export function sentence(message: string): string {
  return /^[a-z]+( |$)/.test(message) ? message[0].toUpperCase() + message.slice(1) : message;
}
