import { All, Controller, Res } from '@nestjs/common';
import { BareEndpoint } from '../../http/endpoint';
import { CurrentPage, PageWriter } from '../../http/pages/page';
import { ROUTES } from './configuration';
import { ProviderService } from './provider.service';

const { authorization, code_verification: device, end_session: signOut, ...calledByPrograms } = ROUTES;

/** The library's endpoints, behind our guards. `@Res` tells Nest that the reply is written elsewhere. */
@Controller()
export class ProtocolController {
  constructor(private readonly providers: ProviderService) {}

  @All([
    ...Object.values(calledByPrograms),
    '/.well-known/openid-configuration',
    '/.well-known/oauth-authorization-server',
  ])
  @BareEndpoint({ access: 'public', delegated: true })
  forPrograms(@CurrentPage() page: PageWriter, @Res() _reply: unknown): Promise<void> {
    return this.providers.serve(page);
  }

  @All([
    authorization,
    `${authorization}/:uid`,
    device,
    `${device}/:uid`,
    signOut,
    `${signOut}/confirm`,
    `${signOut}/success`,
  ])
  @BareEndpoint({ access: 'public', delegated: true, page: true })
  forBrowsers(@CurrentPage() page: PageWriter, @Res() _reply: unknown): Promise<void> {
    return this.providers.serve(page);
  }
}
