import { counted } from '../../../../../engine/counted.js';
import type { Show } from '../../../../../engine/cues/show.js';

export function contentsOf({ lists, songs, rate }: Show): string {
  const cues = counted(
    lists.reduce((sum, list) => sum + list.cues.length, 0),
    'cue',
  );
  return `${cues}${songs.length > 0 ? ` and ${counted(songs.length, 'song')}` : ''} at ${rate} fps`;
}
