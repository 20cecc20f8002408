import type { ReactNode } from 'react';

interface CardProps {
  title?: ReactNode;
  controls?: ReactNode;
  children: ReactNode;
}

export const Card = ({ title, controls, children }: CardProps): ReactNode => (
  <section className="card">
    {title && (
      <div className="card-head">
        <h2>{title}</h2>
        {controls}
      </div>
    )}
    {children}
  </section>
);
