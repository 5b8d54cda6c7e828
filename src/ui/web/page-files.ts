// The console's built files. Each is read once, and only those that the build made can be asked for.
import { readdir, readFile } from 'node:fs/promises';
import type { IncomingHttpHeaders } from 'node:http';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Reply } from './api.js';

// The same place from src/ui/web and from dist/ui/web.
const FOLDER = new URL('../../../dist/page/', import.meta.url);

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
  "media-src blob:; worker-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

let names: Promise<string[]> | undefined;
const loaded = new Map<string, Promise<{ plain: Buffer; zipped: Buffer }>>();

async function load(name: string): Promise<{ plain: Buffer; zipped: Buffer }> {
  const plain = await readFile(new URL(name, FOLDER));
  return { plain, zipped: await promisify(gzip)(plain) };
}

export async function pageFile(path: string, headers: IncomingHttpHeaders): Promise<Reply | undefined> {
  const name = path === '/' ? 'index.html' : path.slice(1);
  names ??= readdir(FOLDER).catch(() => []);
  if (!(await names).includes(name)) return undefined;
  const loading = loaded.get(name) ?? load(name);
  loaded.set(name, loading);
  const { plain, zipped } = await loading;
  const takesZipped = /\bgzip\b/.test(String(headers['accept-encoding']));
  return new Reply(takesZipped ? zipped : plain, {
    'content-type': TYPES[extname(name)] ?? 'application/octet-stream',
    'content-security-policy': POLICY,
    'referrer-policy': 'same-origin',
    // A name with a hash of its content never goes stale.
    'cache-control': /-[A-Z0-9]{8}\./.test(name) ? 'max-age=31536000, immutable' : 'no-cache',
    vary: 'accept-encoding',
    ...(takesZipped && { 'content-encoding': 'gzip' }),
  });
}
