// Ports, a recording relay and Mosquitto, all on loopback and all gone when the test ends.
import { spawn } from 'node:child_process';
import { createSocket, type Socket as UdpSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { eventually } from '../box/run.js';
import { scratchFolder } from '../cli.js';

export const LOOPBACK = '127.0.0.1';

export async function freePort() {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export function udpSocket(port = 0) {
  const socket = createSocket('udp4').bind(port, LOOPBACK);
  onTestFinished(() => void socket.close());
  return socket;
}

/** Passes TCP and UDP on to a host's port, and keeps what it sees. */
export async function recordingRelay(hostPort: number) {
  const port = await freePort();
  const seen: Buffer[] = [];
  const logins: Buffer[] = [];
  const server = createServer((near) => {
    const far = connect(hostPort, LOOPBACK);
    near.once('data', (bytes) => logins.push(bytes));
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.on('data', (bytes) => seen.push(bytes)).on('error', () => to.destroy());
      from.pipe(to);
    }
  }).listen(port, LOOPBACK);
  onTestFinished(() => void server.close());
  const [near, far]: UdpSocket[] = [udpSocket(port), udpSocket()];
  let clientPort = 0;
  near.on('message', (bytes, from) => {
    clientPort = from.port;
    seen.push(bytes);
    far.send(bytes, hostPort, LOOPBACK);
  });
  far.on('message', (bytes) => {
    seen.push(bytes);
    near.send(bytes, clientPort, LOOPBACK);
  });
  return { port, logins, everything: () => Buffer.concat(seen) };
}

/** What a server says to these bytes before it hangs up. */
export async function answerTo(port: number, bytes: Uint8Array) {
  const heard: Buffer[] = [];
  const socket = connect(port, LOOPBACK).on('error', () => {});
  socket.on('data', (chunk) => heard.push(chunk)).write(bytes);
  await new Promise((resolve) => socket.on('close', resolve));
  return Buffer.concat(heard);
}

export async function startMosquitto(port: number) {
  const path = join(scratchFolder(), 'mosquitto.conf');
  writeFileSync(path, `listener ${port} ${LOOPBACK}\nallow_anonymous true\n`);
  const child = spawn('mosquitto', ['-c', path], { stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  await eventually(async () => {
    const socket = connect(port, LOOPBACK);
    await once(socket, 'connect');
    socket.destroy();
  });
  return { stop: () => child.kill() && once(child, 'exit') };
}
