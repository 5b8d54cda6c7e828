import { describe, expect, onTestFinished, test } from 'vitest';
import { systemClock as clock } from '../../src/drivers/clock/system-clock.js';
import { PortableUdpSocket } from '../../src/drivers/network/portable-udp.js';
import { openUdpSocket } from '../../src/drivers/network/udp.js';
import { type Addon, addon } from '../../src/drivers/system/addon.js';
import { DescriptorWaiter } from '../../src/drivers/system/waiter.js';
import { LOOPBACK_ADDRESS } from '../../src/engine/network/address.js';
import { datagramSocketContract } from '../contract/datagram-socket.js';
import { eventually } from '../contract/eventually.js';
import { needs, noAddon } from '../support/needs.js';

describe('UDP through Node', () => datagramSocketContract(() => ({ clock, open: PortableUdpSocket.open })));

describe('UDP through the addon', () => {
  needs(noAddon);
  datagramSocketContract(() => ({ clock, open: openUdpSocket }));

  test('distrusts the stamp of a packet that waited through a step of the wall clock', async () => {
    const socket = await openUdpSocket({ address: LOOPBACK_ADDRESS });
    onTestFinished(() => socket.close());
    socket.send(Uint8Array.of(1), 1, socket.local);
    clock.sleepUntil(clock.nowS() + 0.02);
    const beforeS = clock.nowS();
    const anHourAgo = Float64Array.of(0, Date.now() / 1000 - beforeS - 3600);
    const receive = () =>
      (addon as Addon).udpReceive(socket.descriptor, new Uint8Array(1), 1, new Int32Array(2), anHourAgo);
    await eventually(clock, () => receive() === 1);
    expect(anHourAgo[0]).toBeGreaterThanOrEqual(beforeS);
  });

  test('wakes a waiter, and keeps the time of arrival however late it is read', async () => {
    const socket = await openUdpSocket({ address: LOOPBACK_ADDRESS });
    onTestFinished(() => socket.close());
    const waiter = new DescriptorWaiter();
    waiter.watch([socket.descriptor]);
    // The kernel turns stamping on a moment after the first socket asks for it.
    const ageS = await eventually(clock, () => {
      socket.send(Uint8Array.of(1), 1, socket.local);
      expect(waiter.waitUntil(Infinity)).toBe(1);
      const arrivedS = clock.nowS();
      clock.sleepUntil(arrivedS + 0.05);
      const stampS = socket.receive()?.monotonicS ?? Infinity;
      return stampS < arrivedS + 1e-4 && clock.nowS() - stampS;
    });
    expect(ageS).toBeGreaterThan(0.049);
  });
});
