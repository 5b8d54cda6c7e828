import fc from 'fast-check';
import { expect, it } from 'vitest';
import { talliesOf } from '../../../src/engine/network/tallies.js';
import { RTP_MIDI_COUNTS } from '../../../src/engine/rtp-midi/counts.js';
import { MidiPacket } from '../../../src/engine/rtp-midi/midi-packet.js';
import { PeerClock } from '../../../src/engine/rtp-midi/peer-clock.js';
import { Playout } from '../../../src/engine/rtp-midi/playout.js';
import { midiPacket } from '../../support/network/rtp-midi-gear.js';

/** What comes out for packets that arrive with these numbers at these times. A packet's stamp is its number. */
function playedOf(arrivals: { number: number; atS: number }[]) {
  const played: { number: number; atS: number; followsLoss: boolean }[] = [];
  const counts = talliesOf(() => ({ add() {} }), '', RTP_MIDI_COUNTS);
  const playout = new Playout(new PeerClock(), counts, ({ ticks, atS }, followsLoss) =>
    played.push({ number: ticks, atS, followsLoss }),
  );
  const packet = new MidiPacket();
  for (const { number, atS } of arrivals.toSorted((a, b) => a.atS - b.atS)) {
    const bytes = midiPacket(number, number, 1, [1, 0xf8]);
    packet.read(bytes, bytes.length);
    playout.service({ nowS: atS });
    playout.add(packet, { bytes, length: bytes.length, truncated: false, address: 1, port: 1, atS });
  }
  playout.service({ nowS: 1000 });
  return played;
}

/** For each packet, the delay of each copy that arrives. The first comes alone, to start the count. */
const streams = (maxDelayMs: number, spacingS: number) =>
  fc
    .tuple(
      fc.integer({ min: 65_200, max: 65_535 }),
      fc.array(fc.array(fc.nat(maxDelayMs), { maxLength: 2 }), { maxLength: 400, size: 'max' }),
    )
    .map(([first, packets]) => [
      { number: first, atS: 0 },
      ...packets.flatMap((delaysMs, i) =>
        delaysMs.map((ms) => ({ number: first + 1 + i, atS: (i + 1) * spacingS + ms / 1000 })),
      ),
    ]);

it('plays every RTP-MIDI packet that is less than 60 ms late, once and in order', () => {
  fc.assert(
    fc.property(streams(55, 0.008), (arrivals) => {
      expect(playedOf(arrivals).map(({ number }) => number)).toEqual([
        ...new Set(arrivals.map(({ number }) => number)),
      ]);
    }),
    { numRuns: 40 },
  );
});

it.each([0.008, 0.0002])('never goes back, and tells of each gap, however late packets %d s apart come', (spacingS) => {
  fc.assert(
    fc.property(streams(450, spacingS), (arrivals) => {
      const played = playedOf(arrivals);
      const faults = played.slice(1).filter(({ number, atS, followsLoss }, i) => {
        const step = number - played[i].number;
        return step < 1 || atS < played[i].atS || followsLoss !== step > 1;
      });
      expect(faults).toEqual([]);
      expect(played.at(-1)?.number).toBe(arrivals.at(-1)?.number);
    }),
    { numRuns: 40 },
  );
});
