import { MEDIA_TYPES } from '../../../wire/index.js';
import { schemaIn } from '../../model/routes/result-types.js';
import { output } from '../../resolve/properties/output.js';
import type { Format } from '../format.js';
import { JSON_API, writeDocument } from './document.js';
import { errorsOf } from './errors.js';
import { reportMemberNames } from './member-names.js';
import { flattenJsonApi } from './read.js';
import { checkContentType, checkRequest, INCLUDE } from './rules.js';
import { describeJsonApi } from './schemas.js';

export const jsonApi: Format = {
  mediaType: MEDIA_TYPES.jsonApi,
  describe(draft, routes, roots) {
    describeJsonApi(draft, routes, roots);
    reportMemberNames(routes, roots, draft.findings);
  },
  takesBody: ({ type }) => type !== 'array',
  embedAlias: INCLUDE,
  checkRequest,
  checkContentType,
  readBody: flattenJsonApi,
  write: (resolved, exchange) => ({
    body: output.collect(() => writeDocument(resolved, exchange)),
    mediaType: MEDIA_TYPES.jsonApi,
    schema: schemaIn(MEDIA_TYPES.jsonApi, resolved.schema),
  }),
  writeProblem: (problem, exchange) => ({ jsonapi: JSON_API, errors: errorsOf(problem, exchange) }),
};
