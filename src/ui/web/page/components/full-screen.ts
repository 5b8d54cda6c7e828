/** Browsers allow it only over HTTPS or on localhost, and end it whenever the page is hidden. */
export function keepScreenAwake(): () => void {
  let held: Promise<WakeLockSentinel | undefined> | undefined;
  function hold(): void {
    if (!document.hidden) held = navigator.wakeLock?.request('screen').catch(() => undefined);
  }
  hold();
  document.addEventListener('visibilitychange', hold);
  return () => {
    document.removeEventListener('visibilitychange', hold);
    held?.then((lock) => lock?.release());
  };
}

export function toggleFullScreen(): void {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen();
}
