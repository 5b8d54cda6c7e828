// The state, and the commands that change it.
import { COMMAND_HELP, parseCommand } from '../../../engine/commands.js';
import { type EngineStatus, INPUT_STATES, type InputStatus, STATES } from '../../../engine/status.js';
import { INPUT_NAMES } from '../../../engine/sync/inputs.js';
import type { ApiModule, Schema, WebContext } from '../api.js';
import { BOOLEAN, listOf, NUMBER, objectOf, oneOf, orNull, TEXT } from '../schemas.js';

const INPUT = objectOf({
  name: oneOf(INPUT_NAMES),
  state: oneOf(INPUT_STATES),
  seen: BOOLEAN,
  timecode: orNull(TEXT),
  userBits: orNull(TEXT),
  rate: orNull(TEXT),
  measuredFps: orNull(NUMBER),
  driftPpm: orNull(NUMBER),
  jitterUs: orNull(NUMBER),
  differenceFrames: orNull(NUMBER),
  levelDbfs: orNull(NUMBER),
  signalToNoiseDb: orNull(NUMBER),
  dropouts: NUMBER,
  jumps: NUMBER,
  repeats: NUMBER,
  strays: NUMBER,
} satisfies Partial<Record<keyof InputStatus, Schema>>);

const ENGINE_FIELDS = {
  timecode: orNull(TEXT),
  rate: orNull(TEXT),
  state: oneOf(STATES),
  source: orNull(TEXT),
  input: orNull(oneOf(INPUT_NAMES)),
  lost: BOOLEAN,
  motion: TEXT,
  frame: orNull(NUMBER),
  framesPerSecond: NUMBER,
  userBits: TEXT,
  holdoverS: orNull(NUMBER),
  freewheelLeftS: orNull(NUMBER),
  phaseErrorUs: orNull(NUMBER),
  inputs: listOf(INPUT),
  warnings: listOf(TEXT),
} satisfies Partial<Record<keyof EngineStatus, Schema>>;

const STATUS = objectOf(
  {
    ...ENGINE_FIELDS,
    simulated: BOOLEAN,
    uptimeS: NUMBER,
    devices: listOf(objectOf({ role: TEXT, name: TEXT, state: TEXT, problem: orNull(TEXT) })),
    counters: { type: 'object', additionalProperties: NUMBER },
    services: { type: 'object', description: 'What the show, the link and each network protocol say of themselves.' },
  },
  Object.keys(ENGINE_FIELDS),
);

const COMMAND = objectOf(
  {
    command: {
      ...oneOf(Object.keys(COMMAND_HELP)),
      description: Object.entries(COMMAND_HELP)
        .map(([name, help]) => `- \`${name}\`: ${help}`)
        .join('\n'),
    },
    timecode: TEXT,
    frames: { type: 'integer' },
  },
  ['command'],
);

export function statusModule({ box }: WebContext): ApiModule {
  return {
    routes: [
      {
        method: 'GET',
        path: '/api/status',
        summary: 'The output, the inputs and the devices, as of this instant.',
        gives: { schema: STATUS },
        handle: () => box.status(),
      },
      {
        method: 'POST',
        path: '/api/command',
        summary: 'Works the generator, jams, returns to the preferred source, or arms cues.',
        takes: { schema: COMMAND },
        handle: async ({ json }) => box.command(parseCommand(await json(), box.settings.current)),
      },
    ],
    topics: [
      {
        name: 'status',
        summary: 'As `GET /api/status`, ten times a second.',
        everyMs: 100,
        steady: true,
        read: () => box.status(),
      },
    ],
  };
}
