import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button, Card } from '../components/controls.js';
import { FrontPanel } from '../components/front-panel.js';
import { usePanel } from '../components/panel-picture.js';

/** Speaking is a choice, since a screen with running timecode would never fall silent. */
function ScreenInWords(): JSX.Element {
  const panel = usePanel();
  const [spoken, setSpoken] = useState(false);
  const toggle = (
    <Button aria-pressed={spoken} onClick={() => setSpoken(!spoken)}>
      Announce changes
    </Button>
  );
  return (
    <Card title="The screen in words" tools={toggle}>
      <p class="mono" aria-live={spoken ? 'polite' : 'off'}>
        {panel?.description}
      </p>
      <p class="quiet">
        Hold a button for its long press. Turn the encoder with the mouse wheel, or with the arrow keys once it has the
        focus.
      </p>
    </Card>
  );
}

export default function PanelPage(): JSX.Element {
  return (
    <>
      <FrontPanel large />
      <ScreenInWords />
    </>
  );
}
