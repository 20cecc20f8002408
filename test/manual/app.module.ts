import { Module } from '@nestjs/common';
import { HalModule } from 'nestjs-halyard';
import { BooksModule } from './books/books.module.js';

@Module({ imports: [HalModule.forRoot({ title: 'Library', version: '1.0.0' }), BooksModule] })
export class AppModule {}
