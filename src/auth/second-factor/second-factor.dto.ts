import { ApiSchema } from '@nestjs/swagger';
import { TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { ViewCount, ViewFlag, ViewOf, ViewText } from '../../http/openapi/view';

export function OtpField(): PropertyDecorator {
  return TextField({
    max: 64,
    optional: true,
    nullable: true,
    description: "If the account has a second factor: the authenticator's code, or a recovery code.",
  });
}

@Describes('SecondFactor')
export class FirstCode {
  @TextField({ max: 64, description: 'The six digits that the authenticator shows now.', example: '123456' })
  code!: string;
}

@ApiSchema({ name: 'SecondFactor' })
export class SecondFactorView {
  @ViewFlag() enabled!: boolean;
  @ViewCount() recoveryCodesLeft!: number;
}

@ApiSchema({ name: 'SecondFactorSetup' })
export class SetupView {
  @ViewText({ description: 'Base32, to type into an authenticator.' }) secret!: string;
  @ViewText({ description: 'The same as an `otpauth://` URI.' }) uri!: string;
  @ViewText({ description: 'The URI as a QR code, in a `data:` URL.' }) image!: string;
}

@ApiSchema({ name: 'RecoveryCodes' })
export class RecoveryCodesView {
  @ViewOf([String], { description: 'Shown once. Each works once, in place of a code.' })
  recoveryCodes!: string[];
}
