import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DISCOVERY_PORT, LINK_PORT } from '../../src/engine/link/limits.js';
import { applyPatch } from '../../src/engine/settings/change.js';
import { DEFAULT_SETTINGS } from '../../src/engine/settings/schema.js';
import { networkRequestOf } from '../../src/runtime/services/network-request.js';
import { eventually, runBox } from '../support/box/run.js';
import { scratchFolder } from '../support/cli.js';
import { needs, noProgram } from '../support/needs.js';
import { makeNetwork, noNamespaces } from '../support/netns.js';
import { OVERLAY } from './disk.js';

const requestFor = (patch) => networkRequestOf(applyPatch(DEFAULT_SETTINGS, patch));
const STATIC = { 'address.mode': 'static', 'address.ip': '002.000.000.010', 'address.netmask': '255.0.0.0' };

describe('the address settings', () => {
  test.each(['255.255.240.0', '255.255.240.000', '20', '/20'])('take %s as a netmask', (netmask) =>
    expect(requestFor({ ...STATIC, 'address.netmask': netmask })).toContain('\naddress 2.0.0.10/20\n'),
  );

  test.each([
    ['address.ip', ['', '10.0.0', '10.0.0.256', '127.0.0.1', '0.0.0.0', '224.0.0.1', 'box.local']],
    ['address.netmask', ['255.0.255.0', '0.0.0.0', '255.255.255.255', '33', '']],
    ['address.gateway', ['router', '10.0.0.1/8']],
  ])('refuse what cannot be %s', (key, values) => {
    for (const value of values) expect(() => requestFor({ [key]: value })).toThrow(`${key}: `);
  });

  async function boxWith(args) {
    const path = join(scratchFolder(), 'network.conf');
    const devices = { 'audio.device': 'off', 'midi.port': 'off', relay: false };
    return { box: await runBox(args, devices, { env: { TIMEKEEPER_NETWORK_REQUEST_FILE: path } }), path };
  }

  test('reach the image as a request, and stay out of presets', async () => {
    const { box, path } = await boxWith([]);
    await box.request('PUT', '/api/presets/show');
    await box.set({ ...STATIC, 'address.gateway': '2.0.0.1' });
    await eventually(() => expect(readFileSync(path, 'utf8')).toContain('address 2.0.0.10/8\ngateway 2.0.0.1\n'));
    await box.request('POST', '/api/presets/show/load');
    expect(await box.request('GET', '/api/settings')).toMatchObject(STATIC);
    await box.set({ 'address.mode': 'dhcp' });
    await eventually(() => expect(readFileSync(path, 'utf8')).not.toContain('address'));
  });

  test('ask for nothing under --sim', async () => {
    const { box, path } = await boxWith(['--sim']);
    await box.set(STATIC);
    expect(existsSync(path)).toBe(false);
  });
});

describe("the image's network, in namespaces", () => {
  needs(noNamespaces(), noProgram('nft'));

  /** systemd belongs to this computer and not to the namespace, so stand-ins note what it would be asked. */
  function firewalledBox() {
    const [box, desk] = makeNetwork(2);
    const folder = scratchFolder();
    const [request, dropIn, calls] = ['request', 'address.conf', 'calls'].map((name) => join(folder, name));
    writeFileSync(join(folder, 'systemctl'), '#!/bin/sh\n', { mode: 0o755 });
    writeFileSync(join(folder, 'networkctl'), `#!/bin/sh\necho "$1" >>${calls}\n`, { mode: 0o755 });
    const env = { PATH: `${folder}:${process.env.PATH}` };
    const onBox = (...command) => execFileSync('ip', [...box.prefix.slice(1), ...command], { env });
    const textOf = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');
    onBox('nft', '-f', join(OVERLAY, 'etc/nftables.conf'));
    function apply(text) {
      writeFileSync(request, text);
      writeFileSync(calls, '');
      onBox(join(OVERLAY, 'usr/libexec/timekeeper/apply-network'), request, dropIn);
      return { dropIn: textOf(dropIn).trim(), isReloaded: textOf(calls).includes('reload') };
    }
    return { box, desk, apply };
  }

  test('a static address is applied once, and DHCP takes it away', () => {
    const { apply } = firewalledBox();
    const request = requestFor({ ...STATIC, 'address.gateway': '2.0.0.1', 'address.dns': '0.0.0.0' });
    expect(apply(request)).toEqual({
      dropIn: expect.stringMatching(/DHCP=no\n.*Address=2\.0\.0\.10\/8\n\[Route\]\nGateway=2\.0\.0\.1\n/s),
      isReloaded: true,
    });
    expect(apply(request).isReloaded).toBe(false);
    expect(apply(requestFor({}))).toEqual({ dropIn: '', isReloaded: true });
  });

  test('a damaged request means DHCP, and only addresses and ports are taken from one', () => {
    const { apply } = firewalledBox();
    for (const text of ['', 'timekeeper-network 2\naddress 2.0.0.1/8', 'timekeeper-network 1\naddress 2.0.0.256/8'])
      expect(apply(text).dropIn).toBe('');
    const { dropIn } = apply('timekeeper-network 1\naddress 2.0.0.9/8\ndns 1.1.1.1 x\nName=*\nport 65536\nport 1 }');
    expect(dropIn).toMatch(/\nAddress=2\.0\.0\.9\/8$/);
  });

  test('the firewall passes the usual ports and those that the settings name, and no other', async () => {
    const { box, desk, apply } = firewalledBox();
    apply(requestFor({ 'web.port': 8080, 'link.listen': '0.0.0.0:7001' }));
    const open = {
      tcp: [22, DEFAULT_SETTINGS['web.port'], LINK_PORT, 8080, 7001],
      udp: [319, 320, 5004, 5005, 5353, 6454, 8000, LINK_PORT, DISCOVERY_PORT, 7001],
    };
    const tried = { tcp: [...open.tcp, 23, 6454], udp: [...open.udp, 123, 7002] };
    const server = box.spawn(process.execPath, [
      '-e',
      `const { tcp, udp } = ${JSON.stringify(tried)};
      for (const port of tcp) net.createServer((socket) => socket.end()).listen(port);
      for (const port of udp) {
        const socket = dgram.createSocket('udp4', (bytes, from) => socket.send(bytes, from.port, from.address));
        socket.bind(port);
      }
      setImmediate(() => console.log('ready'));`,
    ]);
    await once(server.stdout, 'data');
    const probe = `const { tcp, udp } = ${JSON.stringify(tried)};
      const heard = { tcp: new Set(), udp: new Set() };
      const end = () => process.exit(console.log(JSON.stringify({ tcp: [...heard.tcp], udp: [...heard.udp] })));
      const note = (kind, port) => heard[kind].add(port).size >= ${JSON.stringify(open)}[kind].length &&
        heard.tcp.size + heard.udp.size >= ${open.tcp.length + open.udp.length} && setTimeout(end, 300);
      setTimeout(end, 20_000);
      for (const port of tcp) net.connect(port, '${box.address}', () => note('tcp', port)).on('error', () => {});
      const socket = dgram.createSocket('udp4', (_, from) => note('udp', from.port));
      for (const port of udp) socket.send('x', port, '${box.address}');`;
    const { stdout } = spawnSync('ip', [...desk.prefix.slice(1), process.execPath, '-e', probe], { encoding: 'utf8' });
    const heard = JSON.parse(stdout);
    for (const kind of ['tcp', 'udp']) expect(new Set(heard[kind])).toEqual(new Set(open[kind]));
  });
});
