// A client's hold on the embedded broker. The sockets are real, on loopback, and the client's time is made up.
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { MqttClient } from 'mqtt';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { LOOPBACK_ADDRESS } from '../../src/engine/network/address.js';
import { BrokerConnection } from '../../src/runtime/link/broker-connection.js';
import { EmbeddedBroker } from '../../src/runtime/link/embedded-broker.js';
import { keysOf } from '../../src/runtime/link/keys.js';
import { Membership } from '../../src/runtime/link/membership.js';
import { topicRoot } from '../../src/runtime/link/messages.js';
import { eventually } from '../support/box/run.js';
import { freePort, LOOPBACK } from '../support/link/ports.js';

const keys = await keysOf('secret');
const ROOT = topicRoot(keys.group, 7);

/** It lets anyone in, and answers nothing by itself. */
async function muteBroker() {
  const place = { address: LOOPBACK_ADDRESS, port: await freePort() };
  const seen = { logins: 0, messages: 0 };
  const hooks = { listener: () => seen.messages++, admits: () => ++seen.logins > 0, onRefused() {} };
  const broker = await EmbeddedBroker.open(place, hooks);
  onTestFinished(() => broker.close());
  broker.tend(`${ROOT}/host`);
  return { broker, place, seen };
}

async function member() {
  const { broker, place, seen } = await muteBroker();
  let drops = 0;
  const membership = new Membership(
    keys,
    { name: 'Foyer', role: 'client', version: '1' },
    { onShow() {}, onDrop: () => drops++ },
  );
  onTestFinished(() => membership.close());
  const host = { host: place, session: 7, standing: 'host', broker: null, clockOffsetS: 0, errorS: 0, roundTripS: 0 };
  const tend = (nowS: number, followed = {}) => membership.tend({ ...host, isAlive: true, ...followed }, nowS);
  async function hearSomething() {
    const before = drops;
    broker.publish(`${ROOT}/all/note`, Buffer.from('not an answer'));
    await eventually(() => expect(drops).toBeGreaterThan(before));
  }
  await eventually(() => {
    tend(0);
    expect(seen.messages).toBe(1);
  });
  return { seen, tend, hearSomething };
}

describe('a client', () => {
  it('keeps its connection while an overloaded host is late with both the time and its answers', async () => {
    const { seen, tend } = await member();
    for (let step = 1; step <= 8; step++) tend(step / 2, { isAlive: step % 2 === 0 });
    await eventually(() => expect(seen).toEqual({ logins: 1, messages: 5 }));
  });

  it("stays on the host's broker through a moment on the standby's time, and not through an outage", async () => {
    const { seen, tend } = await member();
    const spare = await muteBroker();
    const onStandby = { host: spare.place, session: 8, standing: 'acting' };
    for (let step = 1; step <= 8; step++) tend(step / 2, step % 2 === 0 ? {} : onStandby);
    await eventually(() => expect([seen, spare.seen.logins]).toEqual([{ logins: 1, messages: 5 }, 0]));
    tend(7.5, onStandby);
    await eventually(() => expect(spare.seen.logins).toBe(1));
  });

  it('replaces a connection that has gone quiet, but not one on which something still comes', async () => {
    const { seen, tend, hearSomething } = await member();
    for (let nowS = 1; nowS <= 12; nowS++) {
      if (nowS % 4 === 0) await hearSomething();
      tend(nowS);
    }
    await eventually(() => expect(seen).toEqual({ logins: 1, messages: 13 }));
    for (let nowS = 13; nowS <= 18; nowS++) tend(nowS);
    await eventually(() => expect(seen.logins).toBe(2));
  });

  it('needs no answer to a ping while messages come, since a large show would hold that up', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const { broker, place } = await muteBroker();
    let heard = 0;
    const connection = new BrokerConnection(place, { clientId: 'a' }, ['show'], () => heard++);
    onTestFinished(() => connection.close());
    while (connection.state === 'opening') await sleep(5);
    const pings = vi.spyOn(MqttClient.prototype, 'sendPing');
    for (let beat = 1; beat <= 6; beat++) {
      broker.publish('show', Buffer.from('more'));
      while (heard < beat) await sleep(5);
      connection.publish('host', Buffer.from('heartbeat'));
      vi.advanceTimersByTime(5000);
    }
    expect(pings).not.toHaveBeenCalled();
    vi.advanceTimersByTime(10_000);
    expect(connection).toMatchObject({ state: 'closed', problem: 'Keepalive timeout' });
  });

  it('that has stopped reading holds up no other', async () => {
    const { broker, place, seen } = await muteBroker();
    const socket = connect(place.port, LOOPBACK).on('error', () => {});
    const will = { topic: `${ROOT}/host`, payload: 'let go' };
    const stuck = new MqttClient(() => socket, { clientId: 'stuck', reconnectPeriod: 0, will });
    onTestFinished(() => void stuck.end(true));
    await stuck.subscribeAsync('show');
    socket.unpipe().pause();
    let heard = 0;
    const other = new BrokerConnection(place, { clientId: 'other' }, ['show'], () => heard++);
    onTestFinished(() => other.close());
    await eventually(() => expect(other.state).toBe('open'));
    const show = Buffer.alloc(100_000);
    for (let edit = 0; edit < 300; edit++) broker.publish('show', show);
    await eventually(() => expect(heard).toBe(300));
    expect(seen.messages).toBe(0);
  });
});
