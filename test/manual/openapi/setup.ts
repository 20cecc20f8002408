import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { HalModule, mergeOpenApi } from 'nestjs-halyard';

// #region security
const hal = HalModule.forRoot({
  openApi(document) {
    document.components.securitySchemes = { bearer: { type: 'http', scheme: 'bearer' } };
    document.security = [{ bearer: [] }];
    return document;
  },
});
// #endregion
export { hal };

export function serveSwagger(app: INestApplication): void {
  // #region swagger
  const config = new DocumentBuilder().addBearerAuth().build();
  SwaggerModule.setup('docs', app, () => mergeOpenApi(app, SwaggerModule.createDocument(app, config)));
  // #endregion
}
