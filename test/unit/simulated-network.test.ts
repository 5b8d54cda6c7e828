import { describe, expect, test } from 'vitest';
import { VirtualClock } from '../../src/drivers/clock/virtual-clock.js';
import type { DatagramSocket } from '../../src/drivers/network/datagram-socket.js';
import { SimulatedNetwork } from '../../src/drivers/network/simulated-network.js';
import { BROADCAST_ADDRESS, parseAddress } from '../../src/engine/network/address.js';
import { datagramSocketContract } from '../contract/datagram-socket.js';

const [A, B, C] = ['192.168.1.1', '192.168.1.2', '192.168.1.3'].map(parseAddress);
const PORT = 6454;

function drain(socket: DatagramSocket) {
  const received = [];
  for (let datagram = socket.receive(); datagram; datagram = socket.receive()) {
    received.push({ id: datagram.bytes[0] * 256 + datagram.bytes[1], atS: datagram.monotonicS });
  }
  return received;
}

function threeHosts(conditions = {}) {
  const clock = new VirtualClock();
  const network = new SimulatedNetwork(clock, conditions);
  const [a, b, c] = [A, B, C].map((host) => network.open(host, { port: PORT, broadcast: host === A }));
  const send = (from: DatagramSocket, address: number, id = 0) =>
    from.send(Uint8Array.of(id >> 8, id), 2, { address, port: PORT });
  return { clock, network, a, b, c, send };
}

/** 800 packets, 10 ms apart. */
function stream(conditions: object) {
  const { clock, a, b, send } = threeHosts(conditions);
  for (let id = 0; id < 800; id++) {
    clock.sleepUntil(id * 0.01);
    send(a, B, id);
  }
  clock.sleepUntil(100);
  return drain(b);
}

describe('a simulated socket', () =>
  datagramSocketContract(() => {
    const clock = new VirtualClock();
    const network = new SimulatedNetwork(clock);
    return { clock, open: (options) => network.open(A, options) };
  }));

describe('the simulated network', () => {
  test('holds a packet for the delay of its direction, and stamps it by the host clock', () => {
    const { clock, network, a, b, send } = threeHosts({ delayS: 0.25 });
    network.setLink(B, A, { delayS: 0.5 });
    const fast = network.open(C, { port: 1 }, (timeS) => 100 + 2 * timeS);
    send(a, B);
    send(b, A);
    a.send(new Uint8Array(2), 2, { address: C, port: 1 });
    expect([network.nextArrivalS, b.receive()]).toEqual([0.25, null]);
    clock.sleepUntil(1);
    expect([a, b, fast].map((socket) => drain(socket)[0].atS)).toEqual([0.5, 0.25, 100.5]);
  });

  test('loses, repeats, delays and reorders about as often as asked', () => {
    expect(stream({ loss: 0.25 }).length / 800).toBeCloseTo(0.75, 1);
    expect(stream({ duplication: 0.25 }).length / 800).toBeCloseTo(1.25, 1);
    const delaysS = stream({ delayS: 0.002, jitterS: 0.004 }).map(({ id, atS }) => atS - id * 0.01);
    expect(Math.min(...delaysS)).toBeCloseTo(0.002, 4);
    expect(Math.max(...delaysS)).toBeCloseTo(0.006, 4);
    const overtaken = stream({ reordering: 0.1 }).filter(({ id }, i, all) => i > 0 && id < all[i - 1].id);
    expect(overtaken.length / 800).toBeCloseTo(0.1, 1);
  });

  test('repeats itself for the same seed only', () => {
    const run = (seed: number) => stream({ seed, loss: 0.1, jitterS: 0.03 });
    expect(run(5)).toEqual(run(5));
    expect(run(5)).not.toEqual(run(6));
  });

  test('broadcasts to each side of a partition alone, until it heals', () => {
    const { network, a, b, c, send } = threeHosts();
    const heard = () => [a, b, c].map((socket) => drain(socket).length);
    expect(send(b, BROADCAST_ADDRESS)).toBe(false);
    network.partition([A, B]);
    send(a, BROADCAST_ADDRESS);
    expect(heard()).toEqual([1, 1, 0]);
    network.heal();
    send(a, parseAddress('192.168.1.255'));
    expect(heard()).toEqual([1, 1, 1]);
  });
});
