import { Controller, Get, Redirect } from '@nestjs/common';
import { BareEndpoint } from '../endpoint';

@Controller()
export class HomeController {
  @Get()
  @Redirect('docs')
  @BareEndpoint({ access: 'public', unmetered: true })
  home(): void {}
}
