import { Controller, Get, Res } from '@nestjs/common';
import { ApiSchema, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Brand } from '../../platform/brand/brand';
import { Failure } from '../../platform/errors/failure';
import { missing } from '../../platform/errors/faults';
import { BareEndpoint, Endpoint } from '../endpoint';
import { NULLABLE, ViewText } from '../openapi/view';
import { CurrentPage, PageWriter, template } from './page';

const home = template(`<p>{{say lead}}</p><a class="button" href="console/">{{say members}}</a>
<a class="button secondary" href="docs">{{say developers}}</a>`);

const WORDS = {
  lead: { en: 'Your account, membership card and timetable.', zh: '在这里管理你的账号、会员卡和课表。' },
  members: { en: 'Members and staff: open the console', zh: '进入控制台' },
  developers: { en: 'Developers: open Swagger UI', zh: '开发者：查看接口文档' },
};

@ApiSchema({ name: 'Organisation' })
export class OrganisationView {
  @ViewText() name!: string;
  @ViewText() nameZh!: string;
  @ViewText({ description: 'Readable on a light background.', example: '#500778' }) colour!: string;
  @ViewText() colourOnDark!: string;
  @ViewText(NULLABLE) logoUrl!: string | null;
  @ViewText(NULLABLE) privacyUrl!: string | null;
}

export function viewOrganisation({
  name,
  colour,
  colourOnDark,
  logoUrl,
  privacyUrl,
}: Brand): OrganisationView {
  return { name: name.en, nameZh: name.zh, colour, colourOnDark, logoUrl, privacyUrl };
}

@ApiTags('health')
@Controller()
export class HomeController {
  constructor(private readonly brand: Brand) {}

  // Its links are relative, so that they also work on a host or port that PUBLIC_URL does not name.
  @Get()
  @BareEndpoint({ access: 'public', page: true, unmetered: true })
  home(@CurrentPage() page: PageWriter): string {
    return page.show({ title: this.brand.fullName, body: home, values: WORDS });
  }

  @Get('organisation')
  @Endpoint({
    id: 'getOrganisation',
    summary: { en: "Read the association's name and look", zh: '查看社团名称和外观设置' },
    access: 'public',
    reply: OrganisationView,
  })
  show(): OrganisationView {
    return viewOrganisation(this.brand);
  }

  @Get('organisation/logo')
  @BareEndpoint({ access: 'public', unmetered: true })
  logo(@Res({ passthrough: true }) reply: FastifyReply): Buffer {
    const { logo } = this.brand;
    if (!logo) throw new Failure(missing('Logo'));
    // An SVG file can hold a script.
    reply.type(logo.type).headers({
      'cache-control': 'public, max-age=3600',
      'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; sandbox",
    });
    return logo.bytes;
  }
}
