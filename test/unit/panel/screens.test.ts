import { describe, expect, it } from 'vitest';
import { describeScene } from '../../../src/ui/panel/describe.js';
import { ledsOf } from '../../../src/ui/panel/leds.js';
import { makeBox, Operator, sampleShow, settled } from '../../support/panel/bench.js';

function chasing(settings = {}, sources = {}) {
  const parts = makeBox(settings);
  parts.deck.change({ playing: true });
  parts.rig.runFor(1);
  const operator = new Operator(parts.box, sources);
  return { ...parts, operator, words: () => describeScene(operator.panel.scene(false)) };
}

describe('the timecode screens', () => {
  it('follow a source through lock, freewheel and loss, with the LEDs', () => {
    const { box, rig, deck, operator, words } = chasing();
    const lit = () =>
      Object.entries(ledsOf(box.status(), box.settings.current)).flatMap(([name, on]) => (on ? name : []));
    expect(words()).toMatch(/^LOCKED\. 10:00:0\d:\d\d\. 25 fps\. LTC A chase\./);
    expect(lit()).toEqual(['signal', 'lock']);
    deck.change({ cableA: false });
    rig.runFor(1);
    expect([operator.page.badge.text, lit()]).toEqual(['FREEWHEEL', ['holdover']]);
    expect(operator.page.bar).toBeCloseTo(0.5, 1);
    rig.runFor(1.5);
    expect([operator.page.badge.text, operator.page.inverse, lit()]).toEqual(['LOST', true, ['alarm']]);
    operator.nowMs += 500;
    expect(operator.page.inverse).toBe(false);
    operator.view('Events');
    expect(operator.page.rows[0].detail).toMatch(/^Lost LTC A/);
  });

  it('field rule 14: show every frame, with no lag', () => {
    const { rig, operator } = chasing();
    rig.runFor(0.02);
    for (let frame = 0; frame < 25; frame++, rig.runFor(0.04))
      expect(operator.page.digits).toBe(`10:00:01:${String(frame).padStart(2, '0')}`);
  });

  it('put the gravest alert first', async () => {
    const { box, deck, rig, operator } = chasing();
    const lose = (role) => box.reportDevice({ role, name: role, state: 'missing', problem: 'gone' });
    const steps = [
      [() => lose('leds'), /^Missing: LEDs$/],
      [() => rig.runFor(1, deck.change({ speed: 1.05 })), /^LTC A /],
      [() => box.settings.change({ 'mtc.mute': true }), /^MTC MUTED$/],
      [() => lose('audio'), /^Missing: LEDs, audio$/],
      [() => box.settings.change({ 'output.mute': true }), /^OUTPUTS MUTED$/],
    ];
    for (const [worsen, alert] of steps) {
      await worsen();
      expect(operator.page.alert.label).toMatch(alert);
    }
  });

  it('hold measured figures for a second', () => {
    const { rig, deck, operator } = chasing();
    const level = () => operator.page.fields[0].value;
    const before = level();
    deck.change({ levelDbfs: -6 });
    rig.runFor(0.5);
    operator.nowMs = 999;
    expect(level()).toBe(before);
    operator.nowMs = 1000;
    expect(level()).toMatch(/^-[56] dBFS/);
  });

  it.each([
    [{}, /^[+-]?0\.0\d frames$/],
    [{ offset: '00:00:00:01' }, /^\+(1\.0\d|0\.99) frames$/],
    [{ offset: '-01:00:00:02' }, /^-01:00:00:02$/],
    [{ 'output.rate': '30' }, /^rates differ$/],
  ])('give the difference between output and input with %j', (settings, difference) => {
    const { operator } = chasing(settings);
    operator.view('In / out');
    expect(operator.page.summary.value).toMatch(difference);
  });
});

describe('the cue screens', () => {
  const compiled = sampleShow({ startSeconds: 0, tempos: [{ bpm: 120 }], meters: [{ beats: 3, noteType: 4 }] });
  const show = { compiled: () => compiled, armed: () => false };

  it.each([
    ['timekeeper', /LTC A chase/],
    ['cuekeeper', /^Cues\. SAFE\. 1 House to half 10:00:00:00\. 2 Band enters 0:1[89]\.\d\. 3 Blinders 0:4[45]\./],
    ['cuemaster', /^LOCKED\. 10:00:0\d:\d\d\. 1 \| [23]\. Northern Lights -(3:59|4:00)\./],
  ])('give %s its home', (product, home) => {
    const { operator, words } = chasing({ product }, { show });
    expect(words()).toMatch(home);
    operator.press('view', 'view', 'back');
    expect(words()).toMatch(home);
  });

  it('are not offered without a show', () => {
    expect(chasing({ product: 'cuekeeper' }).words()).toMatch(/LTC A chase/);
  });

  it('count down in tenths through standby and go', () => {
    const { rig, deck, operator } = chasing({ product: 'cuekeeper', 'cues.standby': '2s', 'cues.go': '1s' }, { show });
    operator.press('view');
    deck.change({ locate: '10:00:17:00' });
    rig.runFor(0.55);
    const seen = [];
    for (let step = 0; step < 26; step++, rig.runFor(0.1))
      seen.push(`${operator.page.badge.text} ${operator.page.digits}`);
    const expected = Array.from({ length: 25 }, (_, i) => 25 - i).map(
      (tenths) => `${tenths > 20 ? 'LOCKED' : tenths > 10 ? 'STANDBY' : 'GO'} 0:0${(tenths / 10).toFixed(1)}`,
    );
    expect(seen).toEqual([...expected, 'LOCKED 0:25.0']);
  });

  it('do not say go for a cue that is not coming', () => {
    const { rig, deck, operator } = chasing({ product: 'cuekeeper', freewheel: '200ms' }, { show });
    operator.press('view');
    deck.change({ locate: '10:00:18:00' });
    rig.runFor(0.5);
    expect(operator.page.badge.text).toBe('GO');
    deck.change({ cableA: false });
    rig.runFor(1);
    expect(operator.page.badge.text).toBe('LOST');
  });

  it('filter by department, and arm, from the menu', async () => {
    const { box, operator, words } = chasing({ product: 'cuekeeper' }, { show });
    operator.press('select');
    operator.choose('Arm cues', 'Department', 'Video');
    await settled();
    operator.press('back');
    expect(box.command).toHaveBeenCalledExactlyOnceWith({ command: 'arm' });
    expect(words()).toMatch(/^Video\. SAFE\. Top of the show\. 2 Band enters [\d:.]+ 5 Café scene [\d:]+\.$/);
  });
});
