import type { ReactNode } from 'react';

const PATHS = {
  sail: 'M13 2v14h8zM9.5 7v9H3.5zM3 19.5h18l-2.5 2.5h-13z',
  key: 'M14.5 13a5 5 0 1 0-4.7-3.3L3 16.5V21h4v-2.5h2.5V16l2.8-3.4a5 5 0 0 0 2.2.4zM16 6.5v.01',
  refresh: 'M20 12a8 8 0 1 1-2.6-5.9L20 8.5M20 3.5v5h-5',
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1',
  check: 'M5 12.5l4.5 4.5L19 7',
  close: 'M6 6l12 12M18 6L6 18',
  plus: 'M12 5v14M5 12h14',
  up: 'M6 15l6-6 6 6',
  down: 'M6 9l6 6 6-6',
  right: 'M9 6l6 6-6 6',
  outside: 'M7 17L17 7M8 7h9v9',
  alert: 'M12 8v5M12 16.5v.01M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z',
};

export const Icon = ({ name }: { name: keyof typeof PATHS }): ReactNode => (
  <svg className="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);

interface IconButtonProps {
  icon: keyof typeof PATHS;
  label: string;
  disabled?: boolean;
  onClick: () => void;
}

export const IconButton = ({ icon, label, disabled, onClick }: IconButtonProps): ReactNode => (
  <button
    type="button"
    className="quiet square"
    aria-label={label}
    title={label}
    disabled={disabled}
    onClick={() => onClick()}
  >
    <Icon name={icon} />
  </button>
);
