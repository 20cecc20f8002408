/** Users name these in the `warnings` option, so none is ever renamed. Each has an entry in docs/warnings.md. */
export const WARNING_CODES = [
  'always-refused',
  'bypassed-cache',
  'frozen-drift',
  'guard-beside-allow',
  'guard-metadata',
  'guessed-key',
  'ignored-embedded',
  'ignored-related',
  'ignored-subclass',
  'invalid-member-name',
  'lost-default',
  'minified-names',
  'no-resources',
  'nonstandard-schema',
  'open-child',
  'open-schema',
  'plain-exposure',
  'plain-unvalidated',
  'raw-events',
  'route-middleware',
  'scoped-embed',
  'shadowed-route',
  'skipped-interceptor',
  'skipped-middleware',
  'skipped-self-guard',
  'stray-decorator',
  'throttled-embed',
  'unchecked-parent',
  'unchecked-value',
  'transformed-default',
  'unconverted-query',
  'undecorated-property',
  'unexposed-getter',
  'unguarded-embed',
  'unguarded-item-path',
  'unlinked-route',
  'unlisted-guard',
  'untyped-object',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

export type WarningLevel = 'off' | 'warn' | 'stop';

/** `'*'` stands for every code that is not named. */
export type WarningLevels = Partial<Record<WarningCode | '*', WarningLevel>>;
