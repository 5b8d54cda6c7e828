import type { Command } from 'commander';
import { at, InputError } from '../../../engine/errors.js';
import { applyPatch, patchOfAssignments } from '../../../engine/settings/change.js';
import { DEFAULT_SETTINGS, type Settings } from '../../../engine/settings/schema.js';
import { generatorRateOf } from '../../../engine/settings/timecodes.js';
import { describeEvent, type EventDescription } from '../../../engine/sync/events.js';
import { parseLength } from '../../../engine/timecode/job-times.js';
import { AtomicFile, discardOnInterrupt } from '../../../media/atomic-file.js';
import type { AudioReader } from '../../../media/audio/audio-reader.js';
import { openAudio } from '../../../media/audio/open-audio.js';
import { formatMidiLogLine, readMidiLog } from '../../../media/midi-log.js';
import { isSameFile } from '../../../media/same-file.js';
import { WavWriter } from '../../../media/wav/writer.js';
import { replay, replaySampleRateHz } from '../../../runtime/replay.js';
import { startProgress } from '../progress.js';

const MAX_DURATION_S = 7 * 86_400;
const [MIN_SAMPLE_RATE_HZ, MAX_SAMPLE_RATE_HZ] = [8000, 384_000];
const MAX_LISTED_EVENTS = 200;

interface Options {
  readonly ltcIn?: string;
  readonly midiIn?: string;
  readonly ltcOut?: string;
  readonly midiOut?: string;
  readonly show?: string;
  readonly duration: string;
  readonly set?: string[];
}

function checkFilesDiffer({ ltcIn, midiIn, show, ltcOut, midiOut }: Options): void {
  const inputs = Object.entries({ '--ltc-in': ltcIn, '--midi-in': midiIn, '--show': show });
  const outputs = Object.entries({ '--ltc-out': ltcOut, '--midi-out': midiOut });
  for (const [flag, path] of outputs) {
    const twin = [...inputs, ...outputs].find(
      ([other, given]) => other !== flag && path && given && isSameFile(path, given),
    );
    if (twin) throw new InputError(`${flag} and ${twin[0]} are the same file, ${path}; give the output another name`);
  }
}

function settingsOf({ set = [] }: Options): Settings {
  const settings = applyPatch({ ...DEFAULT_SETTINGS, 'cues.armOnBoot': true }, patchOfAssignments(set));
  if (settings.source === 'clock' || settings['generate.start'] === 'clock') {
    throw new InputError('replay runs in virtual time, which has no time of day; set generate.start to a timecode');
  }
  return settings;
}

function durationOf({ duration }: Options, settings: Settings): number {
  const durationS = at('--duration', () => parseLength(duration, generatorRateOf(settings), 'off').seconds);
  if (durationS > 0 && durationS <= MAX_DURATION_S) return durationS;
  throw new InputError(`--duration must be above zero and at most ${MAX_DURATION_S / 3600}h`);
}

function checkInput({ sampleRateHz, channels }: AudioReader, path: string): void {
  if (sampleRateHz < MIN_SAMPLE_RATE_HZ || sampleRateHz > MAX_SAMPLE_RATE_HZ) {
    throw new InputError(
      `${path} is at ${sampleRateHz} Hz; replay takes ${MIN_SAMPLE_RATE_HZ} to ${MAX_SAMPLE_RATE_HZ}`,
    );
  }
  if (channels > 2) console.error(`warning: ${path} has ${channels} channels; the first two are LTC A and LTC B`);
}

function eventLine(atS: number, { timecode, message }: Pick<EventDescription, 'timecode' | 'message'>): string {
  return `${atS.toFixed(2).padStart(9)} s  ${(timecode ?? '').padEnd(11)}  ${message}`;
}

async function replayFiles(options: Options, settings: Settings, ltcIn: AudioReader | null): Promise<string[]> {
  const durationS = durationOf(options, settings);
  const midiIn = options.midiIn ? readMidiLog(options.midiIn) : [];
  const format = { sampleRate: replaySampleRateHz(ltcIn), channels: 1, bits: '24' } as const;
  const events: string[] = [];
  let eventCount = 0;
  const list = (line: string): void => {
    if (++eventCount <= MAX_LISTED_EVENTS) events.push(line);
  };
  // The importers load only for a show, which keeps the start quick.
  const show = options.show
    ? new (await import('../replayed-show.js')).ReplayedShow(options.show, settings, (atS, cue) =>
        list(eventLine(atS, cue)),
      )
    : undefined;
  const progress = startProgress('Replaying', durationS);
  let ltcOut: WavWriter | undefined;
  let midiOut: AtomicFile | undefined;
  try {
    if (options.ltcOut) ltcOut = new WavWriter(options.ltcOut, format, { overwrite: true });
    if (options.midiOut) midiOut = new AtomicFile(options.midiOut, { overwrite: true });
    const end = await replay({
      settings,
      durationS,
      ltcIn,
      midiIn,
      midiSenders: show?.midiSenders,
      tasks: show && [show],
      onLtc: (samples) => ltcOut?.write(samples),
      onMidi: (line) => midiOut?.write(Buffer.from(formatMidiLogLine(line))),
      onEvent: (event) => list(eventLine(event.atS, describeEvent(event))),
      onProgress: progress.update,
    });
    ltcOut?.finish();
    midiOut?.finish();
    if (eventCount > events.length) events.push(`... and ${eventCount - events.length} more events`);
    return [
      ...events,
      end.timecode ? `Ended ${end.state} at ${end.timecode}, ${end.rate} fps` : 'No timecode was sent',
    ];
  } finally {
    progress.stop();
    ltcOut?.discard();
    midiOut?.discard();
  }
}

async function run(options: Options): Promise<void> {
  const settings = settingsOf(options);
  checkFilesDiffer(options);
  discardOnInterrupt();
  const ltcIn = options.ltcIn ? await openAudio(options.ltcIn) : null;
  try {
    if (ltcIn) checkInput(ltcIn, options.ltcIn ?? '');
    console.log((await replayFiles(options, settings, ltcIn)).join('\n'));
    for (const warning of ltcIn?.warnings ?? []) console.error(`warning: ${warning}`);
  } finally {
    await ltcIn?.close();
  }
}

export function define(command: Command): void {
  command
    .description("play files through the box's engine in virtual time, and record its outputs")
    .option('--ltc-in <file>', 'audio for the inputs: left is LTC A, right is LTC B')
    .option('--midi-in <file>', 'JSON lines for the MIDI input')
    .option('--show <file>', 'a show or any cue file to play, armed unless cues.armOnBoot is off')
    .requiredOption('--duration <time>', 'how long to run, such as 12s or 2h')
    .option('--ltc-out <file>', 'a WAV file of the LTC output; it is replaced if it exists')
    .option('--midi-out <file>', 'JSON lines of the MIDI output; it is replaced if it exists')
    .option('--set <key=value>', 'a setting; give it as often as needed', (one, all: string[] = []) => [...all, one])
    .addHelpText(
      'after',
      '\nExample:\n  timekeeper replay --ltc-in camera.wav --duration 60s --ltc-out clean.wav --midi-out mtc.jsonl --set mode=jam',
    )
    .action(run);
}
