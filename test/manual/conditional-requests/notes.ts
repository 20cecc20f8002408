import { Body, Controller, Get, Module, Param, ParseIntPipe, Patch, PreconditionFailedException } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IsInt, IsString } from 'class-validator';
import { Current, Hal, HalModule, Revision } from 'nestjs-halyard';
import { Column, DataSource, Entity, PrimaryColumn } from 'typeorm';

// #region note
@Entity()
export class Note {
  @PrimaryColumn() @IsInt() id!: number;
  @Column() @IsString() text!: string;
  @Column() @IsInt() @Revision() revision!: number;
}
// #endregion

class NoteEdit {
  @IsString() text!: string;
}

@Hal(Note)
@Controller('notes')
export class NotesController {
  constructor(private readonly db: DataSource) {}

  @Get() findAll(): Promise<Note[]> {
    return this.db.manager.find(Note);
  }

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Promise<Note | null> {
    return this.db.manager.findOneBy(Note, { id });
  }

  // #region one-step
  @Patch(':id')
  async update(@Current() note: Note, @Body() { text }: NoteEdit): Promise<Note> {
    const changes = { text, revision: note.revision + 1 };
    const { affected } = await this.db.manager.update(Note, { id: note.id, revision: note.revision }, changes);
    if (!affected) throw new PreconditionFailedException();
    return { ...note, ...changes };
  }
  // #endregion
}

@Module({
  imports: [TypeOrmModule.forRoot({ type: 'sqljs', entities: [Note], synchronize: true })],
  controllers: [NotesController],
})
export class NotesModule {
  constructor(private readonly db: DataSource) {}

  async onModuleInit(): Promise<void> {
    await this.db.manager.insert(Note, { id: 1, text: 'Tide at six', revision: 1 });
  }
}

// #region required
const hal = HalModule.forRoot({ requireIfMatch: true });
// #endregion

@Module({ imports: [hal, NotesModule] })
export class StrictModule {}
