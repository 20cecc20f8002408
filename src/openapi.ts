import type { OpenApiDocument } from 'nestjs-halyard';

/** The routes that are marked `@Public`. A token is welcome there too, and brings more links. */
const PUBLIC = ['root', 'ProductsController_findAll', 'ProductsController_findOne', 'ProductsController_readImage'];

/** Adds what Halyard cannot know: how to sign in, and the licence. */
export function describeShop(document: OpenApiDocument): OpenApiDocument {
  document.info.license = { name: 'MIT', identifier: 'MIT' };
  document.components.securitySchemes = {
    bearer: { type: 'http', scheme: 'bearer', description: "Staff issue a customer's token." },
  };
  document.security = [{ bearer: [] }];
  for (const operation of Object.values(document.paths).flatMap((item) => Object.values(item))) {
    if (PUBLIC.includes(operation.operationId ?? '')) operation.security = [{}, { bearer: [] }];
  }
  return document;
}
