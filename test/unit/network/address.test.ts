import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { resolvePlace } from '../../../src/drivers/network/resolve.js';
import { formatPlace, parsePlace } from '../../../src/engine/network/address.js';
import { parsePatch } from '../../../src/engine/settings/change.js';

const stored = (key: string, text: string) => parsePatch({ [key]: text })[key];

describe('an address', () => {
  it('survives being written and read', () => {
    const places = fc.record({ address: fc.integer(), port: fc.nat(65_535) });
    fc.assert(fc.property(places, (place) => void expect(parsePlace(formatPlace(place))).toEqual(place)));
  });

  it.each([' 10.0.0.20:6454 ', '010.000.000.020', '10.0.0.20 : 6454'])('may be typed as "%s"', async (text) => {
    expect(await resolvePlace(stored('artnet.send', text))).toEqual({ address: 0x0a000014, port: 6454 });
  });

  it.each([
    ['artnet.send', 6454],
    ['artnet.listen', 6454],
    ['rtpmidi.invite', 5004],
    ['rtpmidi.listen', 5004],
    ['link.listen', 8013],
    ['link.broker', 1883],
  ])('in %s takes port %d unless another is given', (key, port) => {
    const typed = ['10.0.0.20', 'desk.local', '10.0.0.20:99', 'OFF', ''];
    const values = [`10.0.0.20:${port}`, `desk.local:${port}`, '10.0.0.20:99', 'off', 'off'];
    expect(typed.map((text) => stored(key, text))).toEqual(values);
  });

  it.each(['osc.send', 'osc.listen', 'cues.osc1'])('in %s needs a port, since OSC has no standard one', (key) => {
    expect(() => stored(key, '10.0.0.20')).toThrow(/is not HOST:PORT/);
  });

  it.each(['on', 'true', '6454', '10.0.0:1', '10.0.0.256', '10.0.0.1:65536', '10.0.0.1:-1', '10.0.0.1:', '[::1]:80'])(
    'is refused as "%s"',
    (text) => expect(() => stored('artnet.send', text)).toThrow(/^artnet\.send: .* is not HOST or HOST:PORT/),
  );
});
