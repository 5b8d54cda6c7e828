import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { parseStart } from '../../../../../../engine/timecode/job-times.js';
import { parseRate } from '../../../../../../engine/timecode/rate.js';
import { relabel } from '../../../../../../media/inspect/facts.js';
import { FramePlayer } from '../../../../../../media/video/frame-player.js';
import { VideoTiming } from '../../../../../../media/video/video-timing.js';
import { rateTitle } from '../../../../../wording.js';
import { Button, Card, FileButton } from '../../../components/controls.js';
import { useDroppedFile } from '../../../components/dropped-file.js';
import { ALL_RATES, Field, outcomeOf, Problem, useForm } from '../parts.js';
import { Transport } from './transport.js';

interface Movie {
  readonly name: string;
  readonly address: string;
  readonly timing: VideoTiming;
}

function sourceNote({ error, start, variableRate }: VideoTiming): string {
  if (error) return 'The rate and start are read from MP4 and MOV only, and this file gave none. Set them here.';
  const found = start ? 'The rate and start are the file’s own.' : 'The file gives a rate, but no start timecode.';
  return variableRate ? `${found} Its frames differ in length, so a step may not be one frame.` : found;
}

function MoviePlayer({ movie, opener, shown }: { movie: Movie; opener: JSX.Element; shown: boolean }): JSX.Element {
  const { name, address, timing } = movie;
  const [video, setVideo] = useState<HTMLVideoElement | 'unplayable'>();
  const [muted, setMuted] = useState(true);
  const [form, bind] = useForm({ rate: '', start: '' });
  const rate = form.rate ? parseRate(form.rate) : timing.rate;
  const ownStart = relabel(timing.start)(rate)?.wrap().format() ?? '00:00:00:00';
  const { value: start, problem } = outcomeOf(() => parseStart(form.start.trim() || ownStart, rate).format());
  const player = useMemo(
    () =>
      typeof video === 'object' &&
      new FramePlayer(video, { rate, start: start ?? ownStart, offsetSeconds: timing.offsetSeconds }),
    [video, rate.name, start],
  );
  const ownRate = `${rateTitle(timing.rate.name)} (${timing.error ? 'a guess' : 'file'})`;
  // A codec that the browser lacks leaves a file with sound and no picture.
  const loaded = (element: HTMLVideoElement): void => setVideo(element.videoWidth > 0 ? element : 'unplayable');
  const sound = (
    <Button aria-pressed={!muted} onClick={() => setMuted(!muted)}>
      Sound
    </Button>
  );
  return (
    <div class="tool player">
      <Card title="Video player" tools={[sound, opener]}>
        {video === 'unplayable' ? (
          <p class="problem" role="alert">
            This browser cannot show {name}. MP4 with H.264 plays almost everywhere; ProRes and DNxHD do not.
          </p>
        ) : (
          <video
            src={address}
            aria-label={name}
            muted={muted}
            playsInline
            onLoadedMetadata={({ currentTarget }) => loaded(currentTarget)}
            onError={() => setVideo('unplayable')}
          />
        )}
        <p class="quiet path">{name}</p>
      </Card>
      {player && typeof video === 'object' && (
        <Card title="Transport">
          <Transport video={video} player={player} shown={shown} />
          <div class="tool-fields ruled">
            <Field label="Video rate" choices={[['', ownRate], ...ALL_RATES]} {...bind('rate')} />
            <Field label="First frame" placeholder={ownStart} {...bind('start')} />
          </div>
          <Problem text={problem} />
          <p class="quiet">{sourceNote(timing)}</p>
        </Card>
      )}
    </div>
  );
}

export function Player({ shown }: { shown: boolean }): JSX.Element {
  const [movie, setMovie] = useState<Movie>();
  const newest = useRef<File>(undefined);
  async function open(file: File): Promise<void> {
    newest.current = file;
    const timing = await new VideoTiming({ rate: 24 }).detect(file);
    if (newest.current === file) setMovie({ name: file.name, address: URL.createObjectURL(file), timing });
  }
  useDroppedFile(open, shown);
  useEffect(() => () => movie && URL.revokeObjectURL(movie.address), [movie]);
  const opener = <FileButton onFile={open}>Open a video</FileButton>;
  if (movie) return <MoviePlayer key={movie.address} movie={movie} opener={opener} shown={shown} />;
  return (
    <Card title="Video player">
      <div class="drop-zone">
        <p>Drop a video here to step through it by the frame, or to have it chase the box.</p>
        {opener}
        <p class="quiet">It plays in this browser, and is not sent anywhere.</p>
      </div>
    </Card>
  );
}
