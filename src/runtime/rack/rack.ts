import { DEFAULT_DECK } from '../../drivers/audio/deck.js';
import { type DeckChange, type DeckControls, parseDeckChange } from '../../drivers/audio/deck-state.js';
import { frameOfLabel } from '../../engine/settings/timecodes.js';
import { formatPosition } from '../../engine/timecode/label.js';
import { RATES } from '../../engine/timecode/rate.js';
import type { LogEntry, SimulatedRack } from '../../ui/box.js';
import { allocateLatest, Latest } from '../shared/latest.js';
import type { MidiHistory } from '../shared/midi-history.js';
import { DECK_POSITION, type RackMessage, type RackSetup } from './messages.js';
import type { Recording } from './recording.js';

/** The simulated rack as the main thread holds it. */
export class Rack implements SimulatedRack {
  /** To the audio thread, once there is one. */
  send: (message: RackMessage) => void = () => {};
  private controls: DeckControls = DEFAULT_DECK;
  private recording: Recording | null = null;
  private readonly positionMemory = allocateLatest(Object.keys(DECK_POSITION).length);
  private readonly position = new Latest(this.positionMemory);

  constructor(
    private readonly midiHistory: MidiHistory,
    private readonly log: (entry: LogEntry) => void,
  ) {}

  setup(): RackSetup {
    return { controls: this.controls, position: this.positionMemory, tape: this.recording?.memory ?? null };
  }

  deck(): ReturnType<SimulatedRack['deck']> {
    const { controls, recording, position } = this;
    position.refresh();
    const showsTime = !recording && position.slots[DECK_POSITION.sample] > 0;
    const timecode = showsTime ? formatPosition(position.slots[DECK_POSITION.frame], RATES[controls.rate]) : null;
    return { ...controls, timecode, recording: recording?.name ?? null };
  }

  changeDeck(unchecked: DeckChange): void {
    const change = parseDeckChange(unchecked);
    const { locate, ...controls } = change;
    if (locate !== undefined) frameOfLabel(locate, RATES[controls.rate ?? this.controls.rate]);
    this.controls = { ...this.controls, ...controls };
    this.send({ type: 'deck', change });
  }

  async playRecording(path: string, name: string): Promise<void> {
    const { Recording } = await import('./recording.js');
    this.load(await Recording.open(path, name, this.log));
    this.changeDeck({ playing: true });
  }

  ejectRecording(): void {
    this.load(null);
  }

  recentMidi(): readonly (readonly number[])[] {
    return this.midiHistory.recent();
  }

  private load(recording: Recording | null): void {
    this.recording?.eject();
    this.recording = recording;
    this.send({ type: 'tape', tape: recording?.memory ?? null });
  }
}
