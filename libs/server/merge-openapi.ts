import type { INestApplicationContext } from '@nestjs/common';
import { API, type ApiHolder } from './endpoints/controller.js';
import { mergedDocument } from './endpoints/openapi/merge.js';

/**
 * A copy of @nestjs/swagger's document, as OpenAPI 3.1, in which the `@Hal` routes are described as they really are.
 * The application must be initialised, so call it in the function that `SwaggerModule.setup` takes.
 */
export function mergeOpenApi<T extends object>(app: INestApplicationContext, document: T): T {
  return mergedDocument(app.get<ApiHolder>(API).api, document);
}
