import type { INestApplication } from '@nestjs/common';
import { type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { Brand } from '../../platform/brand/brand';

/** Swagger UI's own handle on the page. */
declare const window: { ui: { preauthorizeApiKey(scheme: string, token: string): void } };

interface UiResponse {
  readonly body?: { readonly data?: { readonly token?: unknown } };
}

// Every error has one shape, and its example under each status would bury the page.
const CSS = `.swagger-ui .topbar,
  .swagger-ui tr:is([data-code^="4"], [data-code^="5"]) :is(.model-example, .response-controls) { display: none }`;

export function serveSwaggerUi(
  app: INestApplication,
  build: () => OpenAPIObject,
  clientId: string,
  publicUrl: string,
): void {
  // Built at the first visit, to keep start-up short.
  let document: OpenAPIObject | undefined;
  SwaggerModule.setup('docs', app, () => (document ??= build()), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: `${app.get(Brand).name.en} API`,
    customCss: CSS,
    swaggerOptions: {
      // The default badge would send the document's address to an outside validator.
      validatorUrl: null,
      // The default depends on whether the page's address ends in a slash.
      oauth2RedirectUrl: `${publicUrl}/docs/oauth2-redirect.html`,
      initOAuth: { clientId, usePkceWithAuthorizationCodeGrant: true, scopes: ['profile:read'] },
      defaultModelsExpandDepth: 0,
      displayRequestDuration: true,
      filter: true,
      // Runs in the browser: a reply with a token authorizes the calls that follow.
      responseInterceptor: (response: UiResponse) => {
        const token = response.body?.data?.token;
        if (typeof token === 'string') window.ui.preauthorizeApiKey('bearer', token);
        return response;
      },
    },
  });
}
