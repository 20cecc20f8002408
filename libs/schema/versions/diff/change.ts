export interface Change {
  /** `unjudged` counts as `breaking`. `cosmetic` changes nothing that may be sent or received. */
  effect: 'breaking' | 'unjudged' | 'compatible' | 'cosmetic';
  /** What changed: `rel pay of /orders/{}`, `input new-order`, `output order`, `context order`. */
  subject: string;
  message: string;
}

export const breaksClients = ({ effect }: Change): boolean => effect === 'breaking' || effect === 'unjudged';
