import { Controller, Param, Post, Put, Query, Req } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import { created, type Outcome } from '../../http/reply/outcome';
import type { Caller } from '../../platform/access/actor';
import { storageDown } from '../../platform/storage/storage';
import { noSuchUser } from '../../users/user-faults';
import { uploadTooLarge } from './spool';
import { UploadLink, UploadView } from './upload.dto';
import { noSuchUpload, tooManyUploads, UploadsService } from './uploads.service';

@ApiTags('avatars')
@Controller('uploads')
export class UploadsController {
  constructor(private readonly uploads: UploadsService) {}

  @Post()
  @Endpoint({
    id: 'createUpload',
    summary: { en: 'Begin an upload of up to 50 MB', zh: '开始上传大文件（最大 50 MB）' },
    description: 'PUT the bytes to `url` within an hour, then send `id` as `uploadId`.',
    access: { role: 'member', scope: 'profile:write' },
    reply: UploadView,
    statuses: [201],
    errors: [tooManyUploads, noSuchUser],
  })
  async begin(@CurrentCaller() caller: Caller): Promise<Outcome<UploadView>> {
    const upload = await this.uploads.begin(caller);
    return created(upload, `/uploads/${upload.id}`);
  }

  @Put(':id')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @Endpoint({
    id: 'sendUpload',
    summary: { en: "Send an upload's bytes", zh: '发送文件内容' },
    access: 'public',
    streamsBody: true,
    reply: null,
    errors: [noSuchUpload, uploadTooLarge, storageDown],
  })
  receive(
    @Param('id') id: string,
    @Query() { token }: UploadLink,
    @Req() request: FastifyRequest,
  ): Promise<void> {
    return this.uploads.receive(id, token, request.raw);
  }
}
