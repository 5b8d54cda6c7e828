import { useLayoutEffect, useState } from 'preact/hooks';

/** A value that components follow. */
export class Observable<Value> {
  private readonly listeners = new Set<() => void>();

  constructor(
    private current: Value,
    /** Called when it gains its first listener or loses its last. */
    private readonly onDemand?: () => void,
  ) {}

  get value(): Value {
    return this.current;
  }

  get watched(): boolean {
    return this.listeners.size > 0;
  }

  set(value: Value): void {
    if (value === this.current) return;
    this.current = value;
    for (const listener of this.listeners) listener();
  }

  watch(listener: () => void): () => void {
    if (this.listeners.add(listener).size === 1) this.onDemand?.();
    return () => {
      this.listeners.delete(listener);
      if (!this.watched) this.onDemand?.();
    };
  }
}

export function useValue<Value>(observable: Observable<Value>): Value {
  const [, setSeen] = useState<unknown>();
  const { value } = observable;
  useLayoutEffect(() => {
    // Another component's subscribing may have changed the value since this one read it.
    if (observable.value !== value) setSeen({});
    return observable.watch(() => setSeen({}));
  }, [observable]);
  return value;
}
