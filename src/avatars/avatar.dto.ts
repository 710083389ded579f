import { ApiSchema } from '@nestjs/swagger';
import { TextField } from '../http/input/fields';
import { FileField } from '../http/input/file-field';
import type { InlineFile } from '../http/input/submission';
import { Describes } from '../http/input/validation.pipe';
import { ViewText } from '../http/openapi/view';

/** Exactly one of the three. */
@Describes('Avatar')
export class AvatarSource {
  @FileField({ optional: true, description: 'The image, up to 10 MB.' })
  media?: InlineFile;

  @FileField({
    optional: true,
    nullable: true,
    format: 'byte',
    description: 'Or the image as base64; a `data:` URL will do.',
  })
  mediaData?: InlineFile | null;

  @TextField({
    max: 64,
    optional: true,
    nullable: true,
    example: '',
    description: 'Or the id from `POST /uploads`.',
  })
  uploadId?: string | null;
}

@ApiSchema({ name: 'Avatar' })
export class AvatarView {
  @ViewText({ description: 'A public URL that ends in `/512.webp`. `/192.webp` and `/64.webp` are smaller.' })
  avatar!: string | null;
}
