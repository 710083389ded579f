import { TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { OtpField } from '../second-factor/second-factor.dto';

@Describes('Identity')
export class WechatCode {
  @TextField({
    max: 512,
    tidy: (text) => text.trim(),
    description: 'From `wx.login`. In the sandbox, any name will do.',
    example: 'mei',
  })
  code!: string;
}

export class WechatLogin extends WechatCode {
  @OtpField()
  otp?: string | null;
}
