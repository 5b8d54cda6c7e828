import { expect, it } from 'vitest';
import { BeatFilter } from '../../../src/engine/artnet/beat-filter.js';
import { framesPerSecond, RATES, type RateName } from '../../../src/engine/timecode/rate.js';
import { seededRandom } from '../../support/random.js';

const senders: [RateName, RateName][] = [
  ['23.976', '24'],
  ['24', '24'],
  ['29.97', '30'],
  ['30', '30'],
];
const jumps = [
  ['forward', { frames: 2, followsRepeat: false }, 0],
  ['back', { frames: 1, followsRepeat: true }, 1],
] as const;

for (const [way, jump, extraPackets] of jumps)
  it.each(senders)(
    `keeps the pace of a sender at %s, which Art-Net calls %s, after a jump of one frame ${way}`,
    (truth, named) => {
      for (const jumpsAt of [[10], [300], [300, 320], [300, 600]]) {
        const [filter, random] = [new BeatFilter(), seededRandom(1)];
        const frameS = 1 / framesPerSecond(RATES[truth]);
        let sentS = 0;
        const datesS = Array.from({ length: 1000 }, (_, packet) => {
          const jumpsNow = jumpsAt.includes(packet);
          sentS += frameS * (jumpsNow ? 1 + extraPackets : 1);
          const step = {
            frames: 1,
            followsRepeat: false,
            ...(jumpsNow && jump),
            rate: RATES[named],
            atS: sentS + random.between(0, 0.0005),
          };
          filter.date(step);
          return step.atS;
        });
        const errorPpm = 1e6 * ((datesS[999] - datesS[750]) / (249 * frameS) - 1);
        expect(Math.abs(errorPpm), `with jumps at ${jumpsAt}`).toBeLessThan(200);
      }
    },
  );
