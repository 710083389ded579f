import { Alert, AppShell, Burger, Button, Group, Stack, Text } from '@mantine/core';
import { useDisclosure, useMediaQuery } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useMe } from '../api/queries';
import { displayName } from '../format';
import { t } from '../language';
import { PlacedAddress } from '../me/placed-address';
import { Loaded } from '../parts/loaded';
import { useRoute } from '../route';
import { signOut, stopImpersonating } from '../session/sign-in';
import { CurrentView } from './current-view';
import { LanguageSwitch } from './language-switch';
import { Menu } from './menu';
import { Logo, ORGANISATION_NAME, PrivacyLink } from './organisation';
import { viewsFor } from './views';

export function Frame({ isImpersonating }: { isImpersonating: boolean }): ReactNode {
  const [isOpen, menu] = useDisclosure();
  const isNarrow = useMediaQuery('(width < 62em)');
  const route = useRoute();
  const me = useMe();
  const views = me.data ? viewsFor(me.data.data) : [];
  const view = route.view ? views.find(({ path }) => path === route.view) : views[0];
  const name = me.data ? displayName(me.data.data) : '';
  return (
    <AppShell
      header={{ height: 56 }}
      navbar={{ width: 220, breakpoint: 'md', collapsed: { mobile: !isOpen } }}
      padding={{ base: 'sm', sm: 'lg' }}
    >
      <AppShell.Header className="top-bar">
        <Group h="100%" px="md" gap="xs" wrap="nowrap">
          <Burger
            opened={isOpen}
            onClick={menu.toggle}
            hiddenFrom="md"
            size="sm"
            color="white"
            flex="none"
            aria-expanded={isOpen}
            aria-label={t({ en: 'Menu', zh: '菜单' })}
          />
          <Logo height={28} />
          <Text fw={700} size="lg" mr="auto" truncate>
            {t(ORGANISATION_NAME)}
          </Text>
          <Text size="sm" visibleFrom="sm" truncate maw="16rem">
            {name}
          </Text>
          <LanguageSwitch color="white" />
          <Button variant="white" flex="none" size="compact-sm" onClick={() => void signOut()}>
            {t({ en: 'Sign out', zh: '退出登录' })}
          </Button>
        </Group>
      </AppShell.Header>
      <AppShell.Navbar p="xs" inert={isNarrow && !isOpen} style={{ overflowY: 'auto' }}>
        <Menu views={views} current={view} onChoose={menu.close} />
        <PrivacyLink />
      </AppShell.Navbar>
      <AppShell.Main>
        <Stack maw="76rem" mx="auto">
          {isImpersonating && (
            <Alert color="yellow" role="status">
              <Group justify="space-between">
                {t({ en: `You are acting as ${name}.`, zh: `你正在以 ${name} 的身份操作。` })}
                <Button size="xs" onClick={() => void stopImpersonating()}>
                  {t({ en: 'Back to my account', zh: '返回我的账号' })}
                </Button>
              </Group>
            </Alert>
          )}
          {!isImpersonating && <PlacedAddress />}
          <Loaded query={me}>
            {({ data }) => (
              <CurrentView key={`${route.view}/${route.id}`} view={view} id={route.id} me={data} />
            )}
          </Loaded>
        </Stack>
      </AppShell.Main>
    </AppShell>
  );
}
