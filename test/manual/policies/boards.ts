import {
  Body,
  Controller,
  Delete,
  Get,
  Injectable,
  Module,
  Param,
  ParseIntPipe,
  Post,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { IsBoolean, IsInt, IsString } from 'class-validator';
import { Action, Current, Hal, HalModule, Self, Unlinked } from 'nestjs-halyard';

class Board {
  @IsInt() id!: number;
  @IsBoolean() locked!: boolean;
  @Exclude() isPrivate?: boolean;
}

class NewPin {
  @IsString() text!: string;
}

class Pin extends NewPin {
  @IsInt() id!: number;
  @IsInt() boardId!: number;
}

const boards: Board[] = [
  { id: 1, locked: false },
  { id: 2, locked: false, isPrivate: true },
  { id: 3, locked: true },
];
const pins: Pin[] = [{ id: 1, boardId: 2, text: 'Order rope' }];

@Injectable()
class AdminGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    return context.switchToHttp().getRequest().headers.authorization === 'Bearer admin';
  }
}

@Hal(Board)
@Controller('boards')
class BoardsController {
  @Get(':id')
  @Self<Board>({ allow: ({ resource }) => !resource.isPrivate })
  findOne(@Param('id', ParseIntPipe) id: number): Board | undefined {
    return boards.find((board) => board.id === id);
  }

  // #region unlinked
  @Post(':id/lock')
  @Unlinked<Board>({ when: ({ resource }) => resource.locked })
  lock(@Current() board: Board): Board {
    return Object.assign(board, { locked: true });
  }
  // #endregion

  // #region guarded
  @Delete(':id')
  @UseGuards(AdminGuard)
  remove(@Current() board: Board): void {
    boards.splice(boards.indexOf(board), 1);
  }
  // #endregion
}

// #region nested
@Hal(Pin, { parent: true })
@Controller('boards/:boardId/pins')
class PinsController {
  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Pin | undefined {
    return pins.find((pin) => pin.id === id);
  }

  @Post()
  @Action({ when: ({ parent }) => !parent.locked })
  create(@Param('boardId', ParseIntPipe) boardId: number, @Body() { text }: NewPin): Pin {
    const pin = { id: pins.length + 1, boardId, text };
    pins.push(pin);
    return pin;
  }
}
// #endregion

// #region link-guards
const hal = HalModule.forRoot({ linkGuards: [AdminGuard] });
// #endregion

@Module({ imports: [hal], controllers: [BoardsController, PinsController] })
export class AppModule {}
