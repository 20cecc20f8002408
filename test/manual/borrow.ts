import { createClient } from 'nestjs-halyard/client';

export async function borrowEverything(url: string) {
  const books = await (await createClient(url).root()).follow('books');
  for await (const book of books.items()) {
    if (book.can('lend')) await book.submit('lend', { borrower: 'reader@example.com' });
  }
}
