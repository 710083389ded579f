import { Anchor, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { Component, type ReactNode, Suspense, useEffect, useRef } from 'react';
import type { User } from '../api/types';
import { t } from '../language';
import { ErrorNotice } from '../parts/error-notice';
import { Loading } from '../parts/loaded';
import { listAddress } from '../route';
import { ORGANISATION_NAME } from './organisation';
import type { View } from './views';

export function CurrentView({ view, id, me }: { view?: View; id?: string; me: User }): ReactNode {
  const title = t(view?.title ?? { en: 'No such page', zh: '页面不存在' });
  const heading = useRef<HTMLHeadingElement>(null);
  useDocumentTitle(`${title} · ${t(ORGANISATION_NAME)}`);
  // What a page load would do by itself: start at the top, and tell a screen reader where it is.
  useEffect(() => {
    scrollTo(0, 0);
    heading.current?.focus({ preventScroll: true });
  }, []);
  return (
    <>
      <Title order={1} size="h2" ref={heading} tabIndex={-1}>
        {view?.Detail && id ? (
          <Anchor inherit href={listAddress(view.path)}>
            ‹ {title}
          </Anchor>
        ) : (
          title
        )}
      </Title>
      <Boundary>
        <Suspense fallback={<Loading />}>
          {!view && <Anchor href="#/">{t({ en: 'Go to the first page', zh: '返回首页' })}</Anchor>}
          {view && (view.Detail && id ? <view.Detail me={me} id={id} /> : <view.Page me={me} />)}
        </Suspense>
      </Boundary>
    </>
  );
}

/** Chiefly for a script that an upgrade of the server has removed, which a reload mends. */
class Boundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <ErrorNotice error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
