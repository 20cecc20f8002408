import type { HalModuleOptions } from 'nestjs-halyard';

interface SetUp {
  title: string;
  /** Left out where the application has no Halyard. */
  options?: HalModuleOptions;
  /** Sent with every request. */
  headers?: Record<string, string>;
}

const SET_UPS = {
  plain: { title: 'plain Nest, no links' },
  serializer: { title: 'ClassSerializerInterceptor, no links' },
  halson: { title: 'halson with instanceToPlain' },
  halyard: { title: 'Halyard', options: {} },
  zod: { title: 'Halyard, with zod schemas for classes', options: {} },
  both: { title: 'Halyard beside a global ClassSerializerInterceptor', options: {} },
  languages: {
    title: 'HAL in the second of two languages',
    options: { languages: ['en', 'de'], translate: (text, { language }) => `${text} (${language})` },
    headers: { 'accept-language': 'de-DE,de;q=0.9,en;q=0.8' },
  },
  'hal-forms': {
    title: 'HAL-FORMS',
    options: { formats: ['hal-forms'] },
    headers: { accept: 'application/prs.hal-forms+json' },
  },
  'json-ld': { title: 'JSON-LD', options: { formats: ['json-ld'] }, headers: { accept: 'application/ld+json' } },
  'json-api': {
    title: 'JSON:API',
    options: { formats: ['json-api'] },
    headers: { accept: 'application/vnd.api+json' },
  },
} satisfies Record<string, SetUp>;

export type Variant = keyof typeof SET_UPS;
export const VARIANTS: Record<Variant, SetUp> = SET_UPS;

export const usesHalyard = (variant: Variant): boolean => VARIANTS[variant].options !== undefined;
