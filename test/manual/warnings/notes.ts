import { Controller, Delete, Get, Injectable, Module, Param, UseGuards, type CanActivate } from '@nestjs/common';
import { IsInt } from 'class-validator';
import { Hal, HalModule } from 'nestjs-halyard';

@Injectable()
class AdminGuard implements CanActivate {
  canActivate(): boolean {
    return false;
  }
}

class Note {
  @IsInt() id!: number;
}

@Hal(Note)
@Controller('notes')
export class NotesController {
  @Get(':id')
  findOne(@Param('id') id: string): Note {
    return { id: Number(id) };
  }

  @Delete(':id')
  @UseGuards(AdminGuard)
  remove(): void {}
}

// #region levels
@Module({
  imports: [HalModule.forRoot({ warnings: { '*': process.env.CI ? 'stop' : 'warn', 'unlisted-guard': 'off' } })],
  controllers: [NotesController],
})
export class AppModule {}
// #endregion
