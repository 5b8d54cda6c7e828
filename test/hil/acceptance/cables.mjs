// The jacks that a loop-back cable can judge.
import { networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { openAudioDevice } from '../../../dist/drivers/audio/open-audio.js';
import { systemClock as clock } from '../../../dist/drivers/clock/system-clock.js';
import { DinMidiPort } from '../../../dist/drivers/midi/din-midi.js';
import { openSerialLine } from '../../../dist/drivers/midi/serial-line.js';
import { HEARTBEAT, MIDI } from '../../../dist/drivers/pins.js';
import { measureRoundTrip } from '../../../dist/runtime/audio/round-trip.js';
import { beat, POWERED_LINES, withLines } from './lines.mjs';

const LEVEL_DBFS = -12;
/** The designs bring it back near −23 dBFS. The decoder would also read crosstalk, which is far below this. */
const MIN_RETURN_DBFS = -40;

/** Sends LTC and listens on one input. Throws for a card that will not run; returns null if nothing came back. */
function loopBack(cardName, channel, onPeriod) {
  const device = openAudioDevice(cardName, { marginS: 0.1 });
  const read = device.read.bind(device);
  let [energy, samples] = [0, 0];
  device.read = () => {
    const block = read();
    block.inputs[1 - channel].fill(0);
    for (const value of block.inputs[channel]) energy += value * value;
    samples += block.inputs[channel].length;
    return block;
  };
  try {
    const { frames, delayS } = measureRoundTrip(device, LEVEL_DBFS, onPeriod);
    const levelDbfs = 10 * Math.log10(energy / samples);
    if (levelDbfs < MIN_RETURN_DBFS) return null;
    return `${frames} frames at ${levelDbfs.toFixed(0)} dBFS, ${(1000 * delayS).toFixed(2)} ms late`;
  } catch (error) {
    if (error.message.includes('did not come back')) return null;
    throw error;
  } finally {
    device.close();
  }
}

export async function checkLtc(judge, cardName) {
  const send = (channel, isBeating) =>
    withLines(POWERED_LINES, (lines) => {
      lines.dacEnable.set(true);
      return loopBack(cardName, channel, () => isBeating && beat(lines));
    });
  const heard = [];
  for (const [channel, jack] of ['LTC A in', 'LTC B in'].entries()) {
    await judge(jack, async () => {
      const found = await send(channel, true);
      if (!found) throw new Error('nothing came back from LTC out, or only crosstalk');
      heard.push(channel);
      return found;
    });
  }
  await judge('LTC out', () => {
    if (heard.length === 0) throw new Error('neither input read it');
    return 'it was read back';
  });
  await judge('Bypass relay', async () => {
    if (heard.length === 0) throw new Error('it cannot be judged until LTC out passes');
    await sleep(2 * HEARTBEAT.holdMs);
    if (await send(heard[0], false)) throw new Error('the DAC stays on LTC out after the heartbeat has stopped');
    return 'it lets go of the DAC when the heartbeat stops';
  });
}

/** Returns how long the bytes took to come round. */
function echo(port, count) {
  const sent = Uint8Array.from({ length: count }, (_, i) => i);
  const [received, startS] = [[], clock.nowS()];
  port.write(sent, count);
  while (received.length < count && clock.nowS() - startS < 4) {
    const chunk = port.read();
    if (chunk) received.push(...chunk.bytes.subarray(0, chunk.length));
    else clock.sleepUntil(clock.nowS() + 0.0005);
  }
  if (received.length === 0) throw new Error('nothing came back from MIDI out to MIDI in');
  const wrong = sent.filter((byte, i) => byte !== received[i]).length;
  if (wrong > 0) throw new Error(`${wrong} of ${count} bytes came back wrong or not at all`);
  return clock.nowS() - startS;
}

export async function checkMidi(judge, path) {
  const [few, many] = [100, 3900];
  const measure = async () => {
    const line = await openSerialLine(path);
    try {
      const port = new DinMidiPort(line.handle, clock);
      return (10 * (many - few)) / (-echo(port, few) + echo(port, many));
    } finally {
      await line.close();
    }
  };
  // One cable cannot tell which of its two ends is at fault.
  const baud = measure();
  for (const jack of ['MIDI out', 'MIDI in']) await judge(jack, () => baud.then(() => `${few + many} bytes came back`));
  await judge('MIDI baud rate', async () => {
    const found = `${Math.round(await baud)} baud`;
    if (Math.abs((await baud) / MIDI.baud - 1) > 0.01) throw new Error(`${found} is not within 1 % of ${MIDI.baud}`);
    return found;
  });
}

export function checkEthernet(judge, name) {
  return judge('Ethernet', () => {
    // Node lists only the interfaces that have a link.
    const address = networkInterfaces()[name]?.find(({ family }) => family === 'IPv4')?.address;
    if (!address) throw new Error(`${name} has no link, or no address`);
    return `${name} is up at ${address}`;
  });
}
