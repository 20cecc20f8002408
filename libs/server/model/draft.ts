import type { Application } from '../nest/application.js';
import type { Findings } from './findings.js';
import type { Resource } from './model.js';
import type { SchemaCatalog } from './schema-catalog.js';
import type { Settings } from './settings.js';

/** What the steps that build the model share. */
export interface Draft {
  application: Application;
  settings: Settings;
  findings: Findings;
  schemas: SchemaCatalog;
  resources: Resource[];
}
