import { useEffect, useState, type ReactNode } from 'react';
import type { Resource, Violation } from '../../../client/index.js';
import { Card } from '../parts/card.js';
import { Code } from '../parts/code.js';
import { CopyButton } from '../parts/copy-button.js';
import { Notice, Violations } from '../parts/notice.js';
import { messageOf } from '../values.js';

type Loaded = { text: string; violations: Violation[]; unchecked?: string } | { failure: string };

export function SchemaView({ resource }: { resource: Resource<unknown> }): ReactNode {
  const [loaded, setLoaded] = useState<Loaded>();
  useEffect(() => {
    let unchecked: string | undefined;
    Promise.all([resource.schema(), resource.violations({ onUnchecked: (reason) => (unchecked = reason) })]).then(
      ([schema, violations]) => setLoaded({ text: JSON.stringify(schema), violations, unchecked }),
      (error) => setLoaded({ failure: messageOf(error) }),
    );
  }, [resource]);

  if (!loaded) return <p className="empty">Loading…</p>;
  if ('failure' in loaded) {
    return (
      <Notice tone="bad" title="The schema could not be loaded">
        <p>
          {resource.schemaUrl}: {loaded.failure}
        </p>
      </Notice>
    );
  }
  const { text, violations, unchecked } = loaded;
  const verdict = unchecked ? 'was not checked against' : violations.length ? 'breaks' : 'matches';
  return (
    <>
      <Notice tone={unchecked || violations.length ? 'warning' : 'good'} title={`The document ${verdict} its schema`}>
        {unchecked && <p>{unchecked}</p>}
        <Violations violations={violations} />
      </Notice>
      <Card
        title={resource.schemaUrl?.replace(location.origin, '')}
        controls={<CopyButton label="Copy" text={() => text} />}
      >
        <Code text={text} isJson />
      </Card>
    </>
  );
}
