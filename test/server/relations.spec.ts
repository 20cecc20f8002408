import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { IsArray, IsInt, IsOptional, IsString } from 'class-validator';
import { Embedded, Hal, Related, Returns, Self, Widget } from 'nestjs-halyard';
import { hrefsOf } from '../support/hrefs.js';
import { errorsOf, resolve } from '../support/schemas.js';
import { surroundings, start, type Api } from '../support/start.js';

class Author {
  @IsInt() id!: number;
  @Exclude() password!: string;
  @Embedded(() => Author) mentor?: unknown;
}
class Chapter {
  @IsInt() id!: number;
  @IsOptional() @IsInt() @Related('next_chapter', () => Chapter, { sameParent: true }) nextId?: number;
}
class Book {
  @IsInt() id!: number;
  @IsOptional() @IsInt() @Related('editor', () => Author) editorId?: number | null;
  @IsArray() @IsInt({ each: true }) @Related('reviewers', () => Author) reviewerIds!: number[];
  @IsOptional() @IsInt() @Related('excerpt', () => Chapter, { params: { bookId: 'id' } }) excerptId?: number;
  @Embedded(() => Author, { rel: 'written_by' }) author?: Author | null;
  @Embedded(() => Author) translators?: Author[];
}
class NewBook {
  @IsString() @Widget('textarea', { rows: 4 }) blurb!: string;
  @IsInt() @Related('editor', () => Author) editorId!: number;
}

const author = (id: number) => ({ id, password: 'SECRET' });
const ownMentor = Object.assign(author(3), { mentor: {} });
ownMentor.mentor = ownMentor;
const BANNED = 13;
const books: Record<string, object> = {
  1: {
    id: 1,
    editorId: 2,
    reviewerIds: [3],
    excerptId: 9,
    author: author(1),
    translators: [author(2), author(BANNED)],
  },
  2: { id: 2, editorId: null, reviewerIds: [], author: null, translators: [] },
  3: { id: 3, reviewerIds: [], author: ownMentor },
};

@Hal(Author)
@Controller('authors')
class AuthorsController {
  @Get() findAll() {
    return [];
  }
  @Get(':id') @Self<Author>({ allow: ({ resource }) => resource.id !== BANNED }) findOne(@Param('id') id: string) {
    return author(Number(id));
  }
}

@Hal(Book, {
  links: ({ resource, href }) => ({
    cover: resource.id === 1 ? { href: 'https://cdn.example/1.png', title: 'Cover' } : undefined,
    colleagues: href(AuthorsController, 'findAll', {}, { book: resource.id }),
  }),
})
@Controller('books')
class BooksController {
  @Get() findAll() {
    return Object.values(books);
  }
  @Post() create(@Body() _body: NewBook) {}
  @Get(':id') findOne(@Param('id') id: string) {
    return books[id];
  }
  @Get(':id/translators') @Returns([Author]) translators() {
    return [];
  }
}

@Hal(Chapter)
@Controller('books/:bookId/chapters')
class ChaptersController {
  @Get() findAll() {
    return [];
  }
  @Get(':id') findOne() {
    return { id: 9, nextId: 10 };
  }
}

describe.each(surroundings)('relations on %s', (platform) => {
  let api: Api;
  const book = async (id: number) => (await api.get(`/books/${id}`)).json;
  beforeAll(async () => {
    api = await start(platform, { controllers: [AuthorsController, BooksController, ChaptersController] });
  });

  it("links a key to its resource, and names that one's schema", async () => {
    const { editorId, _links } = await book(1);
    expect(editorId).toBe(2);
    expect(_links.editor).toEqual({ href: '/authors/2', describedby: `${api.origin}/schemas/1.0.0/author.json` });
  });

  it('lets the declaration decide between a link and an array, and sends no null', async () => {
    expect(hrefsOf(await book(1)).reviewers).toEqual(['/authors/3']);
    const { _links, _embedded } = await book(2);
    expect(_links.reviewers).toEqual([]);
    expect(_links).not.toHaveProperty('editor');
    expect(_links).not.toHaveProperty('written_by');
    expect(_embedded).toEqual({ translators: [] });
  });

  it('reaches a nested resource by params, or by sameParent', async () => {
    const { excerpt } = hrefsOf(await book(1));
    expect(excerpt).toBe('/books/1/chapters/9');
    expect(hrefsOf((await api.get(excerpt as string)).json).next_chapter).toBe('/books/1/chapters/10');
  });

  it('embeds a loaded resource whole, with a link of the same rel', async () => {
    const document = await book(1);
    expect(document).not.toHaveProperty('author');
    expect(document._links.written_by).toEqual({ href: '/authors/1' });
    expect(document._embedded.written_by).toEqual((await api.get('/authors/1')).json);
    expect(JSON.stringify(document)).not.toContain('SECRET');
  });

  it("leaves out what its self's allow refuses", async () => {
    expect((await book(1))._embedded.translators.map(({ id }: Author) => id)).toEqual([2]);
  });

  it('lets a GET route of the same rel be the link of an embed', async () => {
    expect(hrefsOf(await book(1)).translators).toBe('/books/1/translators');
  });

  it('only links a resource that is inside itself', async () => {
    const { written_by: inner } = (await book(3))._embedded;
    expect(inner._links.mentor.href).toBe('/authors/3');
    expect(inner).not.toHaveProperty('_embedded');
  });

  it('passes its schema in every case', async () => {
    const { json } = await api.get('/books');
    expect(errorsOf(await resolve(api, json.$schema), json)).toEqual([]);
  });

  it("adds the links of @Hal's function", async () => {
    expect((await book(1))._links).toMatchObject({
      cover: { href: 'https://cdn.example/1.png', title: 'Cover' },
      colleagues: { href: '/authors?book=1' },
    });
    expect((await book(2))._links).not.toHaveProperty('cover');
  });

  it('tells a form its widgets, and where its choices are', async () => {
    expect((await api.get('/books')).json._links.create.ui).toEqual({
      blurb: { widget: 'textarea', options: { rows: 4 } },
      editorId: { widget: 'select', options: { href: '/authors', value: 'id' } },
    });
  });

  it('links to a self that answers by itself', async () => {
    class Scan {
      @IsInt() id!: number;
    }
    class Letter {
      @IsInt() id!: number;
      @IsInt() @Related('scan', () => Scan) scanId!: number;
    }
    @Hal(Scan)
    @Controller('scans')
    class ScansController {
      @Get(':id') @Returns('raw') findOne() {}
    }
    @Hal(Letter)
    @Controller('letters')
    class LettersController {
      @Get(':id') findOne() {
        return { id: 1, scanId: 2 };
      }
    }
    const { get } = await start(platform, { controllers: [ScansController, LettersController] });
    expect((await get('/letters/1')).json._links.scan).toEqual({ href: '/scans/2' });
  });
});
