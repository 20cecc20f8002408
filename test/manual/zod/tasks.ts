import { Body, Controller, Get, Inject, Module, Param, ParseIntPipe, Patch, Post, Query } from '@nestjs/common';
import { eq, inArray } from 'drizzle-orm';
import { drizzle, type SQLJsDatabase } from 'drizzle-orm/sql-js';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { createInsertSchema, createSelectSchema } from 'drizzle-zod';
import { Action, Current, Hal, HalModule, SchemaType, Widget } from 'nestjs-halyard';
import initSqlJs from 'sql.js';
import { z } from 'zod';

// #region types
const tasks = sqliteTable('tasks', {
  id: integer().primaryKey(),
  title: text().notNull(),
  state: text({ enum: ['open', 'done'] })
    .notNull()
    .default('open'),
  dueAt: integer({ mode: 'timestamp' }),
  reminderToken: text(),
});

const task = createSelectSchema(tasks).omit({ reminderToken: true });
const newTask = createInsertSchema(tasks, { title: (title) => title.min(1) }).pick({ title: true, dueAt: true });

class Task extends SchemaType(task) {}
class NewTask extends SchemaType(newTask, { title: Widget('textarea') }) {}
class TaskEdit extends SchemaType(newTask.partial()) {}
class TaskQuery extends SchemaType(z.object({ state: z.array(task.shape.state).default(['open']) })) {}
// #endregion

// #region controller
@Hal(Task)
@Controller('tasks')
class TasksController {
  constructor(@Inject('db') private readonly db: SQLJsDatabase) {}

  @Get() findAll(@Query() { state }: TaskQuery) {
    return this.db.select().from(tasks).where(inArray(tasks.state, state)).all();
  }

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number) {
    return this.db.select().from(tasks).where(eq(tasks.id, id)).get();
  }

  @Post() create(@Body() body: NewTask) {
    return this.db.insert(tasks).values(body).returning().get();
  }

  @Patch(':id') update(@Current() { id }: Task, @Body() edit: TaskEdit) {
    // Drizzle refuses an update that sets nothing.
    return this.db
      .update(tasks)
      .set({ ...edit, id })
      .where(eq(tasks.id, id))
      .returning()
      .get();
  }

  @Post(':id/finish')
  @Action<Task>({ when: ({ resource }) => resource.state === 'open' })
  finish(@Current() { id }: Task) {
    return this.db.update(tasks).set({ state: 'done' }).where(eq(tasks.id, id)).returning().get();
  }
}
// #endregion

async function openDatabase(): Promise<SQLJsDatabase> {
  const database = new (await initSqlJs()).Database();
  database.run(`
    CREATE TABLE tasks (id integer PRIMARY KEY, title text NOT NULL, state text NOT NULL, dueAt integer, reminderToken text);
    INSERT INTO tasks VALUES (1, 'Varnish the mast', 'open', 1896091200, 'not-for-clients');
  `);
  return drizzle(database);
}

@Module({
  imports: [HalModule.forRoot()],
  controllers: [TasksController],
  providers: [{ provide: 'db', useFactory: openDatabase }],
})
export class AppModule {}
