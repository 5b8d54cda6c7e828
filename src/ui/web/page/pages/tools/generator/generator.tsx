import type { JSX } from 'preact';
import { formatElapsed } from '../../../../../../engine/ltc/recording/wording.js';
import { parseLength } from '../../../../../../engine/timecode/job-times.js';
import { parseRate } from '../../../../../../engine/timecode/rate.js';
import { formatBytes } from '../../../../../../media/byte-size.js';
import { type LtcOrder, planOrder } from '../../../../../../media/ltc-file/order.js';
import type { LtcFilePlan } from '../../../../../../media/ltc-file/plan.js';
import { useValue } from '../../../box/observable.js';
import { Button, Card, Segmented } from '../../../components/controls.js';
import { confirm } from '../../../components/dialogs.js';
import { ALL_RATES, type Choices, FactList, Field, outcomeOf, Problem, Progress, useForm } from '../parts.js';
import { BoxFileList, type BoxFiles, useBoxFiles } from './box-files.js';
import { download, MAX_DOWNLOAD_BYTES, startDownload } from './download.js';
import { Help } from './help.js';

const CONFIRM_ABOVE_S = 600;
const RATES = ALL_RATES.filter(([name]) => parseRate(name).base <= 120);
const PRESETS: Choices = [
  ['30s', '30 s'],
  ['1m', '1 min'],
  ['5m', '5 min'],
  ['10m', '10 min'],
  ['30m', '30 min'],
  ['1h', '1 h'],
];
const SAMPLE_RATES: Choices = [44.1, 48, 88.2, 96, 176.4, 192].map((kHz) => [
  `${Math.round(kHz * 1000)}`,
  `${kHz} kHz`,
]);
const BITS: Choices = [
  ['16', '16-bit'],
  ['24', '24-bit'],
  ['32f', '32-bit float'],
];
const LAYOUTS: Choices = [
  ['mono', 'Mono'],
  ['left', 'Stereo, left only'],
  ['right', 'Stereo, right only'],
  ['stereo', 'Stereo, both'],
];
const HIGH_RATES: Choices = [
  ['pairs', 'Pairs (standard)'],
  ['duplicated', 'Duplicated'],
  ['cycled', 'Cycled'],
];

/** A file of up to ten minutes, without its pre-roll, needs no question. */
async function mayMake({ start, options, seconds, bytes }: LtcFilePlan): Promise<boolean> {
  if (parseLength(options.duration, start.rate, 'off').seconds <= CONFIRM_ABOVE_S) return true;
  const text = `It lasts ${formatElapsed(seconds).slice(0, -4)} and takes ${formatBytes(bytes)}.`;
  return confirm({ title: 'Make a long file?', text, action: 'Make it' });
}

function Outcome({ order, box }: { order: LtcOrder; box: BoxFiles }): JSX.Element {
  const { value: planned, problem } = outcomeOf(() => planOrder(order));
  const [here, there] = [useValue(download), box.running];
  const { plan, name = '' } = planned ?? {};
  const tooLarge = plan !== undefined && plan.bytes > MAX_DOWNLOAD_BYTES;
  const blocked = !plan || here !== null || there !== undefined;
  const asked = (make: () => unknown) => async () => plan && (await mayMake(plan)) && make();
  return (
    <Card title="The file">
      {plan && (
        <FactList
          facts={[
            ['Name', name],
            ['Runs', `${plan.first} to ${plan.last}`],
            ['Lasts', formatElapsed(plan.seconds)],
            ['Size', formatBytes(plan.bytes)],
          ]}
        />
      )}
      <Problem text={tooLarge ? `a download can be up to ${formatBytes(MAX_DOWNLOAD_BYTES)}` : problem} />
      <div class="row">
        <Button icon="download" solid disabled={blocked || tooLarge} onClick={asked(() => startDownload(order, name))}>
          Download
        </Button>
        <Button disabled={blocked} onClick={asked(() => box.start(order))}>
          Save on the box
        </Button>
      </div>
      {here && <Progress label={`Making ${here.name}`} share={here.share} onCancel={here.cancel} />}
      {there && (
        <Progress label={`Saving ${there.path}`} share={there.writtenBytes / there.bytes} onCancel={box.cancel} />
      )}
    </Card>
  );
}

export function Generator({ shown }: { shown: boolean }): JSX.Element {
  const box = useBoxFiles(shown);
  const [{ layout, highRate, ...fields }, bind] = useForm({
    ...{ start: '01:00:00:00', rate: '25', duration: '5m', preroll: '', highRate: 'pairs', userBits: '' },
    ...{ sampleRate: '48000', bits: '16', layout: 'mono', level: '-3', name: '', folder: '' },
  });
  const isHighRate = parseRate(fields.rate).base > 30;
  const order: LtcOrder = {
    ...fields,
    [layout === 'left' || layout === 'right' ? 'ltcChannel' : 'channels']: layout,
    ...(isHighRate && { highRate }),
  };
  return (
    <div class="tool generator">
      <Card title="LTC file">
        <div class="tool-fields">
          <Field label="Start" placeholder="00:00:00:00" {...bind('start')} />
          <Field label="Frame rate" choices={RATES} {...bind('rate')} />
          <Field label="Duration" placeholder="4m 30s" {...bind('duration')} />
          <Field label="Pre-roll" placeholder="Such as 10s" {...bind('preroll')} />
        </div>
        <Segmented
          label="Usual durations"
          choices={PRESETS}
          value={fields.duration}
          onChoose={bind('duration').onValue}
        />
        <div class="tool-fields ruled">
          <Field label="Sample rate" choices={SAMPLE_RATES} {...bind('sampleRate')} />
          <Field label="Format" choices={BITS} {...bind('bits')} />
          <Field label="Channels" choices={LAYOUTS} {...bind('layout')} />
          <Field label="Level (dBFS)" placeholder="-3" {...bind('level')} />
          <Field label="User bits (hex)" placeholder="00000000" {...bind('userBits')} />
          {isHighRate && <Field label="Above 30 fps" choices={HIGH_RATES} {...bind('highRate')} />}
        </div>
        <div class="tool-fields ruled">
          <Field label="File name" class="double" placeholder="Made from the settings" {...bind('name')} />
          <Field
            label="Folder on the box"
            class="double"
            placeholder="None"
            suggestions={box.list?.folders}
            {...bind('folder')}
          />
        </div>
      </Card>
      <Outcome order={order} box={box} />
      <BoxFileList {...box} />
      <Help />
    </div>
  );
}
