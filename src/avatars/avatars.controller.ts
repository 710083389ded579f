import { Body, Controller, Delete, Get, Headers, Param, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { BareEndpoint, CurrentCaller, Endpoint } from '../http/endpoint';
import { fileTooLarge } from '../http/request/request-faults';
import type { Caller } from '../platform/access/actor';
import { storageDown } from '../platform/storage/storage';
import { noSuchUser } from '../users/user-faults';
import { AvatarSource, AvatarView } from './avatar.dto';
import { AvatarsService } from './avatars.service';
import { notAnImage, tooManyImages, tooManyPixels } from './images/image-faults';

@ApiTags('avatars')
@Controller()
export class AvatarsController {
  constructor(private readonly avatars: AvatarsService) {}

  @Post('users/me/avatar')
  @Endpoint({
    id: 'setAvatar',
    summary: { en: 'Set my avatar', zh: '设置头像' },
    description:
      'JPEG, PNG, WebP, GIF, AVIF or HEIC. It is turned upright, cropped square and stripped of metadata.',
    access: { role: 'member', scope: 'profile:write' },
    file: true,
    reply: AvatarView,
    errors: [notAnImage, fileTooLarge, tooManyPixels, tooManyImages, storageDown, noSuchUser],
  })
  set(@CurrentCaller() caller: Caller, @Body() source: AvatarSource): Promise<AvatarView> {
    return this.avatars.set(caller, source);
  }

  @Delete('users/me/avatar')
  @Endpoint({
    id: 'deleteAvatar',
    summary: { en: 'Remove my avatar', zh: '删除头像' },
    access: { role: 'member', scope: 'profile:write' },
    reply: null,
    errors: [noSuchUser],
  })
  remove(@CurrentCaller() caller: Caller): Promise<void> {
    return this.avatars.remove(caller);
  }

  // Unmetered: one list shows dozens, and an image tag sends no Application-Id to tell a campus apart.
  @Get('avatars/:id/:file')
  @BareEndpoint({ access: 'public', unmetered: true })
  async read(
    @Param('id') id: string,
    @Param('file') file: string,
    @Headers('if-none-match') cached: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer | undefined> {
    const bytes = await this.avatars.read(id, file);
    const etag = `"${id}-${file}"`;
    reply.headers({
      etag,
      'cache-control': 'public, max-age=31536000, immutable',
      'cross-origin-resource-policy': 'cross-origin',
    });
    if (cached?.includes(etag)) return void reply.code(304);
    reply.type('image/webp');
    return bytes;
  }
}
