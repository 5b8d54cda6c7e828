import { expect, onTestFinished, test } from 'vitest';
import { joinLink } from '../../src/link.js';
import { runBox } from '../support/box/run.js';
import { shows, useBrowser } from '../support/browser.js';
import { freePort, LOOPBACK } from '../support/link/ports.js';

const open = useBrowser();

test("the link page says what is missing, then lists clients as they come and go, with a name's text as text", async () => {
  const join = `${LOOPBACK}:${await freePort()}`;
  const box = await runBox(['--sim'], { 'link.listen': join });
  const page = await open(`${box.url}/#/link`);
  const main = page.locator('main');
  await shows(main, 'The link is off');
  await box.set({ 'link.role': 'host' });
  await shows(main, 'link.token is not set');
  await box.set({ 'link.token': 'secret' });
  await shows(main, 'No client has joined');

  const link = await joinLink({ token: 'secret', join, name: '<b>Video wall</b>' });
  onTestFinished(link.close);
  const roster = page.getByRole('table', { name: 'Roster' });
  await shows(roster, /<b>Video wall<\/b>program127\.0\.0\.1.*µs.*µs/);
  expect(await roster.locator('b').count()).toBe(0);
  await link.close();
  await shows(main, 'No client has joined');
});
