export const MEDIA_TYPES = {
  json: 'application/json',
  hal: 'application/hal+json',
  halForms: 'application/prs.hal-forms+json',
  jsonLd: 'application/ld+json',
  jsonApi: 'application/vnd.api+json',
  problem: 'application/problem+json',
  schema: 'application/schema+json',
  mergePatch: 'application/merge-patch+json',
  form: 'application/x-www-form-urlencoded',
  multipart: 'multipart/form-data',
} as const;
