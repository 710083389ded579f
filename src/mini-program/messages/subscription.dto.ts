import { ApiSchema } from '@nestjs/swagger';
import { ListField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { ViewChoice, ViewCount, ViewOf, ViewText } from '../../http/openapi/view';

@Describes('WechatSubscription')
export class Acceptances {
  @ListField({
    max: 5,
    description: 'The template ids for which `wx.requestSubscribeMessage` answered `accept`.',
    example: [],
  })
  accepted!: string[];
}

@ApiSchema({ name: 'WechatTemplate' })
class TemplateView {
  @ViewChoice(['decision', 'reminder']) kind!: string;
  @ViewText() templateId!: string;
  @ViewCount('Messages that the member has accepted and not yet had.') remaining!: number;
}

@ApiSchema({ name: 'WechatSubscriptions' })
export class SubscriptionsView {
  @ViewOf([TemplateView], { description: 'Empty if the server has none set.' }) templates!: TemplateView[];
}
