import { describe, expect, onTestFinished, test } from 'vitest';
import { systemClock as clock } from '../../src/drivers/clock/system-clock.js';
import { LOOPBACK_ADDRESS } from '../../src/drivers/network/address.js';
import { PortableUdpSocket } from '../../src/drivers/network/portable-udp.js';
import { openUdpSocket } from '../../src/drivers/network/udp.js';
import { DescriptorWaiter } from '../../src/drivers/system/waiter.js';
import { datagramSocketContract } from '../contract/datagram-socket.js';
import { eventually } from '../contract/eventually.js';
import { needs, noAddon } from '../support/needs.js';

describe('UDP through Node', () => datagramSocketContract(() => ({ clock, open: PortableUdpSocket.open })));

describe('UDP through the addon', () => {
  needs(noAddon);
  datagramSocketContract(() => ({ clock, open: openUdpSocket }));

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
