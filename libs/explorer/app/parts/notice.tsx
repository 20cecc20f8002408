import type { ReactNode } from 'react';
import type { Violation } from '../../../client/index.js';
import { textOf } from '../values.js';
import { Icon } from './icon.js';

interface NoticeProps {
  tone: 'good' | 'warning' | 'bad';
  title: string;
  /** Buttons for its upper corner. */
  controls?: ReactNode;
  children?: ReactNode;
}

export const Notice = ({ tone, title, controls, children }: NoticeProps): ReactNode => (
  <div className={`notice ${tone}`} role={tone === 'good' ? undefined : 'alert'}>
    <Icon name={tone === 'good' ? 'check' : 'alert'} />
    <div className="notice-body">
      <strong>{title}</strong>
      {children}
    </div>
    {controls}
  </div>
);

export const Violations = ({ violations }: { violations: Violation[] }): ReactNode =>
  violations.length > 0 && (
    <ul className="violations">
      {violations.slice(0, 50).map(({ pointer, parameter, detail }, index) => (
        <li key={index}>
          {(pointer ?? parameter) && <code>{textOf(pointer ?? parameter)}</code>} {textOf(detail)}
        </li>
      ))}
    </ul>
  );
