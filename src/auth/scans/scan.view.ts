import { ApiSchema } from '@nestjs/swagger';
import { NULLABLE, ViewText, ViewTime } from '../../http/openapi/view';

@ApiSchema({ name: 'Scan', description: 'Who is asking. Show all of it before the member confirms.' })
export class ScanView {
  @ViewText({ description: "The asking application's name." }) client!: string;
  @ViewText({ nullable: true, description: 'The host that the browser goes back to.' }) site!: string | null;
  @ViewText({ nullable: true, example: 'Chrome, Windows' }) device!: string | null;
  @ViewText(NULLABLE) userAgent!: string | null;
  @ViewText() address!: string;
  @ViewTime() expiresAt!: string;
}
