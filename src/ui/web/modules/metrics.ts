// The status in Prometheus's text format.
import { type InputStatus, STATES } from '../../../engine/status.js';
import type { BoxStatus } from '../../box.js';
import { type ApiModule, Reply, type WebContext } from '../api.js';

type Value = number | boolean | null;
type Sample = readonly [labels: Readonly<Record<string, string>>, value: Value];

const TYPE = 'text/plain; version=0.0.4; charset=utf-8';

/** A figure that is not measured has no sample. */
function metric(name: string, help: string, samples: Value | readonly Sample[]): string {
  const full = `timekeeper_${name}`;
  const all: readonly Sample[] = Array.isArray(samples) ? samples : [[{}, samples as Value]];
  const lines = all
    .filter(([, value]) => value !== null && Number.isFinite(Number(value)))
    .map(([labels, value]) => {
      const pairs = Object.entries(labels).map(([key, text]) => `${key}="${text.replace(/[\\"\n]/g, '_')}"`);
      return `${full}${pairs.length > 0 ? `{${pairs.join(',')}}` : ''} ${Number(value)}\n`;
    });
  return `# HELP ${full} ${help}\n# TYPE ${full} ${name.endsWith('_total') ? 'counter' : 'gauge'}\n${lines.join('')}`;
}

function millionths(value: number | null): number | null {
  return value === null ? null : value / 1e6;
}

function inputMetrics({ inputs, input }: BoxStatus): string[] {
  const each = (name: string, help: string, read: (status: InputStatus) => Value): string =>
    metric(
      `input_${name}`,
      help,
      inputs.map((status) => [{ input: status.name }, read(status)]),
    );
  return [
    each('running', 'Whether the input carries running timecode.', ({ state }) => state === 'running'),
    each('selected', 'Whether it is the input that is followed, or was last.', ({ name }) => name === input),
    each('level_dbfs', 'The peak level on the jack.', ({ levelDbfs }) => levelDbfs),
    each('signal_to_noise_db', 'How far the code is above the noise.', ({ signalToNoiseDb }) => signalToNoiseDb),
    each('drift_ratio', 'How far its speed is from its rate.', ({ driftPpm }) => millionths(driftPpm)),
    each('jitter_seconds', "The RMS scatter of its frames' timing.", ({ jitterUs }) => millionths(jitterUs)),
    ...(['dropouts', 'jumps', 'repeats', 'strays'] as const).map((count) =>
      each(`${count}_total`, `Its ${count} since the box started.`, (status) => status[count]),
    ),
  ];
}

function processMetrics(): string[] {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return [
    metric('cpu_seconds_total', 'The processor time of all its threads.', millionths(userCPUTime + systemCPUTime)),
    metric('resident_memory_bytes', 'The memory that the process holds.', process.memoryUsage.rss()),
    metric('peak_memory_bytes', 'The most that it has held.', 1024 * maxRSS),
  ];
}

function metricsOf(status: BoxStatus): string[] {
  const snakeCase = (name: string): string => name.replace(/[A-Z]/g, '_$&').replace(/\W/g, '_').toLowerCase();
  return [
    metric(
      'state',
      '1 for the state that the box is in.',
      STATES.map((state) => [{ state }, state === status.state]),
    ),
    metric('lost', 'Whether the outputs have stopped because freewheel ran out.', status.lost),
    metric('output_frame', "The output's position in the day.", status.frame),
    metric('output_frames_per_second', "The output's speed.", status.framesPerSecond),
    metric('phase_error_seconds', 'How far the source is ahead of the output.', millionths(status.phaseErrorUs)),
    metric('holdover_seconds', 'In freewheel and jam, the time since the source was heard.', status.holdoverS),
    metric(
      'warnings',
      'How many things are wrong with the devices, the sources and the network.',
      status.warnings.length,
    ),
    ...inputMetrics(status),
    metric(
      'device_up',
      'Whether a device that is in use works.',
      status.devices.map(({ role, state }) => [{ role }, state === 'off' ? null : state !== 'missing']),
    ),
    ...Object.entries(status.counters).map(([name, count]) =>
      metric(`${snakeCase(name)}_total`, 'A count since the box started.', count),
    ),
    metric('simulated', 'Whether the box runs under --sim.', status.simulated),
    metric('uptime_seconds', 'The time since the box started.', status.uptimeS),
    ...processMetrics(),
  ];
}

export function metricsModule({ box }: WebContext): ApiModule {
  return {
    routes: [
      {
        method: 'GET',
        path: '/metrics',
        summary: 'The status for Prometheus.',
        gives: { type: 'text/plain' },
        handle: () => new Reply(metricsOf(box.status()).join(''), { 'content-type': TYPE }),
      },
    ],
  };
}
