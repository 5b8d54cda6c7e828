// The full-screen clock, for a phone or a stage monitor.
import './clock.css';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { rateTitle, sourceTitle } from '../../../wording.js';
import { useSettings, useStatus } from '../box/live.js';
import { Button } from '../components/controls.js';
import { keepScreenAwake, toggleFullScreen } from '../components/full-screen.js';
import { Icon } from '../components/icon.js';
import { LiveTimecode, StateBadge } from '../components/state.js';

export default function ClockPage(): JSX.Element {
  const [status, muted] = [useStatus(), useSettings()?.values['output.mute'] === true];
  useEffect(keepScreenAwake, []);
  return (
    <div class="clock">
      <div class="row clock-tools">
        <a class="button" href="#/">
          <Icon name="left" />
          Console
        </a>
        {document.fullscreenEnabled && (
          <Button icon="expand" onClick={toggleFullScreen}>
            Full screen
          </Button>
        )}
      </div>
      <LiveTimecode label="Output timecode" />
      <div class="clock-facts">
        <StateBadge announce />
        {muted && <span class="badge bad">MUTED</span>}
        {status && <span>{sourceTitle(status)}</span>}
        {status?.rate && <span>{rateTitle(status.rate)}</span>}
      </div>
    </div>
  );
}
