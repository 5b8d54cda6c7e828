import { useEffect } from 'preact/hooks';

/** Takes a file that is dropped anywhere on the page, which the browser would otherwise open in its place. */
export function useDroppedFile(onFile: (file: File) => void, active = true): void {
  useEffect(() => {
    if (!active) return undefined;
    const listening = new AbortController();
    const { signal } = listening;
    function drop(event: DragEvent): void {
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      onFile(file);
    }
    addEventListener('dragover', (event) => event.preventDefault(), { signal });
    addEventListener('drop', drop, { signal });
    return () => listening.abort();
  }, [active]);
}
