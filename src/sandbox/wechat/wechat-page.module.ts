import { Body, Controller, type DynamicModule, Get, Module, Post } from '@nestjs/common';
import { BareEndpoint } from '../../http/endpoint';
import { ChoiceField } from '../../http/input/fields';
import { Typed } from '../../http/pages/browsers';
import { CurrentPage, PageWriter, template } from '../../http/pages/page';
import { personNamed } from './sandbox-codes';
import { WechatStandIn } from './wechat-stand-in';

const SHOWN = 50;

const EVENTS = {
  withdrawal: {
    label: { en: 'Withdraw the name and avatar', zh: '撤回昵称和头像授权' },
    name: 'user_authorization_revoke',
    fields: { RevokeInfo: '6' },
  },
  closure: {
    label: { en: 'Close the WeChat account', zh: '注销微信账号' },
    name: 'user_authorization_cancellation',
    fields: {},
  },
  penalty: {
    label: { en: 'Penalise the mini-program', zh: '处罚小程序' },
    name: 'wxa_punish_event',
    fields: { illegal_reason: 'A sample penalty from the sandbox.' },
  },
};

const WORDS = {
  person: {
    en: 'Who? Their login code, or "developer" for real wx.login codes',
    zh: '用户的登录 code；使用真实 wx.login 时请填 developer',
  },
  pushed: { en: 'WeChat has pushed the event.', zh: '微信已推送该事件。' },
  heading: { en: 'Subscribe messages, newest first', zh: '订阅消息（最新的在前）' },
  empty: { en: 'No message yet.', zh: '还没有消息。' },
};

const body = template(`{{#if isPushed}}<p role="status">{{say pushed}}</p>{{/if}}
<form method="post"><label for="person">{{say person}}</label>
<input id="person" name="person" value="{{name}}" required>
{{#each events}}<button class="secondary" name="event" value="{{@key}}">{{say label}}</button>{{/each}}</form>
<h2>{{say heading}}</h2>
{{#each messages}}
<article><small>{{templateId}} · {{openid}} · {{date}}</small>
<pre>{{#each values}}{{@key}}: {{this}}
{{/each}}</pre></article>
{{else}}
<article>{{say empty}}</article>
{{/each}}`);

class PushForm {
  @Typed() person?: string;
  @ChoiceField(Object.keys(EVENTS), {}) event!: keyof typeof EVENTS;
}

@Controller('sandbox/wechat')
class WechatPageController {
  constructor(private readonly wechat: WechatStandIn) {}

  @Get()
  @BareEndpoint({ access: 'public', page: true, unmetered: true })
  show(@CurrentPage() page: PageWriter): string {
    return this.write(page, { name: 'mei' });
  }

  @Post()
  @BareEndpoint({ access: 'public', page: true, unmetered: true })
  async push(@CurrentPage() page: PageWriter, @Body() { person = '', event }: PushForm): Promise<string> {
    const { name, fields } = EVENTS[event];
    const about = { OpenID: personNamed(person).openid, AppID: this.wechat.appId };
    const status = await this.wechat.pushes.send(name, { ...about, ...fields });
    if (status !== 200) throw new Error(`The server answered a push with ${status}`);
    return this.write(page, { name: person, isPushed: true });
  }

  private write(page: PageWriter, values: object): string {
    const messages = this.wechat.messages.sent
      .slice(-SHOWN)
      .reverse()
      .map((message) => ({ ...message, date: message.sentAt.toISOString() }));
    return page.show({
      title: { en: 'WeChat stand-in', zh: '模拟微信' },
      body,
      values: { ...WORDS, events: EVENTS, messages, ...values },
    });
  }
}

@Module({ controllers: [WechatPageController] })
class WechatPageModule {}

/** WeChat's side, for a developer: what it was asked to send, and the events that it can push. */
export function wechatPage(wechat: WechatStandIn): DynamicModule {
  return { module: WechatPageModule, providers: [{ provide: WechatStandIn, useValue: wechat }] };
}
