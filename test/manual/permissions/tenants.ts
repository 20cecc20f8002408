import { AsyncLocalStorage } from 'node:async_hooks';
import type { IncomingMessage } from 'node:http';
import {
  Body,
  Controller,
  Get,
  Module,
  Param,
  ParseIntPipe,
  Post,
  UnauthorizedException,
  type MiddlewareConsumer,
  type NestModule,
} from '@nestjs/common';
import { IsBoolean, IsInt, IsString } from 'class-validator';
import { Action, Current, Hal, HalModule, Self } from 'nestjs-halyard';

// #region context
interface Session {
  tenant: string;
  user: { role: 'admin' | 'member' };
}

const context = new AsyncLocalStorage<Session>();

function enterTenant(request: IncomingMessage, _response: unknown, next: () => void): void {
  const session = sessions.get(request.headers.authorization);
  if (!session) throw new UnauthorizedException();
  context.run(session, next);
}

/** The only way to the data, so no handler can reach another tenant's. */
const tables = (): Tables => databases[context.getStore()!.tenant];
// #endregion

// #region controllers
class Board {
  @IsInt() id!: number;
  @IsBoolean() adminsOnly!: boolean;
  @IsBoolean() archived!: boolean;
}

class NewCard {
  @IsString() text!: string;
}

class Card extends NewCard {
  @IsInt() id!: number;
  @IsInt() boardId!: number;
}

@Hal(Board)
@Controller('boards')
class BoardsController {
  @Get() findAll(): Board[] {
    return tables().boards.filter((board) => !board.adminsOnly || context.getStore()!.user.role === 'admin');
  }

  @Get(':id')
  @Self<Board>({ allow: ({ resource, user }) => !resource.adminsOnly || user.role === 'admin' })
  findOne(@Param('id', ParseIntPipe) id: number): Board | undefined {
    return tables().boards.find((board) => board.id === id);
  }
}

@Hal(Card, { parent: true })
@Controller('boards/:boardId/cards')
class CardsController {
  @Get() findAll(@Param('boardId', ParseIntPipe) boardId: number): Card[] {
    return tables().cards.filter((card) => card.boardId === boardId);
  }

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Card | undefined {
    return tables().cards.find((card) => card.id === id);
  }

  @Post()
  @Action({ when: ({ parent }) => !parent.archived })
  create(@Param('boardId', ParseIntPipe) boardId: number, @Body() { text }: NewCard): Card {
    const card = { id: tables().cards.length + 1, boardId, text };
    tables().cards.push(card);
    return card;
  }

  @Post(':id/clear')
  @Action({ allow: ({ user }) => user.role === 'admin' })
  clear(@Current() card: Card): Card {
    return Object.assign(card, { text: '' });
  }
}
// #endregion

// #region module
@Module({
  imports: [HalModule.forRoot({ user: () => context.getStore()?.user, warnings: { '*': 'stop' } })],
  controllers: [BoardsController, CardsController],
})
export class AppModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(enterTenant).forRoutes('{*path}');
  }
}
// #endregion

interface Tables {
  boards: Board[];
  cards: Card[];
}

const sessions = new Map<string | undefined, Session>([
  ['Bearer north-admin', { tenant: 'north', user: { role: 'admin' } }],
  ['Bearer north-member', { tenant: 'north', user: { role: 'member' } }],
  ['Bearer south-admin', { tenant: 'south', user: { role: 'admin' } }],
]);

const databases: Record<string, Tables> = {
  north: {
    boards: [
      { id: 1, adminsOnly: false, archived: false },
      { id: 2, adminsOnly: true, archived: false },
      { id: 3, adminsOnly: false, archived: true },
    ],
    cards: [
      { id: 1, boardId: 1, text: 'Paint the hull' },
      { id: 2, boardId: 2, text: 'Review the budget' },
    ],
  },
  south: { boards: [{ id: 4, adminsOnly: false, archived: false }], cards: [] },
};
