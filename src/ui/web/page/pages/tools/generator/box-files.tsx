// The LTC files that are kept on the box.
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { formatBytes } from '../../../../../../media/byte-size.js';
import type { LtcOrder } from '../../../../../../media/ltc-file/order.js';
import type { LtcFileJob, LtcFileList, StoredLtcFile } from '../../../../messages.js';
import { useValue } from '../../../box/observable.js';
import { attempt, request, unlock } from '../../../box/request.js';
import { access, useTopic } from '../../../box/stream.js';
import { Button, Card, Empty } from '../../../components/controls.js';
import { confirm } from '../../../components/dialogs.js';
import { toast } from '../../../components/toasts.js';

export interface BoxFiles {
  /** Undefined without the PIN. */
  readonly list: LtcFileList | undefined;
  readonly running: LtcFileJob | undefined;
  start(order: LtcOrder): Promise<unknown>;
  cancel(): Promise<unknown>;
  remove(file: StoredLtcFile): Promise<void>;
}

const pathOf = ({ folder, name }: StoredLtcFile): string => (folder ? `${folder}/${name}` : name);

function announce({ state, path, error }: LtcFileJob): void {
  if (state === 'done') toast(`Saved ${path} on the box`);
  else if (state === 'cancelled') toast(`Cancelled ${path}`, 'plain');
  else toast(`${path} was not saved: ${error}`, 'bad');
}

export function useBoxFiles(shown: boolean): BoxFiles {
  const { allowed } = useValue(access);
  const job = useTopic<{ job: LtcFileJob | null }>('ltc-file')?.job;
  const [list, setList] = useState<LtcFileList>();
  const [startedId, setStartedId] = useState<number>();
  const announcedId = useRef<number>(undefined);
  const refresh = (): Promise<boolean> => attempt(request<LtcFileList>('GET', '/api/ltc-files').then(setList));
  useEffect(() => {
    if (allowed && shown) refresh();
  }, [allowed, shown, job?.id, job?.state]);
  useEffect(() => {
    if (!job || job.id !== startedId || job.state === 'running' || announcedId.current === job.id) return;
    announcedId.current = job.id;
    announce(job);
  }, [job, startedId]);
  return {
    list: allowed ? list : undefined,
    running: allowed && job?.state === 'running' ? job : undefined,
    start: (order) =>
      attempt(request<LtcFileJob>('POST', '/api/ltc-files/job', order).then(({ id }) => setStartedId(id))),
    cancel: () => attempt(request('DELETE', '/api/ltc-files/job')),
    async remove(file): Promise<void> {
      if (!(await confirm({ title: 'Remove this file?', text: pathOf(file), action: 'Remove' }))) return;
      const query = new URLSearchParams({ folder: file.folder, name: file.name });
      await attempt(request('DELETE', `/api/ltc-files?${query}`), `Removed ${pathOf(file)}`);
      await refresh();
    },
  };
}

export function BoxFileList({ list, remove }: BoxFiles): JSX.Element {
  const { allowed } = useValue(access);
  return (
    <Card title="On the box" tools={list && <span class="quiet">Room for {formatBytes(list.roomBytes)}</span>}>
      {!allowed && (
        <Empty>
          <Button icon="lock" onClick={unlock}>
            Unlock to see the files
          </Button>
        </Empty>
      )}
      {list && (
        <>
          <p class="quiet path">
            {list.files.length === 0 ? 'No files yet in' : 'In'} <code>{list.root}</code>
          </p>
          <ul class="list">
            {list.files.map((file) => (
              <li key={pathOf(file)}>
                <span>{pathOf(file)}</span>
                <small class="quiet">{formatBytes(file.bytes)}</small>
                <Button icon="cross" aria-label={`Remove ${pathOf(file)}`} onClick={() => remove(file)} />
              </li>
            ))}
          </ul>
        </>
      )}
    </Card>
  );
}
