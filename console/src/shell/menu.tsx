import { NavLink, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { t } from '../language';
import type { View } from './views';

export function Menu({
  views,
  current,
  onChoose,
}: {
  views: View[];
  current?: View;
  onChoose: () => void;
}): ReactNode {
  const groups = [
    { title: { en: 'Association', zh: '社团管理' }, members: views.filter(({ role }) => role !== 'member') },
    { title: { en: 'My account', zh: '我的账号' }, members: views.filter(({ role }) => role === 'member') },
  ];
  return groups
    .filter(({ members }) => members.length > 0)
    .map(({ title, members }) => (
      <div key={title.en}>
        <Text size="xs" fw={700} c="dimmed" tt="uppercase" px="sm" pt="sm" pb={6}>
          {t(title)}
        </Text>
        {members.map((view) => (
          <NavLink
            key={view.path}
            className="menu-link"
            href={`#/${view.path}`}
            label={t(view.title)}
            active={view === current}
            aria-current={view === current ? 'page' : undefined}
            onClick={onChoose}
            rightSection={view.Badge && <view.Badge />}
            leftSection={
              <svg
                aria-hidden
                width={18}
                height={18}
                viewBox="0 0 24 24"
                fill="none"
                stroke="currentColor"
                strokeWidth={1.8}
                strokeLinecap="round"
                strokeLinejoin="round"
              >
                <path d={view.icon} />
              </svg>
            }
          />
        ))}
      </div>
    ));
}
