import { ApiSchema } from '@nestjs/swagger';
import { ViewText, ViewTime } from '../../http/openapi/view';

@ApiSchema({ name: 'IdentityLink' })
export class LinkView {
  @ViewText({ description: 'Open it in a browser. It works once.' }) authorizeUrl!: string;
  @ViewTime() expiresAt!: string;
}
