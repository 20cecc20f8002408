import { Body, Controller, Get, Module, Patch } from '@nestjs/common';
import { IsInt, IsString, MinLength } from 'class-validator';
import { Action, Hal, HalModule, JSONSchema } from 'nestjs-halyard';

class Note {
  @IsInt() id!: number;
  @IsString() text!: string;
}

class Rewording {
  @IsString() @MinLength(3) @JSONSchema({ title: 'Text' }) text!: string;
}

@Hal(Note)
@Controller('notes')
export class NotesController {
  @Get(':id')
  findOne(): Note {
    return { id: 1, text: 'Tide at six' };
  }

  @Patch(':id')
  @Action({ title: 'Rewrite' })
  rewrite(@Body() { text }: Rewording): Note {
    return { id: 1, text };
  }
}

// #region module
const german = new Map([
  ['Rewrite', 'Umschreiben'],
  ['Invalid request body', 'Ungültige Angaben'],
]);

const hal = HalModule.forRoot({
  languages: ['en', 'de'],
  translate: (text, { language, rule, args }) => {
    if (language !== 'de') return undefined;
    return rule === 'minLength' ? `Mindestens ${args?.[0]} Zeichen.` : german.get(text);
  },
});
// #endregion

@Module({ imports: [hal], controllers: [NotesController] })
export class AppModule {}
