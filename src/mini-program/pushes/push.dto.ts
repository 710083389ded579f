import { IgnoresUnknown } from '../../http/input/validation.pipe';
import { Typed } from '../../http/pages/browsers';

@IgnoresUnknown()
export class PushQuery {
  @Typed() signature?: string;
  @Typed() msgSignature?: string;
  @Typed() timestamp?: string;
  @Typed() nonce?: string;
  @Typed() echostr?: string;
}
