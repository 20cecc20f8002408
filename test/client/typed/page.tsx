import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { Orders } from './orders.js';

createRoot(document.querySelector('main')!).render(
  <QueryClientProvider client={new QueryClient()}>
    <h1>Orders</h1>
    <Orders />
  </QueryClientProvider>,
);
