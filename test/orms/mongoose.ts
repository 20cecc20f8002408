import { Prop, Schema, SchemaFactory } from '@nestjs/mongoose';
import { Expose } from 'class-transformer';
import { IsEmail, IsMongoId, IsString } from 'class-validator';
import odm from 'mongoose';
import { unusedDatabase } from '../support/mongodb.js';
import type { BookChanges } from './books.js';
import type { Orm } from './orm.js';

const { ObjectId } = odm.Schema.Types;

@Schema({ toJSON: { transform: (_document, { email, penName, ...shown }: any) => shown } })
class Author {
  @Expose() id!: string;
  @Prop() @IsString() name!: string;
  @Prop() @IsEmail() email!: string;
  @Prop() @IsString() @Expose() penName!: string;
}
const authorSchema = SchemaFactory.createForClass(Author);
authorSchema.virtual('books', { ref: 'Book', localField: '_id', foreignField: 'author' });

// #region entity
@Schema()
class Book {
  @Prop() title!: string;
  @Prop({ type: String }) subtitle!: string | null;
  @Prop() stock!: number;
  @Prop({ default: 1 }) revision!: number;
  @Prop({ type: ObjectId, ref: 'Author' }) author!: Author;
}
// #endregion

const connection = odm.createConnection();
const authorModel = connection.model('Author', authorSchema);
const bookModel = connection.model('Book', SchemaFactory.createForClass(Book));
// The authors again, with their books as an array of references in place of a virtual.
const listingModel = connection.model('Listing', new odm.Schema({ books: [{ type: ObjectId, ref: 'Book' }] }));

// #region books
const books = {
  findAll: () => bookModel.find().sort('_id'),
  findOne: (id: string) => bookModel.findById(id),
  update: (id: string, changes: BookChanges) =>
    bookModel.findByIdAndUpdate(id, { ...changes, $inc: { revision: 1 } }, { returnDocument: 'after' }),
  remove: (id: string) => bookModel.deleteOne({ _id: id }),
};
// #endregion

export const authorWithBookKeys = (id: string) => listingModel.findById(id);
export const leanBook = (id: string) => bookModel.findById(id).lean();

export const mongoose: Orm = {
  connect: () => connection.openUri(unusedDatabase()),
  async disconnect() {
    await connection.dropDatabase();
    await connection.close();
  },
  async add(newAuthor, newBooks) {
    const author = await authorModel.create(newAuthor);
    const created = await bookModel.insertMany(newBooks.map((book) => ({ ...book, author })));
    await listingModel.create({ _id: author._id, books: created });
    return { authorId: author.id, bookIds: created.map(({ id }) => id) };
  },

  IsKey: IsMongoId,
  foreignKey: 'author',
  Author,
  hidesFromJson: true,

  books,
  bookWithAuthor: { populate: (id) => bookModel.findById(id).populate('author') },
  bookWithoutAuthor: { 'an ObjectId': books.findOne },
  authorWithBooks: {
    'populate of a virtual': (id) => authorModel.findById(id).populate('books'),
    'populate of an array': (id) => listingModel.findById(id).populate('books'),
  },
  authorWithoutBooks: { 'a virtual': (id) => authorModel.findById(id) },
  updates: {
    findByIdAndUpdate: books.update,
    'set and save': async (id, changes) => (await bookModel.findById(id)).set(changes).$inc('revision', 1).save(),
    updateOne: (id, changes) => bookModel.updateOne({ _id: id }, { ...changes, $inc: { revision: 1 } }),
  },
  removals: { deleteOne: books.remove },
  removalsGivingTheBook: { findByIdAndDelete: (id) => bookModel.findByIdAndDelete(id) },
};
