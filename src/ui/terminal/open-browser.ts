import { spawn } from 'node:child_process';

function openerOf(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string | null {
  if (env.CI || env.SSH_CONNECTION || env.BROWSER === 'none') return null;
  if (platform === 'darwin') return 'open';
  if (platform === 'win32') return 'explorer.exe';
  return env.DISPLAY || env.WAYLAND_DISPLAY ? 'xdg-open' : null;
}

/** Shows `url` if there is a desktop. Failing is harmless, since the address is printed too. */
export function openBrowser(url: string): void {
  const opener = openerOf(process.platform, process.env);
  if (!opener) return;
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
