// Plain JavaScript, so that benchmarks can use it too. stand-in-card.ts describes the options.
import { execFileSync } from 'node:child_process';
import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The members of `State` in stand-in-card.c, in order. */
const FIELDS = `rateHz ppm channels minPeriod fifo loopDelay stopsOnXrun canPlay captureDevice
  epochS openErrno isUnplugged captureStalled playbackStalled captureXruns playbackXruns slip`.split(/\s+/);

const DEFAULTS = { rateHz: 48_000, channels: 2, minPeriod: 32, loopDelay: -1, canPlay: true };
const SOURCE = fileURLToPath(new URL('./stand-in-card.c', import.meta.url));
const CACHE = fileURLToPath(new URL('../../node_modules/.cache/', import.meta.url));

function compilePlugin() {
  const plugin = join(CACHE, 'stand-in-card.so');
  if (existsSync(plugin) && statSync(plugin).mtimeMs > statSync(SOURCE).mtimeMs) return plugin;
  mkdirSync(CACHE, { recursive: true });
  const draft = `${plugin}.${process.pid}`;
  execFileSync('cc', ['-O2', '-Wall', '-Werror', '-shared', '-fPIC', '-DPIC', SOURCE, '-o', draft, '-lasound', '-lm']);
  renameSync(draft, plugin);
  return plugin;
}

/** A whole ALSA configuration in which the stand-in is the only card. */
const configuration = (folder, id, format) => `
pcm_type.standin.lib "${compilePlugin()}"
pcm.hw {
  @args [ CARD DEV ]
  @args.CARD.type string
  @args.DEV { type string default "0" }
  type standin
  card $CARD
  device $DEV
  id "${id}"
  folder "${folder}"
  format "${format}"
}
pcm.null.type null
pcm.plug {
  @args [ SLAVE ]
  @args.SLAVE.type string
  type plug
  slave.pcm $SLAVE
}
`;

/**
 * A clocked card behind the real libasound, until it is removed. Open `name` in this process, or in a child that
 * inherits its environment. The card's counter starts when it is first opened, and runs on whatever happens.
 */
export function createStandInCard({ id = 'StandIn', format = 'S32_LE', input, ...options } = {}) {
  // In memory where possible, since a real-time thread writes there.
  const folder = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'timekeeper-card-'));
  const settings = {
    ...DEFAULTS,
    captureDevice: id === 'TimeKeeper',
    ...options,
  };
  writeFileSync(
    join(folder, 'state'),
    Float64Array.from(FIELDS, (field) => Number(settings[field] ?? 0)),
  );
  const stereo = new Float32Array(2 * (input?.[0].length ?? 0)).map((_, i) => input?.[i % 2]?.[i >> 1] ?? 0);
  writeFileSync(join(folder, 'input'), stereo);
  writeFileSync(join(folder, 'alsa.conf'), configuration(folder, id, format));
  process.env.ALSA_CONFIG_PATH = join(folder, 'alsa.conf');

  const state = openSync(join(folder, 'state'), 'r+');
  const get = (field) => readFileSync(join(folder, 'state')).readDoubleLE(8 * FIELDS.indexOf(field));
  const set = (field, value) => void writeSync(state, Float64Array.of(value), 0, 8, 8 * FIELDS.indexOf(field));
  const sides = (side) => (side ? [side] : ['capture', 'playback']);

  return {
    name: `hw:${id}`,
    /** The card's counter, with its fraction, at an instant of the monotonic clock. */
    sampleAt: (monotonicS) => (monotonicS - get('epochS')) * get('rateHz') * (1 + get('ppm') * 1e-6),
    /** What was played, and is queued, by the card's counter: sample n is the instant of the input's sample n. */
    output: () => new Float32Array(Uint8Array.from(readFileSync(join(folder, 'output'))).buffer),
    unplug: () => set('isUnplugged', 1),
    plugIn: () => set('isUnplugged', 0),
    /** Stops one side or both, as a driver does on an overrun that it cannot ride through. */
    xrun(side) {
      for (const each of sides(side)) set(`${each}Xruns`, get(`${each}Xruns`) + 1);
    },
    /** Its position stands still, and it says nothing. */
    stall(side) {
      for (const each of sides(side)) set(`${each}Stalled`, 1);
    },
    /** Playback falls behind capture by this much more, unannounced. */
    slip: (samples) => set('slip', get('slip') + samples),
    refuseOpening: (errno) => set('openErrno', errno),
    remove() {
      delete process.env.ALSA_CONFIG_PATH;
      closeSync(state);
      rmSync(folder, { recursive: true });
    },
  };
}
