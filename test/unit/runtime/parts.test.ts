import { describe, expect, test, vi } from 'vitest';
import { VirtualClock } from '../../../src/drivers/clock/virtual-clock.js';
import { DeviceError } from '../../../src/drivers/device-error.js';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { emptyTimeline } from '../../../src/engine/sync/timeline.js';
import { DeviceList } from '../../../src/runtime/device-list.js';
import { EventLog, LOG_CAPACITY } from '../../../src/runtime/event-log.js';
import { ServiceHost } from '../../../src/runtime/services/service-host.js';
import { Reporter } from '../../../src/runtime/shared/reporter.js';
import { Totals } from '../../../src/runtime/totals.js';
import { TaskRunner, TaskSender } from '../../../src/runtime/wire/task-runner.js';

function hostOfParts() {
  const clock = new VirtualClock();
  const messages: string[] = [];
  const devices = new DeviceList(({ message }) => messages.push(message));
  const reporter = new Reporter((report) => {
    if (report.type === 'device') devices.report(report.device);
    if (report.type === 'retired') devices.retire(report.device);
    if (report.type === 'log') messages.push(report.entry.message);
  });
  const pass = (seconds: number) => clock.sleepUntil(clock.nowS() + seconds);
  return { clock, reporter, simulated: false, devices, messages, pass };
}

const JAM = { ...DEFAULT_SETTINGS, mode: 'jam' } as const;

describe('a service', () => {
  test('is loaded only when wanted, and restarted only for its own keys', async () => {
    const calls: string[] = [];
    const start = ({ settings, onStop }) => {
      calls.push(`start ${settings.freewheel}`);
      onStop(() => calls.push('first'));
      onStop(() => calls.push('second'));
      return { status: () => settings.freewheel };
    };
    const load = vi.fn(async () => ({ start }));
    const definition = { name: 'one', wanted: ({ mode }) => mode === 'jam', restartOn: ['freewheel'], load };
    const services = new ServiceHost([definition], hostOfParts(), (context) => context);
    await services.configure(DEFAULT_SETTINGS);
    expect(load).not.toHaveBeenCalled();
    await services.configure(JAM);
    await services.configure({ ...JAM, offset: '01:00:00:00' });
    await services.configure({ ...JAM, freewheel: '5s' });
    expect(services.statuses()).toEqual({ one: '5s' });
    await services.configure(null);
    expect(calls).toEqual(['start 2s', 'second', 'first', 'start 5s', 'second', 'first']);
    expect(services.find('one')).toBeNull();
  });

  test('that fails is cleaned up, logged once and retried, while the others run', async () => {
    const host = hostOfParts();
    const cleanUp = vi.fn();
    let isPlugged = false;
    const flaky = ({ onStop }) => {
      onStop(cleanUp);
      if (!isPlugged) throw new DeviceError('Plug', 'it is out', 'Put it in.');
      return {};
    };
    const definitions = Object.entries({ flaky, sound: () => ({}) }).map(([name, start]) => ({
      name,
      load: async () => ({ start }),
    }));
    const services = new ServiceHost(definitions, host, (context) => context);
    const retryAfter = (seconds: number) => {
      host.pass(seconds);
      services.retryFailed();
      return services.configure(DEFAULT_SETTINGS);
    };
    for (const seconds of [0, 0.5, 0.5]) await retryAfter(seconds);
    expect(cleanUp).toHaveBeenCalledTimes(2);
    expect([services.find('flaky'), services.find('sound')]).toEqual([null, {}]);
    isPlugged = true;
    await retryAfter(1);
    expect(host.messages).toEqual(['flaky: Plug: it is out. Put it in.', 'flaky (Plug) is working again']);
  });

  test('that is turned off while it starts is stopped, and its late failure is ignored', async () => {
    const host = hostOfParts();
    const stop = vi.fn();
    const start = async ({ onStop, fail }) => {
      void services.configure(null);
      await Promise.resolve();
      onStop(stop);
      fail(new Error('late'));
      return {};
    };
    const services = new ServiceHost([{ name: 'slow', load: async () => ({ start }) }], host, (context) => context);
    await services.configure(DEFAULT_SETTINGS);
    expect([stop.mock.calls.length, services.find('slow'), host.messages]).toEqual([1, null, []]);
  });
});

describe('a wire task', () => {
  async function runnerOf(start) {
    const host = hostOfParts();
    const runner = new TaskRunner({ name: 'task', start }, host, {});
    runner.configure(DEFAULT_SETTINGS);
    await runner.keeper.changing;
    const turn = () => ({ timeline: emptyTimeline(), nowS: host.clock.nowS(), monotonicS: host.clock.nowS() });
    return { host, runner, turn };
  }

  test('whose MIDI sender throws is stopped alone, and comes back with its state and its place on the wire', async () => {
    const received: unknown[] = [];
    const plan = vi.fn().mockImplementationOnce(() => {
      throw new Error('a bug');
    });
    const { host, runner, turn } = await runnerOf(() => ({
      receive: (message) => received.push(message),
      midiSender: () => ({ plan, dueS: 7, bytes: Uint8Array.of(0xf8), length: 1 }),
    }));
    for (const [key, message] of [
      ['show', 1],
      ['show', 2],
      [null, 'go'],
    ])
      runner.receive({ key, message });
    const sender = new TaskSender(runner.keeper, 'din');
    sender.plan(turn());
    expect([sender.dueS, host.messages]).toEqual([Infinity, ['task: a bug']]);
    host.pass(1);
    runner.keeper.retryIfDue();
    await runner.keeper.changing;
    sender.plan(turn());
    expect([sender.dueS, sender.bytes[0], received]).toEqual([7, 0xf8, [1, 2, 'go', 2]]);
  });

  test('that is flooded reads for a fifth of the time', async () => {
    let readingS = 0;
    const read = () => {
      host.pass(0.0001);
      readingS += 0.0001;
    };
    const { host, runner, turn } = await runnerOf(() => ({ descriptors: [9], read }));
    while (host.clock.nowS() < 1) {
      runner.turn(turn());
      if (runner.descriptors.length > 0) runner.read(turn());
      else host.clock.sleepUntil(runner.dueS + 1e-9);
    }
    expect(readingS).toBeCloseTo(0.2, 1);
  });
});

describe('the log', () => {
  const entry = (kind: string, message: string) => ({ kind, message, severity: 'warning' }) as const;

  test('holds back a storm of one kind, says how much, and lets other kinds through', () => {
    const { clock, pass } = hostOfParts();
    const log = new EventLog(clock);
    for (let i = 1; i <= 5000; i++) log.add(entry('jump', `jump ${i}`));
    log.add(entry('loss', 'lost'));
    log.flush();
    expect(log.after()).toHaveLength(21);
    pass(1);
    log.flush();
    expect(log.after(20).map(({ message }) => message)).toEqual(['lost', 'jump 5000 (and 4979 more like it)']);
  });

  test('keeps only its newest entries', () => {
    const { clock, pass } = hostOfParts();
    const log = new EventLog(clock);
    for (let i = 0; i < LOG_CAPACITY + 5; i++, pass(1)) log.add(entry('jump', ''));
    expect([log.after()[0].id, log.after(1003).length, log.after(2000).length]).toEqual([6, 2, 0]);
  });
});

test('a total adds up all threads, and keeps what a restarted one had counted', () => {
  const totals = new Totals();
  for (const [thread, count] of [
    ['audio', 3],
    ['wire', 4],
    ['audio', 5],
  ] as const)
    totals.track(thread, 'faults', Float64Array.of(count));
  expect(totals.read()).toEqual({ faults: 12 });
});
