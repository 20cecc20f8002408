import { Component, type ReactNode } from 'react';
import { messageOf } from '../values.js';
import { Notice } from './notice.js';

interface BoundaryProps {
  /** When this changes, drawing is tried again. */
  resetKey?: unknown;
  /** What to show in place of the drawing. */
  text?: string;
  children: ReactNode;
}
interface BoundaryState {
  failure?: string;
  resetKey?: unknown;
}

/** Keeps one malformed document or schema from blanking the whole page. */
export class Boundary extends Component<BoundaryProps, BoundaryState> {
  override state: BoundaryState = {};

  static getDerivedStateFromError = (error: unknown): BoundaryState => ({ failure: messageOf(error) });

  static getDerivedStateFromProps = ({ resetKey }: BoundaryProps, state: BoundaryState): BoundaryState | null =>
    resetKey === state.resetKey ? null : { resetKey, failure: undefined };

  override render(): ReactNode {
    if (!this.state.failure) return this.props.children;
    return (
      <Notice tone="bad" title="This cannot be drawn">
        <p>{this.state.failure}</p>
        {this.props.text && <pre className="code">{this.props.text}</pre>}
      </Notice>
    );
  }
}
