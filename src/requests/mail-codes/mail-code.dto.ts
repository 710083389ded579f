import { ApiSchema } from '@nestjs/swagger';
import { OtpField } from '../../auth/second-factor/second-factor.dto';
import { EmailField, TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { ViewId, ViewTime } from '../../http/openapi/view';
import { tidyCode } from '../../platform/text/typed';

@Describes('MailCode')
export class NewMailCode {
  @EmailField({ example: 'xiaoyu@example.org' })
  email!: string;
}

@Describes('MailCode')
export class MailCodeLogin {
  @TextField({ max: 20, tidy: tidyCode, description: "The mail's six digits.", example: '123456' })
  code!: string;

  @OtpField()
  otp?: string | null;
}

@ApiSchema({ name: 'MailCode' })
export class MailCodeView {
  @ViewId() id!: string;
  @ViewTime() expiresAt!: string;
}
