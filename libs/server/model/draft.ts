import type { Application } from '../nest/read/application.js';
import type { Findings } from './findings.js';
import type { FormatFacts, Resource } from './model.js';
import type { SchemaCatalog } from './schemas/schema-catalog.js';
import type { Settings } from './settings.js';

/** What the steps that build the model share. */
export interface Draft {
  application: Application;
  settings: Settings;
  formats: FormatFacts[];
  findings: Findings;
  schemas: SchemaCatalog;
  resources: Resource[];
  /** The running version is a frozen one. */
  isFrozen: boolean;
}
