import { createServer } from 'node:net';

/**
 * Holds a name that is no file, so it works on a read-only disk too. Nothing is served on it, and the kernel drops it
 * however the process ends. Resolves to what lets go of it, and rejects with EADDRINUSE. Linux and Windows only.
 */
export function lockName(name: string): Promise<() => void> {
  const path = (process.platform === 'win32' ? '\\\\.\\pipe\\' : '\0') + name;
  const server = createServer((socket) => socket.destroy()).unref();
  return new Promise((resolve, reject) => server.on('error', reject).listen(path, () => resolve(() => server.close())));
}
