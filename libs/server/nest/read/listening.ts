import type { Server } from 'node:net';
import type { AbstractHttpAdapter } from '@nestjs/core';

/** Undefined for a server that does not listen, or listens on a socket file. */
export function listeningOriginOf(adapter: AbstractHttpAdapter): string | undefined {
  const server = adapter.getHttpServer() as Server;
  const bound = server.address();
  if (!bound || typeof bound === 'string') return undefined;
  const { address, port } = bound;
  const host = ['::', '0.0.0.0'].includes(address) ? 'localhost' : address.includes(':') ? `[${address}]` : address;
  return `${'setSecureContext' in server ? 'https' : 'http'}://${host}:${port}`;
}
