import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromBuffer } from 'osc-min';
import { onTestFinished } from 'vitest';
import { exportJson } from '../../src/media/cues/export.js';
import { importShow } from '../../src/media/cues/import.js';
import type { BoxStatus } from '../../src/ui/box.js';
import type { ShowStatus } from '../../src/ui/show-keeper.js';
import type { runBox } from './box/run.js';
import { scratchFolder } from './cli.js';

const showOfSheet = (sheet: string, name = 'Sheet') => importShow(Buffer.from(sheet), name).show;

export const showStatus = ({ services }: BoxStatus) => services?.show as ShowStatus;

/** A data folder that holds this sheet's show. */
export function folderWithShow(sheet: string) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'show.json'), exportJson(showOfSheet(sheet)));
  return folder;
}

/** Notes the address of each OSC message that reaches it on loopback. */
export async function oscListener() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  const heard: string[] = [];
  socket.on('message', (bytes) => heard.push((fromBuffer(bytes) as { address: string }).address));
  await once(socket, 'listening');
  onTestFinished(() => void socket.close());
  return { endpoint: `127.0.0.1:${socket.address().port}`, heard };
}

export type RunningBox = Awaited<ReturnType<typeof runBox>>;

export async function playFrom(box: RunningBox, timecode: string) {
  for (const command of [{ command: 'stop' }, { command: 'locate', timecode }, { command: 'start' }])
    await box.request('POST', '/api/command', command);
}

export const cueNames = async (box: RunningBox): Promise<string[]> =>
  (await box.request('GET', '/api/show')).show?.lists.flatMap(({ cues }) => cues.map(({ name }) => name)) ?? [];
