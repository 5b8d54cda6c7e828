// The show: reading, editing, importing and exporting it, and what it is doing.
import { emptyShow, SHOW_LIMITS, type Show, ShowConflict } from '../../../engine/cues/show.js';
import { InputError } from '../../../engine/errors.js';
import { parseRate } from '../../../engine/timecode/rate.js';
import { type FiredEntry, type ShowKeeper, showKeeperOf } from '../../show-keeper.js';
import { viewFrom } from '../../show-view.js';
import { type ApiModule, download, HttpError, type Reply, type Route, type Topic, type WebContext } from '../api.js';
import { listOf, objectOf, orNull, TEXT } from '../schemas.js';
import { EDIT, FIRED_ENTRY, PREVIEW, PREVIEW_QUERY, SHOW, VIEW } from './show-schemas.js';

/** With every key written out, a show is larger than the file that it came from. */
export const MAX_SHOW_BODY_BYTES = 2 * SHOW_LIMITS.fileBytes;
const LATER_CUES = 10;
const DEFAULT_RATE = '25';
const REVISION = { schema: objectOf({ revision: TEXT }) };

type Box = WebContext['box'];

export function keeperOf(box: Box): ShowKeeper {
  const keeper = showKeeperOf(box);
  if (!keeper) throw new HttpError(503, 'the show is still loading');
  return keeper;
}

async function change(box: Box, edit: Parameters<ShowKeeper['change']>[0]): Promise<{ revision: string }> {
  try {
    return { revision: await keeperOf(box).change(edit) };
  } catch (error) {
    throw error instanceof ShowConflict ? new HttpError(409, error.message) : error;
  }
}

async function replace(box: Box, body: Record<string, unknown>): Promise<{ revision: string }> {
  if (body.show === undefined) throw new InputError('give the show as "show"');
  const replaced = await change(box, (_, revision) => {
    if (body.revision === undefined || body.revision === revision) return body.show;
    throw new ShowConflict('Someone else has changed the show meanwhile, so nothing was replaced.');
  });
  const { name, cues } = keeperOf(box).status();
  box.log({ kind: 'show', severity: 'info', message: `Loaded the show ${name || 'without a name'}; cues: ${cues}` });
  return replaced;
}

async function edit(box: Box, { edits, rate }: Record<string, unknown>): Promise<{ revision: string }> {
  const { applyEdits, checkEdits } = await import('../../../engine/cues/edits.js');
  const checked = checkEdits(edits);
  if (rate !== undefined && typeof rate !== 'string') throw new InputError('rate must be text');
  const written = rate === undefined ? undefined : parseRate(rate);
  return change(box, (show) => {
    if (show && written && written.name !== show.rate)
      throw new ShowConflict(`The show now counts at ${show.rate} fps, so nothing was saved.`);
    return applyEdits(show ?? emptyShow(written ?? parseRate(box.status().rate ?? DEFAULT_RATE)), checked);
  });
}

function exportRoute(box: Box, extension: 'csv' | 'json', type: string): Route {
  return {
    method: 'GET',
    path: `/api/show/export.${extension}`,
    summary: `The show as a ${extension.toUpperCase()} file, which an import reads back.`,
    gives: { type },
    async handle(): Promise<Reply> {
      const show = keeperOf(box).show();
      if (!show) throw new HttpError(404, 'this box has no show');
      const { exportCsv, exportJson } = await import('../../../media/cues/export.js');
      const text = (extension === 'csv' ? exportCsv : exportJson)(show);
      return download(`${show.name.slice(0, 80) || 'show'}.${extension}`, `${type}; charset=utf-8`, text);
    },
  };
}

function firedTopic(box: Box, summary: string): Topic {
  const all = (): readonly FiredEntry[] => showKeeperOf(box)?.fired() ?? [];
  let lastId = 0;
  function news(): readonly FiredEntry[] | undefined {
    const entries = all().filter(({ id }) => id > lastId);
    lastId = entries.at(-1)?.id ?? lastId;
    return entries.length > 0 ? entries : undefined;
  }
  return {
    name: 'fired',
    summary: `${summary} After the first message, only new ones.`,
    everyMs: 100,
    opening: all,
    read: news,
  };
}

export function showModule({ box }: WebContext): ApiModule {
  const view = (department: string): unknown =>
    viewFrom(showKeeperOf(box)?.compiled(), {
      status: box.status(),
      settings: box.settings.current,
      department,
      laterCount: LATER_CUES,
    });
  const firedSummary = 'The last thousand cues that fired, oldest first.';
  const routes: Route[] = [
    {
      method: 'GET',
      path: '/api/show',
      summary: 'The show in force, and its revision.',
      gives: { schema: objectOf({ revision: TEXT, show: orNull(SHOW) }) },
      handle: () => ({ revision: keeperOf(box).status().revision, show: keeperOf(box).show() }),
    },
    {
      method: 'PUT',
      path: '/api/show',
      summary: 'Replaces the show. It answers 409 if `revision` is given and is not the one in force.',
      takes: { schema: objectOf({ show: SHOW, revision: TEXT }, ['show']), maxBytes: MAX_SHOW_BODY_BYTES },
      gives: REVISION,
      handle: async ({ json }) => replace(box, await json()),
    },
    {
      method: 'PATCH',
      path: '/api/show',
      summary: 'Makes up to 100 edits, all or none. It answers 409 if something is no longer as it `was`.',
      takes: { schema: objectOf({ edits: listOf(EDIT), rate: TEXT }, ['edits']), maxBytes: MAX_SHOW_BODY_BYTES },
      gives: REVISION,
      handle: async ({ json }) => edit(box, await json()),
    },
    {
      method: 'POST',
      path: '/api/show/preview',
      summary:
        'Reads a cue file of any kind, and changes nothing. To take its show, send the answer to `PUT /api/show`.',
      query: PREVIEW_QUERY,
      takes: { type: 'application/octet-stream', maxBytes: SHOW_LIMITS.fileBytes },
      gives: { schema: PREVIEW },
      handle: async ({ bytes, query }) =>
        (await import('./show-preview.js')).preview(await bytes(), query, box.status().rate),
    },
    exportRoute(box, 'csv', 'text/csv'),
    exportRoute(box, 'json', 'application/json'),
    {
      method: 'GET',
      path: '/api/show/host-copy',
      summary: "The last show that this box had from a link's host.",
      gives: { schema: objectOf({ show: orNull(SHOW) }) },
      handle: (): { show: Show | null } => ({ show: keeperOf(box).hostCopy() }),
    },
    {
      method: 'GET',
      path: '/api/show/view',
      summary: 'The previous, current and coming cues, and the song, as of this instant.',
      query: { department: 'Only these departments, separated by commas.' },
      gives: { schema: VIEW },
      handle: ({ query }) => view(query.get('department') ?? ''),
    },
    {
      method: 'GET',
      path: '/api/show/fired',
      summary: firedSummary,
      gives: { schema: listOf(FIRED_ENTRY) },
      handle: () => keeperOf(box).fired(),
    },
  ];
  const cues: Topic = { name: 'cues', summary: 'As `GET /api/show/view`.', everyMs: 100, read: () => view('') };
  return { routes, topics: [cues, firedTopic(box, firedSummary)] };
}
