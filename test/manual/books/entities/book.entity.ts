import { IsBoolean, IsInt, IsString } from 'class-validator';

export class Book {
  @IsInt() id!: number;
  @IsString() title!: string;
  @IsInt() year!: number;
  @IsBoolean() onLoan!: boolean;
}
