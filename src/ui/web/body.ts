// Request bodies, within their limits.

import type { IncomingMessage } from 'node:http';
import { InputError } from '../../engine/errors.js';
import { formatLimit } from '../../media/byte-size.js';
import { type ApiRequest, HttpError } from './api.js';

export const MAX_BODY_BYTES = 64 * 1024;

export function parseObject(bytes: Buffer): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new InputError('the body is not valid JSON');
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw new InputError('the body is not a JSON object');
}

export function bodyOf(
  message: IncomingMessage,
  maxBytes = MAX_BODY_BYTES,
): Pick<ApiRequest, 'chunks' | 'bytes' | 'json'> {
  function checkSize(size: number): void {
    if (size > maxBytes) throw new HttpError(413, `the body is larger than the limit of ${formatLimit(maxBytes)}`);
  }

  async function* chunks(): AsyncGenerator<Buffer> {
    checkSize(Number(message.headers['content-length']));
    let size = 0;
    // The connection must outlive a refusal, or the client would never read it.
    for await (const chunk of message.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      checkSize(size);
      yield chunk;
    }
  }

  async function bytes(): Promise<Buffer> {
    const all: Buffer[] = [];
    for await (const chunk of chunks()) all.push(chunk);
    return Buffer.concat(all);
  }

  return { chunks, bytes, json: async () => parseObject(await bytes()) };
}
