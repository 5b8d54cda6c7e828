import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../../../../../engine/errors.js';
import { BREAK_COLUMNS } from '../../../../../../media/audio/ltc-findings.js';
import { sentence } from '../../../../../wording.js';
import { Card, FileButton, Table, type Tone } from '../../../components/controls.js';
import { useDroppedFile } from '../../../components/dropped-file.js';
import { type Choices, FactList, Field, Problem, Progress } from '../parts.js';
import { inWorker, type Watch } from '../worker.js';
import type { Check, CheckAnswer, CheckJob } from './check-worker.js';
import { decodeInBrowser } from './decoded-audio.js';

const VERDICTS: Record<Check['verdict'], readonly [Tone, string]> = {
  good: ['good', 'It should sync'],
  faults: ['caution', 'It may not sync'],
  'no LTC': ['bad', 'No LTC'],
  unread: ['bad', 'Audio not read'],
};

interface Checking {
  share?: number;
  check?: Check;
  problem?: string;
}

async function runCheck(job: CheckJob, watch: Watch): Promise<Check> {
  const answer = await inWorker<CheckAnswer>('check-worker.js', job, watch);
  return answer === 'needs decoding' ? runCheck({ ...job, decoded: await decodeInBrowser(job.file) }, watch) : answer;
}

function useCheck(job: CheckJob | undefined): Checking {
  const [checking, setChecking] = useState<Checking>({});
  useEffect(() => {
    setChecking(job ? { share: 0 } : {});
    if (!job) return undefined;
    const stopper = new AbortController();
    const { signal } = stopper;
    const show = (news: Checking): unknown => signal.aborted || setChecking(news);
    runCheck(job, { signal, onProgress: (share) => show({ share }) }).then(
      (check) => show({ check }),
      (error) => show({ problem: messageOf(error) }),
    );
    return () => stopper.abort();
  }, [job]);
  return checking;
}

function Verdict({ verdict, findings, warnings }: Check): JSX.Element {
  const [tone, words] = VERDICTS[verdict];
  return (
    <div class={`verdict ${tone}`}>
      <span class="badge">{words}</span>
      {verdict === 'good' && <p>The LTC is clean, steady and unbroken.</p>}
      {findings.map((finding) => (
        <p key={finding}>{sentence(finding)}</p>
      ))}
      {warnings.map((warning) => (
        <p key={warning} class="quiet">
          {sentence(warning)}.
        </p>
      ))}
    </div>
  );
}

function Details({ signal, header, breaks, unlistedBreaks }: Check): JSX.Element {
  return (
    <>
      <div class="columns">
        {signal.length > 0 && (
          <Card title="The LTC">
            <FactList facts={signal} />
          </Card>
        )}
        {header.some(([, value]) => value) && (
          <Card title="The header">
            <FactList facts={header} />
          </Card>
        )}
      </div>
      {breaks.length > 0 && (
        <Card title="Breaks">
          <Table label="Breaks" columns={BREAK_COLUMNS}>
            {breaks.map(([at, kind, what]) => (
              <tr key={at + kind}>
                <td class="mono">{at}</td>
                <td>{kind}</td>
                <td class="wide">{what}</td>
              </tr>
            ))}
          </Table>
          {unlistedBreaks > 0 && <p class="quiet">And {unlistedBreaks} more.</p>}
        </Card>
      )}
    </>
  );
}

const channelChoices = (count: number): Choices => [
  ['', 'The one with LTC'],
  ...Array.from({ length: count }, (_, index) => [`${index + 1}`, `${index + 1}`] as const),
];

export function Checker({ shown }: { shown: boolean }): JSX.Element {
  const [job, setJob] = useState<CheckJob>();
  const { share, check, problem } = useCheck(job);
  const open = (file: File): void => setJob({ file });
  useDroppedFile(open, shown);
  const opener = <FileButton onFile={open}>Open a recording</FileButton>;
  return (
    <div class="stack">
      <Card title="Recording checker" tools={job && opener}>
        {job ? (
          <h3 class="path">{job.file.name}</h3>
        ) : (
          <div class="drop-zone">
            <p>Drop an audio or video file here to learn whether its LTC will sync, and if not, why.</p>
            {opener}
            <p class="quiet">It is read in this browser, and is not sent anywhere.</p>
          </div>
        )}
        {share !== undefined && <Progress label="Reading" share={share} onCancel={() => setJob(undefined)} />}
        <Problem text={problem} />
        <div class="announced" aria-live="polite">
          {check && <Verdict {...check} />}
        </div>
        {job && check && check.channels > 1 && (
          <div class="tool-fields">
            <Field
              label="Channel"
              choices={channelChoices(check.channels)}
              value={`${job.channel ?? ''}`}
              onValue={(channel) => setJob({ file: job.file, channel: Number(channel) || undefined })}
            />
          </div>
        )}
      </Card>
      {check && <Details {...check} />}
    </div>
  );
}
