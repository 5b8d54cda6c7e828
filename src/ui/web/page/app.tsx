// The console around the pages.
import './styles/app.css';
import type { ComponentType, JSX } from 'preact';
import { useEffect, useErrorBoundary, useMemo, useRef, useState } from 'preact/hooks';
import { status, useIsLive, useSettings, useStatus } from './box/live.js';
import { useValue } from './box/observable.js';
import { pin } from './box/pin.js';
import { unlock } from './box/request.js';
import { route } from './box/route.js';
import { access, contact } from './box/stream.js';
import { Button, Empty } from './components/controls.js';
import { Dialogs } from './components/dialogs.js';
import { Icon } from './components/icon.js';
import { SmallTimecode, StateBadge } from './components/state.js';
import { Toasts } from './components/toasts.js';
import { PAGES, type Page } from './pages/index.js';

const PRODUCTS = {
  timekeeper: { name: 'TimeKeeper', home: undefined },
  cuekeeper: { name: 'CueKeeper', home: 'cues' },
  cuemaster: { name: 'CueMaster', home: 'cues' },
} as const;

/** Undefined until the settings have come. */
function useProduct(): (typeof PRODUCTS)[keyof typeof PRODUCTS] | undefined {
  return PRODUCTS[useSettings()?.values.product as keyof typeof PRODUCTS];
}

function PageBody({ page }: { page: Page }): JSX.Element | null {
  const [loaded, setLoaded] = useState<{ default: ComponentType } | 'failed'>();
  const [fault] = useErrorBoundary(console.error);
  useEffect(() => {
    page.load().then(setLoaded, () => setLoaded('failed'));
  }, [page]);
  if (loaded !== 'failed' && !fault) return loaded ? <loaded.default /> : null;
  return (
    <Empty>
      This page could not be shown. <Button onClick={() => location.reload()}>Reload</Button>
    </Empty>
  );
}

function Lock(): JSX.Element | null {
  const { pinNeeded, allowed } = useValue(access);
  if (!pinNeeded) return null;
  return (
    <Button icon={allowed ? 'unlock' : 'lock'} onClick={() => (allowed ? pin.set('') : unlock())}>
      <span class="lock-legend">{allowed ? 'Lock' : 'Enter PIN'}</span>
    </Button>
  );
}

function Header({ pages, current }: { pages: readonly Page[]; current: Page }): JSX.Element {
  const [simulated, muted] = [useStatus()?.simulated, useSettings()?.values['output.mute'] === true];
  const menu = useRef<HTMLElement>(null);
  // On a phone the menu is wider than the screen.
  useEffect(() => {
    const link = menu.current?.querySelector<HTMLElement>('[aria-current]');
    if (link) menu.current?.scrollTo({ left: link.offsetLeft - (innerWidth - link.offsetWidth) / 2 });
  }, [current]);
  return (
    <header class="masthead">
      <a class="brand" href="#/">
        <img src="icon.svg" alt="" width="28" height="28" />
        <span>{useProduct()?.name}</span>
      </a>
      <nav ref={menu} aria-label="Pages">
        {pages.map((page) => (
          <a key={page.id} href={`#/${page.id}`} aria-current={page === current ? 'page' : undefined}>
            {page.title}
          </a>
        ))}
      </nav>
      <div class="masthead-state">
        {simulated && <span class="tag simulated">Simulated</span>}
        {muted && <span class="tag bad">Muted</span>}
        <SmallTimecode />
        <StateBadge announce />
      </div>
      <Lock />
    </header>
  );
}

/** The address holds the page, so this moves the focus without following its link. */
function SkipLink(): JSX.Element {
  function skip(event: Event): void {
    event.preventDefault();
    document.querySelector('main')?.focus();
  }
  return (
    <a class="button solid skip" href={location.href} onClick={skip}>
      Skip to the page
    </a>
  );
}

function LostBanner(): JSX.Element | null {
  if (useValue(contact) !== 'lost') return null;
  return (
    <div class="lost-banner" role="alert">
      <Icon name="warning" />
      <strong>No contact with the box.</strong> Nothing here is live. Trying again…
    </div>
  );
}

export function App(): JSX.Element {
  const [latest, live, [id]] = [useValue(status), useIsLive(), useValue(route).split('/')];
  const pages = PAGES.filter((page) => latest && (page.offered?.(latest) ?? true));
  const product = useProduct();
  const find = (wanted?: string): Page | undefined => pages.find((page) => page.id === wanted);
  const current = find(id) ?? (product && (find(product.home) ?? pages.at(0)));
  useEffect(() => {
    if (current && product) document.title = `${current.title} · ${product.name}`;
  }, [current, product]);
  // A page follows what it needs by itself, so a new status does not draw all of it again.
  const body = useMemo(() => current && <PageBody key={current.id} page={current} />, [current]);
  return (
    <>
      {!current?.bare && <SkipLink />}
      <div class="top">
        {current && !current.bare && <Header pages={pages} current={current} />}
        <LostBanner />
      </div>
      <main class={current?.bare ? 'bare' : undefined} data-stale={!live} tabIndex={-1}>
        <h1 class="unseen">{current?.title ?? 'TimeKeeper'}</h1>
        {body ?? <Empty>Connecting to the box…</Empty>}
      </main>
      <Dialogs />
      <Toasts />
    </>
  );
}
