import type { JsonSchema } from '../../wire/index.js';

// What Halyard writes, and what an application mostly adds, is named. Any other member of OpenAPI 3.1 may be set too.

export type Json = Record<string, unknown>;

/** Alternatives, each with its scopes by the name of a scheme. */
type Security = Record<string, string[]>[];

export interface Parameter extends Json {
  name: string;
  in: 'path' | 'query' | 'header' | 'cookie';
  required?: boolean;
  description?: string;
  schema?: JsonSchema;
}

export type Content = Record<string, { schema?: JsonSchema } & Json>;

export interface Response extends Json {
  description: string;
  headers?: Record<string, Json>;
  content?: Content;
  links?: Record<string, Json>;
}

export interface Operation extends Json {
  operationId?: string;
  summary?: string;
  description?: string;
  tags?: string[];
  security?: Security;
  parameters?: Parameter[];
  requestBody?: { required?: boolean; content: Content } & Json;
  /** By status. */
  responses: Record<string, Response>;
}

interface SecurityScheme extends Json {
  type: 'apiKey' | 'http' | 'mutualTLS' | 'oauth2' | 'openIdConnect';
}

/** An OpenAPI 3.1 document. */
export interface OpenApiDocument extends Json {
  openapi: string;
  info: { title: string; version: string; description?: string; license?: { name: string } & Json } & Json;
  servers: ({ url: string } & Json)[];
  security?: Security;
  /** By path, and then by method in lower case. */
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema>; securitySchemes?: Record<string, SecurityScheme> } & Json;
}
