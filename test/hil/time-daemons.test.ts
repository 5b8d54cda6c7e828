import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { needs, noProgram } from '../support/needs.js';
import { makeNetwork, noNamespaces } from '../support/netns.js';

needs(noNamespaces(), noProgram('ptp4l'), noProgram('pmc'));

test('a user who is not root hears from linuxptp, on its read-only socket', () => {
  const module = new URL('../../dist/drivers/clock/time-daemons.js', import.meta.url);
  const ask = `const { askTimeDaemons } = await import('${module}');
    process.setuid(65534);
    console.log((await askTimeDaemons()).daemon);`;
  // Version 3 has no such socket, so its only one takes that name and mode. It may not set the clock.
  const script = `mount -t tmpfs -o mode=755 none /run || exit
    ptp4l -S -2 -s -q -i eth0 --free_running 1 --uds_address /run/ptp4l-own &
    until [ -S /run/ptp4l-own ]; do sleep 0.05; done
    ptp4l -v | grep -q ^3 && ln -s ptp4l-own /run/ptp4lro && sleep 0.2 && chmod 666 /run/ptp4l-own
    "$0" --input-type=module -e "$1"`;
  const [ip, ...onHost] = makeNetwork(1)[0].prefix;
  const apart = ['unshare', '--mount', '--pid', '--kill-child', 'sh', '-c', script, process.execPath, ask];
  expect(execFileSync(ip, [...onHost, ...apart], { encoding: 'utf8', timeout: 60_000 })).toBe('linuxptp\n');
});
