import { useEffect, useRef, useState } from 'react';
import type { Resource } from '../../client/index.js';
import { authorization } from './authorization.js';
import { client } from './exchange.js';

/** The API's root. It is asked for beside each load of a page, until the present caller has it. */
export function useRoot(loads: number): Resource<unknown> | undefined {
  const [root, setRoot] = useState<Resource<unknown>>();
  const loadedWith = useRef<string>(undefined);
  useEffect(() => {
    const token = authorization();
    if (!loads || loadedWith.current === token) return;
    const controller = new AbortController();
    client.root({ signal: controller.signal }).then(
      (loaded) => {
        loadedWith.current = token;
        setRoot(loaded);
      },
      // The page says what is wrong.
      () => undefined,
    );
    return () => controller.abort();
  }, [loads]);
  return root;
}
