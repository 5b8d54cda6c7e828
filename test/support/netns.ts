// A private network for tests that multicast or broadcast: namespaces on one bridge, with no way out.
import { execFileSync, type SpawnOptionsWithoutStdio, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { onTestFinished } from 'vitest';

const ip = (line: string) => execFileSync('ip', line.split(' '), { stdio: 'pipe' });
const freshName = () => `tk-${randomBytes(4).toString('hex')}`;

function canMakeNamespaces() {
  const name = freshName();
  const made = spawnSync('ip', ['netns', 'add', name]).status === 0;
  if (made) ip(`netns delete ${name}`);
  return made;
}

/** For `needs`. */
export const noNamespaces = () => !canMakeNamespaces() && 'network namespaces need root and iproute2';

/** Hosts at 10.77.0.1 and up, with no default route. They and what they spawn go when the test ends. */
export function makeNetwork(count: number, { multicast = true, broadcast = true } = {}) {
  function addNamespace() {
    const name = freshName();
    ip(`netns add ${name}`);
    onTestFinished(() => void ip(`netns delete ${name}`));
    return name;
  }
  const hub = addNamespace();
  ip(`-n ${hub} link add br0 up type bridge mcast_snooping 0`);
  return Array.from({ length: count }, (_, i) => {
    const name = addNamespace();
    const address = `10.77.0.${i + 1}`;
    ip(`-n ${hub} link add port${i} master br0 up type veth peer name eth0 netns ${name}`);
    if (!multicast) ip(`-n ${hub} link set port${i} type bridge_slave mcast_flood off`);
    if (!broadcast) ip(`-n ${hub} link set port${i} type bridge_slave bcast_flood off`);
    ip(`-n ${name} link set eth0 address 02:00:00:00:00:${i + 11} up`);
    ip(`-n ${name} address add ${address}/24 broadcast + dev eth0`);
    ip(`-n ${name} link set lo up`);
    // ARP needs broadcast.
    for (let other = 0; other < count && !broadcast; other++) {
      ip(`-n ${name} neighbour add 10.77.0.${other + 1} lladdr 02:00:00:00:00:${other + 11} dev eth0`);
    }
    /** Put this before a command to run it on this host. */
    const prefix = ['ip', 'netns', 'exec', name];
    return {
      address,
      prefix,
      spawn(command: string, args: string[] = [], options: SpawnOptionsWithoutStdio = {}) {
        const child = spawn('ip', [...prefix.slice(1), command, ...args], options);
        onTestFinished(() => void child.kill('SIGKILL'));
        return child;
      },
      plug: (isIn: boolean) => void ip(`-n ${hub} link set port${i} ${isIn ? 'master br0' : 'nomaster'}`),
    };
  });
}

export type NetworkHost = ReturnType<typeof makeNetwork>[number];
