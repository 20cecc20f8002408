import type { ReactNode } from 'react';
import type { Resource } from '../../../client/index.js';
import { useCommands } from '../commands.js';
import { embeddedAt, embedsIn, useEmbeddable, withEmbeds } from '../embedding.js';
import { Card } from '../parts/card.js';
import { Icon } from '../parts/icon.js';
import type { Shape } from '../shape.js';
import { embeddedRels } from '../shapes.js';
import { humanize, isCollection } from '../words.js';
import { ResourceTable } from './resource-table.js';

const pathLabel = (path: string): string => path.split('.').map(humanize).join(' › ');

/** A switch for each relation that the server embeds on request. */
export function EmbedChoice({ resource, shape }: { resource: Resource<unknown>; shape: Shape }): ReactNode {
  const { go } = useCommands();
  const paths = useEmbeddable(resource, shape);
  const chosen = embedsIn(resource.base);
  function toggle(path: string): void {
    const next = chosen.includes(path) ? chosen.filter((each) => each !== path) : [...chosen, path];
    go(withEmbeds(resource.base, next));
  }
  return (
    paths.length > 0 && (
      <div className="embeds" role="group" aria-label="Embed">
        <span className="muted">Embed</span>
        {paths.map((path) => (
          <button key={path} aria-pressed={chosen.includes(path)} onClick={() => toggle(path)}>
            <Icon name={chosen.includes(path) ? 'check' : 'plus'} />
            {pathLabel(path)}
          </button>
        ))}
      </div>
    )
  );
}

/** What was asked for and lies deeper than the page shows by itself: in a collection's items, or in what is embedded. */
export function RequestedEmbeds({ resource }: { resource: Resource<unknown> }): ReactNode {
  const isList = isCollection(resource);
  const paths = [...new Set(embedsIn(resource.base))].filter(
    (path) => isList || !embeddedRels(resource).includes(path),
  );
  return paths.map((path) => {
    const found = embeddedAt(isList ? resource.embedded('item') : [resource], path);
    return (
      <Card key={path} title={pathLabel(path)}>
        {found.length ? <ResourceTable label={pathLabel(path)} resources={found} /> : <p className="empty">None</p>}
      </Card>
    );
  });
}
