import { Controller, Get, Redirect } from '@nestjs/common';
import { Settings } from '../../platform/config/settings';
import { BareEndpoint } from '../endpoint';

@Controller()
export class HomeController {
  constructor(private readonly settings: Settings) {}

  @Get()
  @Redirect()
  @BareEndpoint({ access: 'public', unmetered: true })
  home(): { url: string } {
    // The path alone, so that it also works on a host or port that PUBLIC_URL does not name.
    return { url: new URL(`${this.settings.publicUrl}/docs`).pathname };
  }
}
