import { expect, onTestFinished, test } from 'vitest';
import type { Clock } from '../../src/drivers/clock/clock.js';
import { DeviceError } from '../../src/drivers/device-error.js';
import type { DatagramSocket, SocketOptions } from '../../src/drivers/network/datagram-socket.js';
import { LOOPBACK_ADDRESS, parseAddress } from '../../src/engine/network/address.js';
import { MAX_DATAGRAM_BYTES } from '../../src/engine/network/packets.js';
import { eventually } from './eventually.js';

export interface SocketRig {
  clock: Clock;
  open(options: SocketOptions): DatagramSocket | Promise<DatagramSocket>;
}

/** What every DatagramSocket does. All of it stays on loopback. */
export function datagramSocketContract(makeRig: () => SocketRig) {
  async function setUp() {
    const rig = makeRig();
    const open = async (options: SocketOptions = {}) => {
      const socket = await rig.open({ address: LOOPBACK_ADDRESS, ...options });
      onTestFinished(() => socket.close());
      return socket;
    };
    const next = (socket: DatagramSocket) => eventually(rig.clock, () => socket.receive());
    return { clock: rig.clock, open, next, a: await open(), b: await open() };
  }

  test('binds a free port and has nothing to receive', async () => {
    const { a, b } = await setUp();
    expect(a.local.address).toBe(LOOPBACK_ADDRESS);
    expect(new Set([0, a.local.port, b.local.port]).size).toBe(3);
    expect(a.receive()).toBeNull();
  });

  test('delivers packets whole and in order, from a buffer that the sender reuses', async () => {
    const { a, b, next } = await setUp();
    const buffer = new Uint8Array(1500);
    const lengths = [19, 0, 1, 1472];
    for (const length of lengths) expect(a.send(buffer.fill(length % 251), length, b.local)).toBe(true);
    for (const length of lengths) {
      const datagram = await next(b);
      expect(datagram).toMatchObject({ ...a.local, length, truncated: false });
      expect(datagram.bytes.slice(0, length)).toEqual(new Uint8Array(length).fill(length % 251));
    }
    expect(b.receive()).toBeNull();
  });

  test('stamps a packet between its sending and its reading, and can answer it', async () => {
    const { a, b, next, clock } = await setUp();
    const beforeS = clock.nowS();
    a.send(Uint8Array.of(1), 1, b.local);
    const request = await next(b);
    expect(request.monotonicS).toBeGreaterThan(beforeS - 1e-4);
    expect(request.monotonicS).toBeLessThanOrEqual(clock.nowS());
    b.send(Uint8Array.of(2), 1, request);
    expect((await next(a)).bytes[0]).toBe(2);
  });

  test('marks a packet that is too long', async () => {
    const { a, b, next } = await setUp();
    for (const extra of [1, 0]) {
      a.send(new Uint8Array(4000), MAX_DATAGRAM_BYTES + extra, b.local);
      expect(await next(b)).toMatchObject({ length: MAX_DATAGRAM_BYTES, truncated: extra > 0 });
    }
  });

  test('goes on after sending to a port that has closed, or to port 0', async () => {
    const { a, b, open, next } = await setUp();
    const gone = await open();
    gone.close();
    a.send(Uint8Array.of(1), 1, gone.local);
    expect(a.send(Uint8Array.of(1), 1, { ...b.local, port: 0 })).toBe(false);
    expect(a.send(Uint8Array.of(7), 1, b.local)).toBe(true);
    expect((await next(b)).bytes[0]).toBe(7);
  });

  test('names a busy port and a foreign address', async () => {
    const { a, open } = await setUp();
    await expect(open(a.local)).rejects.toThrow(DeviceError);
    await expect(open(a.local)).rejects.toThrow(`UDP 127.0.0.1:${a.local.port}: the port is in use`);
    await expect(open({ address: parseAddress('203.0.113.9') })).rejects.toThrow('has no such address');
  });

  test('shares a port when both ask to', async () => {
    const { open } = await setUp();
    const first = await open({ reuseAddress: true });
    expect((await open({ ...first.local, reuseAddress: true })).local).toEqual(first.local);
  });

  test('frees its port on close, and is then inert', async () => {
    const { a, b, open } = await setUp();
    a.close();
    expect((await open(a.local)).local).toEqual(a.local);
    expect(a.send(Uint8Array.of(1), 1, b.local)).toBe(false);
    expect(a.receive()).toBeNull();
  });
}
