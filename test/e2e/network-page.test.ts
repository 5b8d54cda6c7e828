import { expect, test } from 'vitest';
import { runBox } from '../support/box/run.js';
import { shows, useBrowser } from '../support/browser.js';
import { networkOf } from '../support/network/udp.js';

const open = useBrowser();

test('one box invites another, which follows it and shows the peer, as text, until it leaves', async () => {
  const box = await runBox(['--sim'], {
    'rtpmidi.listen': '127.0.0.1:0',
    'artnet.listen': '127.0.0.1:0',
    'osc.listen': '127.0.0.1:0',
  });
  const { rtpmidi } = networkOf(await box.until('listening', (now) => networkOf(now).rtpmidi?.listeningOn));
  const settings = { mode: 'generate', 'rtpmidi.invite': `${rtpmidi?.listeningOn}`, 'rtpmidi.name': '<b>Bühne</b>' };
  const [page, inviter] = await Promise.all([open(`${box.url}/#/network`), runBox(['--sim'], settings)]);
  expect(await box.untilState('locked')).toMatchObject({ source: 'mtc', input: 'mtc-rtp' });
  const card = page.getByRole('region', { name: 'RTP-MIDI' });
  await shows(card, /receiving.*<b>Bühne<\/b>.*connected.*ms.*Received\d+/);
  await inviter.stop();
  await shows(card, /no peers/);
  expect(box.log().map(({ msg }) => msg)).toContain('RTP-MIDI peer <b>Bühne</b> left');
});
