// The OpenAPI description, made from the routes themselves.

import { readFileSync } from 'node:fs';
import { formatLimit } from '../../media/byte-size.js';
import { type Content, isGuarded, type Route, STREAM_PATH, type Topic } from './api.js';
import { MAX_BODY_BYTES } from './body.js';
import { objectOf, TEXT } from './schemas.js';

function contentOf({ type = 'application/json', schema = {} }: Content = {}): object {
  return { [type]: { schema } };
}

function failure(description: string): object {
  return { description, content: contentOf({ schema: { $ref: '#/components/schemas/Error' } }) };
}

function parametersOf({ path, query = {} }: Pick<Route, 'path' | 'query'>): object[] {
  return [
    ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({ name, in: 'path', required: true, schema: TEXT })),
    ...Object.entries(query).map(([name, description]) => ({ name, in: 'query', description, schema: TEXT })),
  ];
}

function operationOf(route: Route): object {
  const { method, path, summary, takes, gives } = route;
  const words = path.replace(/^\/api/, '').match(/[a-z\d]+/gi) ?? [];
  const limit = `At most ${formatLimit(takes?.maxBytes ?? MAX_BODY_BYTES)}.`;
  return {
    operationId: method.toLowerCase() + words.map((word) => word[0].toUpperCase() + word.slice(1)).join(''),
    summary,
    parameters: parametersOf(route),
    requestBody: takes && { required: true, description: limit, content: contentOf(takes) },
    security: isGuarded(route) ? [{ pin: [] }] : [],
    responses: {
      200: { description: 'Done.', content: contentOf(gives) },
      ...(isGuarded(route) && { 401: failure('The PIN is missing or wrong.'), 429: failure('Too many wrong PINs.') }),
      403: failure('The Host or Origin is foreign.'),
      default: failure('Nothing has changed. 400 is bad input, 413 a body past its limit, and 507 a failed disk.'),
    },
  };
}

function streamOperation(topics: readonly Topic[]): object {
  const lines = topics.map(
    ({ name, summary, guarded }) => `- \`${name}\`: ${summary}${guarded ? ' Needs the PIN.' : ''}`,
  );
  return {
    operationId: 'getStream',
    summary: 'A WebSocket of `{topic, atMs, data}` messages. Send `{subscribe: [...], pin}` to change what comes.',
    description: lines.join('\n'),
    parameters: parametersOf({ path: STREAM_PATH, query: { topics: 'Separated by commas; `status` by default.' } }),
    security: [],
    responses: { 101: { description: 'The stream is open.' }, default: failure('It is refused.') },
  };
}

export function describeApi(routes: readonly Route[], topics: readonly Topic[]): object {
  const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
  const paths: Record<string, object> = {};
  for (const route of routes)
    paths[route.path] = { ...paths[route.path], [route.method.toLowerCase()]: operationOf(route) };
  return {
    openapi: '3.1.0',
    info: { title: 'TimeKeeper', version, license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url: '/' }],
    paths: { ...paths, [STREAM_PATH]: { get: streamOperation(topics) } },
    components: {
      schemas: { Error: objectOf({ error: TEXT, key: { ...TEXT, description: 'The setting at fault.' } }, ['error']) },
      securitySchemes: {
        pin: { type: 'http', scheme: 'bearer', description: 'Not needed on loopback, unless web.pin is set.' },
      },
    },
  };
}
