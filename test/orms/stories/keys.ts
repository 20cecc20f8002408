import { Embedded } from 'nestjs-halyard';
import { BookDto, readOnly } from '../books.js';
import type { ById, Orm } from '../orm.js';
import { hrefsOf, type Scene } from './scene.js';

/** For an ORM that can load the keys of an author's books without the books. */
export function keysAlone(orm: Orm, scene: Scene, find: ById): void {
  const { IsKey } = orm;
  class Author {
    @IsKey() id;
    @Embedded(() => [BookDto]) books;
  }

  it("gives the links alone under @Embedded, where only the keys of an author's books are loaded", async () => {
    const controllers = [readOnly('authors', Author, find), readOnly('books', BookDto, orm.books.findOne)];
    const { read, authorUrl, bookUrls } = await scene(controllers);
    const { _links, _embedded } = await read(authorUrl);
    expect(hrefsOf(_links.books).sort()).toEqual(bookUrls.toSorted());
    // An empty list would say that the author has no books.
    expect(_embedded?.books).toBeUndefined();
  });
}
