// Names are refused, not repaired, so that a file is where it was asked for. The rules are those of Windows, the strictest.
import { InputError, quote } from '../../engine/errors.js';

const MAX_NAME_BYTES = 255;

/** The name of one file or folder, which cannot lead out of the folder that it is in. */
export function plainName(given: string, extension = ''): string {
  const name = given + extension;
  if (/[/\\]/.test(given) || /^\.+$/.test(given))
    throw new InputError(`the name ${quote(given)} holds a folder; files stay in the output folder`);
  if (/[:*?"<>|\p{Cc}]/u.test(name) || /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name)) {
    throw new InputError(
      `the name ${quote(given)} cannot be a file on every system; avoid : * ? " < > | and device names`,
    );
  }
  if (new TextEncoder().encode(name).length > MAX_NAME_BYTES)
    throw new InputError(`the name ${quote(given)} is too long`);
  return name;
}

export const isWavName = (name: string): boolean => /\.(wav|bwf)$/i.test(name);

export function wavName(given: string): string {
  return plainName(given, isWavName(given) ? '' : '.wav');
}
