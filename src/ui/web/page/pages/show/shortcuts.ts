import { useLayoutEffect } from 'preact/hooks';

/** Keys such as `n` or `ctrl+shift+z`, where Command counts as Control. They rest while a field or a dialog has the keyboard. */
export function useShortcuts(shortcuts: Readonly<Record<string, (() => unknown) | undefined>>): void {
  useLayoutEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      if (event.altKey || event.repeat || document.querySelector('dialog[open], :is(input, select, textarea):focus'))
        return;
      const modifiers = event.ctrlKey || event.metaKey ? `ctrl+${event.shiftKey ? 'shift+' : ''}` : '';
      const act = shortcuts[modifiers + event.key.toLowerCase()];
      if (!act) return;
      event.preventDefault();
      act();
    }
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, [shortcuts]);
}
