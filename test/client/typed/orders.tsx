import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { createClient } from 'nestjs-halyard/client';
import type { ReactNode } from 'react';
import type { Api, OrderResource } from './api.js';

const client = createClient<Api>('/', { headers: () => ({ authorization: `Bearer ${sessionStorage.token}` }) });
const keyOf = (url: string) => ['order', url];

export function Orders(): ReactNode {
  const cache = useQueryClient();
  const { data: urls, error } = useQuery({
    queryKey: ['orders'],
    async queryFn({ signal }) {
      const root = await client.root({ signal });
      const orders = (await root.follow('orders', {}, { signal })).embedded('item');
      for (const order of orders) cache.setQueryData(keyOf(order.url), order.toJSON());
      return orders.map((order) => order.url);
    },
  });
  if (error) return <p role="alert">{error.message}</p>;
  return (
    <ul>
      {urls?.map((url) => (
        <Row key={url} url={url} />
      ))}
    </ul>
  );
}

function Row({ url }: { url: string }): ReactNode {
  const cache = useQueryClient();
  const { data: order } = useQuery({
    queryKey: keyOf(url),
    queryFn: async ({ signal }) => (await client.get<OrderResource>(url, { signal })).toJSON(),
    select: client.from<OrderResource>,
    staleTime: 60_000,
  });
  const pay = useMutation({
    mutationFn: (unpaid: OrderResource) => unpaid.submit('pay'),
    // The answer is the order with its new links, so nothing is fetched again.
    onSuccess: (paid) => cache.setQueryData(keyOf(url), paid?.toJSON()),
    onError: () => cache.invalidateQueries({ queryKey: keyOf(url) }),
  });
  if (!order) return null;
  return (
    <li>
      Order {order.data.id} is {order.data.status}.
      {order.can('pay') && (
        <button disabled={pay.isPending} onClick={() => pay.mutate(order)}>
          Pay
        </button>
      )}
      {pay.error && <p role="alert">{pay.error.message}</p>}
    </li>
  );
}
