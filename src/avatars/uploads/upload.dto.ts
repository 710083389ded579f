import { ApiSchema } from '@nestjs/swagger';
import { TextField } from '../../http/input/fields';
import { ViewId, ViewText, ViewTime } from '../../http/openapi/view';

export class UploadLink {
  @TextField({ max: 200, description: "Part of the upload's `url`." }) token!: string;
}

@ApiSchema({ name: 'Upload' })
export class UploadView {
  @ViewId() id!: string;
  @ViewText({ description: 'PUT the bytes here. It needs no other credentials.' }) url!: string;
  @ViewTime() expiresAt!: string;
}
