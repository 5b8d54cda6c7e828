// Each protocol against an implementation that is not ours. Whatever broadcasts, or is a daemon, runs in a namespace.
import { chmodSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { browseWithAvahi, noAvahi } from '../support/avahi.js';
import { eventually } from '../support/box/run.js';
import { scratchFolder } from '../support/cli.js';
import { needs, noProgram, notSet } from '../support/needs.js';
import { makeNetwork, noNamespaces } from '../support/netns.js';
import { boxOn, linesOf, runOn } from '../support/network/box-on-host.js';

const GENERATING = { mode: 'generate', 'generate.start': '03:00:00:00' };
const someCount = expect.toSatisfy((count: number) => count > 0);

needs(noNamespaces(), noProgram('curl'));

describe('Art-Net on one interface', () => {
  it('is broadcast there, heard by a box on that interface, and not by its own sender', async () => {
    const [a, b] = makeNetwork(2);
    const artnet = {
      'artnet.interface': 'eth0',
      'artnet.listen': '0.0.0.0',
      'artnet.send': '255.255.255.255',
    };
    const [sender, follower] = await Promise.all([boxOn(a, { ...GENERATING, ...artnet }), boxOn(b, artnet)]);
    const artnetStatus = { sender: `${a.address}:6454`, heldBack: true };
    await follower.until({ state: 'locked', source: 'artnet', services: { artnet: artnetStatus } });
    await sender.until({ counters: { artnetOwn: someCount } });
  });
});

describe('OLA', () => {
  needs(noProgram('olad'), noProgram('setpriv'));

  it('polls the box, and parks it at a timecode', async () => {
    const [a, b] = makeNetwork(2);
    const box = await boxOn(a, { 'artnet.listen': `${a.address}:6454` });
    const folder = scratchFolder();
    chmodSync(folder, 0o777);
    const asNobody = ['--reuid=65534', '--regid=65534', '--clear-groups'];
    const olad = b.spawn('setpriv', [...asNobody, 'olad', '-c', folder, '--no-http', '--no-register-with-dns-sd']);
    olad.stderr.resume();
    const [, device] = await eventually(async () => {
      // A client that finds no daemon would start its own.
      expect(await runOn(b, 'ss', '-tln')).toContain(':9010');
      return /Device (\d+): ArtNet/.exec(await runOn(b, 'ola_dev_info')) ?? expect.unreachable();
    });
    await runOn(b, 'ola_patch', '-d', device, '-p', '0', '-u', '1');
    await eventually(async () => {
      await runOn(b, 'ola_timecode', '-f', 'DF', '01:37:52:16');
      expect(await box.status()).toMatchObject({ state: 'stopped', source: 'artnet', timecode: '01:37:52;16' });
    });
    await box.until({ counters: { artnetPolls: someCount, artnetMalformed: 0 } });
  });
});

describe('the npm package rtpmidi', () => {
  needs(notSet('TIMEKEEPER_RTPMIDI', 'the folder of the npm package rtpmidi'));
  const script = [
    fileURLToPath(new URL('../support/network/outside-rtp-midi.cjs', import.meta.url)),
    `${process.env.TIMEKEEPER_RTPMIDI}`,
  ];

  it('invites the box, which chases its MTC', async () => {
    const [a, b] = makeNetwork(2);
    const box = await boxOn(a, { 'rtpmidi.listen': '0.0.0.0:5004' });
    await box.until({ services: { rtpmidi: { listeningOn: '0.0.0.0:5004' } } });
    b.spawn(process.execPath, [...script, a.address]);
    const peers = [{ name: 'Outsider', state: 'connected', roundTripMs: expect.any(Number) }];
    await box.until({
      state: 'locked',
      input: 'mtc-rtp',
      timecode: expect.stringMatching(/^07:00/),
      services: { rtpmidi: { peers } },
    });
  });

  it('is invited by the box, reads its MTC, and is invited again after a restart', async () => {
    const [a, b] = makeNetwork(2);
    await boxOn(a, { ...GENERATING, 'rtpmidi.invite': `${b.address}:5004` });
    for (let start = 0; start < 2; start++) {
      const peer = b.spawn(process.execPath, script);
      const times = linesOf(peer.stdout);
      await eventually(() =>
        expect(new Set(times.filter((time) => /^03:0\d:\d\d:\d\d$/.test(time))).size).toBeGreaterThan(10),
      );
      peer.kill('SIGKILL');
    }
  });
});

describe('Avahi', () => {
  needs(noAvahi());

  it('finds a box that listens for RTP-MIDI, until it stops, and never one on loopback', async () => {
    const [a, b, c] = makeNetwork(3);
    const found = browseWithAvahi(c, '_apple-midi._udp');
    await boxOn(b, { 'rtpmidi.listen': '127.0.0.1:5004', 'rtpmidi.name': 'Hidden' });
    const box = await boxOn(a, { 'rtpmidi.listen': '0.0.0.0:5008', 'rtpmidi.name': 'Stage left' });
    await eventually(() => expect(found).toMatchObject([{ name: 'Stage left', address: a.address, port: 5008 }]));
    box.child.kill();
    await eventually(() => expect(found).toEqual([]));
  });
});

describe('an announcement', () => {
  const LISTENER = `require(process.argv[1])({ interface: process.argv[2], bind: '0.0.0.0' })
    .on('ready', () => console.log('ready'))
    .on('response', ({ answers }) => console.log(JSON.stringify(answers)))`;

  it('gives only the address that is served, a TXT string, and no longer a life than is advised', async () => {
    const [a, b] = makeNetwork(2);
    await runOn(a, 'ip', 'address', 'add', '10.88.0.1/24', 'dev', 'eth0');
    const library = createRequire(import.meta.url).resolve('multicast-dns');
    const lines = linesOf(b.spawn(process.execPath, ['-e', LISTENER, library, b.address]).stdout);
    await eventually(() => expect(lines).toContain('ready'));
    await boxOn(a, { 'rtpmidi.listen': a.address });
    const records = await eventually(() => JSON.parse(lines[1]));
    const dataOf = (kind: string) => records.filter(({ type }) => type === kind).map(({ data }) => data);
    expect(dataOf('A')).toEqual([a.address]);
    expect(dataOf('TXT').flat()).toHaveLength(1);
    expect(Math.max(...records.map(({ ttl }) => ttl))).toBe(4500);
  });
});

describe('liblo', () => {
  needs(noProgram('oscsend'), noProgram('oscdump'));

  it('works the generator with oscsend, and reads its timecode with oscdump', async () => {
    const [a, b] = makeNetwork(2);
    const heard = linesOf(b.spawn('oscdump', ['-L', '9000']).stdout);
    const box = await boxOn(a, {
      'osc.listen': '0.0.0.0:8000',
      'osc.senders': b.address,
      'osc.send': `${b.address}:9000`,
    });
    await runOn(a, 'oscsend', '127.0.0.1', '8000', '/timekeeper/set/offset', 's', '01:00:00:00');
    for (const words of ['set ss mode generate', 'locate s 05:00:00:00', 'start']) {
      await runOn(b, 'oscsend', a.address, '8000', ...`/timekeeper/${words}`.split(' '));
    }
    await box.until({ state: 'generating', counters: { oscObeyed: 3, oscUnlisted: 1 } });
    await eventually(() => expect(heard.at(-1)).toMatch(/ \/timekeeper\/timecode s "05:00:(?!00)\d\d:\d\d"$/));
  });
});

describe('the system clock', () => {
  /** Runs `daemon`, then the box, with a /run and processes of their own. No daemon here may set the clock. */
  const beside = (daemon: string) => [
    ...['unshare', '--mount', '--pid', '--kill-child', 'sh', '-c'],
    `mount -t tmpfs none /run || exit; ${daemon} >&2 & exec "$@"`,
    'sh',
  ];
  const configured = (text: string) => {
    const path = join(scratchFolder(), 'daemon.conf');
    writeFileSync(path, text);
    return path;
  };
  const clockIs = (sync: object) => ({ source: 'clock', services: { 'clock-sync': sync } });

  describe('under chrony', () => {
    needs(noProgram('chronyd'), noProgram('chronyc'));
    const chronyd = (text: string) => `chronyd -x -d -u root -f ${configured(text)}`;

    it('shows as unsynchronised until a server answers', async () => {
      const [a, b] = makeNetwork(2);
      const box = await boxOn(a, { source: 'clock' }, beside(chronyd(`server ${b.address} minpoll -2 maxpoll -2`)));
      await box.until(clockIs({ state: 'unsynchronised', daemon: 'chrony' }));
      const [program, ...args] = [...beside(chronyd('local stratum 3\nallow')), 'sleep', '100'];
      b.spawn(program, args);
      await box.until(clockIs({ state: 'synchronised', reference: b.address, offsetUs: expect.any(Number) }));
    });
  });

  describe('under linuxptp', () => {
    needs(noProgram('ptp4l'), noProgram('pmc'));
    const QUICK = '[global]\nfree_running 1\nlogAnnounceInterval -2\nlogSyncInterval -3\nfreq_est_interval 0\n';
    const ptp4l = (flags: string) => `ptp4l -S -2 -q -i eth0 ${flags} -f ${configured(QUICK)}`;

    it('names the grandmaster once there is one', async () => {
      const [a, b] = makeNetwork(2);
      const box = await boxOn(a, { source: 'clock' }, beside(ptp4l('-s')));
      await box.until(clockIs({ state: 'unsynchronised', daemon: 'linuxptp', reference: null }));
      const [program, ...args] = [...beside(ptp4l('')), 'sleep', '100'];
      b.spawn(program, args);
      await box.until(clockIs({ reference: '020000.fffe.000012', offsetUs: expect.any(Number) }));
    });
  });
});
