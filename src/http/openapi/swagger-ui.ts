import type { INestApplication } from '@nestjs/common';
import { type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { Brand, FULL_NAME } from '../../platform/brand/brand';

/** Swagger UI's own handle on the page. */
declare const window: { ui: { preauthorizeApiKey(scheme: string, token: string): void } };

interface UiResponse {
  readonly body?: { readonly data?: { readonly token?: unknown } };
}

// Every error has one shape, and its example under each status would bury the page.
const CSS = `.swagger-ui .topbar,
  .swagger-ui tr:is([data-code^="4"], [data-code^="5"]) :is(.model-example, .response-controls) { display: none }`;

/** The document that is committed bears the project's name, and the one that is served bears the association's. */
function named(document: OpenAPIObject, { name, fullName }: Brand): OpenAPIObject {
  const { info } = document;
  const description = info.description?.replace(FULL_NAME.en, () => fullName.en);
  return { ...document, info: { ...info, title: `${name.en} API`, description } };
}

export function serveSwaggerUi(
  app: INestApplication,
  build: () => OpenAPIObject,
  clientId: string,
  publicUrl: string,
): void {
  const brand = app.get(Brand);
  // Built at the first visit, to keep start-up short.
  let document: OpenAPIObject | undefined;
  SwaggerModule.setup('docs', app, () => (document ??= named(build(), brand)), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: `${brand.name.en} API`,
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
