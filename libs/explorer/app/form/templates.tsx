import type { ArrayFieldItemTemplateProps, ArrayFieldTemplateProps, ObjectFieldTemplateProps } from '@rjsf/utils';
import { useContext, type ReactNode } from 'react';
import { Icon, IconButton } from '../parts/icon.js';
import { singular } from '../words.js';
import { ParentContext } from './form-context.js';

const useItemNoun = (): string => singular(useContext(ParentContext)!.label || 'Items').toLowerCase();

const ObjectFieldTemplate = ({ properties }: ObjectFieldTemplateProps): ReactNode => (
  <div className="fields">{properties.map(({ content }) => content)}</div>
);

function ArrayFieldTemplate({ items, canAdd, onAddClick }: ArrayFieldTemplateProps): ReactNode {
  const noun = useItemNoun();
  return (
    <div className="list">
      {items}
      {canAdd && (
        <button type="button" className="add" onClick={onAddClick}>
          <Icon name="plus" />
          Add {noun}
        </button>
      )}
    </div>
  );
}

function ArrayFieldItemTemplate({
  children,
  index,
  totalItems,
  buttonsProps: buttons,
}: ArrayFieldItemTemplateProps): ReactNode {
  const name = `${useItemNoun()} ${index + 1}`;
  return (
    <div className="list-item">
      {children}
      <div className="list-controls">
        {totalItems > 1 && (
          <>
            <IconButton
              icon="up"
              label={`Move ${name} up`}
              disabled={!buttons.hasMoveUp}
              onClick={buttons.onMoveUpItem}
            />
            <IconButton
              icon="down"
              label={`Move ${name} down`}
              disabled={!buttons.hasMoveDown}
              onClick={buttons.onMoveDownItem}
            />
          </>
        )}
        <IconButton icon="close" label={`Remove ${name}`} onClick={buttons.onRemoveItem} />
      </div>
    </div>
  );
}

export const templates = { ObjectFieldTemplate, ArrayFieldTemplate, ArrayFieldItemTemplate };
