import type { JSX } from 'preact';
import { calculate, summarise } from '../../../../../engine/calc/calculate.js';
import type { WholeRounding } from '../../../../../engine/timecode/fraction.js';
import type { Timecode } from '../../../../../engine/timecode/timecode.js';
import { NO_TIMECODE, rateTitle } from '../../../../wording.js';
import { Button, Card, Readouts } from '../../components/controls.js';
import { ALL_RATES, type Choices, Field, outcomeOf, Problem, useForm } from './parts.js';

const RESULT_RATES: Choices = [['', 'The same rate'], ...ALL_RATES];
const KEEPING: Choices = [
  ['to', 'Real time'],
  ['rebase', 'Frame count'],
];
const ROUNDINGS: Choices = [
  ['', 'Usual'],
  ['nearest', 'Nearest'],
  ['floor', 'Down'],
  ['ceil', 'Up'],
  ['away', 'Away from zero'],
];
const MIDNIGHT: Choices = [
  ['', 'Count on'],
  ['wrap', 'Wrap'],
];
const EXAMPLES = [
  ['01:00:00:00 + 90s * 2', 'Signs need a space on each side'],
  ['10:04:30:12 - 09:58:00:00', 'The time between two cues'],
  ['(1h 30m) / 4', 'Real time, in h, m, s and ms'],
  ['01:00:00;00@29.97df', 'A time from another rate'],
  ['86400f', 'A count of frames'],
  ['172800000samples', 'Samples at 48 kHz'],
  ['5400+00', 'Feet and frames of 35 mm film'],
];

function formsOf(time: Timecode): Record<string, string | number> {
  const { frames, runtime, premiereTicks, feetFrames, feetFrames16 } = summarise(time);
  return {
    Frames: frames,
    Seconds: time.exactSeconds.toDecimal(9),
    Runtime: runtime,
    'Samples at 48 kHz': time.format('samples').replace('samples', ''),
    'Feet, 35 mm': feetFrames,
    'Feet, 16 mm': feetFrames16,
    'Premiere ticks': premiereTicks,
  };
}

export function Calculator(): JSX.Element {
  const [{ sum, rate, resultRate, keep, round, wrap }, bind] = useForm({
    ...{ sum: EXAMPLES[0][0], rate: '25', resultRate: '' },
    ...{ keep: 'to', round: '', wrap: '' },
  });
  const { value: answer, problem } = outcomeOf(() => {
    if (!sum.trim()) return undefined;
    const time = calculate(sum, {
      rate,
      [keep]: resultRate || undefined,
      round: (round || undefined) as WholeRounding | undefined,
      wrap: wrap !== '',
    });
    return { timecode: time.format(), rate: rateTitle(time.rate.name), forms: formsOf(time) };
  });
  return (
    <div class="tool calculator">
      <Card title="Calculator">
        <Field label="Time or sum" class="sum" {...bind('sum')} />
        <div class="tool-fields">
          <Field label="Rate" choices={ALL_RATES} {...bind('rate')} />
          <Field label="Result at" choices={RESULT_RATES} {...bind('resultRate')} />
          {resultRate && <Field label="Keeping its" choices={KEEPING} {...bind('keep')} />}
          <Field label="Rounding" choices={ROUNDINGS} {...bind('round')} />
          <Field label="At midnight" choices={MIDNIGHT} {...bind('wrap')} />
        </div>
        <output class="answer" aria-label="Result">
          <strong>{answer?.timecode ?? NO_TIMECODE}</strong> <span class="quiet">{answer?.rate}</span>
        </output>
        <Problem text={problem} />
        {answer && <Readouts values={answer.forms} />}
      </Card>
      <Card title="Examples">
        <div class="examples">
          {EXAMPLES.map(([example, about]) => (
            <Button key={example} onClick={() => bind('sum').onValue(example)}>
              <code>{example}</code>
              <span class="quiet">{about}</span>
            </Button>
          ))}
        </div>
      </Card>
    </div>
  );
}
