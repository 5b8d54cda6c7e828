import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../../../../../engine/counted.js';
import { checkSong } from '../../../../../engine/cues/check-show.js';
import { carryFrame, labelOfTime } from '../../../../../engine/cues/labels.js';
import { NO_OFFSET, type Song } from '../../../../../engine/cues/show.js';
import { at, InputError, messageOf } from '../../../../../engine/errors.js';
import type { TempoMapData } from '../../../../../engine/music/sections.js';
import { formatTempoText, parseTempoText } from '../../../../../engine/music/tempo-text.js';
import { parseRate } from '../../../../../engine/timecode/rate.js';
import { sentence } from '../../../../wording.js';
import type { HeldShow } from '../../box/show.js';
import { Button, Card, Empty, FileButton } from '../../components/controls.js';
import { AreaField, FormDialog, labelOfTyped, TextField, TimeField, useFields } from './form.js';
import { editShow } from './history.js';
import { previewFile } from './import.js';

const BLANK_SONG: Song = { name: '', start: '', end: '', offset: NO_OFFSET, tempoMap: null };

function tempoFields(map: TempoMapData | null): { tempo: string; startSeconds: string } {
  return { tempo: map ? formatTempoText(map) : '', startSeconds: String(map?.startSeconds ?? 0) };
}

function tempoSummary(map: TempoMapData | null): string {
  if (!map) return 'No tempo map';
  const changes = map.tempos.length + map.meters.length - 2;
  const first = `${Number(map.tempos[0].bpm.toFixed(1))} bpm · ${map.meters[0].beats}/${map.meters[0].noteType}`;
  return changes > 0 ? `${first} · ${counted(changes, 'change')}` : first;
}

function SongForm({ held, song, onClose }: { held: HeldShow; song: Song; onClose(): void }): JSX.Element {
  const { show, compiled } = held;
  const rate = parseRate(show.rate);
  const was = song === BLANK_SONG ? null : song;
  const [fields, set, bind] = useFields(() => {
    const { tempoMap, ...texts } = song;
    return { ...texts, ...tempoFields(tempoMap) };
  });
  const [fileNews, setFileNews] = useState('');
  const labelOf = (frame: number): string => labelOfTime(carryFrame(Math.floor(frame), compiled.rate, rate), rate);
  const index = Math.max(
    0,
    show.songs.findIndex(({ name }) => name === song.name),
  );

  async function takeFile(file: File): Promise<void> {
    try {
      const found = (await previewFile(file, { rate: show.rate })).show.songs.at(0);
      if (!found?.tempoMap) throw new InputError('it has no tempo map');
      const range = fields.start || fields.end ? {} : { start: found.start, end: found.end };
      set({ name: fields.name || found.name, ...range, ...tempoFields(found.tempoMap) });
      setFileNews(`${file.name}: ${tempoSummary(found.tempoMap)}`);
    } catch (error) {
      setFileNews(`${file.name}: ${sentence(messageOf(error))}`);
    }
  }

  function save(): Promise<void> {
    const [start, end] = [labelOfTyped('Start', fields.start, show.rate), labelOfTyped('End', fields.end, show.rate)];
    const offset = labelOfTyped('Offset', fields.offset || '0', show.rate);
    const tempoMap = at('Tempo map', () => parseTempoText(fields.tempo, Number(fields.startSeconds.replace(',', '.'))));
    const now = checkSong({ name: fields.name, start, end, offset, tempoMap }, rate);
    return editShow(show, `${was ? 'change' : 'add'} song ${now.name}`, {
      kind: 'song',
      ...(was && { index }),
      was,
      now,
    });
  }

  function remove(): Promise<void> {
    const tied = compiled.cues.filter(({ cue }) => 'song' in cue && cue.song === song.name).length;
    if (tied > 0) throw new InputError(`Its bars time ${counted(tied, 'cue')}. Move or delete those first.`);
    return editShow(show, `delete song ${song.name}`, { kind: 'song', index, was, now: null });
  }

  return (
    <FormDialog
      title={was ? 'Edit song' : 'New song'}
      onSave={save}
      onDelete={was ? remove : undefined}
      onClose={onClose}
    >
      <TextField label="Name" autofocus {...bind('name')} />
      <TimeField
        label="Start"
        span={3}
        placeholder="HH:MM:SS:FF"
        {...bind('start')}
        onTake={(frame) => set({ start: labelOf(frame) })}
      />
      <TimeField
        label="End"
        span={3}
        placeholder="HH:MM:SS:FF"
        {...bind('end')}
        onTake={(frame) => set({ end: labelOf(frame) })}
      />
      <TextField
        label="Offset"
        span={3}
        help="Moves its cues and music later; negative is earlier."
        {...bind('offset')}
      />
      <TextField
        label="Bar 1"
        span={3}
        help="Seconds from the start to the first downbeat."
        {...bind('startSeconds')}
      />
      <AreaField
        label="Tempo map"
        rows={5}
        mono
        {...bind('tempo')}
        help={
          <>
            A change a line: its bar, then a tempo, a meter or both, as in <code>1 120 4/4</code>
            <code>17 96 3/4</code>
            <code>33:3 100 ramp</code>
            <code>95.5s 140</code>. While it is empty, there are no bars and no MIDI clock.
          </>
        }
      />
      <div class="row">
        <FileButton accept=".mid,.midi,.smf,.rmi" onFile={takeFile}>
          From a MIDI file
        </FileButton>
        <span class="quiet" role="status">
          {fileNews}
        </span>
      </div>
    </FormDialog>
  );
}

export function Songs({ held, readOnly }: { held: HeldShow; readOnly: boolean }): JSX.Element {
  const [editing, setEditing] = useState<Song>();
  const { songs } = held.compiled;
  return (
    <Card
      title="Songs"
      tools={
        !readOnly && (
          <Button icon="plus" onClick={() => setEditing(BLANK_SONG)}>
            New song
          </Button>
        )
      }
    >
      {songs.length === 0 && <Empty>A song names a range of timecode, and can have a tempo map.</Empty>}
      <ul class="picks">
        {songs.map((song) => (
          <li key={song.name}>
            <button type="button" disabled={readOnly} onClick={() => setEditing(song)}>
              <b>{song.name}</b>{' '}
              <span class="quiet mono">
                {song.start} – {song.end}
              </span>{' '}
              <span class="quiet">{tempoSummary(song.tempoMap)}</span>
            </button>
          </li>
        ))}
      </ul>
      {editing && <SongForm held={held} song={editing} onClose={() => setEditing(undefined)} />}
    </Card>
  );
}
