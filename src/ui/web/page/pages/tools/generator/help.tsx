import type { JSX } from 'preact';
import { Card } from '../../../components/controls.js';

const TOPICS = {
  'Drop frame':
    'At 29.97, plain counting falls behind the clock by 3.6 s an hour. Drop frame (DF) keeps up by skipping the labels 00 and 01 at the start of each minute, except every tenth. No picture or sound is lost. Use what the rest of the show uses.',
  'NTSC rates':
    '23.976, 29.97 and 59.94 count like 24, 30 and 60, but run 0.1 % slower. They look alike on a display, and a mix-up drifts by 3.6 s an hour. A duration such as 10m is real time; 00:10:00:00 counts labels.',
  'Pre-roll':
    'Equipment needs a few seconds of timecode before it locks. Pre-roll adds them before the start, on top of the duration: with 10s, a file for 01:00:00:00 begins at 00:59:50:00.',
  'File size':
    'A minute of mono at 48 kHz is 5.76 MB in 16-bit, 8.64 MB in 24-bit and 11.5 MB in float. Stereo doubles that, and so does 96 kHz. 16-bit is plenty for LTC. Keep the file as WAV: MP3 and AAC smear its edges.',
};

export function Help(): JSX.Element {
  return (
    <Card title="Help">
      <div>
        {Object.entries(TOPICS).map(([title, text]) => (
          <details key={title}>
            <summary>{title}</summary>
            <p class="quiet">{text}</p>
          </details>
        ))}
      </div>
    </Card>
  );
}
