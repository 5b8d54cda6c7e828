import './cue-label.css';
import type { JSX } from 'preact';
import type { CueDetails } from '../../../../engine/cues/show.js';

/** A cue's colour, number, name and department. */
export function CueLabel({
  cue,
}: {
  cue: Pick<CueDetails, 'number' | 'name' | 'department'> & { colour?: string };
}): JSX.Element {
  return (
    <span class="cue-label">
      {cue.colour !== undefined && <i style={{ background: cue.colour || 'var(--line)' }} />}
      {cue.number && <b>{cue.number}</b>} <span class="cue-name">{cue.name}</span>{' '}
      {cue.department && <span class="tag dim">{cue.department}</span>}
    </span>
  );
}
