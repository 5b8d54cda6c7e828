// Questions that stop the operator until they are answered.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../../../engine/errors.js';
import { sentence } from '../../../wording.js';
import { Observable, useValue } from '../box/observable.js';
import { Button } from './controls.js';

interface Question {
  readonly title: string;
  readonly text: string;
  /** The legend of the button that goes ahead. */
  readonly action: string;
  /** Asks for the PIN too, and stays open for as long as this rejects. */
  readonly checkPin?: (typed: string) => Promise<void>;
}

type Asked = Question & { readonly id: number; answer(yes: boolean): void };

const waiting = new Observable<readonly Asked[]>([]);
let lastId = 0;

export function confirm(question: Question): Promise<boolean> {
  return new Promise((resolve) => {
    const id = ++lastId;
    function answer(yes: boolean): void {
      waiting.set(waiting.value.filter((asked) => asked.id !== id));
      resolve(yes);
    }
    waiting.set([...waiting.value, { ...question, id, answer }]);
  });
}

export function askForPin(checkPin: Question['checkPin']): Promise<boolean> {
  const text = "Changes need the box's PIN. Its front panel shows it on the network screen.";
  return confirm({ title: 'Enter the PIN', text, action: 'Unlock', checkPin });
}

function Dialog({ title, text, action, checkPin, answer }: Asked): JSX.Element {
  const [dialog, field] = [useRef<HTMLDialogElement>(null), useRef<HTMLInputElement>(null)];
  const [problem, setProblem] = useState('');
  useLayoutEffect(() => dialog.current?.showModal(), []);
  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    try {
      await checkPin?.(field.current?.value.trim() ?? '');
      dialog.current?.close('yes');
    } catch (error) {
      setProblem(sentence(messageOf(error)));
      field.current?.select();
    }
  }
  return (
    <dialog
      ref={dialog}
      aria-labelledby="dialog-title"
      aria-describedby="dialog-text"
      onClose={({ currentTarget }) => answer(currentTarget.returnValue === 'yes')}
    >
      <form onSubmit={submit}>
        <h2 id="dialog-title">{title}</h2>
        <p id="dialog-text">{text}</p>
        {checkPin && <input ref={field} class="mono" type="password" aria-label="PIN" autocomplete="off" required />}
        {problem && (
          <p class="problem" role="alert">
            {problem}
          </p>
        )}
        <div class="row end">
          <Button onClick={() => dialog.current?.close()}>Cancel</Button>
          <Button type="submit" tone={checkPin ? 'accent' : 'caution'} solid>
            {action}
          </Button>
        </div>
      </form>
    </dialog>
  );
}

export function Dialogs(): JSX.Element | null {
  const [first] = useValue(waiting);
  return first ? <Dialog key={first.id} {...first} /> : null;
}
