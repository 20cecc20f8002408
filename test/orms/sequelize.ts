import { Expose } from 'class-transformer';
import { IsEmail, IsInt, IsString } from 'class-validator';
import { DataTypes, literal, Model, Sequelize } from 'sequelize';
import { emptyDatabase } from '../support/postgres.js';
import type { BookChanges } from './books.js';
import type { Orm } from './orm.js';

class Author extends Model {
  @IsInt() declare id: number;
  @IsString() declare name: string;
  @IsEmail() declare email: string;
  @IsString() @Expose() declare penName: string;

  override toJSON() {
    const { email, penName, ...shown } = this.get();
    return shown;
  }
}

class Book extends Model {
  declare id: number;
}

let connection: Sequelize;

function define(sequelize: Sequelize) {
  Author.init({ name: DataTypes.TEXT, email: DataTypes.TEXT, penName: DataTypes.TEXT }, { sequelize });
  // #region entity
  Book.init(
    { title: DataTypes.TEXT, subtitle: DataTypes.TEXT, stock: DataTypes.INTEGER },
    { sequelize, version: 'revision' },
  );
  Book.belongsTo(Author, { as: 'author', foreignKey: 'authorId' });
  // #endregion
  Author.hasMany(Book, { as: 'books', foreignKey: 'authorId' });
}

// #region books
const books = {
  findAll: () => Book.findAll({ order: ['id'] }),
  findOne: (id: string) => Book.findByPk(id),
  update: async (id: string, changes: BookChanges) => (await Book.findByPk(id))?.update(changes) ?? null,
  remove: (id: string) => Book.destroy({ where: { id } }),
};
// #endregion

// Only an instance's own update raises the version.
const revised = (changes: BookChanges) => ({ ...changes, revision: literal('revision + 1') });

export const sequelize: Orm = {
  async connect() {
    connection = new Sequelize(await emptyDatabase(), { logging: false });
    define(connection);
    await connection.sync();
  },
  disconnect: () => connection.close(),
  async add(author, newBooks) {
    const { id: authorId } = await Author.create({ ...author });
    const created = await Book.bulkCreate(newBooks.map((book) => ({ ...book, authorId })));
    return { authorId, bookIds: created.map(({ id }) => id) };
  },

  IsKey: IsInt,
  foreignKey: 'authorId',
  Author,
  hidesFromJson: true,

  books,
  bookWithAuthor: { include: (id) => Book.findByPk(id, { include: 'author' }) },
  bookWithoutAuthor: { 'a foreign key': books.findOne },
  authorWithBooks: { include: (id) => Author.findByPk(id, { include: 'books' }) },
  authorWithoutBooks: { undefined: (id) => Author.findByPk(id) },
  updates: {
    "the instance's update": books.update,
    "the model's update": (id, changes) => Book.update(revised(changes), { where: { id } }),
    "the model's update, returning": (id, changes) => Book.update(revised(changes), { where: { id }, returning: true }),
  },
  removals: {
    "the model's destroy": books.remove,
    "the instance's destroy": async (id) => (await Book.findByPk(id)).destroy(),
  },
};
