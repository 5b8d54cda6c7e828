// A backup carries the box's own show, under the key `show`.

import { checkShow } from '../../../engine/cues/check-show.js';
import type { Show } from '../../../engine/cues/show.js';
import { at } from '../../../engine/errors.js';
import { decodeText } from '../../../media/text/decode.js';
import { parseJson } from '../../../media/text/json.js';

export function withShow(backup: string, show: Show): string {
  return `${JSON.stringify({ ...JSON.parse(backup), show })}\n`;
}

/** Throws an InputError if there is a show and it will not do. */
export function splitBackup(bytes: Uint8Array): { settings: Uint8Array; show: Show | null } {
  const text = decodeText(bytes);
  if (!/"show"\s*:\s*\{/.test(text)) return { settings: bytes, show: null };
  return at('the backup cannot be used', () => {
    const { show, ...settings } = Object(parseJson(text));
    return { settings: Buffer.from(JSON.stringify(settings)), show: show ? at('show', () => checkShow(show)) : null };
  });
}
